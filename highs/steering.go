package highs

import (
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
)

// AskForRounds lets HiGHS's own separators follow up on the cuts of this call. It has no
// effect unless RootDone is set, since they otherwise do so anyway.
func (n *Node) AskForRounds() { n.open().AskForRounds() }

// TakeOverProbing, in a call of Prune, keeps HiGHS from strong branching at this node. It
// returns the columns that HiGHS would have probed, and that have fewer than that
// many samples on a side. ObserveBranching takes what the caller's own probes find.
func (n *Node) TakeOverProbing(samples int) (columns []int) { return n.open().TakeOverProbing(samples) }

// ObserveBranching adds a sample to HiGHS's pseudocosts: the objective's rise per unit that a branch
// has moved an integer column. HiGHS takes none once it relies on that side's own samples.
func (n *Node) ObserveBranching(column int, up bool, unitGain float64) {
	if 0 <= column && column < n.open().Columns() && 0 <= unitGain && unitGain < usercut.HugeBound {
		n.at.ObserveBranching(column, up, unitGain)
	}
}

func (r *run) Prune(at *host.Node) (pruned bool) {
	for _, separator := range r.separators {
		if pruner, ok := separator.(Pruner); ok && !pruned && r.canShow(at) {
			r.consult(separator, at, func(node *Node) { pruned = pruner.Prune(r.ctx, node) })
		}
	}
	return pruned
}

func (r *run) SolveSubMIP(at *host.Node) (done, exhausted bool, iterations int64) {
	for _, separator := range r.separators {
		if solver, ok := separator.(SubMIPSolver); ok && !done && !exhausted && !r.isOver() {
			r.consult(separator, at, func(node *Node) {
				node.priorities = nil // They are by the columns of the whole search.
				outcome := solver.SolveSubMIP(r.ctx, node)
				done, exhausted, iterations = outcome.Done, outcome.Exhausted, iterations+max(0, outcome.LPIterations)
			})
		}
	}
	return done, exhausted, iterations
}

// consult makes a call that can fail only by a panic.
func (r *run) consult(separator Separator, at *host.Node, call func(*Node)) {
	if err := r.show(at, r.scalesFor(separator), func(node *Node) error { call(node); return nil }); err != nil {
		r.tell(separator, Outcome{Err: err})
	}
}
