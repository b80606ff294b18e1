// Package selection decides which cuts are worth keeping, by adding them to the LP.
// Only the binding ones stay in it, and so only those count against the limit.
package selection

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// mostPivots gives up on an LP. Its cuts are then kept without a known bound.
const mostPivots = 2000

// Options control a selection.
type Options struct {
	Limit int // The most cuts.
	// BindingOnly leaves out the cuts that are slack at the new LP optimum.
	BindingOnly bool
	// Companions are valid cuts that will join the LP with these.
	Companions []milp.Cut
}

// Selection holds the cuts of one round.
type Selection struct {
	Options
	Point      []float64     // The optimum that the cuts so far have left.
	Moves      int           // How often that has moved.
	Infeasible bool          // The cuts have left no point.
	Bound      float64       // The best so far.
	Best       []*screen.Cut // The cuts that gave it.

	relaxation       *node.Relaxation
	problem          *bounded.Problem // With the local bounds and the companions.
	basis, bestBasis []lp.Status      // Of problem's variables.
	binding, reserve []*screen.Cut
	unresolved       []*screen.Cut // They cut off the point, but their LP was not solved.
	rejected         map[screen.Reason]int
}

// New starts at the root of a solved relaxation.
func New(r *node.Relaxation, opts Options) *Selection {
	s := &Selection{Options: opts, relaxation: r, problem: r.LocalProblem(), basis: slices.Clone(r.Root.Basis),
		Point: r.Root.Point, Bound: r.Root.Objective, rejected: make(map[screen.Reason]int)}
	if len(opts.Companions) > 0 {
		var rows []milp.Row
		for _, cut := range opts.Companions {
			rows, s.basis = append(rows, cut.Row("")), append(s.basis, lp.Basic)
		}
		s.problem = s.problem.WithRows(rows...)
	}
	return s
}

// Offer keeps a new cut in reserve.
func (s *Selection) Offer(cut *screen.Cut) {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(a)) }
	same := func(other *screen.Cut) bool {
		return near(cut.RHS, other.RHS) && slices.Equal(cut.Index, other.Index) && slices.EqualFunc(cut.Value, other.Value, near)
	}
	if slices.ContainsFunc(s.binding, same) || slices.ContainsFunc(s.reserve, same) {
		s.rejected[screen.Duplicate]++
	} else {
		s.reserve = append(s.reserve, cut)
	}
}

// Resolve adds to the LP the cuts in reserve that cut off the Point.
func (s *Selection) Resolve(ctx context.Context) {
	const passes = 3 // A cut that left the LP can be needed again.
	for range passes {
		var violated []*screen.Cut
		s.reserve = slices.DeleteFunc(s.reserve, func(cut *screen.Cut) bool {
			s.relaxation.Work += int64(len(cut.Index))
			if screen.CutsOff(cut.Cut, s.Point) {
				violated = append(violated, cut)
				return true
			}
			return false
		})
		if len(violated) == 0 {
			break
		}
		if !s.add(ctx, violated) {
			s.unresolved = append(s.unresolved, violated...)
			break
		}
	}
	// The reserve is bounded, as each cut may hold a proof.
	if surplus := len(s.reserve) - 2*s.Limit - 8; surplus > 0 {
		s.reserve = slices.Delete(s.reserve, 0, surplus)
		s.rejected[screen.NotBinding] += surplus
	}
}

// add solves the LP with the binding and the added cuts, and reports success.
func (s *Selection) add(ctx context.Context, added []*screen.Cut) bool {
	cuts, basis, first := slices.Concat(s.binding, added), slices.Clone(s.basis), len(s.basis)
	rows := make([]milp.Row, len(cuts))
	for k, cut := range cuts {
		rows[k] = cut.Row("")
		if k < len(s.binding) {
			basis = append(basis, lp.AtLower)
		}
	}
	var meter work.Meter // The pivots here are not a tree's.
	solver := s.relaxation.NewLP(s.problem.WithRows(rows...), &meter)
	defer solver.Close()
	defer func() { s.relaxation.Work += meter.Work + 10*int64(s.problem.Nonzeros) }()
	solver.SetBasis(basis)
	result := s.solve(ctx, solver)
	if result == lp.Infeasible {
		s.Infeasible = len(cuts) <= s.Limit
		if s.Infeasible {
			s.Best, s.Bound, s.bestBasis = cuts, math.Inf(1), nil
		}
	}
	if result != lp.Optimal || !s.enforceLimit(ctx, solver, cuts) {
		return false
	}
	s.binding = nil
	for k, cut := range cuts {
		if solver.Basis()[first+k] == lp.Basic {
			s.reserve = append(s.reserve, cut)
		} else {
			s.binding = append(s.binding, cut)
		}
	}
	s.basis, s.Point = solver.Basis()[:first], solver.Point(nil)
	s.Moves++
	if bound := solver.Objective(); bound >= s.Bound-1e-9*math.Abs(s.Bound) {
		s.Best, s.Bound, s.bestBasis = s.binding, max(bound, s.Bound), s.basis
	}
	return true
}

func (s *Selection) solve(ctx context.Context, solver lp.Solver) lp.Result {
	result := solver.Solve(ctx, mostPivots, math.Inf(1))
	if result == lp.Failed {
		s.relaxation.Failures++
	}
	return result
}

// enforceLimit relaxes the cut with the least part in the bound until it no
// longer binds, and repeats that while more cuts bind than the limit allows.
func (s *Selection) enforceLimit(ctx context.Context, solver lp.Solver, cuts []*screen.Cut) bool {
	const farAway = 1e3 // Times the cut's depth at the root.
	first, relaxed := len(s.basis), make([]bool, len(cuts))
	for {
		count, weakest, least := 0, -1, math.Inf(1)
		for k, cut := range cuts {
			if solver.Basis()[first+k] == lp.Basic {
				continue
			}
			if relaxed[k] {
				return false
			}
			count++
			if share := solver.ReducedCost(first+k) * cut.Violation(s.relaxation.Root.Point); share < least {
				weakest, least = k, share
			}
		}
		if count <= s.Limit || weakest < 0 {
			return count <= s.Limit
		}
		relaxed[weakest] = true
		solver.SetBounds(first+weakest, cuts[weakest].RHS-farAway*cuts[weakest].Violation(s.relaxation.Root.Point), math.Inf(1))
		if s.solve(ctx, solver) != lp.Optimal {
			return false
		}
	}
}

// Finish adds to a result the cuts that gave the best bound, and that bound. Unless only
// those are wanted, the latest of the others fill up the limit.
func (s *Selection) Finish(result *screen.Result) {
	cuts := slices.Clone(s.Best)
	for _, cut := range s.unresolved {
		if len(cuts) < s.Limit && !slices.Contains(cuts, cut) {
			cuts = append(cuts, cut)
		}
	}
	for _, cut := range slices.Backward(slices.Concat(s.reserve, s.binding)) {
		switch {
		case slices.Contains(cuts, cut):
		case len(cuts) < s.Limit && !s.BindingOnly:
			cuts = append(cuts, cut)
		default:
			s.rejected[screen.NotBinding]++
		}
	}
	if s.bestBasis != nil && len(result.Cuts) == 0 {
		result.Basis = slices.Concat(s.bestBasis, slices.Repeat([]lp.Status{lp.AtLower}, len(s.Best)), slices.Repeat([]lp.Status{lp.Basic}, len(cuts)-len(s.Best)))
	}
	result.Cuts, result.Bound = append(result.Cuts, cuts...), s.Bound
	for reason, count := range s.rejected {
		result.Rejected[reason] += count
	}
}
