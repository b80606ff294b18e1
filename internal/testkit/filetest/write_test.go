package filetest

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// readBack writes a model to a file of that name, and checks that the solver's own stays as it was.
func readBack(t *testing.T, model *milp.Model, name string) (*milp.Model, string) {
	t.Helper()
	path, solver := filepath.Join(t.TempDir(), name), judge.Solver(t, model)
	before := modelIn(t, solver)
	judge.Must(t, solver.WriteModel(path))
	if diff := cmp.Diff(before, modelIn(t, solver)); diff != "" {
		t.Errorf("writing %s changes the model (-before +after):\n%s", name, diff)
	}
	text, err := os.ReadFile(path)
	judge.Must(t, err)
	return modelIn(t, readText(t, name, string(text))), string(text)
}

// withNames has a column and a row for each name.
func withNames(names ...string) *milp.Model {
	model := &milp.Model{Name: "m"}
	for j, name := range names {
		model.Columns = append(model.Columns, milp.Column{Name: name, Cost: 1, Upper: 4, Kind: milp.Integer})
		row := milp.Row{Name: name, Lower: 1, Upper: inf, Index: []int{j}, Value: []float64{2}}
		model.Rows = append(model.Rows, row)
	}
	return model
}

func TestWrittenModelKeepsItsNames(t *testing.T) {
	want := withNames("x[0]", "x[1,2]", "y[-1][New-York].z", "早番", "#0#", "plain", strings.Repeat("long", 200))
	for _, name := range []string{"m.lp", "m.lp.gz", "m.mps"} {
		got, _ := readBack(t, want, name)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestNameThatLPCannotHoldIsChangedAlone(t *testing.T) {
	got, text := readBack(t, withNames("a b", "a_b", "a-c", "1st", "x[a b]", "x", "x", "y["), "m.lp")
	if diff := cmp.Diff(withNames("a_b_0", "a_b", "a_c", "_1st", "x[a b]", "x", "x_6", "y_"), got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if !strings.Contains(text, `\ a_b_0 stands for "a b"`) {
		t.Errorf("the file does not give the true name:\n%s", text)
	}
}

func TestWrittenRowKeepsBothSides(t *testing.T) {
	model := withNames("x[0]", "y")
	model.Rows[0].Upper = 5
	model.Rows[1].Name, model.Rows[1].Upper, model.Columns[1].Cost = "17", 7, -1
	got, _ := readBack(t, model, "m.lp")
	judge.Same(t, "the optimum", judge.Run(t, judge.Solver(t, got)).Objective, -2.0)
}

func TestWrittenMPSStatesALowerBoundOfZero(t *testing.T) {
	want := withNames("integer", "real", "below")
	want.Columns[0].Upper = -1
	want.Columns[1].Upper, want.Columns[1].Kind = -2, milp.Continuous
	want.Columns[2].Lower, want.Columns[2].Upper = -inf, -3
	got, _ := readBack(t, want, "m.mps")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestCrossedRowStaysInfeasible(t *testing.T) {
	solver := readText(t, "m.lp", "min\n x\nst\n c: 5 <= x <= 3\nend\n")
	err := solver.WriteModel(filepath.Join(t.TempDir(), "m.mps"))
	if err == nil || !strings.Contains(err.Error(), `row "c" cross`) {
		t.Errorf("MPS: got %v", err)
	}
	got, _ := readBack(t, modelIn(t, solver), "m.lp")
	if status := judge.Run(t, judge.Solver(t, got)).Status; status != highs.Infeasible {
		t.Errorf("LP: got %v", status)
	}
}

func TestAnOddCycleIsItsOwnSubsystem(t *testing.T) {
	const oddCycle = "min\n x\nst\n x + y = 1\n y + z = 1\n x + y + z <= 2\n x + z = 1\nbin\n x y z\nend\n"
	path, again := filepath.Join(t.TempDir(), "iis.mps"), judge.Solver(t, nil)
	judge.Must(t, readText(t, "m.lp", oddCycle).WriteIISModel(t.Context(), path))
	judge.Must(t, again.ReadModel(t.Context(), path))
	if part := modelIn(t, again); len(part.Rows) != 3 || part.Columns[0].Lower != -inf || judge.Run(t, again).Status != highs.Infeasible {
		t.Errorf("got %+v", part)
	}
}

func TestNoSubsystemIsNoFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "iis.lp")
	err := readText(t, "m.lp", "min\n x\nst\n x >= 1\nend\n").WriteIISModel(t.Context(), path)
	if !errors.Is(err, highs.ErrNoConflict) || !strings.Contains(err.Error(), "the model is feasible") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the file is there, or %v", err)
	}
}
