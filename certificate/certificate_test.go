package certificate

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/certfile"
	"github.com/highsvpc/highs-vpc/milp"
)

// model is x = 0.5 − 1.25·y + 0.5·s, with a binary x, an integer y and s ≥ 0, and
// a free f = 0.1·s. testdata/version1.json proves four cuts for it, which use
// every part of the format. That file must verify in every later release.
func model() *milp.Model {
	inf := math.Inf(1)
	return &milp.Model{
		Columns: []milp.Column{{Name: "x", Upper: 1, Kind: milp.Integer}, {Name: "y", Cost: 1, Upper: 9, Kind: milp.Integer},
			{Name: "s", Cost: 1, Upper: inf}, {Name: "f", Lower: -inf, Upper: inf}},
		Rows: []milp.Row{
			{Lower: 0.5, Upper: 0.5, Index: []int{0, 1, 2}, Value: []float64{1, 1.25, -0.5}},
			{Index: []int{2, 3}, Value: []float64{1, -10}},
		},
	}
}

func stored(tb testing.TB) []byte {
	text, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		tb.Fatal(err)
	}
	return text
}

// holds checks cuts at all 20 feasible points, in floating point.
func holds(cuts []milp.Cut) bool {
	for point := range 20 {
		x, y := float64(point%2), float64(point/2)
		s := 2*x + 2.5*y - 1
		for _, cut := range cuts {
			if s >= 0 && !(cut.Violation([]float64{x, y, s, s / 10}) <= 1e-9*(1+math.Abs(cut.RHS))) {
				return false
			}
		}
	}
	return true
}

func TestVersion1Verifies(t *testing.T) {
	for _, mark := range []string{"", "\uFEFF"} {
		if cuts, err := Verify(t.Context(), model(), strings.NewReader(mark+string(stored(t)))); err != nil || len(cuts) != 4 || !holds(cuts) {
			t.Errorf("got %v, %v", cuts, err)
		}
	}
}

