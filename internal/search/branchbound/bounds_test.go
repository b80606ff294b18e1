package branchbound_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// boundsAt makes bound cuts for a solved relaxation under a cutoff, and refuses every solution.
func boundsAt(t *testing.T, top *node.Relaxation, cutoff float64, exact bool, limits BoundLimits) Bounds {
	return New(under(t, top, cutoff), exact, func([]float64) float64 { return cutoff }).BoundCuts(t.Context(), limits)
}

var ample = BoundLimits{Nodes: 1000, Work: 1e8, Loss: 1e8}

func TestBoundCutsKeepEverySolutionUpToTheCutoff(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		bounds := 0
		for seed := range uint64(300) {
			model := models.Random(seed)
			top := judge.Relax(t, model, engine)
			if top == nil {
				continue
			}
			cutoff := top.Root.Objective + []float64{0.5, 3, 10, math.Inf(1)}[seed%4]
			found := boundsAt(t, top, cutoff, seed%3 == 0, ample)
			bounds += len(found.Cuts)
			for _, point := range judge.Enumerate(model) {
				cost := floats.Dot(top.Cost[:top.N], point.Rounded)
				if cost > cutoff {
					continue
				}
				if !(cost >= found.Objective-1e-6*(1+math.Abs(cost))) {
					t.Fatalf("seed %d: %v costs %v, under the bound %v", seed, point.Rounded, cost, found.Objective)
				}
				for _, b := range found.Cuts {
					if x := point.Rounded[b.Column]; b.Upper && !(x <= b.Bound) || !b.Upper && !(x >= b.Bound) {
						t.Fatalf("seed %d: %+v cuts off %v", seed, b, point.Rounded)
					}
				}
			}
		}
		if bounds < 100 {
			t.Errorf("only %d bounds were judged", bounds)
		}
	})
}

func TestLargerTreesGiveMoreCutsAndAllAreExact(t *testing.T) {
	small, large := 0, 0
	for seed := range uint64(6) {
		model := models.Knapsack(20, 4, seed)
		top := judge.Relax(t, model, node.Builtin)
		cutoff := -judge.Run(t, judge.Solver(t, model, "mip_rel_gap", 0)).Objective - 0.5 // No solution is left.
		plain, checked := boundsAt(t, top, cutoff, false, ample), boundsAt(t, top, cutoff, true, ample)
		if plain.Objective != cutoff || checked.Objective != cutoff {
			t.Errorf("seed %d: the bound is %v, and with exact checks %v, short of %v", seed, plain.Objective, checked.Objective, cutoff)
		}
		large += len(plain.Cuts)
		small += len(boundsAt(t, top, cutoff, false, BoundLimits{Nodes: 3, Work: ample.Work, Loss: ample.Loss}).Cuts)
	}
	if small >= large {
		t.Errorf("small trees gave %d bounds, and large ones %d", small, large)
	}
}
