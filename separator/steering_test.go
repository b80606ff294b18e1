package separator

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// HiGHS is stopped after its root, so all that the bound has gained since is our solver's.
func TestAStoppedSolveHasTheRivalsBound(t *testing.T) {
	model, options := models.Knapsack(40, 10, 1), append([]any{"presolve", "off", "threads", 1, "mip_max_nodes", 1}, searching...)
	got, stock := solveWith(t, model, newSeparator(t, Options{Effort: 0.3}), options...), solveWith(t, model, nil, options...)
	const optimum = 1370 // The model maximises.
	if !(optimum <= got.DualBound && got.DualBound < min(got.RootBound, stock.DualBound)-1) || got.Status != stock.Status {
		t.Errorf("got %+v, and stock HiGHS %+v", got, stock)
	}
}

func TestAClosedRootKeepsItsGap(t *testing.T) {
	closed := 0
	for seed := range 2 + cases(100)/25 {
		model, separator := models.Knapsack(30, 4, seed), newSeparator(t, Options{})
		got, best := solveWith(t, model, separator, "mip_rel_gap", 0.004), solveWith(t, model, nil, searching...).Objective
		if got.Status != highs.Optimal || !(got.DualBound >= best-1e-6) || !(got.DualBound-got.Objective <= 0.0041*math.Abs(got.Objective)) {
			t.Errorf("seed %d: got %+v, and the optimum is %v", seed, got, best)
		}
		if s := separator.Statistics(); s.Pruned == 1 && got.RootBound == got.DualBound {
			closed++
		}
	}
	if closed == 0 {
		t.Error("no root was closed")
	}
}

func TestRootModeTriesSingleSplits(t *testing.T) {
	separator, model := newSeparator(t, Options{Mode: Root, Rounds: 1, Effort: 0.01, Exact: true}), models.Knapsack(30, 8, 0)
	sameOptimum(t, model.Name, solveWith(t, model, separator, searching...), solveWith(t, model, nil, searching...))
	if s := separator.Statistics(); s.Activities["single_splits"].Calls == 0 || s.Rejected["exact_check_failed"] > 0 {
		t.Errorf("statistics: %+v", s)
	}
}