func TestForgeriesFail(t *testing.T) {
	up := func(value float64) float64 { return math.Nextafter(value, math.Inf(1)) }
	for _, c := range []struct {
		name, want string
		forge      func(f *certfile.File)
	}{
		{"right side, by one bit", "cut 0 is not proved: term 0", func(f *certfile.File) { *f.Cuts[0].RHS = up(1) }},
		{"coefficient, by one bit", "cut 1 is not proved: term 0", func(f *certfile.File) { f.Cuts[1].Coefficients["y"] = -up(-0.5) }},
		{"row multiplier", "cut 0 is not proved: term 1", func(f *certfile.File) { f.Cuts[0].Proof.Terms[1].Rows.Value[0] *= 1.001 }},
		{"negative step multiplier", "cut 0 is not proved: term 1", func(f *certfile.File) { f.Cuts[0].Proof.Terms[1].Path[0] = -2 }},
		{"missing term", "cut 0 is not proved: term 1", func(f *certfile.File) { f.Cuts[0].Proof.Terms[1] = nil }},
		{"monoid sum", "cut 0 is not proved: monoid element 0, for terms", func(f *certfile.File) { f.Cuts[0].Proof.Monoid[0].M.Value[1] = 0 }},
		{"monoid fraction", "not an integer", func(f *certfile.File) { f.Cuts[0].Proof.Monoid[0].M.Value[1] = 1.5 }},
		{"monoid on a continuous column", "not an integer", func(f *certfile.File) { f.Cuts[0].Proof.Monoid[0].Variable = 2 }},
		{"monoid origin", "pass its origin", func(f *certfile.File) { f.Cuts[0].Proof.Monoid[0].Origin = 1 }},
		{"monoid weight", "term 1: its weight", func(f *certfile.File) { f.Cuts[0].Proof.Terms[1].Weight = 1.5 }},
		{"monoid with shifts", "both", func(f *certfile.File) { f.Cuts[0].Proof.SplitShifts = f.Cuts[1].Proof.SplitShifts }},
		{"fractional shift", "cut 1 is not proved: split shift 0", func(f *certfile.File) { f.Cuts[1].Proof.SplitShifts[0].M.Value[0] = 1.25 }},
		{"gap in a split", "cut 0 is not proved: term 0", func(f *certfile.File) { f.Disjunctions[0].Splits[0].Above = 2 }},
		{"continuous split", "cut 0 is not proved: term 0", func(f *certfile.File) { f.Disjunctions[0].Splits[0].Form.Index[0] = 2 }},
		{"lost leaf", "term 0: no term covers", func(f *certfile.File) { f.Disjunctions[0].Leaves = f.Disjunctions[0].Leaves[:1] }},
		{"doubled leaf", "term 0: no term covers", func(f *certfile.File) { f.Disjunctions[0].Leaves[1].Path[0].Up = false }},
		{"ray of a feasible leaf", "term 1: its Farkas ray", func(f *certfile.File) { f.Disjunctions[0].Leaves[1].Ray = &proof.Multipliers{Path: []float64{1}} }},
		{"ray", "cut 2 is not proved: term 0: its Farkas ray", func(f *certfile.File) { f.Disjunctions[1].Leaves[0].Ray.Path[1] = 0 }},
		{"shift under a ray", "cut 2 is not proved: term 0", func(f *certfile.File) {
			f.Cuts[2].Proof.SplitShifts = f.Cuts[1].Proof.SplitShifts
			f.Cuts[2].Proof.SplitShifts[0].Origin = 1
			f.Cuts[1] = f.Cuts[0]
		}},
		{"repair", "cut 3 is not proved: term 0", func(f *certfile.File) { f.Cuts[3].Proof.Terms[0].Repair.Denominator = "11" }},
		{"a cut that uses itself", "cut 3 is not proved: term 0", func(f *certfile.File) { f.Cuts[3].Proof.Terms[0].Rows.Index[0] = 5 }},
		{"implied bound", "implied bound 0", func(f *certfile.File) { f.Bounds[0].Value = 23 }},
		{"unknown column", `no column "z"`, func(f *certfile.File) { f.Cuts[0].Coefficients["z"] = 1 }},
	} {
		var file certfile.File
		if err := json.Unmarshal(stored(t), &file); err != nil {
			t.Fatal(err)
		}
		c.forge(&file)
		forged, _ := json.Marshal(file)
		if _, err := Verify(t.Context(), model(), bytes.NewReader(forged)); !errors.Is(err, ErrNotProved) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

func TestKeyInAnotherCaseHidesNoForgery(t *testing.T) {
	forged := strings.Replace(string(stored(t)), `"rhs": 1,`, `"rhs": 5, "RHS": 1,`, 1)
	if _, err := Verify(t.Context(), model(), strings.NewReader(forged)); !errors.Is(err, ErrNotProved) {
		t.Errorf("got %v", err)
	}
}

func TestOtherModelsAndFormatsAreRefused(t *testing.T) {
	other := model()
	other.Rows[0].Value[1] = 1.2500001
	if _, err := Verify(t.Context(), other, bytes.NewReader(stored(t))); !errors.Is(err, ErrOtherModel) {
		t.Errorf("another model: got %v", err)
	}
	text := string(stored(t))
	for want, broken := range map[string]string{"version is 2": strings.Replace(text, `"version": 1`, `"version": 2`, 1),
		"ends early": text[:len(text)/2], "lacks": "{}", "after top-level value": text + text} {
		if _, err := Verify(t.Context(), model(), strings.NewReader(broken)); !errors.Is(err, ErrMalformed) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzVerify looks for a panic, and for an accepted cut that is not valid.
func FuzzVerify(f *testing.F) {
	f.Add(stored(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		if cuts, err := Verify(t.Context(), model(), bytes.NewReader(text)); err == nil && !holds(cuts) {
			t.Errorf("accepted %v", cuts)
		}
	})
}
