package separator

import (
	"context"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// searching switches off what would solve small models before any search.
var searching = []any{"mip_rel_gap", 0, "mip_heuristic_effort", 0, "mip_heuristic_run_rins", false, "mip_heuristic_run_rens", false,
	"mip_heuristic_run_root_reduced_cost", false, "mip_heuristic_run_feasibility_jump", false}

func newSeparator(tb testing.TB, opts Options) *Separator {
	separator, err := New(opts)
	judge.Must(tb, err)
	return separator
}

func solveWith(tb testing.TB, model *milp.Model, separator highs.Separator, options ...any) highs.Result {
	solver := judge.Solver(tb, model, options...)
	defer solver.Close()
	if separator != nil {
		solver.AddSeparator(separator)
	}
	return judge.Run(tb, solver)
}

func sameOptimum(t *testing.T, name string, got, want highs.Result) {
	t.Helper()
	if got.Status != want.Status || !judge.Near(got.Objective, want.Objective, 1e-6) {
		t.Errorf("%s: got %s at %v, and stock HiGHS %s at %v", name, got.Status, got.Objective, want.Status, want.Objective)
	}
}

func TestEveryModeReachesTheStockOptimum(t *testing.T) {
	var all []*milp.Model
	var stock []highs.Result
	for seed := range 1 + cases(100)/10 {
		all = append(all, models.Knapsack(25, 5, seed), models.FixedCharge(16, seed), generalIntegers(seed))
	}
	for _, model := range all {
		stock = append(stock, solveWith(t, model, nil, append(searching, "threads", 1)...))
	}
	for name, opts := range map[string]Options{"auto": {}, "root": {Mode: Root}, "nodes": {Mode: Nodes, Rounds: 1, Leaves: 3}, "exact": {Mode: Nodes, Leaves: 3, Exact: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			separator := newSeparator(t, opts)
			for k, model := range all {
				threads := 1 + k%2
				got := solveWith(t, model, separator, append(searching, "threads", threads)...)
				sameOptimum(t, fmt.Sprint(model.Name, k), got, stock[k])
			}
			s := separator.Statistics()
			if s.Applied == 0 && opts.Mode != "" || s.NodeCalls > 0 != (opts.Mode == Nodes) || s.Pruned > 0 != (opts.Mode == "") {
				t.Errorf("statistics: %+v", s)
			}
			for _, reason := range []string{"exact_check_failed", "panic", "lp_failure", "badly_scaled"} {
				if s.Rejected[reason] > 0 {
					t.Errorf("rejected: %v", s.Rejected)
				}
			}
		})
	}
}

func generalIntegers(seed uint64) *milp.Model {
	model := models.Knapsack(16, 5, seed)
	for j := range model.Columns {
		model.Columns[j].Upper = []float64{2, 3, math.Inf(1)}[j%3]
		if j%7 == 0 {
			model.Columns[j].Kind = milp.Continuous
		}
	}
	return model
}

// spy checks each cut against all solutions of a small model.
type spy struct {
	inner    *Separator
	t        *testing.T
	points   []judge.Point
	costs    milp.Cut
	nodeCuts int
}

func newSpy(t *testing.T, inner *Separator, maximised *milp.Model) *spy {
	s := &spy{inner: inner, t: t, points: judge.Enumerate(maximised)}
	for j, column := range maximised.Columns {
		s.costs.Index, s.costs.Value = append(s.costs.Index, j), append(s.costs.Value, -column.Cost)
	}
	return s
}

func (s *spy) useful(point judge.Point, limit float64, lower, upper []float64) bool {
	for j, x := range point.Rounded {
		if x < lower[j] || x > upper[j] {
			return false
		}
	}
	return !(-s.costs.Violation(point.Rounded) > limit) // A limit of NaN excuses nothing.
}

func (s *spy) Separate(ctx context.Context, node *highs.Node) ([]milp.Cut, error) {
	lower, upper := node.GlobalBounds()
	if node.Depth == 0 && !node.RootDone { // Leave HiGHS a search.
		return nil, nil
	}
	cuts, err := s.inner.Separate(ctx, node)
	for _, cut := range cuts {
		if node.Depth > 0 {
			s.nodeCuts++
		}
		for _, point := range s.points {
			if point.Violates(cut) && s.useful(point, node.Cutoff, lower, upper) {
				s.t.Errorf("at depth %d, %v cuts off %v", node.Depth, cut, point.Rounded)
			}
		}
	}
	return cuts, err
}

