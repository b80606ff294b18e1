package branching

import (
	"context"
	"math"
)

const (
	// So many probes without a better candidate end a Choose.
	choosePatience = 16
	// mostPickProbes bound those of a Pick.
	mostPickProbes = 8
)

// rule says what strong branching is for.
type rule struct {
	better func(a, b *Candidate) bool
	batch  int
	// probe measures a group, or leaves it to its estimates.
	probe func(group []Candidate) (probed bool)
	// counts says which candidates, if no better than the best, use up the patience.
	counts   func(c *Candidate) bool
	patience int
	end      int64 // Of the work.
	// trusting ends the loop as soon as the best has been measured, or needs no probe.
	trusting bool
}

// strongBranch goes through the candidates, the most promising first, and returns the best.
func (b *Brancher) strongBranch(ctx context.Context, rest []Candidate, by rule) (best Candidate, found bool) {
	for sinceBest := 0; len(rest) > 0; {
		group := bringToFront(rest, by.batch, by.better)
		rest = rest[len(group):]
		if by.trusting && found && by.better(&b.best, &group[0]) {
			break
		}
		probed := by.probe(group)
		for k := range group {
			if by.counts != nil && by.counts(&group[k]) {
				sinceBest++
			}
			if !found || by.better(&group[k], &b.best) {
				b.best, found, sinceBest = group[k], true, 0
			}
		}
		if by.trusting && !probed || b.best.HasEmptySide() || sinceBest >= by.patience || b.relaxation.Work >= by.end || ctx.Err() != nil {
			break
		}
	}
	return b.best, found
}

// bringToFront returns the best few. Most loops end long before a sort would have paid.
func bringToFront(candidates []Candidate, count int, better func(a, b *Candidate) bool) []Candidate {
	front := candidates[:min(count, len(candidates))]
	for first := range front {
		top := first
		for k := first + 1; k < len(candidates); k++ {
			if better(&candidates[k], &candidates[top]) {
				top = k
			}
		}
		candidates[first], candidates[top] = candidates[top], candidates[first]
	}
	return front
}

// Choose is for a disjunction. It saves Start, probes candidates until the allowance of
// work is spent, and returns the best. It finds none at an integer point.
func (b *Brancher) Choose(ctx context.Context, bound float64, allowance int64) (best Candidate, found bool) {
	r := b.relaxation
	r.LP.Save(&b.Start, ProbePivots)
	candidates, better := b.List(), func(a, b *Candidate) bool { return BestFirst(*a, *b) < 0 }
	if allowance <= 0 && len(candidates) > 0 && bringToFront(candidates, 1, better)[0].known {
		return candidates[0], true
	}
	return b.strongBranch(ctx, candidates, rule{better: better, batch: batch, patience: choosePatience, end: r.Work + allowance,
		probe:  func(group []Candidate) bool { b.probe(ctx, group, bound); return true },
		counts: func(c *Candidate) bool { return c.known }})
}

// Pick is for a whole search. It takes the greatest product, times a weight, and probes only such
// a column that has fewer samples than are reliable. It leaves the LP as it is, for so many pivots to come.
func (b *Brancher) Pick(ctx context.Context, bound float64, pivots int, reliable float64, weight func(column int) float64) (best Candidate, found bool) {
	r := b.relaxation
	candidates, mean, probes := b.List(), r.Pseudocosts.Mean(), 0
	score := func(group []Candidate) {
		for k := range group {
			group[k].score = group[k].product(mean) * weight(group[k].Variable)
		}
	}
	score(candidates)
	return b.strongBranch(ctx, candidates, rule{better: hasHigherScore, batch: 1, patience: math.MaxInt, end: math.MaxInt64, trusting: true,
		probe: func(group []Candidate) bool {
			if probes == mostPickProbes || r.Pseudocosts.Samples(group[0].Variable) >= reliable {
				return false
			}
			probes++
			if probes == 1 {
				r.LP.Save(&b.Start, pivots)
			}
			b.probe(ctx, group, bound)
			r.LP.Restore(&b.Start)
			score(group)
			return true
		}})
}

func hasHigherScore(a, b *Candidate) bool {
	return a.score > b.score || a.score == b.score && a.place < b.place
}

// product scores a candidate by both gains, which predicts the size of a whole tree better than
// the lesser alone. A gain counts as at least a thousandth of the mean, so that one side can still tell.
func (c *Candidate) product(meanGain float64) float64 {
	floor := 1e-3 * meanGain
	return max(c.Gain[0], floor) * max(c.Gain[1], floor)
}
