package plugin

import (
	"context"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/splits"
)

func singleSplitsDue(b *books, now *moment) *job {
	if !b.Splits || b.Leaves > 0 || !now.rootDone || b.splitRounds >= min(splitRounds, b.Rounds) {
		return nil
	}
	credit := b.splits.credit(now, min(splitEffort, b.Effort), false)
	if credit < leastPasses*now.pass() {
		return nil
	}
	return &job{
		run: func(ctx context.Context, w *workspace) { makeSingleSplits(ctx, w, credit) },
		book: func(found *findings) {
			b.splits.spent += max(0, found.work-found.fruitful)
			if b.splitRounds++; !found.wantsRounds {
				b.splitRounds = splitRounds
			}
		},
	}
}

// makeSingleSplits makes sparse cuts of two terms each, and keeps them if their gain repays their size.
func makeSingleSplits(ctx context.Context, w *workspace, credit float64) {
	if !w.solveNode(ctx) {
		return
	}
	now := &w.now
	gap, worth := now.openGap(), splitReturn*now.highsWork()
	result := splits.Round(ctx, w.relaxation, splits.Options{
		ModelRows: w.from.modelRows, Limit: w.Limit, LeastStep: stallShare * gap, Techniques: w.Techniques,
		Allowance: func(gain float64) int64 { return int64(credit + worth*min(1, gain/gap)) },
		Screen:    screen.Options{MaxNonzeros: min(w.longestCut(now.size), splitLength+int(splitDensity*now.columns)), Range: splitRange, Exact: w.Exact},
	})
	share, growth := min(1, (result.Bound-now.objective)/gap), 0.0
	for _, cut := range result.Cuts {
		growth += float64(len(cut.Index)+2) / now.pass()
	}
	w.Logger.Info("single splits", zap.Int("cuts", len(result.Cuts)), zap.Float64("lp", now.objective), zap.Float64("bound", result.Bound),
		zap.Float64("cutoff", now.cutoff), zap.Float64("growth", growth), zap.Int64("work", w.relaxation.Work))
	price := growthPrice
	if now.rivalled {
		price = rivalPrice
	}
	w.found.fruitful, w.found.wantsRounds = worth*share, ctx.Err() == nil && share > stallShare+price*growth
	if !w.found.wantsRounds {
		result.Rejected[screen.NotRepaying] += len(result.Cuts)
		result.Cuts, result.Bound = nil, now.objective
	}
	w.deliver(result)
}
