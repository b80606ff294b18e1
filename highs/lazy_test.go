package highs_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// Package stress judges lazy constraints on random models. These are the corners.

func always(cuts ...milp.Cut) highs.LazyCallback {
	return func(context.Context, []float64) ([]milp.Cut, error) { return cuts, nil }
}

// atMost limits the sum of the first two columns.
func atMost(sum float64) milp.Cut {
	return milp.Cut{Index: []int{0, 1}, Value: []float64{-1, -1}, RHS: -sum}
}

// pair asks for the greatest 2x + y.
func pair(x, y milp.Kind, lower, upper float64) *milp.Model {
	return &milp.Model{Maximize: true, Columns: []milp.Column{{Cost: 2, Lower: lower, Upper: upper, Kind: x}, {Cost: 1, Lower: lower, Upper: upper, Kind: y}}}
}

func TestLazyConstraintsInTheCorners(t *testing.T) {
	const integer, continuous = milp.Integer, milp.Continuous
	for name, c := range map[string]struct {
		model   *milp.Model
		options []any
		lazy    highs.LazyCallback
		want    float64 // NaN if infeasible.
	}{
		"no rows":                 {pair(integer, integer, 0, 3), nil, always(atMost(4.5)), 7},
		"no integers":             {pair(continuous, continuous, 0, 3), nil, always(atMost(4.5)), 7.5},
		"solve_relaxation":        {pair(integer, integer, 0, 3), []any{"solve_relaxation", true}, always(atMost(4.5)), 7.5},
		"integers all fixed":      {&milp.Model{Maximize: true, Columns: []milp.Column{{Cost: 2, Lower: 3, Upper: 3, Kind: integer}, {Cost: 1, Upper: 3}}}, nil, always(atMost(4.5)), 7.5},
		"one point, accepted":     {pair(integer, integer, 1, 1), nil, always(atMost(2)), 3},
		"one point, rejected":     {pair(integer, integer, 1, 1), nil, always(atMost(1)), math.NaN()},
		"an empty constraint":     {pair(integer, integer, 0, 3), nil, always(milp.Cut{RHS: 1}), math.NaN()},
		"an empty one in an LP":   {pair(continuous, continuous, 0, 3), nil, always(milp.Cut{RHS: 1}), math.NaN()},
		"small coefficients":      {pair(integer, integer, 0, 3), nil, always(milp.Cut{Index: []int{0, 1}, Value: []float64{-1e-7, -1e-7}, RHS: -4.5e-7}), 7},
		"the same, but for sides": {pair(integer, continuous, 0, 9), nil, judge.OneAtATime(atMost(12.5), atMost(11.5), atMost(10.25)), 19.25},
		"a column twice":          {pair(integer, integer, 0, 3), nil, always(milp.Cut{Index: []int{0, 1, 0}, Value: []float64{-1, -1, -1}, RHS: -5}), 5},
	} {
		solver := judge.Solver(t, c.model, c.options...)
		solver.AddLazyConstraints(c.lazy)
		for range 2 { // A run leaves the model as it was.
			result, err := solver.Run(t.Context())
			if err != nil || math.IsNaN(c.want) != (result.Status == highs.Infeasible) || math.IsNaN(c.want) != math.IsNaN(result.Objective) ||
				!math.IsNaN(c.want) && !judge.Within(result.Objective, c.want, 1e-5) {
				t.Errorf("%s: got %+v and %v, want %v", name, result, err, c.want)
			}
		}
		if after, err := solver.Model(); err != nil || len(after.Rows) != 0 {
			t.Errorf("%s: the model became %+v, with the error %v", name, after, err)
		}
	}
}

func TestARowViolatedWithinTheToleranceHidesNoOther(t *testing.T) {
	solver := judge.Solver(t, pair(milp.Integer, milp.Continuous, 0, 3))
	solver.AddLazyConstraints(func(_ context.Context, x []float64) ([]milp.Cut, error) {
		if x[0]+x[1] > 6-1e-8 {
			return []milp.Cut{atMost(6 - 1e-8)}, nil
		}
		return []milp.Cut{atMost(4)}, nil
	})
	if result := judge.Run(t, solver); !judge.Within(result.Objective, 7, 1e-6) {
		t.Errorf("got %+v, want 7", result)
	}
}

func TestEachLazyCallbackMustAccept(t *testing.T) {
	solver := judge.Solver(t, pair(milp.Integer, milp.Integer, 0, 3))
	solver.AddLazyConstraints(always(atMost(4)))
	solver.AddLazyConstraints(always(milp.Cut{Index: []int{0}, Value: []float64{-1}, RHS: -2}))
	if result := judge.Run(t, solver); result.Objective != 6 || result.Callbacks.LazyConstraints != 2 {
		t.Errorf("got %+v, want 6 with 2 constraints", result)
	}
}

