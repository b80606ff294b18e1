package branchbound

import (
	"cmp"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// literal is a bound on an integer column.
type literal = farkas.Tightening

// slot numbers the lower and upper bounds of the columns.
func slot(column int, upper bool) int {
	if upper {
		return 2*column + 1
	}
	return 2 * column
}

// ground is the kind of a reason.
type ground uint8

const (
	byBranching ground = iota + 1
	byRow
	byClause
	byDuals // The LP's multipliers: reduced costs for a bound, and a sum of rows for a whole node.
	byRoot  // It holds in the whole tree, by a clause of one literal or by a teammate's proof.
)

// reason says why a bound has changed, or why a node is empty.
type reason struct {
	ground
	side   *side   // For byRow.
	clause *clause // For byClause.
}

// isPropagated reports whether propagation finds the change again, and conflict analysis can look behind it.
func (r reason) isPropagated() bool { return r.ground == byRow || r.ground == byClause }

// change is a literal on the trail from the root to the current node.
type change struct {
	literal
	reason
	before   float64
	previous int32 // The change of the same bound before this one, or −1.
	level    int32 // The number of branchings so far.
}

// side is one inequality of a row: sign·row ≥ need.
type side struct {
	number, row int32
	sign        float64
	margin      float64 // HiGHS's tolerance, and far more than the rounding error of most.
	terms       []term  // Those of the integer columns, the widest first.
	logged      *treelog.Reason
}

type term struct {
	column int32
	a      float64
	reach  float64 // |a| times the column's range at the start.
}

// limit holds what propagation reads of a side at each change.
type limit struct {
	need, widest float64
	queued       bool
}

// use says that a side loses weight for each unit by which a bound tightens.
type use struct {
	side   int32
	weight float64
}

// domain holds the bounds of the current node, and narrows those of integer columns by single rows and by clauses.
type domain struct {
	current, global bounded.Box
	trail           []change
	latest          []int32 // By slot: its last change, or −1.
	level           int32

	sides          []side
	limits         []limit
	most, rootMost []float64 // By side: the greatest activity within the bounds.
	uses           [][]use   // By slot.
	queue          []int32
	cutoffSide     int // Or −1.
	rowMargin      float64
	costLimit      float64 // The cutoff.
	leastDiscarded float64 // The least bound of what has been left out for being beyond the cutoff.

	clauses
	logging
	propagated int // The changes that rows and clauses have seen.
	unbilled   int // Work that the meter has yet to get.
}

func newDomain(r *node.Relaxation, known bounded.Box) domain {
	p := r.Problem
	d := domain{current: known, global: known.Clone(), latest: slices.Repeat([]int32{-1}, 2*p.N), uses: make([][]use, 2*p.N), cutoffSide: -1}
	d.rowMargin, d.leastDiscarded = r.Margin(), math.Inf(1)
	d.watchers, d.room = make([][]watcher, 2*p.N), min(mostClauses, clausesPerVariable*(p.N+p.M))
	for i := range p.Rows {
		for _, sign := range []float64{1, -1} {
			isCutoff := i == r.CutoffRow && sign < 0
			if need := known.Least(p.N+i, sign); (isCutoff || !math.IsInf(need, 0)) && d.addSide(p, i, sign, need) && isCutoff {
				d.cutoffSide = len(d.sides) - 1
			}
		}
	}
	d.rootMost, d.unbilled = slices.Clone(d.most), 40*p.Nonzeros
	return d
}

// addSide takes a side unless its activity has no bound, or it holds too few integers to tell the LP anything.
func (d *domain) addSide(p *bounded.Problem, i int, sign, need float64) bool {
	s, row, most, size := side{number: int32(len(d.sides)), row: int32(i), sign: sign}, p.Rows[i], 0.0, 0.0
	s.terms = make([]term, 0, len(row.Index))
	for k, j := range row.Index {
		a := sign * row.Value[k]
		greatest := -d.current.Least(int(j), -a)
		most, size = most+greatest, size+math.Abs(greatest)
		if reach := math.Abs(a) * (d.current.Upper[j] - d.current.Lower[j]); p.Integer[j] && reach > 0 {
			s.terms = append(s.terms, term{j, a, reach})
		}
	}
	if math.IsInf(most, 0) || len(s.terms) < 2 {
		return false
	}
	slices.SortStableFunc(s.terms, func(a, b term) int { return cmp.Compare(b.reach, a.reach) })
	for _, t := range s.terms {
		at := slot(int(t.column), t.a > 0)
		d.uses[at] = append(d.uses[at], use{s.number, math.Abs(t.a)})
	}
	s.margin = d.rowMargin + node.BoundTolerance*size
	d.sides, d.most, d.limits = append(d.sides, s), append(d.most, most), append(d.limits, limit{need: need - s.margin, widest: s.terms[0].reach})
	return true
}

func (d *domain) limitObjective(cutoff float64) {
	d.costLimit = cutoff
	if d.cutoffSide >= 0 {
		d.limits[d.cutoffSide].need = -cutoff - d.sides[d.cutoffSide].margin - node.BoundTolerance*math.Abs(cutoff)
	}
}

func (d *domain) discard(bound float64) { d.leastDiscarded = min(d.leastDiscarded, bound) }

// exclude notes that some points are left out because they miss a side by at least that much.
func (d *domain) exclude(s *side, missed float64) {
	if int(s.number) == d.cutoffSide {
		d.discard(d.costLimit + max(0, missed))
	}
}

func (d *domain) boundIn(box *bounded.Box, column int, upper bool) *float64 {
	if upper {
		return &box.Upper[column]
	}
	return &box.Lower[column]
}

// distance returns how far a literal moves its bound in a box.
func (d *domain) distance(box *bounded.Box, l literal) float64 {
	return math.Abs(l.Bound - *d.boundIn(box, l.Column, l.Upper))
}

// narrow applies a literal, and reports false if it leaves its column no value.
func (d *domain) narrow(l literal, why reason) bool {
	if l.Holds(&d.current) {
		return true
	}
	if d.log != nil {
		d.logChange(l, why)
	}
	if l.Opposite().Holds(&d.current) {
		return false
	}
	bound, at := d.boundIn(&d.current, l.Column, l.Upper), slot(l.Column, l.Upper)
	d.trail = append(d.trail, change{l, why, *bound, d.latest[at], d.level})
	*bound, d.latest[at], d.unbilled = l.Bound, int32(len(d.trail)-1), d.unbilled+25
	return true
}

// undo returns to a propagated node, which had that many changes and those activities.
func (d *domain) undo(mark int, most []float64) {
	for _, c := range slices.Backward(d.trail[mark:]) {
		*d.boundIn(&d.current, c.Column, c.Upper), d.latest[slot(c.Column, c.Upper)] = c.before, c.previous
	}
	d.unbilled += 5*(len(d.trail)-mark) + len(most)/4
	d.trail, d.propagated = d.trail[:mark], mark
	copy(d.most, most)
	for _, k := range d.queue {
		d.limits[k].queued = false
	}
	d.queue = d.queue[:0]
}

// commit makes the current node the root.
func (d *domain) commit() {
	for _, c := range d.trail {
		c.Apply(d.global)
		d.latest[slot(c.Column, c.Upper)] = -1
	}
	d.trail, d.propagated = d.trail[:0], 0
	copy(d.rootMost, d.most)
}

// mostChanges for each slot end a propagation, which on general integers can creep on for ever.
const mostChanges = 4

// propagate returns the row or clause that shows the node to be empty, if there is one.
func (d *domain) propagate() (why reason, empty bool) {
	for end := len(d.trail) + mostChanges*len(d.latest); ; {
		for ; d.propagated < len(d.trail); d.propagated++ {
			c := &d.trail[d.propagated]
			at, step := slot(c.Column, c.Upper), math.Abs(c.Bound-c.before)
			for _, u := range d.uses[at] {
				d.most[u.side] -= u.weight * step
				d.wake(u.side)
			}
			d.unbilled += 3 * len(d.uses[at])
			if len(d.watchers[at]) > 0 && len(d.trail) < end {
				if violated := d.visitClauses(at); violated != nil {
					return reason{ground: byClause, clause: violated}, true
				}
			}
		}
		if len(d.queue) == 0 {
			return reason{}, false
		}
		k := d.queue[len(d.queue)-1]
		d.queue, d.limits[k].queued = d.queue[:len(d.queue)-1], false
		if slack := d.most[k] - d.limits[k].need; slack < 0 {
			d.exclude(&d.sides[k], -slack)
			return reason{ground: byRow, side: &d.sides[k]}, true
		} else if len(d.trail) < end {
			d.tightenBy(&d.sides[k], slack)
		}
	}
}

func (d *domain) wake(k int32) {
	if l := &d.limits[k]; d.most[k]-l.need < l.widest && !l.queued {
		l.queued, d.queue = true, append(d.queue, k)
	}
}

// tightenBy bounds each column that could use up more than a side's slack.
func (d *domain) tightenBy(s *side, slack float64) {
	const widestBound = 1e9
	for _, t := range s.terms {
		d.unbilled += 3
		if t.reach <= slack {
			break
		}
		lower, upper := d.current.Lower[t.column], d.current.Upper[t.column]
		if !(math.Abs(t.a)*(upper-lower) > slack) {
			continue
		}
		l := literal{Column: int(t.column), Upper: true, Bound: math.Floor(lower - slack/t.a)}
		if t.a > 0 {
			l = literal{Column: int(t.column), Bound: math.Ceil(upper - slack/t.a)}
		}
		if math.Abs(l.Bound) < widestBound {
			d.exclude(s, math.Abs(t.a)*d.distance(&d.current, l.Opposite())-slack)
			d.narrow(l, reason{ground: byRow, side: s})
		}
	}
}
