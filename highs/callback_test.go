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

// withCuts returns a solver that leaves the work to its search, and has a cut callback.
func withCuts(t *testing.T, model *milp.Model, when highs.Schedule, callback func(*highs.NodeView) ([]milp.Cut, error)) *highs.Solver {
	t.Helper()
	solver := judge.Solver(t, model, "threads", 1, "mip_rel_gap", 0, "mip_heuristic_effort", 0, "mip_heuristic_run_rins", false,
		"mip_heuristic_run_rens", false, "mip_heuristic_run_root_reduced_cost", false)
	judge.Must(t, solver.AddCutCallback(func(_ context.Context, node *highs.NodeView) ([]milp.Cut, error) { return callback(node) }, when))
	return solver
}

func activity(row milp.Row, x []float64) float64 {
	return -milp.Cut{Index: row.Index, Value: row.Value}.Violation(x)
}

func TestScheduleChoosesTheDepths(t *testing.T) {
	depthsOf := func(when highs.Schedule) (depths []int, calls int) {
		result := judge.Run(t, withCuts(t, models.Knapsack(30, 5, 1), when, func(node *highs.NodeView) ([]milp.Cut, error) {
			depths = append(depths, node.Depth)
			return nil, nil
		}))
		if result.Callbacks.CutCalls != len(depths) {
			t.Errorf("%+v: %d calls are counted, and %d were made", when, result.Callbacks.CutCalls, len(depths))
		}
		slices.Sort(depths)
		return slices.Compact(depths), result.Callbacks.CutCalls
	}
	for when, want := range map[highs.Schedule][]int{
		{RootOnly: true}: {0}, {MaxDepth: 3}: {0, 1, 2, 3}, {Frequency: 2, MaxDepth: 5}: {0, 2, 4},
	} {
		if got, _ := depthsOf(when); !slices.Equal(got, want) {
			t.Errorf("%+v: called at depths %v, want %v", when, got, want)
		}
	}
	_, all := depthsOf(highs.Schedule{})
	if _, dives := depthsOf(highs.Schedule{DivesOnly: true}); dives >= all {
		t.Errorf("%d calls at the starts of dives, and %d at every node", dives, all)
	}
	if err := judge.Solver(t, nil).AddCutCallback(nil, highs.Schedule{Frequency: -1}); !errors.Is(err, milp.ErrInvalid) {
		t.Errorf("a negative frequency gave %v", err)
	}
}

func TestNodeViewIsInTheModelsColumnsAfterPresolve(t *testing.T) {
	var reduced, tableauRows int
	for seed := range uint64(40) {
		model := models.Reducible(seed)
		result := judge.Run(t, withCuts(t, model, highs.Schedule{MaxDepth: 3}, func(node *highs.NodeView) ([]milp.Cut, error) {
			lower, upper := node.Bounds()
			least, most := node.GlobalBounds()
			rows, used := node.Rows(), make(map[int]bool)
			for _, row := range rows {
				for _, j := range row.Index {
					used[j] = true
				}
			}
			if len(used) < len(model.Columns) {
				reduced++
			}
			for j, x := range node.X {
				if model.Columns[j].Kind == milp.Integer && !(x >= lower[j]-1e-5 && x <= upper[j]+1e-5) || !(least[j] <= most[j]) {
					t.Errorf("seed %d: column %d is %v, in [%v, %v] here and [%v, %v] globally", seed, j, x, lower[j], upper[j], least[j], most[j])
				}
				columns, weights, ok := node.TableauRow(j)
				if !ok {
					continue
				}
				// The row is an identity, and has no other column that could be basic.
				sum := 0.0
				for k, a := range columns {
					sum += a * float64(k+1)
					if k != j && math.Abs(a) > 1e-6 && lower[k]+1e-4 < node.X[k] && node.X[k] < upper[k]-1e-4 && model.Columns[k].Upper == 1 && model.Columns[k].IsInteger() {
						t.Errorf("seed %d: the row of column %d, at %v, has %v for the fractional column %d", seed, j, x, a, k)
					}
				}
				ramp := make([]float64, len(columns))
				for k := range ramp {
					ramp[k] = float64(k + 1)
				}
				for i, row := range rows {
					sum += weights[i] * activity(row, ramp)
				}
				tableauRows++
				if columns[j] != 1 || !judge.Within(sum, 0, 1e-4) {
					t.Errorf("seed %d: the row of column %d has %v for it, and sums to %v", seed, j, columns[j], sum)
				}
			}
			return nil, nil
		}))
		judge.Must(t, result.CallbackError)
	}
	if reduced == 0 || tableauRows == 0 {
		t.Errorf("%d nodes had lost a column to presolve, and %d tableau rows were read", reduced, tableauRows)
	}
}

