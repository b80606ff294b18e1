package filetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

var inf = math.Inf(1)

func readText(t *testing.T, name, text string, options ...any) *highs.Solver {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	judge.Must(t, os.WriteFile(path, []byte(text), 0o600))
	solver := judge.Solver(t, nil, options...)
	if err := solver.ReadModel(t.Context(), path); err != nil {
		t.Fatalf("%v, in:\n%s", err, text)
	}
	isReadAlikeExactly(t, solver, path)
	return solver
}

// isReadAlikeExactly compares the reader for proofs with HiGHS's.
func isReadAlikeExactly(t *testing.T, solver *highs.Solver, path string) {
	t.Helper()
	want, quadratic := solver.Model()
	exact, _, err := modelfile.ReadExact(t.Context(), path)
	if quadratic != nil || slices.ContainsFunc(want.Columns, func(c milp.Column) bool { return c.Kind > milp.Integer }) {
		if err == nil {
			t.Errorf("%s has no proof, and is read for one", path)
		}
		return
	}
	judge.Must(t, err)
	got, err := exact.Rounded()
	judge.Must(t, err)
	ignored := cmp.Options{cmpopts.IgnoreFields(milp.Model{}, "Name"), cmpopts.IgnoreFields(milp.Row{}, "Name"), cmpopts.EquateEmpty()}
	if diff := cmp.Diff(want, got, ignored, cmpopts.EquateApprox(1e-15, 0)); diff != "" {
		t.Errorf("%s is read otherwise for a proof:\n%s", path, diff)
	}
}

func modelIn(t *testing.T, solver *highs.Solver) *milp.Model {
	t.Helper()
	model, err := solver.Model()
	judge.Must(t, err)
	return model
}

func TestReadSharedInputs(t *testing.T) {
	folder := judge.Shared(t, "inputs")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	judge.Must(t, err)
	result := regexp.MustCompile(`^(\w+) ?([-\d.]*)(?:, with the name (\S+) unchanged.*|, with a warning that names (\S+)|, or .*)?$`)
	cause := regexp.MustCompile(`line \d+|ends early|holds no model`)
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		t.Run(fields[0], func(t *testing.T) {
			solver := judge.Solver(t, nil, "mip_rel_gap", 0)
			err := solver.ReadModel(t.Context(), filepath.Join(folder, fields[0]))
			want := result.FindStringSubmatch(fields[1])
			if want == nil {
				if words := cause.FindString(fields[1]); err == nil || words == "" || !strings.Contains(err.Error(), words) {
					t.Errorf("got %v, want %s", err, fields[1])
				}
				return
			}
			judge.Must(t, err)
			got := judge.Run(t, solver)
			objective, err := strconv.ParseFloat(want[2], 64)
			if string(got.Status) != want[1] || err == nil && !judge.Within(got.Objective, objective, 1e-6*(1+math.Abs(objective))) {
				t.Errorf("got %v %v, want %s", got.Status, got.Objective, fields[1])
			}
			if name := want[3]; name != "" && !slices.ContainsFunc(modelIn(t, solver).Columns, func(c milp.Column) bool { return c.Name == name }) {
				t.Errorf("no column is named %s", name)
			}
			if name := want[4]; name != "" && !strings.Contains(fmt.Sprint(solver.ReadWarnings()), strconv.Quote(name)) {
				t.Errorf("got the warnings %v, want one that names %s", solver.ReadWarnings(), name)
			}
		})
	}
}

