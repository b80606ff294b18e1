package given

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// Example 1 of the paper. Four constraints meet at the first term's vertex, and
// the cut is valid on the cone of (c3), (c4) and the branching, but not on the others.
func TestDegenerateVertexOfExample1(t *testing.T) {
	free := milp.Column{Lower: math.Inf(-1), Upper: math.Inf(1)}
	model := &milp.Model{Columns: []milp.Column{free, free, free}}
	model.Columns[0].Kind = milp.Integer
	for _, row := range [][4]float64{{-13. / 8, -.25, -1, -15. / 8}, {.5, 1, 0, .5}, {.5, 0, -1, -.75}, {.5, -1, 0, -.5}, {0, 1, 0, 0}} {
		model.Rows = append(model.Rows, milp.Cut{Index: []int{0, 1, 2}, Value: row[:3], RHS: row[3]}.Row(""))
	}
	cut := milp.Cut{Index: []int{0, 1, 2}, Value: []float64{-5. / 8, -.25, -1}, RHS: -7. / 8}
	premises := farkas.NewPremises(bounded.FromModel(model))
	d := Disjunction(premises, [][]milp.Cut{{{Index: []int{0}, Value: []float64{-1}}}, {{Index: []int{0}, Value: []float64{1}, RHS: 1}}})
	c, violation, err := Certify(t.Context(), premises, d, cut)
	if err != nil || violation != nil {
		t.Fatal(violation, err)
	}
	want := [][]float64{{0, 0, 0, 0, 0, 1, .25, 0, 1.25}, {0, 0, 0, 1, 0, 0, 0, 0, 1}} // Bounds, then the step.
	for leaf, term := range c.Terms {
		for k, got := range append(term.Bounds, term.Path...) {
			if math.Abs(got-want[leaf][k]) > 1e-9 {
				t.Errorf("term %d: got %v and %v, want %v", leaf, term.Bounds, term.Path, want[leaf])
			}
		}
	}
	rebuilt, cutProof, _, err := c.Strengthen(generator.Best, true)
	judge.Must(t, err)
	judge.Must(t, premises.Checker().Cut(t.Context(), rebuilt, d, cutProof))
	if !IsTree(t.Context(), premises, d) || math.Abs(rebuilt.RHS-cut.RHS) > 1e-9 {
		t.Errorf("got %v", rebuilt)
	}
}
