package generator

import (
	"context"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/judge"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/models"
	"github.com/highsvpc/highs-vpc/internal/tree"
)

func TestCutsLeftUncheckedAreDroppedWithTheirBound(t *testing.T) {
	model := models.Knapsack(20, 4, 1)
	r := tree.NewRelaxation(farkas.NewPremises(bounded.FromModel(model)), judge.Basis(t, judge.Solver(t, model)))
	if r.Solve(t.Context()) != simplex.Optimal {
		t.Fatal("the LP is not solved")
	}
	opts := Options{Limit: 4, MaxNonzeros: r.N, Range: 1e10, Exact: true}
	found := GMICs(t.Context(), r, opts).Cuts
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	g := newRound(r, opts)
	g.Cuts, g.Bound = found, g.Bound+1
	g.checkExactly(ended)
	if len(found) == 0 || len(g.Cuts) != 0 || g.Rejected[Unchecked] != len(found) || g.Bound != r.LP.Objective() {
		t.Errorf("of %d cuts, got %+v", len(found), g.Result)
	}
}
