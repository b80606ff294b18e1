package highs

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
)

// SolutionView shows a LazyCheck a solution, and where the solve stands, in the model's own columns and
// sense. Its methods work only during the call, but what it gives is the caller's to keep.
type SolutionView struct {
	X []float64 // As a LazyCallback gets it.
	// DualBound is what no solution can beat. It is infinite until a MIP search has one.
	DualBound float64

	bounds *host.Bounds // Nil once the call has returned.
	run    *run
}

func (r *run) solutionView(x []float64, bounds host.Bounds) *SolutionView {
	view := &SolutionView{X: slices.Clone(x), DualBound: bounds.DualBound, bounds: &bounds, run: r}
	if !bounds.Searching {
		view.DualBound = r.inModelSense(math.Inf(-1))
	}
	return view
}

func (v *SolutionView) open() *host.Bounds {
	if v.bounds == nil {
		panic("highs: a SolutionView was used after its call had returned")
	}
	return v.bounds
}

// Incumbent returns the best solution that HiGHS has taken so far and its objective, or nil and NaN.
func (v *SolutionView) Incumbent() (x []float64, objective float64) {
	return v.run.copyIncumbent(v.open().Incumbent, v.bounds.Objective)
}

// OfferSolution hands a MIP search a value for each column, which it tries soon after the call. If that misses a
// row, the continuous columns are solved for again. It becomes the incumbent if it is better, and passes the lazy checks.
func (v *SolutionView) OfferSolution(x []float64) error {
	v.open()
	if err := checkOffer(x, v.run.columns); err != nil {
		return err
	}
	v.run.queueOffer(x)
	return nil
}

func (r *run) queueOffer(x []float64) {
	r.offers = append(r.offers, slices.Clone(x))
	if r.Search != nil {
		r.SetOffers(len(r.offers))
	}
}

func (r *run) NextOffer() []float64 {
	x := r.offers[0]
	r.offers = slices.Delete(r.offers, 0, 1)
	r.SetOffers(len(r.offers))
	for j, integer := range r.integer {
		if integer && math.Abs(x[j]-math.Round(x[j])) <= r.tolerance {
			x[j] = math.Round(x[j])
		}
	}
	return r.withOwnColumns(x)
}