func TestAModelThatIsUnboundedWithoutItsLazyConstraints(t *testing.T) {
	calls := 0.0
	everNew := func(context.Context, []float64) ([]milp.Cut, error) { // Each is met.
		calls++
		return []milp.Cut{{Index: []int{0}, Value: []float64{1}, RHS: -calls}}, nil
	}
	firstAtMost := func(most float64) milp.Cut { return milp.Cut{Index: []int{0}, Value: []float64{-1}, RHS: -most} }
	for name, c := range map[string]struct {
		lazy highs.LazyCallback
		want float64 // NaN if infeasible.
	}{
		"near":             {judge.OneAtATime(atMost(4)), 8},
		"told of at once":  {always(atMost(4)), 8},
		"far":              {judge.OneAtATime(atMost(4e10)), 8e10},
		"one side by side": {judge.OneAtATime(firstAtMost(3), atMost(5e7)), 5e7 + 3},
		"infeasible":       {judge.OneAtATime(firstAtMost(3), atMost(-1)), math.NaN()},
		"still unbounded":  {judge.OneAtATime(firstAtMost(3)), math.Inf(1)},
		"ever new rows":    {everNew, math.Inf(1)},
		"no row at all":    {always(), math.Inf(1)},
	} {
		for _, kind := range []milp.Kind{milp.Integer, milp.Continuous} {
			solver := judge.Solver(t, pair(kind, kind, 0, math.Inf(1)), "mip_rel_gap", 0)
			solver.AddLazyConstraints(c.lazy)
			result, err := solver.Run(t.Context())
			right := result.Status == highs.Optimal && math.Abs(result.Objective-c.want) <= 1e-5
			if math.IsNaN(c.want) {
				right = result.Status == highs.Infeasible
			} else if math.IsInf(c.want, 1) {
				right = result.Status == highs.Unbounded && math.IsNaN(result.DualBound)
			}
			if err != nil || !right {
				t.Errorf("%s, kind %v: got %+v and %v, want %v", name, kind, result, err, c.want)
			}
			if after, err := solver.Model(); err != nil || len(after.Rows) != 0 || !math.IsInf(after.Columns[0].Upper, 1) {
				t.Errorf("%s: the model became %+v, with the error %v", name, after, err)
			}
		}
	}
}

// HiGHS scales the first row down so far that 0 meets it, and must then repair each solution.
func TestARepairKnowsTheLazyConstraints(t *testing.T) {
	model := &milp.Model{
		Columns: []milp.Column{{Cost: 1, Upper: 1, Kind: milp.Integer}, {Cost: 1, Upper: 100}, {Cost: 1, Upper: 1}, {Cost: 2, Upper: 1}},
		Rows: []milp.Row{{Lower: 0.01, Upper: math.Inf(1), Index: []int{2, 3}, Value: []float64{1e5, 1e5}},
			{Lower: math.Inf(-1), Upper: 2.5, Index: []int{0, 2, 3}, Value: []float64{1, 1, 2}}},
	}
	for _, presolve := range []string{"on", "off"} {
		solver := judge.Solver(t, model, "presolve", presolve)
		solver.AddLazyConstraints(judge.OneAtATime(milp.Cut{Index: []int{0, 1}, Value: []float64{3, 1}, RHS: 5}))
		if result := judge.Run(t, solver); result.Status != highs.Optimal || !judge.Within(result.Objective, 3, 1e-5) {
			t.Errorf("presolve %s: got %+v, want 3", presolve, result)
		}
	}
}

// The scaled row would have an entry of 1e16. Stock HiGHS searches on with an empty LP, and can crash.
func TestARowThatHiGHSCannotHoldIsAnError(t *testing.T) {
	model := knapsack(1)
	model.Columns = append(model.Columns, milp.Column{Cost: -1e-6, Upper: math.Inf(1)})
	model.Rows = append(model.Rows, milp.Row{Lower: 2e10, Upper: math.Inf(1), Index: []int{0, 1, len(model.Columns) - 1}, Value: []float64{1e10, 7e9, 1e-6}})
	if result, err := judge.Solver(t, model, "presolve", "off").Run(t.Context()); err == nil || !strings.Contains(err.Error(), "other units") {
		t.Errorf("got %+v and %v", result, err)
	}
}

func TestAFailedLazyCallbackStopsTheSolve(t *testing.T) {
	for _, model := range []*milp.Model{knapsack(1), pair(milp.Continuous, milp.Continuous, 0, 1), pair(milp.Integer, milp.Integer, 1, 1)} {
		for _, failure := range failures {
			solver := judge.Solver(t, model)
			solver.AddLazyConstraints(func(context.Context, []float64) ([]milp.Cut, error) { return failure.call() })
			result, err := solver.Run(t.Context())
			if !errors.Is(err, failure.is) || !strings.Contains(err.Error(), failure.says) || result.Status != highs.Interrupted ||
				!math.IsNaN(result.Objective) || !math.IsNaN(result.DualBound) || result.Callbacks.LazyChecks != 1 {
				t.Errorf("%d columns: got %+v and %v, want an error with %q", len(model.Columns), result, err, failure.says)
			}
		}
	}
}

func TestCancellingEndsALazyCallbackThatRejectsEverything(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	solver, checks := judge.Solver(t, knapsack(1)), 0
	solver.AddLazyConstraints(func(_ context.Context, x []float64) ([]milp.Cut, error) {
		checks++
		if checks == 50 {
			cancel()
		}
		other := milp.Cut{RHS: 1} // Some column must differ from x.
		for j, value := range x {
			other.Index, other.Value, other.RHS = append(other.Index, j), append(other.Value, 1-2*value), other.RHS-value
		}
		return []milp.Cut{other}, nil
	})
	if result, err := solver.Run(ctx); !errors.Is(err, context.Canceled) || result.Status != highs.Interrupted || !math.IsNaN(result.Objective) {
		t.Errorf("got %+v and %v", result, err)
	}
}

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
