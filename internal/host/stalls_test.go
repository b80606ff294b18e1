package host_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// idle adds nothing, but a solve that has it is no longer held to HiGHS's own search.
var idle = highs.SeparatorFunc(func(context.Context, *highs.Node) ([]milp.Cut, error) { return nil, nil })

// ending runs a solve, and ends the tests if it hangs, as nothing else could free its thread.
func ending(ctx context.Context, t *testing.T, solver *highs.Solver) (highs.Result, error) {
	t.Helper()
	defer time.AfterFunc(5*time.Minute, func() { panic(t.Name() + " hangs") }).Stop()
	return solver.Run(ctx)
}

// withCovers adds vertex covers of random cubic graphs to a knapsack, which keeps the root from closing.
// All vertices look alike, and yet few are, so a search for symmetries is exponential in the number of graphs.
func withCovers(graphs int) *milp.Model {
	const size = 12
	model, random := models.Knapsack(25, 4, 1), rand.New(rand.NewPCG(1, 2))
	for range graphs {
		first, mates := len(model.Columns), random.Perm(size/2)
		edge := func(u, v int) {
			model.Rows = append(model.Rows, milp.Row{Index: []int{first + u, first + v}, Value: []float64{1, 1}, Lower: 1, Upper: math.Inf(1)})
		}
		for v := range size {
			model.Columns = append(model.Columns, milp.Column{Cost: -1, Upper: 1, Kind: milp.Integer})
			edge(v, (v+1)%size)
		}
		for k, mate := range mates {
			edge(2*k, 2*mate+1)
		}
	}
	return model
}

// rootOnly has HiGHS go straight to its symmetry detection, and stop after the root.
func rootOnly(t *testing.T, model *milp.Model, options ...any) *highs.Solver {
	t.Helper()
	return judge.Bare(t, model, append(options, "presolve", "off", "mip_max_nodes", 1)...)
}

// symmetriesFound returns the result of a solve, and what its log says of symmetries.
func symmetriesFound(t *testing.T, solver *highs.Solver) (highs.Result, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log")
	judge.Must(t, errors.Join(solver.SetOption("log_to_console", false), solver.SetOption("output_flag", true), solver.SetOption("log_file", path)))
	result, err := ending(t.Context(), t, solver)
	judge.Must(t, errors.Join(err, solver.Close()))
	log, err := os.ReadFile(path)
	judge.Must(t, err)
	return result, string(regexp.MustCompile(`Found \d+ (generator|full orbitope).*`).Find(log))
}

func TestSymmetryDetectionEndsAtTheSamePlaceOnAnyThread(t *testing.T) {
	var found []string
	for threads := 1; threads <= 2; threads++ {
		solver := rootOnly(t, withCovers(60), "threads", threads)
		solver.AddSeparator(idle)
		result, symmetries := symmetriesFound(t, solver)
		if found = append(found, symmetries); result.Nodes == 0 || symmetries == "" || symmetries != found[0] {
			t.Errorf("%d threads: %+v, with %q", threads, result, found)
		}
	}
}

func TestOrdinarySymmetriesAreAllFound(t *testing.T) {
	_, want := symmetriesFound(t, rootOnly(t, withCovers(4)))
	solver := rootOnly(t, withCovers(4))
	solver.AddSeparator(idle)
	if _, got := symmetriesFound(t, solver); got != want || want == "" {
		t.Errorf("got %q, and HiGHS alone %q", got, want)
	}
}

func TestSymmetryDetectionOfHiGHSAloneCanBeStopped(t *testing.T) {
	const wait = 2 * time.Second // The root has then come to the detection.
	for threads := 1; threads <= 2; threads++ {
		ctx, cancel := context.WithTimeout(t.Context(), wait)
		result, err := ending(ctx, t, rootOnly(t, withCovers(60), "threads", threads))
		cancel()
		if result.Status != highs.Interrupted || !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%d threads, cancelled: %+v and %v", threads, result, err)
		}
		result, err = ending(t.Context(), t, rootOnly(t, withCovers(60), "threads", threads, "time_limit", wait.Seconds()))
		if result.Status != highs.TimeLimit || err != nil {
			t.Errorf("%d threads, with a time limit: %+v and %v", threads, result, err)
		}
	}
}

