package judge

import (
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// Must fails the test on an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Solver returns HiGHS with a model, which may be nil, and options as pairs of
// name and value. It is closed with the test.
func Solver(tb testing.TB, model *milp.Model, options ...any) *highs.Solver {
	tb.Helper()
	solver, err := highs.New()
	Must(tb, err)
	tb.Cleanup(func() { Must(tb, solver.Close()) })
	for k := 0; k < len(options); k += 2 {
		Must(tb, solver.SetOption(options[k].(string), options[k+1]))
	}
	if model != nil {
		Must(tb, solver.SetModel(model))
	}
	return solver
}

// Run solves a model.
func Run(tb testing.TB, solver *highs.Solver) highs.Result {
	tb.Helper()
	result, err := solver.Run(tb.Context())
	Must(tb, err)
	return result
}

// LPBound returns the optimum of the LP relaxation of a model that minimises,
// which is +∞ if it is infeasible.
func LPBound(tb testing.TB, model *milp.Model) float64 {
	tb.Helper()
	result, err := Solver(tb, model).SolveLP(tb.Context())
	Must(tb, err)
	if result.Status == highs.Infeasible {
		return math.Inf(1)
	}
	return result.Objective
}

// Basis solves the LP relaxation, and returns its optimal basis or nil.
func Basis(tb testing.TB, solver *highs.Solver) []lp.Status {
	tb.Helper()
	result, err := solver.SolveLP(tb.Context())
	if err != nil || result.Status != highs.Optimal {
		return nil
	}
	basis, err := solver.Basis()
	Must(tb, err)
	return highslp.FromHiGHS(basis)
}

// Shared returns the path of a file among the public instances, which are kept
// in a folder named shared beside the project. It skips the test without them.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "../../../../shared", name)
	if _, err := os.Stat(path); err != nil {
		tb.Skip("the shared instances are not here")
	}
	return path
}

// StockProgram returns the highs program that make has installed for the version
// in use. It skips the test without one.
func StockProgram(tb testing.TB) string {
	tb.Helper()
	_, here, _, _ := runtime.Caller(0)
	version, _ := highs.Version()
	for _, folder := range []string{"highs-" + version, "highs"} {
		path := filepath.Join(filepath.Dir(here), "../../../.deps", folder, "bin/highs")
		if banner, err := exec.CommandContext(tb.Context(), path, "--version").Output(); err == nil && strings.Contains(string(banner), version) {
			return path
		}
	}
	tb.Skip("the pinned HiGHS is not installed")
	return ""
}

// Instance reads a public instance.
func Instance(tb testing.TB, name string) *milp.Model {
	tb.Helper()
	solver := Solver(tb, nil)
	Must(tb, solver.ReadModel(tb.Context(), Shared(tb, "instances/"+name+".mps.gz")))
	model, err := solver.Model()
	Must(tb, err)
	return model
}

// Set returns the names of the public instances in a set.
func Set(tb testing.TB, set string) (names []string) {
	tb.Helper()
	table, err := os.ReadFile(Shared(tb, "instances/instances.tsv"))
	Must(tb, err)
	for line := range strings.Lines(string(table)) {
		if fields := strings.Split(line, "\t"); slices.Contains(strings.Split(fields[1], ","), set) {
			names = append(names, fields[0])
		}
	}
	return names
}

// EachBenchmarkModel runs a sub-benchmark on a generated model, and on public
// instances of several kinds.
func EachBenchmarkModel(b *testing.B, run func(b *testing.B, model *milp.Model)) {
	b.Run("generated", func(b *testing.B) { run(b, models.FixedCharge(50, 1)) })
	for _, name := range []string{"misc03", "aflow30a", "gesa3"} {
		b.Run(name, func(b *testing.B) { run(b, Instance(b, name)) })
	}
}

// Bare keeps HiGHS from finding solutions other than by its search.
func Bare(t testing.TB, model *milp.Model, options ...any) *highs.Solver {
	t.Helper()
	return Solver(t, model, append(options, "mip_heuristic_effort", 0, "mip_heuristic_run_rins", false, "mip_heuristic_run_rens", false,
		"mip_heuristic_run_root_reduced_cost", false, "mip_heuristic_run_feasibility_jump", false)...)
}

// Optimum returns that of stock HiGHS.
func Optimum(t testing.TB, model *milp.Model) (objective float64, x []float64) {
	t.Helper()
	solver := Solver(t, model, "mip_rel_gap", 0)
	objective = Run(t, solver).Objective
	solution, err := solver.Solution()
	Must(t, err)
	return objective, solution.Columns
}

func OneAtATime(cuts ...milp.Cut) highs.LazyCallback {
	return func(_ context.Context, x []float64) ([]milp.Cut, error) {
		if k := slices.IndexFunc(cuts, func(cut milp.Cut) bool { return cut.Violation(x) > 1e-6 }); k >= 0 {
			return cuts[k : k+1], nil
		}
		return nil, nil
	}
}
