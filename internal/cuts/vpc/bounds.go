package vpc

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// addCommonBounds adds the bounds that every term's path imposes: what the tree
// has learned by finding the other sides empty. They are the sparsest cuts there are.
func (g *progress) addCommonBounds(ctx context.Context) {
	t := g.grown
	if len(t.Open) == 0 {
		return
	}
	type side struct {
		column int
		up     bool
	}
	seen := make(map[side]bool)
	for _, step := range t.Leaves[t.Open[0].Leaf].Path {
		if key := (side{t.Splits[step.Split].Variable, step.Up}); key.column < t.N && !seen[key] {
			seen[key] = true
			switch cut := commonBound(t, key.column, key.up); {
			case cut == nil || !g.filter.IsAcrossObjective(cut.Cut):
			case g.Selection.BindingOnly: // A solver takes bounds at no cost.
				g.filter.Cuts = append(g.filter.Cuts, cut)
			default:
				g.chosen.Offer(cut)
			}
		}
	}
	g.chosen.Resolve(ctx)
}

// commonBound needs no rebuild: in each term one step implies the bound outright.
func commonBound(t *node.Tree, column int, up bool) *screen.Cut {
	cut := &screen.Cut{Cut: milp.Cut{Index: []int{column}, Value: []float64{0}, RHS: math.Inf(1)}, Coefficients: 1, Shifted: t.IsShifted(),
		Disjunction: &t.Disjunction, Proof: &proof.Cut{Terms: make([]*proof.Multipliers, len(t.Leaves))}}
	for _, term := range t.Open {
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
