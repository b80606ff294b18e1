package branchbound

import (
	"container/heap"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/symmetry"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// gainWeight of its branching's estimated gain is added to a node's bound, for its rank in the queue.
// It breaks ties. A greater one would leave nodes at the least bound waiting, and that bound with them.
const gainWeight = 0.01

// nodeID is unique in a tree. Each member of a team numbers its nodes from a start of its own.
type nodeID uint64

// place is what is known of a node before its LP is solved.
type place struct {
	id     nodeID
	proved float64 // No solution below has a lower cost.
	share  float64 // Of the whole tree, that is thought to lie below.
	depth  int
	doubts int // The branchings in a row that a failed proof has forced.
	logged *treelog.Node
	group  *symmetry.Subgroup // Or nil.

	// The branching that leads here, unless it is the root.
	by          branching.Candidate
	side        int
	parentBound float64
}

func (p *place) literal() literal {
	return literal{Column: p.by.Variable, Upper: p.side == 0, Bound: math.Floor(p.by.Value) + float64(p.side)}
}

// path holds those changes from the root to a node that propagation would not find again. It never changes.
type path struct {
	above *path
	steps []step
}

type step struct {
	literal
	ground
}

// openNode waits for a dive.
type openNode struct {
	place
	path  *path
	start *start
	key   float64
	bytes int
}

func newOpenNode(at place, to *path, from *start) *openNode {
	n := &openNode{place: at, path: to, start: from, key: at.proved, bytes: 250 + from.bytes() + at.logged.Bytes() + at.group.Bytes()}
	if gain := at.by.Gain[at.side]; !math.IsInf(gain, 0) {
		n.key += gainWeight * gain
	}
	return n
}

// queue holds the open nodes, the most promising first.
type queue struct {
	nodes []*openNode
	bytes int
	ids   nodeID // Their sum.
}

func (q *queue) Len() int           { return len(q.nodes) }
func (q *queue) Less(i, k int) bool { return q.nodes[i].key < q.nodes[k].key }
func (q *queue) Swap(i, k int)      { q.nodes[i], q.nodes[k] = q.nodes[k], q.nodes[i] }

func (q *queue) Push(x any) {
	n := x.(*openNode)
	q.nodes, q.bytes, q.ids = append(q.nodes, n), q.bytes+n.bytes, q.ids+n.id
}

func (q *queue) Pop() any {
	last := len(q.nodes) - 1
	n := q.nodes[last]
	q.nodes, q.bytes, q.ids = slices.Delete(q.nodes, last, last+1), q.bytes-n.bytes, q.ids-n.id
	return n
}

func (q *queue) put(n *openNode) { heap.Push(q, n) }
func (q *queue) take() *openNode { return heap.Pop(q).(*openNode) }

// dropBeyond removes the nodes whose bound passes a cutoff, and hands each to drop.
func (q *queue) dropBeyond(cutoff float64, drop func(*place)) {
	q.nodes = slices.DeleteFunc(q.nodes, func(n *openNode) bool {
		if n.proved > cutoff {
			q.bytes, q.ids = q.bytes-n.bytes, q.ids-n.id
			drop(&n.place)
		}
		return n.proved > cutoff
	})
	heap.Init(q)
}

func (q *queue) bound() float64 {
	bound := math.Inf(1)
	for _, n := range q.nodes {
		if n.proved < bound {
			bound = n.proved
		}
	}
	return bound
}
