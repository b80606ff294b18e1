package treelog

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// Bound takes the reason for a better bound of an open node.
func (c *Cursor) Bound(n *Node, why *Reason) { n.bound = why }

// CloseByBound closes a node whose bound is beyond the cutoff.
func (c *Cursor) CloseByBound(n *Node) { c.Close(n, n.bound) }

// Close closes a node that the reason refutes. Nil stands for all trees.
func (c *Cursor) Close(n *Node, why *Reason) {
	if c.moveTo(n) {
		c.closeWith(c.refute(why, c.main.box))
	}
}

// GiveUp closes a node with the bound that it has.
func (c *Cursor) GiveUp(n *Node) {
	if c.moveTo(n) {
		c.closeWith(c.show(n.bound, c.main.box))
	}
}

// Refute ends all trees by an absurdity whose assumptions hold in each.
func (l *Log) Refute(f *vipr.Fact) {
	if f.IsAbsurd() {
		l.Follow(new(node.Subproblem), nil).Close(nil, &Reason{clause: f})
	}
}

// closeWith closes the node at the end of the path, and each above it that is then done.
func (c *Cursor) closeWith(f *vipr.Fact) {
	for len(c.path) > 0 {
		at := c.path[len(c.path)-1]
		n := at.node
		if n.closed.Swap(true) {
			return
		}
		if n.parent == nil {
			f = c.resolve(&c.main, f, at.mark)
			c.climb(0)
			break
		}
		f = c.resolve(&c.main, f, at.mark+1)
		var needed bool
		f, needed = c.lift(f, c.main.changes[at.mark])
		c.climb(n.depth)
		if !needed && c.log.goal.Load().isMetBy(f) { // It holds on the other side too.
			continue
		}
		own := f
		if n.parent.first.CompareAndSwap(nil, &own) {
			return
		}
		f = c.deriver.Unsplit(f, n.branch, *n.parent.first.Swap(&noFact))
	}
	c.log.catchUp(&c.main)
	c.log.keepResult(c.resolve(&c.main, f, 0))
	c.main.globals = 0
}

// noFact frees the fact of a node's first side, while nodes below may still point to the node.
var noFact *vipr.Fact

// Step is an implied bound with its reason.
type Step struct {
	farkas.Tightening
	Reason *Reason
}

// Clause derives that no solution meets some bounds together. They imply the steps in turn, and the last reason refutes them.
func (c *Cursor) Clause(bounds []farkas.Tightening, steps []Step, last *Reason) *Reason {
	t := &c.spare
	c.log.catchUp(t)
	defer t.undo(len(t.changes))
	for _, bound := range bounds {
		t.takeNew(step{Literal: c.literal(bound)})
	}
	mark := len(t.changes)
	for _, s := range steps {
		t.takeNew(step{c.literal(s.Tightening), s.Reason})
	}
	return &Reason{clause: c.resolve(t, c.refute(last, t.box), mark), slot: -1}
}

// resolve undoes a trail down to a mark, and frees a fact of the assumptions that those changes have made.
func (c *Cursor) resolve(t *trail, f *vipr.Fact, mark int) *vipr.Fact {
	var used []change
	for len(t.changes) > mark {
		// The bounds that one sum has implied in a row do not rest on each other.
		start := len(t.changes) - 1
		why := t.changes[start].reason
		for start > mark && t.changes[start-1].reason == why && why != nil && why.sum != nil {
			start--
		}
		used = used[:0]
		for _, made := range slices.Backward(t.changes[start:]) {
			if f != nil && len(f.Needs(made.Slot, made.before, made.Bound)) > 0 {
				used = append(used, made)
			}
		}
		t.undo(start)
		if len(used) >= leastTogether {
			f = c.excludeTogether(t.box, f, used, why.sum)
		}
		for _, made := range used {
			f = c.exclude(t.box, f, made, func() *vipr.Fact { return c.refute(why, t.box) })
		}
	}
	return f
}

// exclude resolves a fact with one that holds under the opposite of a change.
func (c *Cursor) exclude(box vipr.Box, f *vipr.Fact, made change, refute func() *vipr.Fact) *vipr.Fact {
	f, needed := c.lift(f, made)
	if !needed {
		return f
	}
	opposite := change{step{Literal: made.Opposite()}, box[made.Slot^1]}
	box[opposite.Slot] = max(opposite.before, opposite.Bound)
	other, needed := c.lift(refute(), opposite)
	box[opposite.Slot] = opposite.before
	if !needed {
		return other
	}
	return c.deriver.Unsplit(f, made.Literal, other)
}

// lift reports whether a fact needs a change. A general integer's x ≥ 5 may serve as x ≥ 3, and then takes its place.
func (c *Cursor) lift(f *vipr.Fact, made change) (lifted *vipr.Fact, needed bool) {
	if f == nil {
		return nil, false
	}
	served := f.Needs(made.Slot, made.before, made.Bound)
	for _, weaker := range served {
		if weaker != made.Literal {
			f = c.deriver.Unsplit(f, weaker, c.deriver.Contradict(weaker.Opposite(), made.Bound))
		}
	}
	return f, len(served) > 0
}
