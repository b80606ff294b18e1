package cdcl

import (
	"cmp"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

const (
	// A continuous column's bound moves only by leastStep of its range at the root, or by leastShare of its present
	// one. Neither that nor a general integer's moves after mostChanges for each variable, as they can creep on for ever.
	leastStep, leastShare, mostChanges = 1e-3, 0.1, 4
)

// row allows its variables to rise from their bounds at the root by a weighted sum of rootSlack.
type row struct {
	terms     []term // The widest first.
	rootSlack float64
}

type term struct {
	variable
	a     float64 // Positive.
	reach float64 // That times the variable's range at the start.
}

// rowState is what propagation reads of a row at each change.
type rowState struct {
	slack, widest float64
	alone         float64 // What the trigger takes of the slack at the root.
	trigger       int32   // The last change that has taken some, or −1.
	queued        bool
}

type use struct {
	row int32
	a   float64
}

type savedSlack struct {
	row   int32
	slack float64
}

// rowSet has the rows that are not clauses.
type rowSet struct {
	rows   []row
	states []rowState
	uses   [][]use // By variable.
	queue  []int32
	slacks []savedSlack // They are put back as they were, so that no rounding error piles up.
}

// rowOf returns sign·line ≤ limit. Its slack has the tolerance, and far more than any rounding error. It is +∞ if a bound is missing.
func (s *Search) rowOf(line sparse.Vector, sign, limit, tolerance float64) row {
	r, size := row{terms: make([]term, 0, len(line.Index)), rootSlack: limit}, math.Abs(limit)
	for k, j := range line.Index {
		if a := sign * line.Value[k]; a != 0 {
			v := variableOf(int(j), a < 0)
			least := math.Abs(a) * s.root[v]
			r.rootSlack, size = r.rootSlack-least, size+math.Abs(least)
			if s.rootWidth(v) > 0 {
				r.terms = append(r.terms, term{v, math.Abs(a), math.Abs(a) * s.rootWidth(v)})
			}
		}
	}
	r.rootSlack += tolerance + node.BoundTolerance*size
	slices.SortStableFunc(r.terms, func(a, b term) int { return cmp.Compare(b.reach, a.reach) })
	s.unbilled += 40 * len(line.Index)
	return r
}

// addRow takes a row of the model, unless that can never be violated. One that only forbids all of its binaries at once is a clause.
func (s *Search) addRow(r row) {
	total, binary := 0.0, true
	for _, t := range r.terms {
		total, binary = total+t.reach, binary && s.integer[t.column()] && s.rootWidth(t.variable) == 1
	}
	switch {
	case total <= r.rootSlack: // Also if it lacks a bound.
	case binary && len(r.terms) >= 2 && total-r.terms[len(r.terms)-1].reach <= r.rootSlack:
		literals := make([]literal, len(r.terms))
		for k, t := range r.terms {
			literals[k] = literal{t.variable, int32(s.root[t.variable]) + 1}
		}
		s.addClause(literals, 0)
	default:
		s.watchRow(r)
	}
}

func (s *Search) watchRow(r row) (number int32) {
	number = int32(len(s.rows))
	state := rowState{slack: r.rootSlack, trigger: -1}
	for _, t := range r.terms {
		s.uses[t.variable], state.widest = append(s.uses[t.variable], use{number, t.a}), max(state.widest, t.reach)
	}
	s.rows, s.states = append(s.rows, r), append(s.states, state)
	s.takeSlack(number, 0, 0, -1)
	return number
}

// takeSlack queues a row if it may now imply a bound.
func (s *Search) takeSlack(i int32, amount, alone float64, trigger int32) {
	state := &s.states[i]
	s.slacks = append(s.slacks, savedSlack{i, state.slack})
	state.slack, state.alone, state.trigger = state.slack-amount, alone, trigger
	if !state.queued && state.slack < state.widest {
		state.queued, s.queue = true, append(s.queue, i)
	}
}

// propagate draws all conclusions, and reports whether they are free of conflict. If not, that is ready for analysis.
func (s *Search) propagate() bool {
	end := len(s.changes) + mostChanges*len(s.lower)
	for next := 0; ; next++ {
		for ; s.propagated < len(s.changes); s.propagated++ {
			k := int32(s.propagated)
			c := s.changes[k]
			if !s.visitClauses(k) {
				return false
			}
			s.unbilled += 30 + 5*len(s.uses[c.variable])
			step, whole := c.bound-c.before, c.bound-s.root[c.variable]
			for _, u := range s.uses[c.variable] {
				s.takeSlack(u.row, u.a*step, u.a*whole, k)
			}
		}
		if next == len(s.queue) {
			s.queue = s.queue[:0]
			return true
		}
		i := s.queue[next]
		s.states[i].queued = false
		if s.states[i].slack < 0 {
			s.explainRow(&s.rows[i], int32(len(s.changes)), -1, 0)
			return false
		}
		s.tightenBy(i, len(s.changes) < end)
	}
}

// tightenBy bounds each variable that could use up more than a row's slack.
func (s *Search) tightenBy(i int32, mayCreep bool) {
	r, state := &s.rows[i], s.states[i]
	slack := state.slack
	for _, t := range r.terms {
		s.unbilled += 4
		if t.reach <= slack {
			break
		}
		width := s.width(t.variable)
		if !(t.a*width > slack) {
			continue
		}
		room, why := slack/t.a, reason{byRow, i}
		if s.integer[t.column()] {
			room = math.Floor(room)
		} else if step := width - room; !(step > leastStep*s.rootWidth(t.variable) || step > leastShare*width && step > leastStep) {
			continue
		}
		if !(room < width) || room > 0 && !mayCreep {
			continue
		}
		most := s.lower[t.variable] + room
		if s.integer[t.column()] && state.alone+t.a*(most+1-s.root[t.variable]) > r.rootSlack &&
			state.trigger >= 0 && s.changes[state.trigger].variable != t.variable {
			why = reason{byChange, state.trigger}
		}
		s.raise(t.negated(), -most, why)
	}
}
