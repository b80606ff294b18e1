package branchbound

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// A log is told each bound with its reason, each branching, each clause and the end of each node. It derives the
// search's result from those in exact arithmetic. It does not steer the search, unless it also keeps the solutions.

// logging is the search's side of its log.
type logging struct {
	log            *treelog.Cursor // Or nil.
	rows, rootRows []*vipr.Row     // Of the LP, and of the root's duals.
	duals          *treelog.Reason // Of the last fixings by reduced costs.
	refutation     *treelog.Reason // Of the last node that has been found empty.
}

// startLog returns the top of the tree.
func (s *Search) startLog(log *treelog.Cursor) *treelog.Node {
	s.log, s.rows, s.rootRows = log, log.Rows(), log.Rows()
	log.Aim(s.Cutoff)
	s.logPremises()
	for j := range s.N {
		if s.current.Lower[j] > s.current.Upper[j] {
			log.Close(nil, log.Crossing(j))
		}
	}
	if log.Log().KeepsSolutions() {
		s.Arbiter = func(ctx context.Context, _ bounded.Box, _ []lp.Status) treelog.Ruling {
			return log.Rule(ctx, s.loggedSum(s.aggregate))
		}
	}
	top := log.Top()
	log.Bound(top, s.loggedSum(s.rootDuals))
	return top
}

// logPremises follows each change of the implied bounds.
func (s *Search) logPremises() {
	if s.log == nil {
		return
	}
	s.log.Assume(s.assumed)
	for k := range s.sides {
		s.sides[k].logged = s.log.Side(s.sides[k].row, s.sides[k].sign)
	}
}

// logRows follows each change of the loose rows.
func (s *Search) logRows() {
	if s.log == nil {
		return
	}
	s.rows = slices.Clip(s.rows[:s.assumed.M])
	for _, row := range s.loose.rows {
		s.rows = append(s.rows, row.logged)
	}
}

func (s *Search) loggedRow(row *pool.Row) *vipr.Row {
	switch {
	case s.log == nil:
		return nil
	case row.Proof != nil && row.Proof.Row != nil:
		return row.Proof.Row
	}
	return s.log.Trust(row.Cut.Cut)
}

func (s *Search) loggedSum(a *farkas.Aggregate) *treelog.Reason {
	switch {
	case s.log == nil:
		return nil
	case a == s.rootDuals:
		return s.log.Sum(s.rootRows, a.Rows(), true)
	}
	return s.log.Sum(s.rows, a.Rows(), a.BoundsCost())
}

func (s *Search) logPlace(at *treelog.Node) {
	if s.log != nil {
		s.log.Enter(at)
	}
}

// loggedPropagation returns the reason of a row or a clause.
func (r reason) loggedPropagation() *treelog.Reason {
	if r.clause != nil {
		return r.clause.logged
	}
	return r.side.logged
}

// logChange is told of a bound before it is applied. The log has those of branchings and of the root already.
func (d *domain) logChange(l literal, why reason) {
	if why.isPropagated() {
		d.log.Imply(l, why.loggedPropagation())
	} else if why.ground == byDuals {
		d.log.Imply(l, d.duals)
	}
	if l.Opposite().Holds(&d.current) {
		d.refutation = d.log.Crossing(l.Column)
	}
}

func (s *Search) logRefutation(why reason) {
	if s.log != nil && why.isPropagated() {
		s.refutation = why.loggedPropagation()
	} else if s.log != nil {
		s.refutation = s.loggedSum(s.aggregate)
	}
}

// logConflict replaces the refutation by one that needs only the conflict's bounds.
func (s *Search) logConflict() {
	if s.log == nil {
		return
	}
	var steps []treelog.Step
	for _, k := range slices.Backward(s.conflict.resolved) {
		steps = append(steps, treelog.Step{Tightening: s.trail[k].literal, Reason: s.trail[k].loggedPropagation()})
	}
	s.refutation = s.log.Clause(s.literals(), steps, s.refutation)
}

func (s *Search) logEnding(at *place, why ending) {
	switch {
	case s.empty: // All trees are closed.
	case why == refuted:
		s.log.Close(at.logged, s.refutation)
	case why == beyondCutoff:
		s.log.CloseByBound(at.logged)
	case why == givenUp:
		s.log.GiveUp(at.logged)
	}
}

// logOpenNodes closes them in the log alone.
func (s *Search) logOpenNodes() {
	if s.active {
		s.logEnding(&s.at, beyondCutoff)
	}
	for _, f := range slices.Backward(s.stack) {
		s.logEnding(&f.place, beyondCutoff)
	}
	for _, n := range s.open.nodes {
		s.logEnding(&n.place, beyondCutoff)
	}
}

// isProving reports whether the log keeps the solutions.
func (s *Search) isProving() bool { return s.log != nil && s.Arbiter != nil }

// isRunaway reports whether a proof's dive has gone far past its length without a leaf, as it can among integers without bounds.
func (s *Search) isRunaway(diveLength int64) bool {
	const overrun = 200
	return s.isProving() && s.Nodes-s.diveStart-overrun > diveLength
}

// isTie reports whether only an exact LP can tell a bound from the cutoff, and there is one to ask.
func (s *Search) isTie(bound float64) bool {
	const noise = 1e-12
	return s.isProving() && bound > s.Cutoff-noise*(1+math.Abs(s.Cutoff))
}