// HiGHS reads a valid instance itself, and a copy of it must give the same.
func TestReadInstancesAsStockHiGHSDoes(t *testing.T) {
	version, _ := highs.Version()
	for _, name := range []string{"cost266-UUE", "bell5", "flugpl", "gesa3", "misc03"} {
		path := judge.Shared(t, "instances/"+name+".mps.gz")
		file, err := modelfile.Prepare(t.Context(), path, modelfile.HiGHS{Version: version})
		judge.Must(t, err)
		if file.Path != path || len(file.Warnings) > 0 {
			t.Errorf("%s: got %s with %v, want the file itself", name, file.Path, file.Warnings)
		}
		packed, err := os.ReadFile(path)
		judge.Must(t, err)
		// With no extension, HiGHS cannot be given the file itself.
		if got := modelIn(t, readText(t, name, string(packed))); !reflect.DeepEqual(got, judge.Instance(t, name)) {
			t.Errorf("%s: a copy gives another model", name)
		}
	}
}

func TestReadConstantOnTheLeft(t *testing.T) {
	solver := readText(t, "m.lp", "min\n x\nst\n x - 1 >= 2\nend\n")
	if got := judge.Run(t, solver).Objective; got != 3 || len(solver.ReadWarnings()) != 1 {
		t.Errorf("got %v with the warnings %v, want 3 with one", got, solver.ReadWarnings())
	}
}

func TestReadRepairKeepsTheQuadraticObjective(t *testing.T) {
	// The least of x² + xy + y² − 3x is −3, at (2, −1).
	for name, text := range map[string]string{
		"m.lp":  "A title\nmin\n -3 x + [ 2 x^2 + x * y + y * x ]/2 - [ - y ^ 2 ]\nbounds\n y free\nend\n",
		"m.mps": "ROWS\n n f\nCOLUMNS\n x f -3\n y f 0\nBOUNDS\n FR b y\nQUADOBJ\n x x 2 y 1\n y y 2\nENDATA\n",
	} {
		if got := judge.Run(t, readText(t, name, text)).Objective; !judge.Within(got, -3, 1e-5) {
			t.Errorf("%s: got %v, want -3", name, got)
		}
	}
}

