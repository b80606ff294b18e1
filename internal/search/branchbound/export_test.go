package branchbound

import (
	"context"
	"slices"
)

// What the tests need of the inside. They are a package of their own, since their judges import this one through HiGHS's.

func (s *Search) KeepFrames(most int) { s.mostFrames = most }

// Step works on one node, and always learns from it.
func (s *Search) Step(ctx context.Context, diveLength int64) {
	s.conflict.spent = 0
	s.step(ctx, diveLength)
}

// RulesOut reports whether a clause or a fixing does.
func (s *Search) RulesOut(x []float64) bool {
	misses := func(l literal) bool { return l.Upper && x[l.Column] > l.Bound || !l.Upper && x[l.Column] < l.Bound }
	return slices.ContainsFunc(s.all, func(c *clause) bool { return !slices.ContainsFunc(c.literals, misses) }) ||
		slices.ContainsFunc(slices.Concat(s.Fixings(), s.newFixings), misses)
}

func (s *Search) Clauses() (learnt, served int) { return s.learnt, s.served }

// Overtighten makes the rows seem tighter than they are.
func (s *Search) Overtighten() {
	for k := range s.limits {
		s.limits[k].need = s.most[k] - 1
	}
}

// StepAgeing is Step in which the slack loose rows grow old. It reports whether one has left the LP.
func (s *Search) StepAgeing(ctx context.Context, diveLength int64) bool {
	before := s.loose.rows
	if !s.active {
		s.loose.solves += slackSolves
	}
	s.step(ctx, diveLength)
	return slices.ContainsFunc(before, func(row *looseRow) bool { return !s.loose.has(row) })
}

// IsConfirmed reports whether the log, if any, agrees with a search that has found no solution to be left.
func (s *Search) IsConfirmed() bool {
	if s.log != nil {
		s.logOpenNodes()
		if !s.log.Log().IsProved() {
			s.Refused = 1
		}
	}
	return s.Refused == 0
}

// Mended counts the steps that its log could not derive as they were.
func (s *Search) Mended() int64 { return s.log.Log().Mended() }

func (t *Team) Members() int { return len(t.members) }

// DropANode forgets an open node without closing it, and reports whether there was one.
func (s *Search) DropANode() bool { return s.open.Len() > 0 && s.open.take() != nil }
