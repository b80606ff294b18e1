package branchbound

import (
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
)

// No verdict of the LP is trusted: its multipliers are added up with a bound on the rounding
// error. All other steps only combine bounds on integers, and cannot round.

// weigh sets the aggregate from the LP, and returns its bound at the current node, and the limit that closes the node.
func (s *Search) weigh(result lp.Result) (least, limit float64) {
	if result == lp.Infeasible {
		rows, margin := s.Ray(result)
		s.aggregate.Set(rows, false)
		return s.aggregate.Least(s.current), margin
	}
	s.aggregate.Set(s.LP.Duals(), true)
	return s.aggregate.Least(s.current), s.Cutoff // HiGHS's cutoff already allows for its tolerances.
}

func (s *Search) passes(box bounded.Box, limit float64) bool {
	return s.closes(s.aggregate.Least(box), limit)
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
	if len(s.tightenings) > 0 {
		s.duals = s.loggedSum(a)
	}
	for _, l := range s.tightenings {
		s.discard(max(s.Cutoff, least+a.LeastRate(l.Column)*s.distance(&s.current, l.Opposite())))
		s.narrow(l, reason{ground: byDuals})
	}
}
