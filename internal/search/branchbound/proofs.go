package branchbound

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
)

// No verdict of the LP is trusted: its multipliers are added up with a bound on the rounding
// error. If the search is Exact, each step that rests on such a sum is done again in rational
// arithmetic. All other steps only combine bounds on integers, and cannot round.

// weigh sets the aggregate from the LP, and returns its bound at the current node, and the limit that closes the node.
func (s *Search) weigh(result lp.Result) (least, limit float64) {
	if result == lp.Infeasible {
		rows, margin := s.Ray(result)
		s.aggregate.Set(rows, false)
		return s.provedBy(s.aggregate, s.current), margin
	}
	s.aggregate.Set(s.LP.Duals(), true)
	return s.provedBy(s.aggregate, s.current), s.Cutoff // HiGHS's cutoff already allows for its tolerances.
}

func (s *Search) provedBy(a *farkas.Aggregate, box bounded.Box) float64 {
	least := a.Least(box)
	if s.Exact && !math.IsInf(least, -1) && a.Exactly(box) < math.Nextafter(least, math.Inf(-1)) {
		s.Refused++
	}
	return least
}

func (s *Search) passes(box bounded.Box, limit float64) bool {
	return s.closes(s.provedBy(s.aggregate, box), limit)
}

// closes reports whether a bound of the aggregate passes the limit, so that its box is left out.
func (s *Search) closes(least, limit float64) bool {
	if least > limit && s.aggregate.BoundsCost() {
		s.discard(least)
	}
	return least > limit
}

// fix narrows the current node by the reduced costs of an aggregate, whose bound there is least.
func (s *Search) fix(a *farkas.Aggregate, least float64) {
	s.tightenings = a.Tighten(s.current, s.Cutoff-least, s.tightenings[:0])
	for _, l := range s.tightenings {
		if s.Exact && !s.excluding(l, func() bool { return a.Exactly(s.current) >= s.Cutoff }) {
			s.Refused++
		}
		s.discard(max(s.Cutoff, least+a.LeastRate(l.Column)*s.distance(s.current, l.Opposite())))
		s.narrow(l, reason{ground: byDuals})
	}
}

// excluding makes a test on the part of the current node that a literal leaves out.
func (s *Search) excluding(l literal, test func() bool) bool {
	lower, upper := s.current.Lower[l.Column], s.current.Upper[l.Column]
	defer func() { s.current.Lower[l.Column], s.current.Upper[l.Column] = lower, upper }()
	if out := l.Opposite(); l.Upper {
		s.current.Lower[l.Column], s.current.Upper[l.Column] = out.Bound, s.global.Upper[l.Column]
	} else {
		s.current.Lower[l.Column], s.current.Upper[l.Column] = s.global.Lower[l.Column], out.Bound
	}
	return test()
}

// checkSide confirms that no point of a box meets one side of a row.
func (s *Search) checkSide(side *side, box bounded.Box) bool {
	a := s.assumed.NewAggregate()
	a.Set(sparse.Vector{Index: []int32{side.row}, Value: []float64{side.sign}}, false)
	if a.Exactly(box) > 0 {
		return true
	}
	s.Refused++
	return false
}

// propagateChecked is propagate, with the exact check of each row's conclusions.
func (s *Search) propagateChecked() (why reason, empty bool) {
	first := s.propagated
	why, empty = s.propagate()
	if !s.Exact {
		return why, empty
	}
	box := s.current.Clone()
	if why.side != nil {
		s.checkSide(why.side, box)
	}
	for k := len(s.trail) - 1; k >= first; k-- {
		c := &s.trail[k]
		*s.boundIn(box, c.Column, c.Upper) = c.before
		if c.side != nil {
			other := s.boundIn(box, c.Column, !c.Upper)
			before := *other
			c.Opposite().Apply(box)
			s.checkSide(c.side, box)
			*other = before
		}
	}
	return why, empty
}
