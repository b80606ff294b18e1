package highs_test

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

var inf = math.Inf(1)

func TestModelSurvivesAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "textbook.mps")
	judge.Must(t, judge.Solver(t, models.Textbook()).WriteModel(path))
	solver := judge.Solver(t, nil)
	judge.Must(t, solver.ReadModel(t.Context(), path))
	model, err := solver.Model()
	judge.Must(t, err)
	judge.Same(t, "model", model, models.Textbook())
	judge.Same(t, "optimum", judge.Run(t, solver).Objective, 30.0)
}

func TestTableauAndWarmSolves(t *testing.T) {
	solver := judge.Solver(t, models.Textbook(), "presolve", "off")
	solve := func() highs.Result {
		result, err := solver.SolveLP(t.Context())
		judge.Must(t, err)
		return result
	}
	judge.Same(t, "LP optimum", solve().Objective, 31.0)
	solution, err := solver.Solution()
	judge.Must(t, err)
	judge.Same(t, "solution", solution, highs.Solution{Columns: []float64{3, 1.5}, Rows: []float64{24, 6}, ColumnDuals: []float64{0, 0}, RowDuals: []float64{0.75, 0.5}})
	row, err := solver.TableauRow(1) // y = −a/8 + 3b/4
	judge.Must(t, err)
	judge.Same(t, "tableau row", row, []float64{0, 1, 0.125, -0.75})
	if _, err := solver.TableauRow(2); err == nil || !strings.Contains(err.Error(), "not basic") {
		t.Errorf("nonbasic variable: got %v", err)
	}

	basis, err := solver.Basis()
	judge.Must(t, err)
	judge.Must(t, solver.SetColumnBounds(1, 0, 1))
	judge.Same(t, "optimum with y ≤ 1", solve().Objective, 10+4+5*20.0/6)
	judge.Must(t, errors.Join(solver.SetColumnBounds(1, 0, 9), solver.SetBasis(basis)))
	if result := solve(); result.LPIterations != 0 {
		t.Errorf("the optimal basis took %d iterations", result.LPIterations)
	}

	judge.Must(t, solver.AddRows(milp.Row{Lower: 7, Upper: inf, Index: []int{0, 1}, Value: []float64{1, 1}}))
	judge.Same(t, "status", solve().Status, highs.Infeasible)
	ray, err := solver.FarkasRay()
	judge.Must(t, err)
	x, y := 6*ray[0]+ray[1]+ray[2], 4*ray[0]+2*ray[1]+ray[2]
	if least := 24*ray[0] + min(-2*ray[1], 6*ray[1]) + 7*ray[2]; ray[0] > 0 || ray[2] < 0 || x > 1e-9 || !(max(0, 9*y) < least) {
		t.Errorf("%v is no Farkas ray", ray)
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	solver, dir := judge.Solver(t, models.Textbook()), t.TempDir()
	options := filepath.Join(dir, "options")
	judge.Must(t, os.WriteFile(options, []byte("time_limit = 5\nno_such_option = 1\n"), 0o600))
	for want, err := range map[string]error{
		"no_such_option": solver.ReadOptions(options),
		"sideways":       solver.SetOption("presolve", "sideways"),
		"soon":           solver.SetOption("time_limit", "soon"),
		"out.xyz":        solver.WriteModel(filepath.Join(dir, "out.xyz")),
	} {
		if failure, ok := errors.AsType[*highs.Error](err); !ok || !strings.Contains(err.Error(), want) || failure.Code != -1 {
			t.Errorf("got %v, want an Error that names %s", err, want)
		}
	}
	if err := solver.ReadModel(t.Context(), filepath.Join(dir, "absent.lp")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("absent file: got %v", err)
	}
	if err := solver.AddRows(milp.Row{Index: []int{2}, Value: []float64{1}}); !errors.Is(err, milp.ErrInvalid) {
		t.Errorf("bad index: got %v", err)
	}
	judge.Must(t, solver.Close())
	if _, err := solver.Run(t.Context()); !errors.Is(err, highs.ErrClosed) {
		t.Errorf("after Close: got %v", err)
	}
}

func TestProbeRewindsToItsCheckpoint(t *testing.T) {
	solver, none := judge.Solver(t, knapsack(1)), math.Inf(1)
	root, err := solver.Probe(t.Context(), highs.Probe{Iterations: 1000, Cutoff: none})
	judge.Must(t, err)
	for want, probe := range map[string]highs.Probe{
		"no checkpoint":  {Rewind: true},
		"does not exist": {Bounds: []highs.Bound{{Variable: 1000}}},
		"cannot lie in":  {Bounds: []highs.Bound{{Lower: math.NaN()}}},
	} {
		if _, err := solver.Probe(t.Context(), probe); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want it to say %q", err, want)
		}
	}
	judge.Must(t, solver.Checkpoint())
	basis, err := solver.Basis()
	judge.Must(t, err)
	j := slices.Index(basis.Columns, highs.Basic)
	down, err := solver.Probe(t.Context(), highs.Probe{Bounds: []highs.Bound{{Variable: j}}, Iterations: 1000, Cutoff: none})
	judge.Must(t, err)
	back, err := solver.Probe(t.Context(), highs.Probe{Bounds: []highs.Bound{{Variable: j, Upper: 1}}, Rewind: true, Cutoff: none})
	judge.Must(t, err)
	if !(down.Objective < root.Objective) || down.LPIterations == 0 || back.Status != highs.Optimal || !judge.Within(back.Objective, root.Objective, 1e-9) {
		t.Errorf("from %+v to %+v, and back to %+v", root, down, back)
	}
}
