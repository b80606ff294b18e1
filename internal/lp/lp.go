// Package lp says what the method needs from an LP solver. Packages simplex and
// highslp are the two engines.
//
// Variables are numbered as in package bounded. Row multipliers w stand for the
// identity Σ w_i·z_{n+i} − (Aᵀw)·x = 0, and a positive one leans on its row's lower
// bound. No cut's validity rests on an engine: multipliers are only proposals,
// which package farkas checks.
package lp

import (
	"context"
	"sync/atomic"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

// Status says where a variable sits in a basis. The values are HiGHS's.
type Status uint8

// AtZero is for a nonbasic variable without bounds.
const (
	AtLower Status = iota
	Basic
	AtUpper
	AtZero
)

// Result says how a solve ended.
type Result uint8

// The results.
const (
	Optimal Result = iota
	Infeasible
	CutOff  // The objective has passed the cutoff.
	Stopped // At the limit on pivots or work, or the end of the context.
	Failed  // For a numerical reason.
)

// Engine makes a solver with a problem's costs and bounds, which counts its work
// on the meter. SetBasis or Restore must come next.
type Engine func(*bounded.Problem, *work.Meter) Solver

// Solver is a dual simplex method that is made for many short, warm solves.
type Solver interface {
	Bounds(j int) (lower, upper float64)
	SetBounds(j int, lower, upper float64)
	// SetBasis starts from the given statuses. Rows beyond them are basic.
	SetBasis([]Status)
	// Solve pivots at most limit times, and stops once the objective exceeds cutoff.
	Solve(ctx context.Context, limit int, cutoff float64) Result

	// Objective returns the cost of the basic solution.
	Objective() float64
	// Point returns the basic solution z, reusing the given memory.
	Point(z []float64) []float64
	// EachBasic calls visit with every marked variable that is basic, and its value.
	EachBasic(marked []bool, visit func(j int, value float64))
	// Basis returns the statuses, which the next solve may overwrite.
	Basis() []Status
	ReducedCost(j int) float64
	// CountDear counts the marked columns that, at their other bound, would add more than rise to the objective.
	CountDear(marked []bool, rise float64) int
	// Duals returns the row multipliers of the basis.
	Duals() sparse.Vector
	// Ray returns, directly after an Infeasible solve, the multipliers of a Farkas ray.
	Ray() sparse.Vector
	// InverseRow returns the multipliers of a basic variable's tableau row: the
	// identity that has 1 for it, and 0 for the other basic variables.
	InverseRow(j int) sparse.Vector

	// Save records the basis and the bounds, reusing the state's memory. If about
	// that many pivots are soon to start from there, it prepares for them.
	Save(into *State, pivots int)
	// Restore returns to a state that any solver of the same rows has saved. One that
	// was saved under other costs must be Cold.
	Restore(*State)
	Close()
}

// Forker is a Solver whose results depend only on its last restored state, so
// that copies of it give the same answers on any number of threads.
type Forker interface {
	Fork(*work.Meter) Solver
}

// RowChanger is a Solver that takes and drops rows in place.
type RowChanger interface {
	// ChangeRows drops some rows, in increasing order, and takes those of p that come after the ones left. It has p's
	// bounds then, and a Cold Restore must come next. It does nothing, and reports false, if the columns need new units.
	ChangeRows(p *bounded.Problem, dropped []int) bool
}

// Bound holds the bounds of one variable.
type Bound struct {
	Variable     int
	Lower, Upper float64
}

// State is a basis, with the bounds that are not the problem's.
type State struct {
	Basis  []Status
	Bounds []Bound
	// Warm is the engine's own, such as a factorisation.
	// Without it a state is small, and slower to restore.
	Warm any
	// Stamp differs from one Save to the next, so a solver can tell that it is there already.
	Stamp uint64
}

var stamps atomic.Uint64

// Record fills in all but Warm, and returns the stamp.
func (s *State) Record(basis []Status, box *Box) uint64 {
	s.Basis, s.Bounds = append(s.Basis[:0], basis...), s.Bounds[:0]
	for _, j := range box.changed {
		s.Bounds = append(s.Bounds, Bound{j, box.Lower[j], box.Upper[j]})
	}
	s.Stamp = stamps.Add(1)
	return s.Stamp
}

// Cold returns the state without what is the engine's own.
func (s *State) Cold() *State { return &State{Basis: s.Basis, Bounds: s.Bounds, Stamp: stamps.Add(1)} }
