package generator

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// commonBounds returns the bounds that every term's path imposes: what the tree
// has learned by finding the other sides empty. They are the sparsest cuts there are.
func (g *round) commonBounds() (cuts []*Cut) {
	t := g.Result.Tree
	if len(t.Terms) == 0 {
		return nil
	}
	type side struct {
		column int
		up     bool
	}
	seen := make(map[side]bool)
	for _, step := range t.Leaves[t.Terms[0].Leaf].Path {
		if key := (side{t.Splits[step.Split].Variable, step.Up}); key.column < g.N && !seen[key] {
			seen[key] = true
			if cut := g.commonBound(key.column, key.up); cut != nil {
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts
}

// commonBound needs no rebuild: in each term one step implies the bound outright.
func (g *round) commonBound(column int, up bool) *Cut {
	t := g.Result.Tree
	cut := &Cut{Cut: milp.Cut{Index: []int{column}, Value: []float64{0}, RHS: math.Inf(1)}, Coefficients: 1,
		Disjunction: &t.Disjunction, Proof: &proof.Cut{Terms: make([]*proof.Multipliers, len(t.Leaves))}}
	for _, term := range t.Terms {
		path := t.Leaves[term.Leaf].Path
		k := lastStepOn(&t.Disjunction, path, column, up)
		if k < 0 {
			return nil
		}
		multipliers := &proof.Multipliers{Rows: sparse.Of(nil), Path: make([]float64, len(path))}
		sign, bound := t.Splits[path[k].Split].Side(up)
		multipliers.Path[k], cut.Value[0], cut.RHS = 1, sign, min(cut.RHS, sign*bound+0)
		cut.Proof.Terms[term.Leaf] = multipliers
	}
	if g.guard.isParallel(cut.Cut) {
		g.Rejected[Parallel]++
		return nil
	}
	return cut
}

func lastStepOn(d *proof.Disjunction, path []proof.Step, column int, up bool) int {
	for k := len(path) - 1; k >= 0; k-- {
		if d.Splits[path[k].Split].Variable == column && path[k].Up == up {
			return k
		}
	}
	return -1
}
