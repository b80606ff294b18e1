package vpc

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/prlp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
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
	// persistence multiplies the allowance where more is to be had.
	persistence = 4
)

// solutions yields points α of the PRLP, each aimed at the optimum that the cuts
// so far have left. Where that stalls, it varies the aim.
func (g *progress) solutions(ctx context.Context, core *prlp.Core) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		if len(core.Points) == 0 { // No leaf is feasible.
			yield(make([]float64, len(core.Variables)))
			return
		}
		start := core.Work
		allowance := func() int64 {
			if g.isWorthPersisting() {
				return persistence*g.CutWork - (core.Work - start)
			}
			return g.CutWork - (core.Work - start)
		}
		if alpha := boundSolution(core); alpha != nil && !yield(alpha) {
			return
		}
		pointRay, random, stalls := prlp.New(core), rand.New(rand.NewPCG(1, 1)), 0
		var last []float64
		for range attemptsPerCut * (min(g.Selection.Limit, core.N) + maxStalls) {
			if stalls > maxStalls || allowance() <= 0 || ctx.Err() != nil || g.chosen.Infeasible {
				return
			}
			target := core.Project(g.chosen.Point)
			alpha := pointRay.Solve(ctx, objective(core, target, pointRay.Spread(), stalls, random), allowance()/2)
			moves := g.chosen.Moves
			if alpha != nil && !slices.Equal(alpha, last) && !yield(alpha) {
				return
			}
			last, stalls = alpha, stalls+1
			if g.chosen.Moves > moves {
				stalls = 0
			}
		}
	}
}

// isWorthPersisting holds while the cuts fall far short of the tree's bound, and where
// strengthening has raised a bound that the tree could not.
func (g *progress) isWorthPersisting() bool {
	root := g.grown.Root.Objective
	gain := g.chosen.Bound - root
	return !g.Selection.BindingOnly && (gain < (g.grown.Bound()-root)/2-node.Noticeable(root) || g.isFlat() && gain > node.Noticeable(root))
}

// boundSolution returns the α that is proportional to the reduced costs in the
// core. Its other coefficients are lifted, so it is no weaker than the objective
// and as a rule far from parallel to it. It attains the disjunctive bound.
func boundSolution(core *prlp.Core) []float64 {
	alpha, depth := core.ReducedCosts(), math.Inf(1)
	for _, point := range core.Points {
		depth = min(depth, point.Dot(alpha))
	}
	if core.Bound()-core.Root.Objective <= 1e-7*(1+math.Abs(core.Root.Objective)) || !(depth > 0) {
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
func objective(core *prlp.Core, target, spread []float64, stalls int, random *rand.Rand) []float64 {
	w := slices.Clone(target)
	for _, point := range core.Points {
		point.AddTo(w, meanShare/float64(len(core.Points)))
	}
	share := spreadShare
	if stalls == 1 {
		share = 1
	}
	for k := range w {
		w[k] += share * spread[k]
		if stalls > 1 {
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
