package selection_test

import (
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/cuts/gomory"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// boundWith has HiGHS solve the LP with the cuts as rows.
func boundWith(t *testing.T, model *milp.Model, cuts []*screen.Cut) float64 {
	tighter := *model
	tighter.Rows = slices.Clone(model.Rows)
	for _, cut := range cuts {
		tighter.Rows = append(tighter.Rows, cut.Row(""))
	}
	return judge.Relax(t, &tighter, highslp.Always).Root.Objective
}

func TestTheChosenCutsGiveTheBoundOfAll(t *testing.T) {
	dropped := 0
	for seed := range uint64(20) {
		model := models.Knapsack(20, 6, seed)
		r := judge.Relax(t, model, node.Builtin)
		offered := gomory.Round(t.Context(), r, 10, screen.Options{MaxNonzeros: r.N, Range: 1e9}).Cuts
		chosen, result := selection.New(r, selection.Options{Limit: 10, BindingOnly: true}), screen.Result{Rejected: make(map[screen.Reason]int)}
		for _, cut := range slices.Concat(offered, offered) {
			chosen.Offer(cut)
		}
		chosen.Resolve(t.Context())
		chosen.Finish(&result)
		if want := boundWith(t, model, offered); !judge.Near(result.Bound, want, 1e-7) || !judge.Near(boundWith(t, model, result.Cuts), want, 1e-7) ||
			result.Rejected[screen.Duplicate] < len(offered) {
			t.Errorf("seed %d: got %+v, want the bound %v", seed, result, want)
		}
		dropped += len(offered) - len(result.Cuts)
	}
	if dropped == 0 {
		t.Error("no slack cut was left out")
	}
}