func TestNodeCutsLoseNoSolution(t *testing.T) {
	nodeCuts := 0
	for seed := range 2 + cases(100)/8 {
		model := models.Knapsack(14, 8, seed)
		s := newSpy(t, newSeparator(t, Options{Mode: Nodes, Leaves: 2, Rounds: 1, Effort: 100}), model)
		solveWith(t, model, s, searching...)
		nodeCuts += s.nodeCuts
	}
	if nodeCuts == 0 {
		t.Error("no node cut was judged")
	}
}

func TestTinyAndHardModelsGiveTheStockResult(t *testing.T) {
	const seeds = 1500
	calls := 0
	// HiGHS solves most of these before any cut, so even a short run goes on until one has needed the separator.
	for seed := uint64(0); seed < cases(seeds) || seed < seeds && calls == 0; seed++ {
		model := []func(uint64) *milp.Model{models.Random, models.Hard}[seed%2](seed)
		for j := range model.Columns { // Within the judge's window.
			model.Columns[j].Lower, model.Columns[j].Upper = max(model.Columns[j].Lower, -5), min(model.Columns[j].Upper, 5)
		}
		separator, options := newSeparator(t, Options{Mode: Nodes}), append([]any{"presolve", "off"}, searching...)
		solver := judge.Solver(t, model, options...)
		solver.AddSeparator(separator)
		got, err := solver.Run(t.Context())
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if failures := separator.Statistics().Rejected["panic"]; failures > 0 {
			t.Errorf("seed %d: %d calls panicked", seed, failures)
		}
		if separator.Statistics().Calls == 0 {
			continue
		}
		calls++
		want := solveWith(t, model, nil, options...)
		if got.Status != want.Status || want.Status != highs.Infeasible && !judge.Within(got.Objective, want.Objective, 1e-4) {
			t.Errorf("seed %d: got %s at %v, and stock HiGHS %s at %v", seed, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
	if calls == 0 {
		t.Error("the separator was never called")
	}
}

func TestOffAndRepeatedSolvesAreIdentical(t *testing.T) {
	model := models.Knapsack(25, 5, 1)
	if off, stock := solveWith(t, model, newSeparator(t, Options{Mode: Off})), solveWith(t, model, nil); off != stock {
		t.Errorf("off gives %+v, and stock HiGHS %+v", off, stock)
	}
	run := func() (highs.Result, Statistics) {
		separator := newSeparator(t, Options{Mode: Nodes})
		return solveWith(t, model, separator), counts(separator)
	}
	first, firstStatistics := run()
	if second, statistics := run(); first != second || !reflect.DeepEqual(firstStatistics, statistics) {
		t.Errorf("first %+v %+v, then %+v %+v", first, firstStatistics, second, statistics)
	}
}

type restartCounter struct {
	*Separator
	restarts, workers int
}

func (c *restartCounter) Separate(ctx context.Context, node *highs.Node) ([]milp.Cut, error) {
	c.restarts, c.workers = max(c.restarts, node.Restarts), max(c.workers, node.Worker+1)
	return c.Separator.Separate(ctx, node)
}

// HiGHS's defaults run sub-MIPs on these models, and restart on some.
func TestRestartsAndParallelSearch(t *testing.T) {
	counter := &restartCounter{Separator: newSeparator(t, Options{Mode: Nodes, Leaves: 2, Rounds: 1, Effort: 0.01})}
	for seed := range uint64(3) {
		model := models.Knapsack(45, 4, seed)
		sameOptimum(t, fmt.Sprint("seed ", seed), solveWith(t, model, counter, "threads", 2, "parallel", "on", "mip_rel_gap", 0), solveWith(t, model, nil, "mip_rel_gap", 0))
	}
	if counter.restarts == 0 || counter.workers < 2 {
		t.Errorf("%d restarts and %d workers", counter.restarts, counter.workers)
	}
}

func residentBytes(t *testing.T) int {
	runtime.GC()
	debug.FreeOSMemory()
	text, err := os.ReadFile("/proc/self/statm")
	judge.Must(t, err)
	var total, resident int
	_, err = fmt.Sscan(string(text), &total, &resident)
	judge.Must(t, err)
	return resident * os.Getpagesize()
}

func TestMemoryStaysFlatOverAThousandSolves(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector has memory of its own")
	}
	model, before, calls := models.Knapsack(8, 3, 1), 0, 0
	for solve := range 1100 {
		if solve == 100 {
			before = residentBytes(t)
		}
		separator := newSeparator(t, Options{Mode: Nodes, Leaves: 4})
		solveWith(t, model, separator, searching...)
		calls += separator.Statistics().Calls
	}
	// One solver that is not freed holds over 100 kB.
	if growth := residentBytes(t) - before; growth > 8<<20 || calls < 1000 {
		t.Errorf("memory grew by %d bytes, over %d calls", growth, calls)
	}
}
