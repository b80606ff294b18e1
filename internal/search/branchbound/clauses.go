package branchbound

import (
	"cmp"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// mostClauses are kept, or clausesPerVariable where the LP is so small that more would cost more than it does.
// Beyond that, the half that has gone unused for longest is forgotten.
const mostClauses, clausesPerVariable = 4000, 6

// clause holds literals that no solution up to the cutoff meets together. Its first two are
// watched: while neither holds, it can imply nothing.
type clause struct {
	literals []literal
	used     int // When it was learnt or last served.
	logged   *treelog.Reason
}

// watcher waits for a clause's literal to hold.
type watcher struct {
	*clause
	bound float64
}

// clauses is what a search has learnt.
type clauses struct {
	all      []*clause
	watchers [][]watcher // By slot.
	room     int
	learnt   int
	served   int // How often a clause has implied a bound or closed a node.
}

// add takes a clause of two or more literals, of which the first two are the next to be undone.
func (cs *clauses) add(literals []literal, logged *treelog.Reason) *clause {
	cs.learnt++
	if len(cs.all) >= cs.room {
		cs.forget()
	}
	c := &clause{literals, cs.learnt, logged}
	cs.all = append(cs.all, c)
	cs.watch(c, 0)
	cs.watch(c, 1)
	return c
}

func (cs *clauses) watch(c *clause, k int) {
	l := c.literals[k]
	at := slot(l.Column, l.Upper)
	cs.watchers[at] = append(cs.watchers[at], watcher{c, l.Bound})
}

func (cs *clauses) forget() {
	slices.SortStableFunc(cs.all, func(a, b *clause) int { return cmp.Compare(b.used, a.used) })
	cs.all = slices.Delete(cs.all, len(cs.all)/2, len(cs.all))
	for at, list := range cs.watchers {
		cs.watchers[at] = slices.Delete(list, 0, len(list))
	}
	for _, c := range cs.all {
		cs.watch(c, 0)
		cs.watch(c, 1)
	}
}

// visitClauses follows a change of one bound, and returns a clause that the node violates.
func (d *domain) visitClauses(at int) (violated *clause) {
	list, kept, column, upper := d.watchers[at], 0, at/2, at%2 == 1
	d.unbilled += 3 * len(list)
	for _, w := range list {
		if l := (literal{Column: column, Upper: upper, Bound: w.bound}); violated == nil && l.Holds(&d.current) {
			if w.literals[0] == l {
				w.literals[0], w.literals[1] = w.literals[1], l
			}
			if d.rewatch(w.clause) {
				continue
			}
			if !d.serve(w.clause, w.literals[0]) {
				violated = w.clause
			}
		}
		list[kept] = w
		kept++
	}
	d.watchers[at] = list[:kept]
	return violated
}

// rewatch finds a literal that does not hold, to take the place of the second.
func (d *domain) rewatch(c *clause) bool {
	d.unbilled += 15
	if c.literals[0].Opposite().Holds(&d.current) {
		return false
	}
	for k := 2; k < len(c.literals); k++ {
		d.unbilled += 3
		if !c.literals[k].Holds(&d.current) {
			c.literals[1], c.literals[k] = c.literals[k], c.literals[1]
			d.watch(c, 1)
			return true
		}
	}
	return false
}

// serve rules out the one literal of a clause that need not hold, and reports false if it does.
func (d *domain) serve(c *clause, last literal) bool {
	if last.Opposite().Holds(&d.current) {
		return true
	}
	c.used, d.served = d.learnt, d.served+1
	return d.narrow(last.Opposite(), reason{ground: byClause, clause: c})
}

// recall applies a clause that was learnt below the current node, where its watchers have missed the changes above.
func (d *domain) recall(c *clause) bool {
	open := -1
	for k, l := range c.literals {
		d.unbilled += 3
		if !l.Holds(&d.current) {
			if open >= 0 {
				return true
			}
			open = k
		}
	}
	return d.serve(c, c.literals[max(open, 0)])
}
