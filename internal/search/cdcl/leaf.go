package cdcl

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// box returns the bounds of the integer columns, from the present ones or the root's, and the LP's of the others.
func (s *Search) box(lower []float64) bounded.Box {
	box := bounded.Box{Lower: s.relaxation.Known.Lower[:s.relaxation.N], Upper: s.relaxation.Known.Upper[:s.relaxation.N]}.Clone()
	for j, integer := range s.integer {
		if integer {
			box.Lower[j], box.Upper[j] = lower[2*j], -lower[2*j+1]
		}
	}
	s.unbilled += 4 * s.relaxation.N
	return box
}

// rowOfSum returns what the LP's multipliers say of the columns, if their bound must not pass a limit.
func (s *Search) rowOfSum(multipliers sparse.Vector, withCost bool, limit float64, keeps func(column int) bool) (r row, exists bool) {
	s.sum.Set(multipliers, withCost)
	box := s.box(s.root)
	least := s.sum.Least(box)
	if s.sum.LacksBounds() {
		return r, false
	}
	var line sparse.Vector
	limit -= least
	size := math.Abs(least)
	for j, rate := range s.sum.Rate {
		if rate = math.Copysign(max(0, s.sum.LeastRate(j)), rate); rate != 0 && keeps(j) {
			line.Append(j, rate)
			limit, size = limit+box.Least(j, rate), size+math.Abs(box.Least(j, rate))
		}
	}
	return s.rowOf(line, 1, limit, 1e-3*node.BoundTolerance*size), true
}

// visitLeaf offers the point at which all integers are fixed, if the other columns can complete it.
// It reports whether it has a conflict instead.
func (s *Search) visitLeaf(ctx context.Context) (conflicts bool) {
	x := s.box(s.lower).Lower
	if s.isMixed {
		r := s.relaxation
		for j, integer := range s.integer {
			if integer {
				r.LP.SetBounds(j, x[j], x[j])
			}
		}
		result := r.Finish(ctx, s.cutoff+node.Noticeable(s.cutoff))
		if result == lp.Stopped {
			return false
		}
		if result != lp.Optimal || r.LP.Objective() > s.cutoff {
			s.explainLP(result)
			return true
		}
		for j, value := range r.LP.Point(nil)[:len(x)] {
			if !s.integer[j] {
				x[j] = value
			}
		}
	} else if !s.meetsRows(x) {
		s.includeDecisions()
		return true
	}
	if cutoff := s.offer(x); cutoff < s.cutoff {
		s.incumbent = x
		s.Lower(cutoff)
		return false
	}
	if s.isMixed { // It is refused, and other values of the continuous columns might not be.
		s.unproved = true
	}
	s.includeDecisions()
	return true
}

// meetsRows is false for a point that propagation has let pass only for its allowance for rounding.
func (s *Search) meetsRows(x []float64) bool {
	r := s.relaxation
	s.unbilled += 2 * r.Nonzeros
	for i, line := range r.Rows[:r.CutoffRow] {
		if activity := line.Dot(x); activity < r.Lower[r.N+i]-r.Margin() || activity > r.Upper[r.N+i]+r.Margin() {
			s.unproved = true // The sum has been rounded.
			return false
		}
	}
	return true
}

// explainLP finds the bounds on integers that leave the LP no solution up to the cutoff.
func (s *Search) explainLP(result lp.Result) {
	r, limit := s.relaxation, s.cutoff
	var multipliers sparse.Vector
	if result == lp.Infeasible {
		multipliers, limit = r.Ray(result)
	} else if result != lp.Failed {
		multipliers = r.LP.Duals()
	}
	if sum, exists := s.rowOfSum(multipliers, result != lp.Infeasible, limit, func(j int) bool { return s.integer[j] }); exists {
		slack := sum.rootSlack
		for _, t := range sum.terms {
			slack -= t.a * (s.lower[t.variable] - s.root[t.variable])
		}
		if slack < 0 {
			s.explainRow(&sum, int32(len(s.changes)), -1, 0)
			return
		}
	}
	s.unproved = s.unproved || !(s.sum.Least(s.box(s.lower)) > limit)
	s.includeDecisions()
}

func (s *Search) includeDecisions() {
	for _, d := range s.decisions {
		s.include(int32(d.changes), s.changes[d.changes].bound)
	}
}
