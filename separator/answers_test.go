package separator

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

const checking, again = "Checking the answer", "Solving again"

// logged solves a model with the default separator, and returns the result and HiGHS's log.
func logged(t *testing.T, model *milp.Model, options ...any) (highs.Result, string) {
	t.Helper()
	return runLogged(t, judge.Solver(t, model, options...))
}

func runLogged(t *testing.T, solver *highs.Solver) (highs.Result, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log")
	judge.Must(t, errors.Join(solver.SetOption("log_to_console", false), solver.SetOption("output_flag", true), solver.SetOption("log_file", path)))
	solver.AddSeparator(newSeparator(t, Options{}))
	result := judge.Run(t, solver)
	judge.Must(t, solver.Close())
	log, err := os.ReadFile(path)
	judge.Must(t, err)
	return result, string(log)
}

// twoJobs of length 3 and 5 share a machine, so one must wait for 3.
func twoJobs(bigM float64) *milp.Model {
	start, all := milp.Column{Cost: 1, Upper: math.Inf(1)}, []int{0, 1, 2}
	return &milp.Model{Columns: []milp.Column{start, start, {Upper: 1, Kind: milp.Integer}}, Rows: []milp.Row{
		{Lower: math.Inf(-1), Upper: bigM - 3, Index: all, Value: []float64{1, -1, bigM}},
		{Lower: math.Inf(-1), Upper: -5, Index: all, Value: []float64{-1, 1, -bigM}}}}
}

func TestABigMDoesNotLeakAndTheLogAgrees(t *testing.T) {
	for digits := 3; digits <= 12; digits++ {
		result, log := logged(t, twoJobs(math.Pow10(digits)))
		if result.Status != highs.Optimal || !judge.Within(result.Objective, 3, 1e-6) || !judge.Within(result.DualBound, 3, 1e-5) {
			t.Errorf("10^%d: got %+v", digits, result)
		}
		if strings.Count(log, "Solving report") != 1 || strings.Contains(log, checking) != (digits >= 7) && digits != 6 {
			t.Errorf("10^%d: the log is\n%s", digits, log)
		}
		for name, want := range map[string]float64{"Primal bound": result.Objective, "Dual bound": result.DualBound, "Nodes": float64(result.Nodes)} {
			got, err := strconv.ParseFloat(regexp.MustCompile(`(?m)^  ` + name + ` +(\S+)$`).FindStringSubmatch(log)[1], 64)
			if err != nil || !judge.Near(got, want, 1e-11) {
				t.Errorf("10^%d: the log's %s is %v, and the result's %v", digits, name, got, want)
			}
		}
	}
}

func TestOffIsStock(t *testing.T) {
	off, stock := solveWith(t, twoJobs(1e7), newSeparator(t, Options{Mode: Off})), solveWith(t, twoJobs(1e7), nil)
	if off.Objective != stock.Objective || off.Nodes != stock.Nodes {
		t.Errorf("got %+v, and stock HiGHS %+v", off, stock)
	}
}

func TestTameModelsGetNoSecondSearch(t *testing.T) {
	for seed := range cases(100) {
		if result, log := logged(t, models.Tame(seed)); strings.Contains(log, checking) || strings.Contains(log, again) {
			t.Errorf("seed %d: %+v\n%s", seed, result, log)
		}
	}
}

// Many small plans side by side are beyond the exact search, which makes no cuts.
func TestALargeLeakyModelIsSolvedAgain(t *testing.T) {
	if version, _ := highs.Version(); version == "1.15.1" {
		t.Skip("the second search of HiGHS 1.15.1 loses the optimum, and nothing shows that")
	}
	model, optimum := models.ManyLotSizings(25, 1e9)
	result, log := logged(t, model, "mip_rel_gap", 1e-6)
	if result.Status != highs.Optimal || !judge.Near(result.Objective, optimum, 2e-6) || !strings.Contains(log, again) {
		t.Errorf("got %+v, want %v after a second search\n%s", result, optimum, log)
	}
}

func TestALimitThatComesBeforeTheProofShowsInTheStatus(t *testing.T) {
	known := models.Schedule(8, 1e9, 4)
	result, log := logged(t, known.Model, "mip_max_improving_sols", 2)
	if result.Status != "Solution limit reached" || result.Objective < known.Optimum-1e-4 || result.DualBound > known.Optimum {
		t.Errorf("got %+v, where the optimum is %v\n%s", result, known.Optimum, log)
	}
}

func TestAnInterruptLeavesOnlyWhatHasPassedTheCheck(t *testing.T) {
	known := models.Schedule(8, 1e9, 4)
	solver := judge.Solver(t, known.Model)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	solver.AddLazyConstraints(func(context.Context, []float64) ([]milp.Cut, error) {
		cancel()
		return nil, nil
	})
	result, err := solver.Run(ctx)
	if !errors.Is(err, context.Canceled) || result.Status != highs.Interrupted || result.Objective < known.Optimum-1e-4 || result.DualBound > known.Optimum {
		t.Errorf("got %+v and %v, where the optimum is %v", result, err, known.Optimum)
	}
}

func started(t *testing.T, model *milp.Model, x []float64, options ...any) (highs.Result, string) {
	t.Helper()
	text := "=obj= 0\n"
	for j, value := range x {
		model.Columns[j].Name = "x" + strconv.Itoa(j)
		text += model.Columns[j].Name + " " + strconv.FormatFloat(value, 'g', -1, 64) + "\n"
	}
	path := filepath.Join(t.TempDir(), "start.sol")
	judge.Must(t, os.WriteFile(path, []byte(text), 0o600))
	solver := judge.Solver(t, model, options...)
	judge.Must(t, solver.ReadSolution(path))
	return runLogged(t, solver)
}

