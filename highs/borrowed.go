package highs

// #include "shim.h"
import "C"

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/host/lazy"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// borrowed are the user's callbacks, as a companion's own search has them. It implements beside.Callbacks.
type borrowed struct {
	*search
	space *presolved.Space
}

// callWork is about what a short callback in Python takes.
func (b *borrowed) callWork() int64 { return C.VPC_CALL_WORK + 10*int64(b.columns) }

// situation returns what a lazy callback may ask of the paused search.
func (b *borrowed) situation() *C.vpc_query {
	q := new(C.vpc_query)
	C.vpc_pause_situate(b.paused.c, q)
	return q
}

func (b *borrowed) Check(y []float64) (answer beside.Answer) {
	c, checks := b.checker, b.statistics.LazyChecks
	c.violated = nil
	answer.Accepted = b.accepts(b.space.Expand(y), b.situation())
	for _, i := range c.violated[:min(len(c.violated), mostRowsPerSolve)] {
		answer.Rows = append(answer.Rows, b.remember(lazy.Rounded(c.pool.Row(i), b.integer, b.tolerance)))
	}
	answer.Work = int64(b.statistics.LazyChecks-checks)*b.callWork() + int64(c.pool.Scanned+5*b.columns)
	return answer
}

func (b *borrowed) Recall(y []float64) (answer beside.Answer) {
	scanned := b.recent.Violated(b.space.Expand(y), clearViolation, mostRowsPerSolve, func(key uint64, row milp.Cut) {
		answer.Rows = append(answer.Rows, beside.Row{Key: key, Cut: row})
	})
	answer.Work = int64(scanned + 2*b.columns)
	return answer
}

func (b *borrowed) Separate(at *beside.Node) (answer beside.Answer) {
	for _, callback := range b.cuts {
		if when := callback.when; b.failure != nil || at.Depth > 0 && (!when.coversDepth(at.Depth) || when.DivesOnly && !at.StartsDive) {
			continue
		}
		x := slices.Clone(b.space.Expand(at.X))
		view := &NodeView{X: slices.Clone(x[:b.columns]), Objective: b.inModelSense(at.Objective), DualBound: float64(b.situation().bound),
			Depth: at.Depth, Round: at.Round, Nodes: int64(b.paused.c.nodes), node: &borrowedNode{at.LP, b}, search: b.search, space: b.space}
		for _, cut := range b.call(callback.call, view) {
			if cut.Violation(x) > 2*b.tolerance {
				answer.Rows = append(answer.Rows, b.remember(cut))
			}
		}
		answer.Work += b.callWork()
	}
	b.statistics.CutsApplied += len(answer.Rows)
	return answer
}

func (b *borrowed) Reduce(row beside.Row) milp.Cut { return b.space.Reduce(row.Cut) }

func (b *borrowed) Forget() { b.recent = lazy.NewRecent(b.columns) }

// remember keeps a violated row for Recall, if there is a search that asks.
func (s *search) remember(row milp.Cut) beside.Row {
	if s.recent == nil {
		return beside.Row{}
	}
	return beside.Row{Key: s.recent.Add(row), Cut: row}
}

// borrowedNode is a node of the companion's tree, as a cut callback sees it.
type borrowedNode struct {
	beside.LP
	of *borrowed
}

func (n *borrowedNode) incumbent() (*C.double, C.double) {
	q := n.of.situation()
	return q.incumbent, q.incumbent_objective
}

func (n *borrowedNode) offer(x []float64) {
	n.of.queueOffer(x)
	C.vpc_pause_take_offers(n.of.paused.c)
	n.of.paused.read()
}
