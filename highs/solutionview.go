package highs

// #include "shim.h"
import "C"

import (
	"math"
	"slices"
	"sync/atomic"
)

// SolutionView shows a LazyCheck a solution, and where the solve stands, in the model's own columns and
// sense. Its methods work only during the call, but what it gives is the caller's to keep.
type SolutionView struct {
	X []float64 // As a LazyCallback gets it.
	// DualBound is what no solution can beat. It is infinite until a MIP search has one.
	DualBound float64

	query  *C.vpc_query
	search *search
}

func (s *search) solutionView(x []float64, q *C.vpc_query) *SolutionView {
	view := &SolutionView{X: slices.Clone(x), DualBound: math.Inf(-1), query: q, search: s}
	if q.searching != 0 {
		view.DualBound = float64(q.bound)
	} else if s.maximize {
		view.DualBound = math.Inf(1)
	}
	return view
}

func (v *SolutionView) open() *C.vpc_query {
	if v.query == nil {
		panic("highs: a SolutionView was used after its call had returned")
	}
	return v.query
}

// Incumbent returns the best solution that HiGHS has taken so far and its objective, or nil and NaN.
func (v *SolutionView) Incumbent() (x []float64, objective float64) {
	if v.open().incumbent == nil {
		return nil, math.NaN()
	}
	return slices.Clone(borrow[float64](v.query.incumbent, C.int(v.search.columns))), float64(v.query.incumbent_objective)
}

// OfferSolution hands a MIP search a value for each column, which it tries soon after the call. If that misses a
// row, the continuous columns are solved for again. It becomes the incumbent if it is better, and passes the lazy checks.
func (v *SolutionView) OfferSolution(x []float64) error {
	v.open()
	if err := checkOffer(x, v.search.columns); err != nil {
		return err
	}
	v.search.queueOffer(x)
	return nil
}

func (s *search) queueOffer(x []float64) {
	s.offers = append(s.offers, slices.Clone(x))
	s.announceOffers()
}

func (s *search) announceOffers() {
	if s.offered != nil {
		atomic.StoreInt32(s.offered, int32(len(s.offers)))
	}
}

func (s *search) nextOffer(given *C.vpc_lp) []float64 {
	x := s.offers[0]
	s.offers = slices.Delete(s.offers, 0, 1)
	s.announceOffers()
	for j, integer := range s.integer {
		if integer && math.Abs(x[j]-math.Round(x[j])) <= s.tolerance {
			x[j] = math.Round(x[j])
		}
	}
	return withSwitches(x, given, int(given.rows))
}
