package plugin

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// leastStart of HiGHS's work comes first, so that a solve of a few milliseconds has no race.
	leastStart = 1e6
	// mostSetbacks, which are trees given up and solutions refused, end the race.
	mostSetbacks = 6
	// leastDepth is the distance from HiGHS's point at which a waiting cut is handed over.
	leastDepth = 1e-4
)

// exchange holds what HiGHS and our solver have yet to hear of each other.
type exchange struct {
	// For the solver.
	news  news
	shown struct { // The last root that it has been shown.
		version         int
		origins         []int32
		objective, pass float64
	}
	sentCutoff node.Cutoff // That of the last incumbent that it has got.

	// For HiGHS.
	solution *solver.Solution
	proved   node.Cutoff
	raised   bool // HiGHS has not heard of that.
	cuts     solver.Cuts
	nodes    int64
	checked  int64 // The steps in the log of the finished tree.
	oldest   int   // No solution of an earlier version is still to come.

	// How the solver is getting on.
	treeBound         node.Cutoff
	rest              float64
	idle              bool
	finished, won     bool // It has proved its own cutoff, and HiGHS's.
	setbacks, offered int
}

// news is what the solver is told before a job.
type news struct {
	problem   *solver.Problem
	rows      []milp.Cut
	incumbent *solver.Solution
	cutoff    node.Cutoff
	retracts  bool // The solver's own cutoff is wrong, as HiGHS has not taken a solution.
}

func (n *news) tell(to *solver.Solver) {
	if n.problem != nil {
		to.Give(n.problem)
	}
	if n.retracts {
		to.Retract(n.cutoff)
	}
	if n.incumbent != nil {
		to.Offer(n.incumbent)
	}
	to.AddRows(n.rows)
	to.Lower(n.cutoff)
}

func newExchange() exchange {
	return exchange{sentCutoff: node.NoCutoff, proved: node.Nothing, treeBound: node.Nothing, rest: math.Inf(1)}
}

// isAlive is false while the solver has given up.
func (e *exchange) isAlive() bool { return e.setbacks < mostSetbacks && (!e.idle || e.finished) }

func (e *exchange) hasWork() bool {
	return e.shown.pass > 0 && e.setbacks < mostSetbacks && !e.finished && (!e.idle || e.news.problem != nil || e.news.retracts)
}

// SeeRoot implements highs.Race. It takes the LP for the solver if that is a better one.
func (e *exchange) SeeRoot(at *highs.Node, root *host.Root) {
	last := &e.shown
	same := last.pass > 0 && at.Restarts == last.version && at.Objective <= last.objective && !root.Done
	if same || at.Work < leastStart || e.setbacks >= mostSetbacks {
		return
	}
	p := problemAt(at)
	p.Origins, p.Scale, p.AbsoluteGap, p.RelativeGap = slices.Clone(root.Origins), root.Scale, root.AbsoluteGap, root.RelativeGap
	last.version, last.origins, last.objective, last.pass = p.Version, p.Origins, p.Objective, p.Pass()
	e.news.problem = p
}

// takeRows keeps the latest, should the solver long go without a job.
func (e *exchange) takeRows(rows []milp.Cut) {
	const mostRows = 10_000
	e.news.rows = append(e.news.rows, rows...)
	e.news.rows = e.news.rows[max(0, len(e.news.rows)-mostRows):]
}

// targetAt returns the cutoff that a proof must reach, for HiGHS to end its solve.
func targetAt(at *host.Pause) node.Cutoff { return node.CutoffAt(at.Target, at.Offset) }

// newsAt returns all that the solver has not been told.
func (e *exchange) newsAt(at *host.Pause) news {
	told, cutoff := e.news, node.CutoffAt(at.Cutoff, at.Offset)
	told.cutoff = targetAt(at)
	if at.Search != nil && at.Restarts == e.shown.version && (cutoff.Less(e.sentCutoff) || told.problem != nil) {
		e.sentCutoff = cutoff
		if x := at.Search.Incumbent(); x != nil {
			told.incumbent = &solver.Solution{X: x, Version: at.Restarts, Origins: e.shown.origins, Better: cutoff, Cutoff: told.cutoff}
		}
	}
	e.news, e.idle = news{}, false
	return told
}

// take keeps what a job has found until HiGHS can have it.
func (e *exchange) take(found *solver.Progress) {
	e.nodes += found.TreeNodes()
	e.solution = cmp.Or(found.Solution, e.solution)
	e.cuts.Add(found.Cuts)
	if e.proved.Less(found.Proved) {
		e.proved, e.raised = found.Proved, true
	}
	if found.Version >= 0 {
		e.treeBound, e.rest, e.oldest = found.Proved, found.Rest, max(e.oldest, found.Version)
		if e.solution != nil {
			e.oldest = min(e.oldest, e.solution.Version)
		}
	}
	e.finished, e.checked = found.Finished, found.Checked
	if found.Idle && !e.idle {
		e.idle = true
		e.setbacks++
	}
}

// deliver hands that to HiGHS, unless it is in a sub-MIP.
func (e *exchange) deliver(at *host.Pause) {
	if at.Search == nil {
		return
	}
	at.Search.Show(e.nodes)
	if found := e.solution; found != nil && found.Cutoff.Less(targetAt(at)) {
		at.Search.Offer(found.Version, found.X)
		e.offered++
		if found.Cutoff.IsClearlyLess(targetAt(at)) {
			e.news.retracts = true
			e.setbacks++
		}
	}
	if e.raised {
		at.Search.Raise(e.proved.Below(at.Offset))
	}
	if e.finished && e.proved.Less(targetAt(at)) {
		e.finished, e.news.retracts = false, true
	}
	e.won = e.won || e.finished
	e.solution, e.raised = nil, false
}

// cutsFor returns those of the solver's cuts that a node's point violates. The others wait.
func (e *exchange) cutsFor(at *highs.Node) (violated solver.Cuts) {
	if e.cuts.Version != at.Restarts || len(e.cuts.List) == 0 {
		return violated
	}
	x := at.Solution().Columns
	e.cuts.List = slices.DeleteFunc(e.cuts.List, func(cut pool.Cut) bool {
		deep := cut.Violation(x) > leastDepth*floats.Norm(cut.Value, 2)
		if deep {
			violated.List = append(violated.List, cut)
		}
		return deep
	})
	if len(violated.List) > 0 {
		violated.Gain, e.cuts.Gain = e.cuts.Gain, 0
	}
	return violated
}
