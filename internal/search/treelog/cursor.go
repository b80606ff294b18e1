package treelog

import (
	"slices"
	"sync/atomic"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// step is a bound with its reason.
type step struct {
	vipr.Literal
	reason *Reason
}

// Node is one of the tree. It keeps its steps, as a search that comes back to a node below may not find the same again.
type Node struct {
	parent *Node // Or nil, at the top of a tree.
	depth  int
	branch vipr.Literal
	steps  []step
	bound  *Reason // For the best bound that it is known to have.
	closed atomic.Bool
	// first is the fact of the side that was closed first. It points to nil if that could not be derived.
	first atomic.Pointer[*vipr.Fact]
}

// Bytes is about what an open node adds to the memory. It shares its parent and its bound with the other side.
func (n *Node) Bytes() (bytes int) {
	if n == nil {
		return 0
	}
	if n.parent != nil {
		bytes = 24 * len(n.parent.steps)
	}
	if n.bound != nil && n.bound.sum != nil {
		bytes += 16 * len(n.bound.sum.Rows)
	}
	return bytes + 200
}

// change is a step that a trail has taken.
type change struct {
	step
	before float64
}

// trail is a box, with the changes that have led to it. Those that hold in every tree come first.
type trail struct {
	box     vipr.Box
	changes []change
	globals int
}

func (t *trail) take(s step) {
	t.changes = append(t.changes, change{s, t.box[s.Slot]})
	t.box[s.Slot] = max(t.box[s.Slot], s.Bound)
}

func (t *trail) takeNew(steps ...step) {
	for _, s := range steps {
		if !t.box.Holds(s.Literal) {
			t.take(s)
		}
	}
}

func (t *trail) undo(mark int) {
	for _, c := range slices.Backward(t.changes[mark:]) {
		t.box[c.Slot] = c.before
	}
	t.changes = t.changes[:mark]
}

// level is a node on the path of a cursor.
type level struct {
	node        *Node
	mark, steps int  // The changes before it, and the steps of it that have been taken.
	dead        bool // It, or a node above it, is closed.
}

// Cursor follows one search. Its box is that of a node, and is at least as narrow as the search's is there.
// It takes the columns of the search's subproblem.
type Cursor struct {
	log     *Log
	deriver *vipr.Deriver
	sub     *node.Subproblem
	rows    []*vipr.Row // Of the subproblem.
	implied []vipr.Implied

	main, spare trail // The second is for clauses, and never leaves the root.
	path        []level
	working     *Node // That of the search, or nil above all trees.
	exact       work.Meter
}

// Follow returns a cursor, or nil for a nil log. The rows are those of the model that the subproblem was drawn from.
func (l *Log) Follow(sub *node.Subproblem, rows []*vipr.Row) *Cursor {
	if l == nil {
		return nil
	}
	c := &Cursor{log: l, deriver: l.NewDeriver(), sub: sub, main: trail{box: l.Box()}, spare: trail{box: l.Box()}}
	for _, i := range sub.KeptRows {
		c.rows = append(c.rows, rows[i])
	}
	c.exact.Limit(mostExactWork)
	return c
}

// Log returns the one that it adds to.
func (c *Cursor) Log() *Log { return c.log }

func (c *Cursor) literal(l farkas.Tightening) vipr.Literal {
	if l.Upper {
		return vipr.Literal{Slot: vipr.Slot(c.sub.Kept[l.Column], true), Bound: 0 - l.Bound}
	}
	return vipr.Literal{Slot: vipr.Slot(c.sub.Kept[l.Column], false), Bound: l.Bound}
}

// catchUp takes the global steps that are new to a trail, which must have no others.
func (l *Log) catchUp(t *trail) {
	if t.globals == int(l.globals.Load()) {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	t.takeNew(l.global[t.globals:]...)
	t.globals = len(l.global)
}

func (c *Cursor) climb(depth int) {
	if depth < len(c.path) {
		c.main.undo(c.path[depth].mark)
		c.path = c.path[:depth]
	}
}

// moveTo reports whether the node is still needed.
func (c *Cursor) moveTo(n *Node) (alive bool) {
	if c.main.globals != int(c.log.globals.Load()) {
		c.climb(0)
		c.log.catchUp(&c.main)
	}
	c.descendTo(n)
	return n == nil || !c.path[n.depth].dead
}

// hasTaken reports whether a node is on the path, with all of its steps.
func (c *Cursor) hasTaken(n *Node) bool {
	return n.depth < len(c.path) && c.path[n.depth].node == n && c.path[n.depth].steps == len(n.steps)
}

func (c *Cursor) descendTo(n *Node) {
	var missing []*Node
	for ; n != nil && !c.hasTaken(n); n = n.parent {
		missing = append(missing, n)
	}
	dead := false
	if n == nil {
		c.climb(0)
	} else {
		c.climb(n.depth + 1)
		dead = c.path[n.depth].dead
	}
	for _, n := range slices.Backward(missing) {
		dead = dead || n.closed.Load()
		c.path = append(c.path, level{n, len(c.main.changes), len(n.steps), dead})
		if n.parent != nil {
			c.main.take(step{Literal: n.branch})
		}
		c.main.takeNew(n.steps...)
	}
}

// Top returns the root of a new tree.
func (c *Cursor) Top() *Node { return new(Node) }

// Branch returns one side of a node. The other must have the opposite bound.
func (c *Cursor) Branch(parent *Node, l farkas.Tightening) *Node {
	return &Node{parent: parent, depth: parent.depth + 1, branch: c.literal(l), bound: parent.bound}
}

// Enter says where the search is. It is above all trees at nil.
func (c *Cursor) Enter(n *Node) { c.working = n }

// Imply takes a bound of the node that the search is at, whose opposite the reason refutes there.
func (c *Cursor) Imply(l farkas.Tightening, why *Reason) {
	s := step{c.literal(l), why}
	switch {
	case !c.moveTo(c.working) || c.main.box.Holds(s.Literal):
	case c.working == nil:
		c.log.addGlobal(s)
	default:
		c.working.steps = append(c.working.steps, s)
		c.path[c.working.depth].steps++
		c.main.take(s)
	}
}

// Fix is Imply above all trees.
func (c *Cursor) Fix(l farkas.Tightening, why *Reason) { c.log.addGlobal(step{c.literal(l), why}) }

func (l *Log) addGlobal(s step) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.global = append(l.global, s)
	l.globals.Store(int32(len(l.global)))
}

// Root returns the bounds that hold in every tree.
func (l *Log) Root() vipr.Box {
	t := trail{box: l.Box()}
	l.catchUp(&t)
	return t.box
}
