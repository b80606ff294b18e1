package highs

import (
	"context"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"

	"github.com/highsvpc/highs-vpc/internal/host"

	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/host/lazy"
)

// Racer is a PresolvedSeparator with a MIP solver of its own, which races HiGHS. Package separator has the one
// implementation, and the types of its methods are internal.
type Racer interface {
	PresolvedSeparator
	// IsOff reports whether the attached separator, which may be one that wraps it, leaves the solve to stock HiGHS.
	IsOff(attached Separator) bool
	// StartRace returns nil if there is to be none in this search. The context ends with the search, and does not poll HiGHS.
	StartRace(ctx context.Context, terms RaceTerms) (Race, host.Savings)
}

// RaceTerms are those of one MIP search.
type RaceTerms struct {
	Threads int
	Lazy    bool // Some rows are known only to a callback.
}

// Race lasts for one MIP search.
type Race interface {
	SeeRoot(at *Node, root *host.Root, callbacks beside.Callbacks)
	Pause(ctx context.Context, at *host.Pause) host.Reply
	// End returns once nothing runs any more.
	End()
}

// startRace asks the first Racer. There is no race under a branching rule, which only HiGHS's tree can ask.
func (r *run) startRace() (race Race, savings host.Savings) {
	for _, separator := range r.separators {
		if racer, ok := separator.(Racer); ok && race == nil && len(r.rules) == 0 {
			race, savings = racer.StartRace(r.ctx.Context, RaceTerms{r.Threads, len(r.lazy) > 0})
		}
	}
	if race != nil && len(r.lazy) > 0 {
		r.recent = lazy.NewRecent(r.columns)
	}
	return race, savings
}

func (r *run) ShowRoot(root *host.Root) {
	var callbacks beside.Callbacks
	if r.recent != nil {
		callbacks = &borrowed{r, r.spaces[root.Space]}
	}
	if !r.isOver() {
		r.note(r.show(&root.Node, &scales{}, func(node *Node) error { r.race.SeeRoot(node, root, callbacks); return nil }))
	}
}

func (r *run) Pause(at *host.Pause) (reply host.Reply) {
	if r.isOver() {
		return reply
	}
	r.paused = at
	defer func() { r.paused = nil }()
	return r.race.Pause(r.ctx, at)
}

// borrowed are the user's callbacks, as a companion's own search has them. It implements beside.Callbacks.
type borrowed struct {
	*run
	space *presolved.Space
}

// callWork is about what a short callback in Python takes.
func (b *borrowed) callWork() int64 { return host.CallWork + 10*int64(b.columns) }

func (b *borrowed) Check(y []float64) (answer beside.Answer) {
	c, checks := b.checker, b.statistics.LazyChecks
	c.violated = nil
	answer.Accepted = b.passes(b.space.Expand(y), b.paused.Search.Bounds())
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
		view := &NodeView{X: slices.Clone(x[:b.columns]), Objective: b.inModelSense(at.Objective), DualBound: b.paused.Search.Bounds().DualBound,
			Depth: at.Depth, Round: at.Round, Nodes: b.paused.Nodes, node: &borrowedNode{at.LP, b}, run: b.run, space: b.space}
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
func (r *run) remember(row milp.Cut) beside.Row {
	if r.recent == nil {
		return beside.Row{}
	}
	return beside.Row{Key: r.recent.Add(row), Cut: row}
}

// borrowedNode is a node of the companion's tree, as a cut callback sees it.
type borrowedNode struct {
	beside.LP
	of *borrowed
}

func (n *borrowedNode) incumbent() ([]float64, float64) {
	bounds := n.of.paused.Search.Bounds()
	return bounds.Incumbent, bounds.Objective
}

func (n *borrowedNode) offer(x []float64) {
	n.of.queueOffer(x)
	n.of.paused.Search.TakeOffers()
}
