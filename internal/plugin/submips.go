package plugin

import (
	"context"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// subMIPsDue needs no account, as HiGHS rations its heuristics by the iterations that it is told of.
func subMIPsDue(b *books, _ *moment) *job {
	if b.NoPruning {
		return nil
	}
	return &job{run: searchSubMIP, book: func(*findings) {}}
}

// searchSubMIP dives for a better solution. If that finds none, HiGHS goes on with its own search, whose cuts and
// propagation find some where ours does not. Once there is an incumbent, a rival's neighbourhoods do that for less.
func searchSubMIP(ctx context.Context, w *workspace) {
	sub, allowance := w.from.subproblem(), subMIPNodes*w.now.nodeOverhead()
	if w.solveWithin(ctx, sub, w.now.target, allowance) != lp.Optimal {
		return
	}
	search := branchbound.New(w.relaxation, false, func(x []float64) float64 {
		w.offer(sub.Expand(x))
		// A sub-MIP has no gap, in which the solution's own node could be proved empty.
		return sub.Cutoff(w.now.target - 2*node.Noticeable(w.now.objective))
	})
	search.Explore(ctx, int64(allowance))
	exhausted := search.Done() && search.Bound() > search.Cutoff
	w.found.searched = true
	done := exhausted || w.now.cutoff < w.from.cutoff || w.now.rivalled && w.now.hasIncumbent()
	w.found.subMIP = highs.SubMIPOutcome{Exhausted: exhausted, Done: done, LPIterations: search.Pivots / pivotsPerIteration}
	w.Logger.Debug("sub-MIP", zap.Bool("exhausted", exhausted), zap.Int64("nodes", search.Nodes), zap.Int64("work", search.Work))
}
