package generator

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/milp"
)

// selectionPivots stops a solve that cycles.
const selectionPivots = 5000

// selection decides which cuts are worth keeping by adding them to the LP. Only
// the binding ones stay in it, and so only those count against the limit.
type selection struct {
	relaxation  *tree.Relaxation
	problem     *bounded.Problem // With the local bounds and the companions.
	limit       int
	bindingOnly bool

	basis            []simplex.Status // Of problem's variables.
	binding, reserve []*Cut
	root, point      []float64
	bound            float64
	moves            int // How often the point has moved.
	infeasible       bool
	failures         int // Of the simplex method.

	unresolved []*Cut // They cut off the point, but their LP was not solved.
	best       []*Cut
	bestBound  float64
}

func newSelection(r *tree.Relaxation, opts Options) *selection {
	local := *r.Problem
	local.Box = r.Local
	s := &selection{relaxation: r, problem: &local, limit: opts.Limit, bindingOnly: opts.BindingOnly,
		basis: slices.Clone(r.LP.Basis()), point: r.LP.Point(nil), bound: r.LP.Objective()}
	s.root = s.point
	if s.bestBound = s.bound; len(opts.Companions) > 0 {
		var rows []milp.Row
		for _, cut := range opts.Companions {
			rows, s.basis = append(rows, cut.Row("")), append(s.basis, simplex.Basic)
		}
		s.problem = local.WithRows(rows...)
	}
	return s
}

// offer adds the cuts that cut off the current point, and keeps the others in reserve.
func (s *selection) offer(ctx context.Context, cuts []*Cut, rejected map[Reason]int) {
	for _, cut := range cuts {
		if slices.ContainsFunc(s.binding, cut.sameAs) || slices.ContainsFunc(s.reserve, cut.sameAs) {
			rejected[Duplicate]++
		} else {
			s.reserve = append(s.reserve, cut)
		}
	}
	const passes = 3 // A cut that left the LP can be needed again.
	for range passes {
		var violated []*Cut
		s.reserve = slices.DeleteFunc(s.reserve, func(cut *Cut) bool {
			s.relaxation.Work += int64(len(cut.Index))
			if cutsOff(cut.Cut, s.point) {
				violated = append(violated, cut)
				return true
			}
			return false
		})
		if len(violated) == 0 {
			break
		}
		if !s.resolve(ctx, violated) {
			s.unresolved = append(s.unresolved, violated...)
			break
		}
	}
	// The reserve is bounded, as each cut may hold a proof.
	if surplus := len(s.reserve) - 2*s.limit - 8; surplus > 0 {
		s.reserve = slices.Delete(s.reserve, 0, surplus)
		rejected[NotBinding] += surplus
	}
}

// resolve solves the LP with the binding and the added cuts, and reports success.
func (s *selection) resolve(ctx context.Context, added []*Cut) bool {
	cuts, basis, first := slices.Concat(s.binding, added), slices.Clone(s.basis), len(s.basis)
	rows := make([]milp.Row, len(cuts))
	for k, cut := range cuts {
		if rows[k] = cut.Row(""); k < len(s.binding) {
			basis = append(basis, simplex.AtLower)
		}
	}
	lp := simplex.New(s.problem.WithRows(rows...))
	defer func() { s.relaxation.Work += lp.Work + 10*int64(s.problem.Nonzeros) }()
	lp.SetBasis(basis)
	result := s.solve(ctx, lp)
	if result == simplex.Infeasible {
		s.infeasible = len(cuts) <= s.limit
		if s.infeasible {
			s.best, s.bestBound = cuts, math.Inf(1)
		}
	}
	if result != simplex.Optimal || !s.enforceLimit(ctx, lp, cuts) {
		return false
	}
	s.binding = nil
	for k, cut := range cuts {
		if lp.Basis()[first+k] == simplex.Basic {
			s.reserve = append(s.reserve, cut)
		} else {
			s.binding = append(s.binding, cut)
		}
	}
	s.basis, s.point, s.bound = lp.Basis()[:first], lp.Point(nil), lp.Objective()
	s.moves++
	if s.bound >= s.bestBound-1e-9*math.Abs(s.bestBound) {
		s.best, s.bestBound = s.binding, max(s.bound, s.bestBound)
	}
	return true
}

func (s *selection) solve(ctx context.Context, lp *simplex.Solver) simplex.Result {
	result := lp.Solve(ctx, selectionPivots, math.Inf(1))
	if result == simplex.Stopped && ctx.Err() == nil {
		s.failures++
	}
	return result
}

// enforceLimit relaxes the cut with the least part in the bound until it no
// longer binds, and repeats that while more cuts bind than the limit allows.
func (s *selection) enforceLimit(ctx context.Context, lp *simplex.Solver, cuts []*Cut) bool {
	const farAway = 1e3 // Times the cut's depth at the root.
	first, relaxed := len(s.basis), make([]bool, len(cuts))
	for {
		count, weakest, least := 0, -1, math.Inf(1)
		for k, cut := range cuts {
			if lp.Basis()[first+k] == simplex.Basic {
				continue
			}
			if relaxed[k] {
				return false
			}
			count++
			if share := lp.ReducedCost(first+k) * cut.Violation(s.root); share < least {
				weakest, least = k, share
			}
		}
		if count <= s.limit || weakest < 0 {
			return count <= s.limit
		}
		relaxed[weakest] = true
		lp.SetBounds(first+weakest, cuts[weakest].RHS-farAway*cuts[weakest].Violation(s.root), math.Inf(1))
		if s.solve(ctx, lp) != simplex.Optimal {
			return false
		}
	}
}

// result returns the cuts that gave the best bound, with that bound. Unless only
// those are wanted, the latest of the others fill up the limit.
func (s *selection) result(rejected map[Reason]int) ([]*Cut, float64) {
	if s.failures > 0 {
		rejected[LPFailure] += s.failures
	}
	cuts := slices.Clone(s.best)
	for _, cut := range s.unresolved {
		if len(cuts) < s.limit && !slices.Contains(cuts, cut) {
			cuts = append(cuts, cut)
		}
	}
	for _, cut := range slices.Backward(slices.Concat(s.reserve, s.binding)) {
		switch {
		case slices.Contains(cuts, cut):
		case len(cuts) < s.limit && !s.bindingOnly:
			cuts = append(cuts, cut)
		default:
			rejected[NotBinding]++
		}
	}
	return cuts, s.bestBound
}

func (c *Cut) sameAs(other *Cut) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(a)) }
	return near(c.RHS, other.RHS) && slices.Equal(c.Index, other.Index) && slices.EqualFunc(c.Value, other.Value, near)
}
