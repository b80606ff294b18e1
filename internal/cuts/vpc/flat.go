package vpc

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/cuts/gomory"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/tree"
)

// A tree is flat if it has not raised the bound. Each leaf's LP then has many optimal
// bases, and the one that the simplex method meets gives cuts that hardly feel the
// objective. So other bases get their turn: the root's, and ones near the point to cut off.

const (
	// The leaves get new cones at most otherBases times, and idleBases times in a row in vain.
	otherBases, idleBases = 12, 4
	// attraction is the pull towards the point, as a share of the mean cost.
	attraction = 1e-2
)

func (g *progress) isFlat() bool {
	return g.grown.Bound()-g.grown.Root.Objective <= node.Noticeable(g.grown.Root.Objective)
}

// cutFromRootBasis makes the intersection cut of the first split.
func (g *progress) cutFromRootBasis(ctx context.Context) {
	first := g.grown.Splits[0].Variable
	if !g.isFlat() || g.Terms != nil || first >= g.grown.N {
		return
	}
	certificate := gomory.IntersectionCut(g.grown.Relaxation, first)
	g.strengthen(ctx, certificate, certificate.Cut, nil)
}

// cutsFromOtherBases is for a flat tree whose strengthened cuts have raised the bound.
func (g *progress) cutsFromOtherBases(ctx context.Context, disjunction *tree.Disjunction) {
	random := rand.New(rand.NewPCG(2, 2))
	for pass, idle := 0, 0; pass < otherBases && idle < idleBases; pass++ {
		before := g.chosen.Bound
		if !g.isFlat() || !g.isWorthPersisting() || g.chosen.Infeasible || ctx.Err() != nil {
			return
		}
		g.moveLeavesTowards(ctx, g.chosen.Point, random)
		g.cutsFromCones(ctx, disjunction)
		idle++
		if g.chosen.Bound > before+node.Noticeable(before) {
			idle = 0
		}
	}
}

// moveLeavesTowards gives each leaf a basis near the point. Each cost is tilted towards
// the bound that the point is nearer to, by a random share so that the bases vary.
func (g *progress) moveLeavesTowards(ctx context.Context, point []float64, random *rand.Rand) {
	t, problem := g.grown, g.grown.LocalProblem()
	pull := attraction * floats.Norm(problem.Cost, 1) / float64(t.N)
	problem.Cost = slices.Clone(problem.Cost)
	for j := range problem.Cost {
		if width := t.Known.Upper[j] - t.Known.Lower[j]; width > 0 && !math.IsInf(width, 1) {
			problem.Cost[j] += pull * random.Float64() * (t.Known.Lower[j] + t.Known.Upper[j] - 2*point[j]) / (width * width)
		}
	}
	solver := t.NewLP(problem, t.Meter)
	defer solver.Close()
	for _, leaf := range t.Open {
		if leaf.State == nil {
			continue
		}
		solver.Restore(leaf.State.Cold())
		solver.SetBasis(leaf.State.Basis)
		if solver.Solve(ctx, node.MostPivots, math.Inf(1)) == lp.Optimal {
			solver.Save(leaf.State, 0)
			leaf.State.Warm = nil // It is for other costs.
		}
	}
}
