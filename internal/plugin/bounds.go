package plugin

import (
	"context"
	"math"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/milp"
)

// lastBounds describes the latest call for bound cuts since a restart.
type lastBounds struct {
	work, cutoff float64
	rootDone     bool
}

// isStale waits for what lets smaller trees succeed: a better incumbent, the end of HiGHS's own cuts, or more credit.
func (last lastBounds) isStale(now *moment) bool {
	switch better := now.cutoff < last.cutoff; {
	case now.rootDone:
		return !last.rootDone
	case now.depth == 0:
		return better && now.pastFirstRounds()
	case better:
		return now.highsWork() > growthAfterSolution*last.work
	default:
		return now.highsWork() > growthOtherwise*last.work
	}
}

func boundCutsDue(b *books, now *moment) *job {
	if b.Leaves > 0 || now.ruled || now.depth > b.MaxDepth || now.depth > 0 && b.root == nil || !b.lastBounds.isStale(now) {
		return nil
	}
	effort := b.Effort
	if b.NoPruning {
		effort *= soleShare
	}
	if effort = min(effort, mostBoundEffort); now.depth > 0 {
		effort *= math.Pow(fading, float64(b.fruitlessBounds))
	}
	credit := b.bounds.credit(now, effort, true)
	if credit < leastCredit*now.highsNodeWork() {
		return nil
	}
	return &job{
		fromRoot: now.depth > 0,
		run:      func(ctx context.Context, w *workspace) { makeBoundCuts(ctx, w, credit) },
		book: func(found *findings) {
			if b.fruitlessBounds++; len(found.cuts) > 0 && found.gain > fruitfulShare*now.openGap() {
				b.fruitlessBounds = 0
			}
			b.lastBounds = lastBounds{now.highsWork(), now.cutoff, b.lastBounds.rootDone || now.rootDone}
			b.bounds.spent += now.setUp() + found.work - boundRefund*found.fruitful
			b.bounds.measure(found.work, found.nodes)
		},
	}
}

// makeBoundCuts closes one side of a split of the root's LP after another. Such a cut
// costs HiGHS's LP nothing, and leads to further fixings and restarts.
func makeBoundCuts(ctx context.Context, w *workspace, credit float64) {
	// Unlike a pruned node, a cut cannot keep a bound within the optimality gap, so the target is of no use.
	sub := w.from.wholeProblem()
	if w.solveWithin(ctx, sub, w.now.cutoff, credit) != lp.Optimal {
		return
	}
	if w.prunes() {
		w.teachHiGHS(sub)
	}
	var bounds branchbound.Bounds
	w.prove(sub, &w.now.cutoff, func(search *branchbound.Search) {
		bounds = search.BoundCuts(ctx, branchbound.BoundLimits{Nodes: boundNodes, Work: int64(min(boundReach*credit, mostWork)), Loss: int64(stake * credit)})
	})
	gain := max(0, bounds.Objective-w.relaxation.Root.Objective)
	w.Logger.Info("bound cuts", zap.Int("depth", w.now.depth), zap.Int("cuts", len(bounds.Cuts)), zap.Float64("gain", gain),
		zap.Int64("nodes", w.relaxation.Nodes), zap.Int64("work", w.relaxation.Work), zap.Int64("credit", int64(credit)))
	if w.found.fruitful = float64(bounds.Fruitful); ctx.Err() != nil {
		return
	}
	w.found.gain, w.found.bounds = gain, true
	for _, bound := range bounds.Cuts {
		sign := 1.0
		if bound.Upper {
			sign = -1
		}
		w.found.cuts = append(w.found.cuts, milp.Cut{Index: []int{sub.Kept[bound.Column]}, Value: []float64{sign}, RHS: sign * bound.Bound})
	}
}
