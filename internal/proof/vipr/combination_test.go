package vipr

import (
	"math/big"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

// The search refutes z + x ≥ 10 by x ≤ 1 and by the bound that its cutoff puts on z. So the cost z is at least 9.
func TestARayThatLeansOnTheCutoffBoundsTheObjective(t *testing.T) {
	model := milp.Model{
		Columns: []milp.Column{{Cost: 1, Upper: 1e12}, {Upper: 1, Kind: milp.Integer}},
		Rows:    []milp.Row{{Lower: 10, Upper: 1e12, Index: []int{0, 1}, Value: []float64{1, 1}}},
	}
	exact, err := model.Exact()
	if err != nil {
		t.Fatal(err)
	}
	p := New(exact, nil)
	ray := &Multipliers{Rows: p.Rows(), Values: []float64{1}, IsRay: true, Implied: []Implied{{Slot: Slot(0, true)}}}
	fact := p.NewDeriver().Derive(ray, Goal{Form: p.Objective()}, p.Box(), nil)
	if fact == nil || fact.Value().Over(p.Objective().Scale).Rat().Cmp(big.NewRat(9, 1)) != 0 {
		t.Errorf("got %+v, want the bound 9", fact)
	}
}