// A cover cut says that not all of a set of items fit.
func coverCuts(model *milp.Model, x []float64) (cuts []milp.Cut) {
	for _, row := range model.Rows {
		cut, weight := milp.Cut{RHS: 1}, 0.0
		for k, j := range row.Index {
			if x[j] > 1e-6 {
				cut.Index, cut.Value, cut.RHS, weight = append(cut.Index, j), append(cut.Value, -1), cut.RHS-1, weight+row.Value[k]
			}
		}
		if weight > row.Upper {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func TestCutsBelowTheRootTakeEffectAtOnce(t *testing.T) {
	model := models.Knapsack(30, 2, 3)
	var last []milp.Cut
	followUps := 0
	result := judge.Run(t, withCuts(t, model, highs.Schedule{}, func(node *highs.NodeView) ([]milp.Cut, error) {
		if node.Depth == 0 {
			return nil, nil
		}
		for _, cut := range last {
			if node.Round > 0 {
				followUps++
				if !(cut.Violation(node.X) <= 1e-5) {
					t.Errorf("round %d at depth %d still violates %+v", node.Round, node.Depth, cut)
				}
			}
		}
		last = slices.DeleteFunc(coverCuts(model, node.X), func(cut milp.Cut) bool { return cut.Violation(node.X) < 1e-3 })
		return last, nil
	}))
	if want, _ := judge.Optimum(t, model); !judge.Within(result.Objective, want, 1e-6) || followUps == 0 || result.Callbacks.CutsApplied == 0 {
		t.Errorf("got %+v with %d later rounds, want the objective %v", result, followUps, want)
	}
}

func TestAnOfferedSolutionBecomesTheIncumbent(t *testing.T) {
	model := models.Knapsack(30, 5, 1)
	want, best := judge.Optimum(t, model)
	calls := 0
	result := judge.Run(t, withCuts(t, model, highs.Schedule{}, func(node *highs.NodeView) ([]milp.Cut, error) {
		calls++
		if calls == 1 {
			if err := node.OfferSolution(best[1:]); !errors.Is(err, milp.ErrInvalid) {
				t.Errorf("a short solution gave %v", err)
			}
			return nil, node.OfferSolution(best)
		}
		if _, objective := node.Incumbent(); !judge.Within(objective, want, 1e-6) {
			t.Errorf("the incumbent has %v, want %v", objective, want)
		}
		return nil, nil
	}))
	if calls < 2 || result.CallbackError != nil {
		t.Errorf("%d calls, and the error %v", calls, result.CallbackError)
	}
}

var errUsers = errors.New("the user's own")

// failures are the ways for a callback to fail, with what the error must then be and say.
var failures = []struct {
	call func() ([]milp.Cut, error)
	is   error
	says string
}{
	{func() ([]milp.Cut, error) { return nil, errUsers }, errUsers, "callback failed"},
	{func() ([]milp.Cut, error) { panic("out of luck") }, highs.ErrPanic, "out of luck"},
	{func() ([]milp.Cut, error) { return []milp.Cut{{}, {Index: []int{77}, Value: []float64{1}}}, nil }, highs.ErrBadCut, "number 1"},
	{func() ([]milp.Cut, error) { return []milp.Cut{{Index: []int{0}, Value: []float64{math.NaN()}}}, nil }, highs.ErrBadCut, "NaN"},
	{func() ([]milp.Cut, error) { return []milp.Cut{{Index: []int{0, 1}, Value: []float64{1}}}, nil }, highs.ErrBadCut, "number 0"},
	{func() ([]milp.Cut, error) { return []milp.Cut{{Index: []int{0}, Value: []float64{1e16}}}, nil }, highs.ErrBadCut, "cannot hold"},
}

func TestAFailedCutCallbackShowsInTheResult(t *testing.T) {
	model := knapsack(1)
	want, _ := judge.Optimum(t, model)
	for _, failure := range failures {
		result := judge.Run(t, withCuts(t, model, highs.Schedule{RootOnly: true}, func(*highs.NodeView) ([]milp.Cut, error) { return failure.call() }))
		if err := result.CallbackError; !errors.Is(err, failure.is) || !strings.Contains(err.Error(), failure.says) ||
			result.Callbacks.Failures != result.Callbacks.CutCalls || !judge.Within(result.Objective, want, 1e-6) {
			t.Errorf("got %+v, want the objective %v and an error with %q", result, want, failure.says)
		}
	}
}

func TestAFailedSeparatorShowsInTheResult(t *testing.T) {
	solver := judge.Solver(t, knapsack(1))
	solver.AddSeparator(highs.SeparatorFunc(func(context.Context, *highs.Node) ([]milp.Cut, error) { return nil, errUsers }))
	if result := judge.Run(t, solver); result.Status != highs.Optimal || !errors.Is(result.CallbackError, errUsers) {
		t.Errorf("got %+v", result)
	}
}

func TestErrAbortStopsTheSolve(t *testing.T) {
	result, err := withCuts(t, knapsack(1), highs.Schedule{}, func(*highs.NodeView) ([]milp.Cut, error) { return nil, highs.ErrAbort }).Run(t.Context())
	if !errors.Is(err, highs.ErrAbort) || result.Status != highs.Interrupted || result.Callbacks.CutCalls != 1 {
		t.Errorf("got %+v and %v", result, err)
	}
}
