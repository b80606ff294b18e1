package walk_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/walk"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// best returns the cost of the last solution, and fails the test unless each is one, and better than the one before.
func best(t *testing.T, model *milp.Model, seed uint64, allowance int64) float64 {
	const step = 1e-3
	p, cutoff := bounded.FromModel(solver.ProblemOf(model).Model), math.Inf(1)
	w := walk.New(p, seed, func(x []float64) float64 {
		judge.Feasible(t, model, x)
		cost := floats.Dot(p.Cost[:p.N], x)
		if cost > cutoff+1e-6 {
			t.Fatalf("seed %d: a solution costs %v, beyond the cutoff %v", seed, cost, cutoff)
		}
		cutoff = cost - step
		return cutoff
	})
	for range 4 {
		w.Run(t.Context(), cutoff, allowance/4)
	}
	return cutoff + step
}

func TestItFindsTheOptimaOfSmallKnapsacks(t *testing.T) {
	for seed := range uint64(10) {
		model, optimum := models.Knapsack(12, 4, seed), math.Inf(1)
		for _, point := range judge.Enumerate(model) {
			optimum = min(optimum, floats.Dot(bounded.FromModel(model).Cost, point.Rounded))
		}
		if got := best(t, model, seed, 1e7); !judge.Near(got, optimum, 1e-9) {
			t.Errorf("seed %d: it ends at %v, where the optimum is %v", seed, got, optimum)
		}
	}
}

func TestItOffersOnlySolutions(t *testing.T) {
	found := 0
	for seed := range uint64(200) {
		puzzle, _ := models.Puzzle(seed)
		for _, model := range []*milp.Model{puzzle, models.Random(seed), models.Hard(seed)} {
			if judge.Boxed(model) && !math.IsInf(best(t, model, seed, 2e5), 1) {
				found++
			}
		}
	}
	if found < 150 {
		t.Errorf("only %d models got a solution", found)
	}
}
