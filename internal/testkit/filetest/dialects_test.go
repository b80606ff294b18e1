package filetest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// A dialect is the way in which one program writes LP files.
type dialect struct {
	comment, indent, term, infinity string
	headings                        [3]string // of rows, bounds and integers
	names                           []string  // each with a verb for a number
}

var (
	indexed = []string{"x%d", "x[%d]", "x[%d,2]", "y[a,b][%d].z", "y[-%d]", "t[New-York,%d]", "p[%d, a:b]", "q[r[%d]]",
		"u[a<=%d]", "max[%d]", "v_%d,1_"}
	wholeWords = append([]string{"New-York%d", "d%d+", "%dst", "A->B%d", "w_(%d, 2)", "a*b^%d"}, indexed...)
	dialects   = map[string]dialect{
		"JuMP": {"", "", " %c %v %s", "infinity", [3]string{"subject to", "Bounds", "General"}, indexed},
		"SCIP": {"\\ SCIP STATISTICS\n\\   Variables : 3\n", " ", " %c%v %s", "inf",
			[3]string{"Subject to", "Bounds", "Generals"}, wholeWords},
		"Gurobi": {"\\ Model m\n\\ LP format - for model browsing.\n", " ", "\n   %c %v %s", "infinity",
			[3]string{"Subject To", "Bounds\n\\ A note", "Generals"}, wholeWords},
	}
)

func TestReadDialects(t *testing.T) {
	for writer, d := range dialects {
		for seed := range uint64(60) {
			random := rand.New(rand.NewPCG(seed, 1))
			want := d.model(random)
			text := d.write(want, random)
			if diff := cmp.Diff(want, modelIn(t, readText(t, "m.lp", text)), cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%s, seed %d (-want +got):\n%s\nin:\n%s", writer, seed, diff, text)
			}
		}
	}
}

func (d dialect) model(random *rand.Rand) *milp.Model {
	name := func(k int) string { return fmt.Sprintf(d.names[random.IntN(len(d.names))], k) }
	value := func() float64 { return float64(random.IntN(20)) - 9.5 }
	// The sides may cross, and their difference may not be a double.
	sides := func() (lower, upper float64) {
		return []float64{-inf, -1e15, 0, 0.1, 3}[random.IntN(5)], []float64{inf, 1e15, 0.1, 3, -2.5}[random.IntN(5)]
	}
	model := &milp.Model{Name: "m", Maximize: random.IntN(2) == 0, Offset: value()}
	for j := range 1 + random.IntN(5) {
		column := milp.Column{Name: name(j), Cost: value(), Kind: milp.Kind(random.IntN(2))}
		column.Lower, column.Upper = sides()
		model.Columns = append(model.Columns, column)
	}
	for i := range random.IntN(5) {
		row := milp.Row{Name: name(i)}
		row.Lower, row.Upper = sides()
		for j := range model.Columns {
			if random.IntN(3) > 0 {
				row.Index, row.Value = append(row.Index, j), append(row.Value, value())
			}
		}
		model.Rows = append(model.Rows, row)
	}
	return model
}

func (d dialect) write(model *milp.Model, random *rand.Rand) string {
	number := func(value float64) string { return strings.Replace(fmt.Sprint(value), "Inf", d.infinity, 1) }
	term := func(value float64, name string) string {
		if value < 0 {
			return fmt.Sprintf(d.term, '-', -value, name)
		}
		return fmt.Sprintf(d.term, '+', value, name)
	}
	var objective, rows, bounds, integers string
	for _, c := range model.Columns {
		objective += term(c.Cost, c.Name)
		bounds += fmt.Sprintf("%s%s <= %s <= %s\n", d.indent, number(c.Lower), c.Name, number(c.Upper))
		if c.IsInteger() {
			integers += d.indent + c.Name + "\n"
		}
	}
	for _, r := range model.Rows {
		sum := ""
		for k, j := range r.Index {
			sum += term(r.Value[k], model.Columns[j].Name)
		}
		first, comparison, last := number(r.Lower), "<=", number(r.Upper)
		if random.IntN(2) == 0 {
			first, comparison, last = last, ">=", first
		}
		rows += fmt.Sprintf("%s%s: %s %s%s %[4]s %[6]s\n", d.indent, r.Name, first, comparison, sum, last)
	}
	sense := map[bool]string{false: "minimize", true: "maximize"}[model.Maximize]
	return fmt.Sprintf("%s%s\nobj:%s %+g\n%s\n%s%s\n%s%s\n%sEnd\n", d.comment, sense, objective, model.Offset,
		d.headings[0], rows, d.headings[1], bounds, d.headings[2], integers)
}

