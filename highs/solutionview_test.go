package highs_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

func TestOnlyKeptRowsHoldInTheNextRun(t *testing.T) {
	model := &milp.Model{Columns: []milp.Column{{Cost: -1, Upper: 1, Kind: milp.Integer}, {Cost: -2, Upper: 1, Kind: milp.Integer}}}
	solver := judge.Solver(t, model)
	for j, keep := range []bool{false, true} {
		unsent := []milp.Cut{{Index: []int{j}, Value: []float64{-1}}}
		solver.AddLazyCheck(func(context.Context, *highs.SolutionView) (cuts []milp.Cut, _ error) {
			cuts, unsent = unsent, nil
			return cuts, nil
		}, highs.LazyOptions{Keep: keep})
	}
	for run, want := range []struct {
		objective float64
		rows      int
	}{{0, 2}, {-1, 1}, {-3, 0}} {
		if run == 2 {
			judge.Must(t, solver.SetModel(model))
		}
		if result := judge.Run(t, solver); result.Objective != want.objective || len(solver.LazyConstraints()) != want.rows {
			t.Errorf("run %d: objective %v under %v, want %+v", run, result.Objective, solver.LazyConstraints(), want)
		}
	}
}

// The check accepts one point alone, which no search would come upon, and offers it.
func TestOfferOfALazyCheckBecomesTheIncumbent(t *testing.T) {
	model, secret := models.Knapsack(40, 3, 2), make([]float64, 40)
	secret[3], secret[17] = 1, 1
	solver := judge.Solver(t, model, "threads", 1, "mip_max_nodes", 1)
	solver.AddLazyCheck(func(_ context.Context, solution *highs.SolutionView) ([]milp.Cut, error) {
		if slices.Equal(solution.X, secret) {
			return nil, nil
		}
		if err := solution.OfferSolution(secret[1:]); !errors.Is(err, milp.ErrInvalid) {
			t.Errorf("a short offer gave %v", err)
		}
		other := milp.Cut{RHS: 1}
		for j, value := range solution.X {
			other.Index, other.Value, other.RHS = append(other.Index, j), append(other.Value, 1-2*value), other.RHS-value
		}
		return []milp.Cut{other}, solution.OfferSolution(secret)
	}, highs.LazyOptions{})
	want := model.Offset + model.Columns[3].Cost + model.Columns[17].Cost
	if result := judge.Run(t, solver); !(math.Abs(result.Objective-want) < 1e-9) {
		t.Errorf("the objective is %v, want %v", result.Objective, want)
	}
}