func TestAStartThatLeaksIsNotBelieved(t *testing.T) {
	if result, _ := started(t, twoJobs(6e6), []float64{0, 0, 1 - 6e-7}); !judge.Within(result.Objective, 3, 1e-6) {
		t.Errorf("got %+v", result)
	}
}

// Stock HiGHS's presolve overflows on some such equations, and the process ends.
func TestEquationsOfLargeNumbersAreSolved(t *testing.T) {
	for _, seed := range []uint64{12285, 17493, 18893} {
		known := models.Solved("near equations", seed)
		result, _ := logged(t, known.Model, "mip_rel_gap", 0, "mip_feasibility_tolerance", 1e-5, "random_seed", 75)
		if math.Abs(result.Objective-known.Model.Offset) != math.Abs(known.Optimum) {
			t.Errorf("seed %d: got %+v, want %v", seed, result, known.Optimum)
		}
	}
}

// Without the entry, two of the rows would be the sides of an equation wherever the first binary is 0.
func TestAFaintEntryOfABinaryLosesNoSolution(t *testing.T) {
	for _, entry := range []float64{2e-9, 1e-8, 7e-8} {
		model := models.Disjunctive(505572)
		want := model.Offset - judge.LeastOverChoices(model)
		model.Disjunctions = milp.Disjunctions{}
		model.Columns = append(model.Columns, milp.Column{Upper: 1, Kind: milp.Integer}, milp.Column{Upper: 1, Kind: milp.Integer})
		for _, cut := range []milp.Cut{
			{Index: []int{3, 0, 1}, Value: []float64{-1, -700, 2900}, RHS: -10800},
			{Index: []int{5, 1, 0}, Value: []float64{12.5, -700, -33834}, RHS: -29034},
			{Index: []int{2, 1}, Value: []float64{-3, 83600}, RHS: -6400},
			{Index: []int{5, 2, 1, 0}, Value: []float64{3, -0.7, -3000, -26201}, RHS: -30801},
			{Index: []int{5, 0}, Value: []float64{3, entry}, RHS: -6800},
			{Index: []int{5, 0}, Value: []float64{-3, 6561}, RHS: 6800},
			{Index: []int{6, 10}, Value: []float64{-1, -1}, RHS: -1},
			{Index: []int{8, 9, 10}, Value: []float64{-1, -1, 1}},
			{Index: []int{6, 7, 11}, Value: []float64{-1, -1, -1}, RHS: -1},
			{Index: []int{9, 11}, Value: []float64{-1, 0.4867}},
		} {
			model.Rows = append(model.Rows, cut.Row(""))
		}
		if result, _ := logged(t, model, "mip_rel_gap", 0); !judge.Near(result.Objective, want, 1e-7) {
			t.Errorf("with %g: got %+v, want %v", entry, result, want)
		}
	}
}

func TestObjectiveBoundCutsOffAMinimum(t *testing.T) {
	known := models.LotSizing(10, 1e3, 1)
	for excess, want := range map[float64]highs.Status{-0.01: highs.Infeasible, 0: highs.Optimal, 50: highs.Optimal} {
		result, _ := logged(t, known.Model, "objective_bound", known.Optimum+excess, "mip_rel_gap", 0)
		if result.Status != want || want == highs.Optimal && !judge.Near(result.Objective, known.Optimum, 1e-7) {
			t.Errorf("with %v to spare: got %+v", excess, result)
		}
	}
}

// A demand is met in bulk, at a fixed charge of 10^5, or singly. Stock HiGHS allows no bulk of more than 10^5.
func TestASemiContinuousColumnKeepsItsUpperBound(t *testing.T) {
	for _, kind := range []milp.Kind{milp.SemiContinuous, milp.SemiInteger} {
		for _, upper := range []float64{1e5, 1.5e5, 1e7, 1e12, math.Inf(1)} {
			for _, demand := range []float64{40, 99999, 160001, 3e8} {
				for _, capacity := range []float64{1e9, math.Inf(1)} {
					model := &milp.Model{
						Columns: []milp.Column{{Cost: 1, Lower: 50, Upper: upper, Kind: kind}, {Cost: 2, Upper: math.Inf(1)}, {Cost: 1e5, Upper: 1, Kind: milp.Integer}},
						Rows:    []milp.Row{{Lower: demand, Upper: math.Inf(1), Index: []int{0, 1}, Value: []float64{1, 1}}}}
					want := min(2*demand, max(50, 2*demand-min(demand, upper)))
					if capacity == 1e9 {
						model.Rows = append(model.Rows, milp.Row{Lower: math.Inf(-1), Index: []int{0, 2}, Value: []float64{1, -capacity}})
						want = min(2*demand, want+1e5)
					}
					if result, _ := logged(t, model, "mip_rel_gap", 0); result.Status != highs.Optimal || !judge.Within(result.Objective, want, 1e-5) {
						t.Errorf("%+v: got %+v, want %v", model, result, want)
					}
				}
			}
		}
	}
}

func TestASolutionFromBeforeARestartHidesNoBetterOne(t *testing.T) {
	reader := judge.Solver(t, nil)
	judge.Must(t, reader.ReadModel(t.Context(), judge.Shared(t, "faults/restart.mps")))
	model, err := reader.Model()
	judge.Must(t, err)
	for seed := range 4 {
		if result, log := logged(t, model, "random_seed", seed, "threads", 2); !judge.Within(result.Objective, 13, 1e-6) || strings.Contains(log, checking) {
			t.Errorf("seed %d: got %+v\n%s", seed, result, log)
		}
	}
}
