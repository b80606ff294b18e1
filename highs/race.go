package highs

import (
	"context"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// Racer is a PresolvedSeparator with a MIP solver of its own, which races HiGHS. Package separator has the one
// implementation, and the types of its methods are internal.
type Racer interface {
	PresolvedSeparator
	// IsOff reports whether the attached separator, which may be one that wraps it, leaves the solve to stock HiGHS.
	IsOff(attached Separator) bool
	// StartRace returns nil if there is to be none in this search. The context ends with the search, and does not poll HiGHS.
	StartRace(ctx context.Context, terms RaceTerms) (Race, host.Savings)
	// ProofGenerators make the cuts of the exact search that has the last word on an answer.
	ProofGenerators() map[solver.Activity]solver.Generator
}

// RaceTerms are those of one MIP search.
type RaceTerms struct {
	Threads int
	// Under lazy constraints, these are the user's callbacks, in the columns of HiGHS's LP. They may be
	// used only in a Pause outside sub-MIPs, and on its thread. Without cut callbacks there is no Separator.
	Judge     branchbound.Judge
	Separator branchbound.Separator
}

// Race lasts for one MIP search.
type Race interface {
	SeeRoot(at *Node, root *host.Root)
	// Pause also gets the lazy rows and user's cuts that have entered HiGHS's LPs since the last.
	Pause(ctx context.Context, at *host.Pause, rows []milp.Cut) host.Reply
	// End returns once nothing runs any more.
	End()
}

// startRace asks the first Racer. There is no race under a branching rule, which only HiGHS's tree can ask.
func (r *run) startRace() (race Race, savings host.Savings) {
	terms := RaceTerms{Threads: r.Threads}
	if len(r.lazy) > 0 {
		terms.Judge = lent{r}
	}
	if len(r.lazy) > 0 && len(r.cuts) > 0 {
		terms.Separator = lent{r}
	}
	for _, separator := range r.separators {
		if racer, ok := separator.(Racer); ok && race == nil && len(r.rules) == 0 {
			race, savings = racer.StartRace(r.ctx.Context, terms)
		}
	}
	return race, savings
}

func (r *run) ShowRoot(root *host.Root) {
	if !r.isOver() {
		r.note(r.show(&root.Node, &scales{}, func(node *Node) error { r.race.SeeRoot(node, root); return nil }))
	}
}

func (r *run) Pause(at *host.Pause) (reply host.Reply) {
	if at.Last {
		r.ctx.Cancel()
	} else if r.isOver() {
		return reply
	}
	rows := r.unshared
	r.paused, r.unshared = at, nil
	defer func() { r.paused = nil }()
	return r.race.Pause(r.ctx, at, rows)
}

// share passes a row on to the race, under lazy constraints.
func (r *run) share(row milp.Cut) {
	if r.race != nil {
		r.unshared = append(r.unshared, r.top.Reduce(row))
	}
}

// lent are the user's callbacks, as our own search has them. Each call is booked at the same work, so that a solve repeats.
type lent struct{ run *run }

// callWork is about what a short callback in Python takes.
func (l lent) callWork() int64 { return host.CallWork + 10*int64(l.run.columns) }

func (l lent) Check(y []float64) (accepted bool, violated []milp.Cut, work int64) {
	r, c, checks := l.run, l.run.checker, l.run.statistics.LazyChecks
	c.violated = nil
	accepted = r.passes(r.top.Expand(y), r.paused.Search.Bounds())
	for _, row := range c.violated[:min(len(c.violated), pool.MostAtOnce)] {
		violated = append(violated, r.top.Reduce(usercut.Rounded(row.Cut.Cut, r.integer, r.tolerance)))
	}
	return accepted, violated, int64(r.statistics.LazyChecks-checks)*l.callWork() + int64(c.scanned+5*r.columns)
}

func (l lent) Separate(at *branchbound.Visit) (violated []milp.Cut, work int64) {
	r := l.run
	for _, callback := range r.cuts {
		if when := callback.when; r.failure != nil || at.Depth > 0 && (!when.coversDepth(at.Depth) || when.DivesOnly && !at.StartsDive) {
			continue
		}
		view := &NodeView{X: slices.Clone(r.top.Expand(at.X)[:r.columns]), Depth: at.Depth, Round: at.Round, Nodes: r.paused.Nodes,
			Objective: r.inModelSense(at.Objective), DualBound: r.paused.Search.Bounds().DualBound, node: lentNode{at, r}, run: r, space: r.top}
		for _, cut := range r.call(callback.call, view) {
			if reduced := r.top.Reduce(cut); r.cutsOff(reduced, at.X) {
				violated = append(violated, reduced)
			}
		}
		work += l.callWork()
	}
	r.statistics.CutsApplied += len(violated)
	return violated, work
}

// lentNode is a node of our own tree, behind a NodeView.
type lentNode struct {
	*branchbound.Visit
	run *run
}

func (n lentNode) incumbent() ([]float64, float64) {
	bounds := n.run.paused.Search.Bounds()
	return bounds.Incumbent, bounds.Objective
}

func (n lentNode) offer(x []float64) {
	n.run.queueOffer(x)
	n.run.paused.Search.TakeOffers()
}
