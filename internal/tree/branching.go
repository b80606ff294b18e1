package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/parallel"
)

const (
	// batch is the number of candidates probed between two looks at the budget.
	// It does not depend on the threads, and so neither does the tree.
	batch = 2
	// probePivots ends a probe early; its bound so far is a fair estimate.
	probePivots = 40
	// lesserShare weighs the lesser of two gains, as the disjunctive bound is a minimum.
	lesserShare = 0.97
	// patience is the number of probes without a better candidate that ends the search.
	patience = 16
)

// candidate is a fractional column with the gains of its down and up branches.
// An empty side gains +∞.
type candidate struct {
	column int
	value  float64
	gain   [2]float64
	known  bool // Its pseudocosts rest on samples.
}

func (c candidate) distance(side int) float64 {
	if side == 0 {
		return c.value - math.Floor(c.value)
	}
	return math.Ceil(c.value) - c.value
}

func (c candidate) hasEmptySide() bool { return math.IsInf(max(c.gain[0], c.gain[1]), 1) }

// compare is positive if a is the better branching.
func compare(a, b candidate) int {
	score := func(c candidate) float64 {
		lesser, greater := min(c.gain[0], c.gain[1]), max(c.gain[0], c.gain[1])
		if c.hasEmptySide() {
			return lesser
		}
		return lesserShare*lesser + (1-lesserShare)*greater
	}
	if a.hasEmptySide() != b.hasEmptySide() {
		if a.hasEmptySide() {
			return 1
		}
		return -1
	}
	return cmp.Or(cmp.Compare(score(a), score(b)),
		cmp.Compare(min(a.distance(0), a.distance(1)), min(b.distance(0), b.distance(1))),
		cmp.Compare(b.column, a.column))
}

// brancher chooses branchings by strong branching.
type brancher struct {
	relaxation *Relaxation
	costs      *Pseudocosts
	threads    int
	workers    []*simplex.Solver
	candidates []candidate
	start      simplex.State // Of the node that choose was last called at.
}

// list returns the LP's fractional columns with their expected gains.
func (b *brancher) list() []candidate {
	b.candidates = b.candidates[:0]
	b.relaxation.eachFractional(func(j int, value float64) {
		c := candidate{column: j, value: value}
		b.costs.estimate(&c)
		b.candidates = append(b.candidates, c)
	})
	b.relaxation.Work += int64(50 * len(b.candidates))
	return b.candidates
}

// choose probes candidates until the allowance of work is spent, and returns the
// best. It finds none at an integer point.
func (b *brancher) choose(ctx context.Context, bound float64, allowance int64) (best candidate, found bool) {
	r := b.relaxation
	r.LP.Refresh(probePivots)
	candidates, start, sinceBest := b.list(), r.Spent(), 0
	slices.SortFunc(candidates, func(a, c candidate) int { return compare(c, a) })
	r.LP.Save(&b.start)
	for group := range slices.Chunk(candidates, batch) {
		b.probe(ctx, group, bound)
		for _, c := range group {
			if c.known {
				sinceBest++
			}
			if !found || compare(c, best) > 0 {
				best, found, sinceBest = c, true, 0
			}
		}
		if best.hasEmptySide() || sinceBest >= patience || r.Spent()-start >= allowance || ctx.Err() != nil {
			break
		}
	}
	return best, found
}

// probe replaces the candidates' estimated gains by measured ones.
func (b *brancher) probe(ctx context.Context, group []candidate, bound float64) {
	r := b.relaxation
	if b.workers == nil {
		b.workers = []*simplex.Solver{r.LP}
		for range min(b.threads, 2*batch) - 1 {
			b.workers = append(b.workers, r.LP.Clone())
		}
	}
	parallel.For(len(b.workers), 2*len(group), func(worker, k int) {
		lp, c, side := b.workers[worker], &group[k/2], k%2
		lp.Restore(&b.start)
		gain := math.Inf(1)
		on := candidate{column: c.column, value: c.value}
		if result := r.descend(ctx, lp, on, side == 1, probePivots); result == simplex.Optimal || result == simplex.Stopped {
			if gain = lp.Objective() - bound; gain < noticeable(bound) {
				gain = 0
			}
		}
		c.gain[side] = gain
	})
	for _, lp := range b.workers[1:] {
		r.LP.Work, r.LP.Pivots, lp.Work, lp.Pivots = r.LP.Work+lp.Work, r.LP.Pivots+lp.Pivots, 0, 0
	}
	for _, c := range group {
		b.costs.learn(c, r.Cutoff-bound)
	}
}