func TestReadFixedMPSKeepsSpacesInNames(t *testing.T) {
	const text = `NAME          BAKERY
ROWS
 N  COST
 L  RYE MEAL
COLUMNS
    HOT BUNS  COST      -4             RYE MEAL  2
    HOT_BUNS  COST      -1.5           RYE MEAL  1
RHS
              RYE MEAL  11
BOUNDS
 BV BND       HOT BUNS
 UP BND       HOT_BUNS  -1
ENDATA
`
	want := &milp.Model{
		Name:    "m",
		Columns: []milp.Column{{Name: "HOT BUNS", Cost: -4, Upper: 1, Kind: milp.Integer}, {Name: "HOT_BUNS", Cost: -1.5, Lower: -inf, Upper: -1}},
		Rows:    []milp.Row{{Name: "RYE MEAL", Lower: -inf, Upper: 11, Index: []int{0, 1}, Value: []float64{2, 1}}},
	}
	for _, free := range []bool{true, false} {
		if diff := cmp.Diff(want, modelIn(t, readText(t, "m.mps", text, "mps_parser_type_free", free))); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

func TestReadAwkwardNames(t *testing.T) {
	parts := strings.Split("x|x|y|é|早番|−|–|≥|≤|∆|×|²|€|\u3000|\u00a0|\u200b|(|)|,|;|.|_|$|'|\"|#|&|/|e5|inf|nan|free|bin|end|st|max|NAME|RHS|SET|MARKER", "|")
	formats := map[string]struct {
		parts []string
		write func(*milp.Model) string
	}{
		"m.lp":  {parts, asLP},
		"m.mps": {append(strings.Split(`-|+|*|[|]|:|<=|\|1|2.5`, "|"), parts...), asMPS},
	}
	for seed := range uint64(100) {
		for name, format := range formats {
			want := awkwardModel(rand.New(rand.NewPCG(seed, 0)), format.parts)
			// A byte order mark makes HiGHS read a copy.
			for _, text := range []string{format.write(want), "\ufeff" + format.write(want)} {
				if diff := cmp.Diff(want, modelIn(t, readText(t, name, text)), cmpopts.EquateEmpty()); diff != "" {
					t.Fatalf("seed %d (-want +got):\n%s\nin:\n%s", seed, diff, text)
				}
			}
		}
	}
}

// awkwardModel has distinct names that are made of parts.
func awkwardModel(random *rand.Rand, parts []string) *milp.Model {
	taken := map[string]bool{"": true}
	newName := func() (name string) {
		// In an LP file these would start an operator, a number or a comment.
		for taken[name] || strings.ContainsAny(name[:1], "/.;") {
			name = ""
			for range 1 + random.IntN(3) {
				name += parts[random.IntN(len(parts))]
			}
		}
		taken[name] = true
		return name
	}
	value := func() float64 { return float64(random.IntN(20)) - 9.5 }
	model := &milp.Model{Name: "m", Maximize: random.IntN(2) == 0, Offset: value()}
	for range 1 + random.IntN(5) {
		column := milp.Column{Name: newName(), Cost: value(), Lower: 1, Upper: 9, Kind: milp.Kind(random.IntN(4))}
		if column.Kind <= milp.Integer && random.IntN(2) == 0 {
			column.Lower, column.Upper = -inf, inf
		}
		model.Columns = append(model.Columns, column)
	}
	for range random.IntN(4) {
		row := milp.Row{Name: newName(), Lower: -inf, Upper: value()}
		for j := range model.Columns {
			if random.IntN(3) > 0 {
				row.Index, row.Value = append(row.Index, j), append(row.Value, value())
			}
		}
		model.Rows = append(model.Rows, row)
	}
	return model
}

func asLP(model *milp.Model) string {
	var terms, rows, bounds, integers, semis string
	for _, c := range model.Columns {
		terms += fmt.Sprintf(" %+g %s", c.Cost, c.Name)
		bounds += fmt.Sprintf(" %g <= %s <= %g\n", c.Lower, c.Name, c.Upper)
		if c.IsInteger() {
			integers += " " + c.Name + "\n"
		}
		if c.Kind >= milp.SemiContinuous {
			semis += " " + c.Name + "\n"
		}
	}
	for _, r := range model.Rows {
		rows += " " + r.Name + ":"
		for k, j := range r.Index {
			rows += fmt.Sprintf(" %+g %s", r.Value[k], model.Columns[j].Name)
		}
		rows += fmt.Sprintf(" <= %g\n", r.Upper)
	}
	sense := map[bool]string{false: "Minimize", true: "Maximize"}[model.Maximize]
	return fmt.Sprintf("%s\n obj:%s %+g\nSubject To\n%sBounds\n%sGenerals\n%sSemi-Continuous\n%sEnd\n",
		sense, terms, model.Offset, rows, bounds, integers, semis)
}

func asMPS(model *milp.Model) string {
	var rows, columns, sides, bounds string
	for _, r := range model.Rows {
		rows += " L " + r.Name + "\n"
		sides += fmt.Sprintf(" RHS %s %g\n", r.Name, r.Upper)
	}
	for j, c := range model.Columns {
		columns += fmt.Sprintf(" %s obj %g\n", c.Name, c.Cost)
		for _, r := range model.Rows {
			if k := slices.Index(r.Index, j); k >= 0 {
				columns += fmt.Sprintf(" %s %s %g\n", c.Name, r.Name, r.Value[k])
			}
		}
		upper := []string{"UP", "UI", "SC", "SI"}[c.Kind]
		bounds += fmt.Sprintf(" LO BND %s %g\n %s BND %[1]s %[4]g\n", c.Name, c.Lower, upper, c.Upper)
	}
	sense := map[bool]string{false: "MIN", true: "MAX"}[model.Maximize]
	return fmt.Sprintf("NAME m\nOBJSENSE\n %s\nROWS\n N obj\n%sCOLUMNS\n%sRHS\n RHS obj %g\n%sBOUNDS\n%sENDATA\n",
		sense, rows, columns, -model.Offset, sides, bounds)
}
