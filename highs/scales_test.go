package highs_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// withSmallEntries adds a column that HiGHS rescales, and that is at 800 in every LP solution.
func withSmallEntries(kind milp.Kind) (model *milp.Model, y int) {
	model = knapsack(1)
	y = len(model.Columns)
	model.Columns = append(model.Columns, milp.Column{Cost: 0.4, Lower: 100, Upper: 800, Kind: kind}, milp.Column{Upper: math.Inf(1)})
	for i := range model.Rows {
		row := &model.Rows[i]
		row.Index, row.Value = append(row.Index, y, y+1), append(row.Value, 0.01, 4)
	}
	return model, y
}

func TestSeparatorWorksInTheModelsUnits(t *testing.T) {
	for _, kind := range []milp.Kind{milp.Continuous, milp.SemiContinuous} {
		model, y := withSmallEntries(kind)
		want, _ := judge.Optimum(t, model)
		solver := judge.Solver(t, model, "mip_rel_gap", 0, "user_bound_scale", 2)
		user := &observed{SeparatorFunc: func(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
			_, upper := node.GlobalBounds()
			if x, row := node.Solution().Columns[y], node.LP().Rows[0]; !(x >= 700) || upper[y] != 800 ||
				!slices.Equal(row.Value, model.Rows[0].Value) || row.Upper != model.Rows[0].Upper {
				t.Errorf("y is %v of at most %v, in the row %+v", x, upper[y], row)
			}
			return []milp.Cut{{Index: []int{y}, Value: []float64{1}, RHS: 50}}, nil
		}}
		solver.AddSeparator(user)
		if got := judge.Run(t, solver); !judge.Within(got.Objective, want, 1e-4) || user.outcomes[0].Applied != 1 {
			t.Errorf("kind %v: got %+v and %+v, want the optimum %v", kind, got, user.outcomes[0], want)
		}
	}
}

func TestOfferedSolutionIsInTheModelsColumns(t *testing.T) {
	model, _ := withSmallEntries(milp.SemiContinuous)
	best, x := judge.Optimum(t, model)
	solver := judge.Bare(t, model)
	var cutoffs []float64
	solver.AddSeparator(highs.SeparatorFunc(func(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
		before := node.Cutoff
		node.OfferSolution(x)
		cutoffs = append(cutoffs, before, node.Cutoff)
		return nil, nil
	}))
	judge.Run(t, solver)
	if !(cutoffs[0] > cutoffs[1]) || !judge.Within(cutoffs[1], -best, 1e-3) {
		t.Errorf("the cutoff went from %v to %v, and the optimum is %v", cutoffs[0], cutoffs[1], best)
	}
}
