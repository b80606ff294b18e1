package filetest

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

const disjunctiveLP = `Maximize
 obj: x + y + w + 0 z
Subject To
 @
 cap: x + y + w <= 9
Bounds
 x <= 4
 y <= 4
 w <= 4
Binaries
 z
SOS
 $
End
`

const disjunctiveMPS = `NAME m
OBJSENSE
 MAX
ROWS
 N obj
 L rule
 L cap
COLUMNS
 x obj 1 rule 1
 x cap 1
 y obj 1 rule -2
 y cap 1
 w obj 1 cap 1
 z obj 0
RHS
 rhs rule 3 cap 9
BOUNDS
 UP b x 4
 UP b y 4
 UP b w 4
 BV b z
$
INDICATORS
 @
ENDATA
`

func fill(text, indicator, set string) string {
	return strings.NewReplacer("@", indicator, "$", set).Replace(text)
}

func readDisjunctive(t *testing.T, text string) (*milp.Model, error) {
	path, solver := filepath.Join(t.TempDir(), "model"), judge.Solver(t, nil)
	judge.Must(t, os.WriteFile(path, []byte(text), 0o600))
	if err := solver.ReadModel(t.Context(), path); err != nil {
		return nil, err
	}
	if _, _, err := modelfile.ReadExact(t.Context(), path); !errors.Is(err, milp.ErrDisjunctive) {
		t.Errorf("the reader for proofs gives %v", err)
	}
	return solver.Model()
}

func TestEachWritersDisjunctionsAreRead(t *testing.T) {
	const rule, ruleInMPS = "rule: z = 0 -> x - 2 y <= 3", "IF rule z 0"
	want := milp.Disjunctions{
		Indicators: []milp.Indicator{{Binary: 3, IfZero: true, Row: milp.Row{Name: "rule", Lower: -inf, Upper: 3, Index: []int{0, 1}, Value: []float64{1, -2}}}},
		Sets:       []milp.SOS{{Name: "s0", Kind: 2, Columns: []int{1, 2, 0}}},
	}
	for name, text := range map[string]string{
		"CPLEX":        fill(disjunctiveLP, rule, "s0: S2:: x:3 y:1 w:2"),
		"Gurobi":       "\\ LP format - for model browsing\n" + fill(disjunctiveLP, rule, "s0: S2 :: x : 3 y : -1 w : 2.5"),
		"PuLP":         fill(disjunctiveLP, rule, "S2:: \n x: 3\n y: 1\n w: 2"),
		"typed":        strings.ReplaceAll(fill(disjunctiveLP, "rule: z=0->x-2y\n<=3", "s0:s2::y:1 w:2\nx:3"), "\n", "\r\n"),
		"CPLEX's MPS":  fill(disjunctiveMPS, ruleInMPS, "SOS\n S2 SOS s0 1\n    s0 x 3\n    s0 y 1\n    s0 w 2"),
		"Gurobi's MPS": fill(disjunctiveMPS, ruleInMPS, "SOS\n S2 s0\n    x 3\n    y 1\n    w 2"),
		"colons":       fill(disjunctiveMPS, "if rule z 0", "SOS\n S2 SOS s0\n    s0 x:3\n    s0 y:1\n    w:2"),
		"Xpress's MPS": fill(disjunctiveMPS, ruleInMPS, "SETS\n S2 s0\n    s0 x 3\n    s0 y 1\n    s0 w 2"),
	} {
		model, err := readDisjunctive(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(want, model.Disjunctions); diff != "" || len(model.Rows) != 1 || model.Rows[0].Name != "cap" {
			t.Errorf("%s: the rows are %v, and %s", name, model.Rows, diff)
		}
	}
}

func TestBadDisjunctionsAreRefused(t *testing.T) {
	const rule, set, setInMPS = "z = 1 -> x <= 3", "S1:: x:1 y:2", "SOS\n S1 s\n  x 1"
	for text, want := range map[string]string{
		fill(disjunctiveLP, "x = 1 -> y <= 3", set):                   "must be binary",
		fill(disjunctiveLP, "z = 2 -> y <= 3", set):                   "0 or 1",
		fill(disjunctiveLP, "z >= 1 -> y <= 3", set):                  "write an indicator constraint as",
		fill(disjunctiveLP, "z = 1 <-> y <= 3", set):                  "goes one way",
		fill(disjunctiveLP, rule, "x:1 y:2"):                          "a set such as",
		fill(disjunctiveLP, rule, "S1:: x y"):                         "a colon and a weight",
		fill(disjunctiveLP, rule, "S1:: x:1 y:2 x:3"):                 "twice",
		fill(disjunctiveLP, rule, "S2:: x:1 y:1 w:2"):                 "order is not known",
		fill(disjunctiveMPS, "IF rule x 1", setInMPS):                 "must be binary",
		fill(disjunctiveMPS, "IF obj z 1", setInMPS):                  "no constraint",
		fill(disjunctiveMPS, "IF rule z 1\n IF rule z 0", setInMPS):   "second indicator",
		fill(disjunctiveMPS, "IF rule z 1", "SOS\n S1 s\n  nobody 1"): "not in the COLUMNS",
	} {
		if _, err := readDisjunctive(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "line") {
			t.Errorf("got %v, want %q and a line, from:\n%s", err, want, text)
		}
	}
}

func TestDisjunctionsAreWrittenWithAwkwardNames(t *testing.T) {
	model, err := readDisjunctive(t, fill(disjunctiveLP, "z = 1 -> -2 <= x - y <= 1", "S1:: x:1 w:2"))
	judge.Must(t, err)
	for j, name := range []string{"x[1, 2]", "end", "S1", "on off"} {
		model.Columns[j].Name = name
	}
	model.Columns[1].Kind, model.Columns[1].Lower, model.Offset = milp.SemiContinuous, 2, 0.5
	for _, name := range []string{"m.lp", "m.mps", "m.lp.gz"} {
		path, again := filepath.Join(t.TempDir(), name), judge.Solver(t, nil)
		judge.Must(t, judge.Solver(t, model).WriteModel(path))
		judge.Must(t, again.ReadModel(t.Context(), path))
		got, err := again.Model()
		judge.Must(t, err)
		if best := judge.Run(t, again).Objective; len(got.Indicators) != 2 || got.Columns[1] != model.Columns[1] || !judge.Near(best, 8.5, 1e-9) {
			t.Errorf("%s: the optimum is %v, of %+v", name, best, got)
		}
	}
}
