package generator

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/prlp"
)

const (
	// meanShare of the mean point, and spreadShare of every coordinate, join each
	// objective, so that no coefficient is left to chance.
	meanShare   = 1e-2
	spreadShare = 1e-4
	// maxStalls is how many objectives in a row may fail to cut off the LP's optimum.
	maxStalls = 10
	// attemptsPerCut bounds the objectives, relative to the limit on cuts.
	attemptsPerCut = 4
	// persistence multiplies the allowance while the cuts fall far short of the tree's bound.
	persistence = 4
)

// solutions yields points α of the PRLP, each aimed at the optimum that the cuts
// so far have left. Where that stalls, it varies the aim.
func (g *round) solutions(ctx context.Context) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		if len(g.cones.Points) == 0 { // No leaf is feasible.
			yield(make([]float64, len(g.cones.Core)))
			return
		}
		start, halfway := g.Spent(), (g.Bound+g.Result.Tree.Bound())/2
		allowance := func() int64 {
			if g.selection.bestBound < halfway-1e-7*(1+math.Abs(halfway)) && !g.BindingOnly {
				return persistence*g.CutWork - (g.Spent() - start)
			}
			return g.CutWork - (g.Spent() - start)
		}
		if alpha := g.boundSolution(); alpha != nil && !yield(alpha) {
			return
		}
		lp, random, stalls := prlp.New(g.cones), rand.New(rand.NewPCG(1, 1)), 0
		var last []float64
		for range attemptsPerCut * (min(g.Limit, g.N) + maxStalls) {
			if stalls > maxStalls || allowance() <= 0 || ctx.Err() != nil || g.selection.infeasible {
				return
			}
			target := g.cones.Project(g.selection.point)
			alpha := lp.Solve(ctx, g.objective(target, lp.Spread(), stalls, random), allowance()/2)
			moves := g.selection.moves
			if alpha != nil && !slices.Equal(alpha, last) && !yield(alpha) {
				return
			}
			if last, stalls = alpha, stalls+1; g.selection.moves > moves {
				stalls = 0
			}
		}
	}
}

// boundSolution returns the α that is proportional to the reduced costs in the
// core. Its other coefficients are lifted, so it is no weaker than the objective
// and as a rule far from parallel to it. It attains the disjunctive bound.
func (g *round) boundSolution() []float64 {
	alpha, depth := g.cones.ReducedCosts(), math.Inf(1)
	for _, point := range g.cones.Points {
		depth = min(depth, point.Dot(alpha))
	}
	if g.Result.Tree.Bound()-g.Bound <= 1e-7*(1+math.Abs(g.Bound)) || !(depth > 0) {
		return nil
	}
	for k := range alpha {
		alpha[k] /= depth
	}
	return alpha
}

// objective returns the PRLP's weights after some stalls: the target itself, then
// all coordinates alike, and then the target with random weights.
// Another vertex of the PRLP has another certificate, which
// strengthening may carry past the target.
func (g *round) objective(target, spread []float64, stalls int, random *rand.Rand) []float64 {
	w := slices.Clone(target)
	for _, point := range g.cones.Points {
		point.AddTo(w, meanShare/float64(len(g.cones.Points)))
	}
	share := spreadShare
	if stalls == 1 {
		share = 1
	}
	for k := range w {
		if w[k] += share * spread[k]; stalls > 1 {
			w[k] *= math.Exp(2 * random.NormFloat64())
			w[k] += meanShare * spread[k] * math.Exp(2*random.NormFloat64())
		}
	}
	total := 0.0
	for k := range w {
		w[k] = max(w[k], 0)
		total = max(total, w[k]/spread[k])
	}
	for k := range w {
		w[k] /= total
	}
	return w
}
