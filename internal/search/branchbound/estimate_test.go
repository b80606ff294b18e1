package branchbound_test

import (
	"testing"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// A search stops once it expects to outlast its allowance, so the estimate decides both outcomes.
func TestSearchFinishesWhatFitsAndLeavesTheRestEarly(t *testing.T) {
	const seeds = 8
	finished, leftEarly := 0, 0
	for seed := range uint64(seeds) {
		model := models.Knapsack(26, 5, seed)
		best, basis := judge.Run(t, judge.Solver(t, model, "mip_rel_gap", 0, "mip_heuristic_effort", 0,
			"mip_heuristic_run_rins", false, "mip_heuristic_run_rens", false, "mip_heuristic_run_root_reduced_cost", false)).Objective, judge.Basis(t, judge.Solver(t, model))
		search := func(allowance int64) (*Search, bool) {
			p := bounded.FromModel(model)
			r := node.InSearch(p, node.Builtin, -best-0.01, p.Box, basis)
			if r.Solve(t.Context()) != lp.Optimal {
				t.Fatal("the LP has no optimum")
			}
			e := New(r, nil, func(x []float64) float64 { t.Fatalf("%v beats the optimum", x); return 0 })
			e.Work = 0
			return e, e.Exhaust(t.Context(), allowance)
		}
		whole, closed := search(1e12)
		if !closed || !judge.Within(whole.Progress(), 1, 1e-9) {
			t.Fatalf("seed %d: closed %v, with a progress of %v", seed, closed, whole.Progress())
		}
		if _, closed = search(8 * whole.Work); closed {
			finished++
		}
		if e, _ := search(whole.Work / 8); e.Work < whole.Work/16 {
			leftEarly++
		}
	}
	if finished < seeds*3/4 || leftEarly < seeds*3/4 {
		t.Errorf("of %d searches, %d finished with room to spare, and %d left early without", seeds, finished, leftEarly)
	}
}