func TestReadGivesTheRightOptimum(t *testing.T) {
	const (
		gurobi = "\\ LP format - for model browsing.\n"
		// pulp asks for the most of 3x with 1 ≤ x ≤ 4, given the sense, the cost and the exponent of 10⁰.
		pulp = "%s\nNAME m\nROWS\n N OBJ\nCOLUMNS\n x OBJ %d.000000000000%s\nRHS\nBOUNDS\n" +
			" LO BND x 1.000000000000%[3]s\n UP BND x 4.000000000000%[3]s\nENDATA\n"
	)
	for name, c := range map[string]struct {
		text string
		want float64
	}{
		"a sum typed into Gurobi's":  {gurobi + "max\n 2 x + 3 y\nst\n c: x + 2 y <= 7\n d: x+2y <= 3\nend\n", 6},
		"with a new variable in it":  {gurobi + "max\n 2 x + 3 y\nst\n c: x + 2 y <= 7\n d: 2x+3z <= 3\nend\n", 11.25},
		"constant between two sides": {"min\n x\nst\n 2 <= x - 1 <= 7.5\nend\n", 3},
		"two sides, no spaces":       {"max\n x[0]+x[1]\nst\n-inf<=x[0]+2x[1]<=7.5\nend\n", 7.5},
		"constant between, alone":    {"min\n x\nst\n c: 1 <= 2 <= 3\n d: 0 <= 5\n x >= 4\nend\n", 4},
		"two sides after a cut":      {"min\n x\nUser Cuts\n 9 <= x <= 10\nst\n 2 <= x <= 7\nend\n", 2},
		"empty objective":            {"minimize\nobj: \nsubject to\nc: 1 x >= 1\nBounds\nx free\nEnd\n", 0},
		"indices in products":        {"min\n -4 x[0] - 2 x[a b] + [2 x[0]^2+2 x[a b]*x[a b]]/2\nend\n", -5},
		"products after the heading": {"min[ x^2 ]/2 - 2 x\nend\n", -2},
		"Gurobi's range and constant": {gurobi + "Minimize\n  x[0] + 7.5 Constant\nSubject To\n" +
			" r[0]: x[0] + Rgr[0] = 9\n e: <= 3\nBounds\n Rgr[0] <= 5\n Constant = 1\nEnd\n", 11.5},
		"Gurobi's hyphen": {gurobi + "Minimize\n  a-b\nSubject To\n r: 2 a-b >= 1\nSemi-continuous\nEnd\n", 0.5},
		"invalid cut":     {"max\n x\nst\n x <= 4\nUser Cuts\n x <= 3\nend\n", 4},
		"PuLP 3":          {fmt.Sprintf(pulp, "*SENSE:Maximize", 3, "e+00"), 12},
		"PuLP 4":          {fmt.Sprintf(pulp, "*SENSE:Maximize", -3, "e0"), 12},
		"PuLP 4, stated":  {fmt.Sprintf(pulp, "OBJSENSE\n MAX", 3, "e0"), 12},
		"PuLP 4, least":   {fmt.Sprintf(pulp, "*SENSE:Minimize", 3, "e0"), 3},
		"OBJSENSE wins":   {fmt.Sprintf(pulp, "*SENSE:Maximize\nOBJSENSE\n MIN", 3, "e0"), 3},
	} {
		if got := judge.Run(t, readText(t, "m", c.text)).Objective; !judge.Within(got, c.want, 1e-5) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
