package plugin

import (
	"context"
	"math"
)

// closingJob looks for a tree whose every leaf is empty or beyond the target: the disjunctive
// cut 0 ≥ 1. book gets its work with the set-up, and its nodes.
func closingJob(now *moment, allowance float64, book func(found *findings, work, nodes float64)) *job {
	return &job{
		run: func(ctx context.Context, w *workspace) {
			w.found.closed = w.exhaust(ctx, w.from.subproblem(), w.now.target, allowance, true)
		},
		book: func(found *findings) { book(found, found.work+now.setUp(), max(1, found.nodes)) },
	}
}

// pruningDue makes an attempt if there is credit. Work that succeeds earns more, so the effort settles where
// the model rewards it. Large attempts have an account of their own, so that small ones go on after a loss.
func pruningDue(b *books, now *moment) *job {
	if now.rivalled && !now.symmetric { // The rival searches the same nodes, but HiGHS's are fewer by their symmetries.
		return nil
	}
	if now.depth <= b.lastDepth { // A new dive.
		b.skipUntil = 0
	}
	b.lastDepth = now.depth
	credit, perNode := b.pruning.credit(now, b.Effort, true), now.highsNodeWork()
	if now.depth < b.skipUntil || credit < leastCredit*perNode {
		return nil
	}
	ventures := max(0, ventureShare*b.Effort*b.pruning.cheapness(now)*now.highsWork()-b.ventured)
	allowance := min(credit+reach*ventures, maxReach*now.highsWork())
	return closingJob(now, allowance, func(found *findings, work, nodes float64) {
		saved := 0.0
		switch {
		case found.closed && now.hasIncumbent():
			saved = min(perNode*math.Pow(nodes, savingExponent), maxReturn*work)
		case found.closed:
			saved = min(perNode*math.Pow(nodes, emptyExponent), work)
		default: // Each level about halves the tree; come back halfway to where it would fit.
			b.skipUntil = now.depth + 1 + int(max(0, min(maxSkip, math.Log2(work/found.progress/allowance)/2)))
		}
		beyond := max(0, work-saved-stake*credit)
		b.ventured += beyond
		b.pruning.spent, b.pruning.saved = b.pruning.spent+work-beyond, b.pruning.saved+saved
		b.pruning.measure(work, nodes)
	})
}