// withPenalties returns a knapsack in general integers and a few continuous columns, and the same with rows that may be
// exceeded at a cost. That is never worth it. HiGHS scales such a slack, and its cost, up by more than 100.
func withPenalties(seed uint64) (plain, penalised *milp.Model) {
	plain, penalised = models.Knapsack(25, 4, seed), models.Knapsack(25, 4, seed)
	for _, model := range []*milp.Model{plain, penalised} {
		for j := range model.Columns {
			model.Columns[j].Upper = 3
			if j%5 == 0 {
				model.Columns[j].Kind = milp.Continuous
			}
		}
	}
	for i := range penalised.Rows {
		row := &penalised.Rows[i]
		row.Index, row.Value = append(row.Index, len(penalised.Columns)), append(row.Value, -0.05)
		penalised.Columns = append(penalised.Columns, milp.Column{Cost: -9e18, Upper: math.Inf(1)})
	}
	return plain, penalised
}

func TestCostsThatScaleToInfinityStallNoSubMIP(t *testing.T) {
	for seed := range uint64(12) {
		plain, penalised := withPenalties(seed)
		want, _ := judge.Optimum(t, plain)
		// Presolve would take the slacks out of the sub-MIPs.
		solver := judge.Solver(t, penalised, "mip_rel_gap", 0, "presolve", "off", "mip_root_presolve_only", true)
		// With such costs HiGHS alone can miss the optimum, by a little.
		if result, err := ending(t.Context(), t, solver); err != nil || result.Status != highs.Optimal || !(0.95*want < result.Objective && result.Objective < want+1e-4) {
			t.Errorf("seed %d: got %+v and %v, want about %v", seed, result, err, want)
		}
	}
}

func TestCostsThatScaleToInfinityLoseNoOptimumUnderLazyConstraints(t *testing.T) {
	if version, _ := highs.Version(); version == "1.15.1" {
		t.Skip("this HiGHS misses such optima with the rows written down too")
	}
	for seed := range uint64(12) {
		plain, penalised := withPenalties(seed)
		want, _ := judge.Optimum(t, plain)
		hidden := penalised.Rows[0]
		for k := range hidden.Value {
			hidden.Value[k] *= -1
		}
		penalised.Rows = penalised.Rows[1:]
		solver := judge.Solver(t, penalised, "mip_rel_gap", 0, "presolve", "off")
		solver.AddLazyConstraints(judge.OneAtATime(milp.Cut{Index: hidden.Index, Value: hidden.Value, RHS: -hidden.Upper}))
		if result, err := ending(t.Context(), t, solver); err != nil || result.Status != highs.Optimal || !judge.Near(result.Objective, want, 1e-6) {
			t.Errorf("seed %d: got %+v and %v, want %v", seed, result, err, want)
		}
	}
}

func TestIntegersOfAnyRangeStallNoRoot(t *testing.T) {
	for seed := range uint64(2) {
		want, _ := judge.Optimum(t, models.Knapsack(25, 4, seed))
		for _, bound := range []float64{2e9, math.MaxInt32 - 1, math.MaxInt32, 3e9, 1e15} {
			// A column that is never worth its cost, in no row: only its reduced cost can tighten it.
			for _, idler := range []milp.Column{{Cost: -1, Upper: bound}, {Cost: 1, Lower: -bound}, {Cost: -1e-3, Lower: -bound, Upper: bound}} {
				model := models.Knapsack(25, 4, seed)
				idler.Kind, model.Offset = milp.Integer, -max(idler.Cost*idler.Lower, idler.Cost*idler.Upper)
				model.Columns = append(model.Columns, idler)
				result, err := ending(t.Context(), t, judge.Solver(t, model, "mip_rel_gap", 0, "presolve", "off"))
				if err != nil || result.Status != highs.Optimal || !(math.Abs(result.Objective-want) < 0.5) {
					t.Errorf("seed %d, with %+v: got %+v and %v, want %v", seed, idler, result, err, want)
				}
			}
		}
	}
}
