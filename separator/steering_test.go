package separator

import (
	"context"
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/models"
)

// boundWatcher notes how far the separator has raised the bound beyond HiGHS's own.
type boundWatcher struct {
	*Separator
	lifted float64
}

func (w *boundWatcher) Prune(ctx context.Context, at *highs.Node) bool {
	before := at.DualBound
	pruned := w.Separator.Prune(ctx, at)
	if at.DualBound > before {
		w.lifted = -at.DualBound
	}
	return pruned
}

func TestALongSearchEndsWithTheLiftedBound(t *testing.T) {
	model := models.Knapsack(40, 10, 1) // It maximises, and presolve would give it an offset.
	w := &boundWatcher{Separator: newSeparator(t, Options{Effort: 0.02})}
	got := solveWith(t, model, w, append([]any{"presolve", "off", "mip_max_nodes", 1200}, searching...)...)
	best := solveWith(t, model, newSeparator(t, Options{Effort: 1}), searching...)
	if got.Status == highs.Optimal || w.lifted == 0 || got.DualBound > w.lifted+1e-6 || got.DualBound < best.Objective {
		t.Errorf("got %+v with the bound lifted to %v, and the optimum is %v", got, w.lifted, best.Objective)
	}
}

func TestAClosedRootKeepsItsGap(t *testing.T) {
	closed := 0
	for seed := range uint64(8) {
		model, separator := models.Knapsack(30, 4, seed), newSeparator(t, Options{})
		got, best := solveWith(t, model, separator, "mip_rel_gap", 0.004), solveWith(t, model, nil, searching...).Objective
		if got.Status != highs.Optimal || got.DualBound < best-1e-6 || got.DualBound-got.Objective > 0.0041*math.Abs(got.Objective) {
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

func TestRootModeAppliesCutsOfSingleSplitsThatAreProved(t *testing.T) {
	separator := newSeparator(t, Options{Mode: Root, Rounds: 1, Exact: true})
	for seed := range uint64(4) {
		model := models.Knapsack(25, 5, seed)
		sameOptimum(t, model.Name, solveWith(t, model, separator, searching...), solveWith(t, model, nil, searching...))
	}
	if s := separator.Statistics(); separator.policy.splitRounds == 0 || s.Strengthened == 0 || s.Rejected["exact_check_failed"] > 0 {
		t.Errorf("statistics: %+v", s)
	}
}
