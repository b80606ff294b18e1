package generator

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/strengthen"
	"github.com/highsvpc/highs-vpc/internal/tree"
)

// gomoryAway is the least distance from an integer that gives a sound Gomory cut.
const gomoryAway = 1e-3

// GMICs returns a Gomory mixed-integer cut for each fractional column of a solved
// relaxation, the most fractional first. Each is the intersection cut of the
// column's split, strengthened by shifting that split, and so has the same kind
// of proof as a VPC.
func GMICs(ctx context.Context, r *tree.Relaxation, opts Options) Result {
	g := newRound(r, opts)
	finding, stop := g.leaveTimeToCheck(ctx)
	defer stop()
	away := func(j int) float64 { return math.Abs(g.root[j] - math.Round(g.root[j])) }
	columns := r.Fractional()
	slices.SortFunc(columns, func(j, k int) int { return cmp.Or(cmp.Compare(away(k), away(j)), cmp.Compare(j, k)) })
	for _, j := range columns {
		if len(g.Cuts) == opts.Limit || away(j) < gomoryAway {
			break
		}
		if g.Hurried = finding.Err() != nil; g.Hurried {
			break
		}
		c := g.intersectionCut(j)
		shifts := strengthen.PerSplit(c, nil, strengthen.Scope{Premises: r.Premises, Point: g.root, Rows: true})
		if cut := g.publish(c, shifts); cut != nil {
			cut.Coefficients, cut.Strengthened = strengthen.Changes(r.Premises, c.Cut, c.Cut, shifts)
			g.Cuts = append(g.Cuts, cut)
		}
	}
	g.checkExactly(ctx)
	return g.Result
}

// intersectionCut reads column j's tableau row as Σ t·z = 0. With f the fraction
// of x_j, the down side then says Σ t·y/f ≥ 1 and the up side −Σ t·y/(1−f) ≥ 1.
// The cut takes the greater coefficient of each y.
func (g *round) intersectionCut(j int) *farkas.Certificate {
	below := math.Floor(g.root[j])
	c := &farkas.Certificate{Cut: make([]float64, g.N), Disjunction: &proof.Disjunction{
		Splits: []proof.Split{proof.VariableSplit(j, below)},
		Leaves: []proof.Leaf{{Path: []proof.Step{{Up: false}}}, {Path: []proof.Step{{Up: true}}}},
	}}
	row, root := make([]float64, g.N+g.M), make([]float64, g.N+g.M)
	g.AddRows(row, g.LP.InverseRow(j), 1)
	factors := [2]float64{1 / (g.root[j] - below), -1 / (below + 1 - g.root[j])}
	for k, status := range g.LP.Basis() {
		if status == simplex.Basic || row[k] == 0 || g.Known.IsFixed(k) {
			continue
		}
		if root[k] = max(factors[0]*row[k], factors[1]*row[k]); status == simplex.AtUpper {
			root[k] = min(factors[0]*row[k], factors[1]*row[k])
		}
		g.AddVariable(c.Cut, k, root[k])
	}
	for leaf, factor := range factors {
		term := farkas.LeafMultipliers{Leaf: leaf, Bounds: slices.Clone(root)}
		for k, entry := range row {
			term.Bounds[k] -= factor * entry
		}
		term.AssignPath(c.Disjunction)
		c.Terms = append(c.Terms, term)
	}
	return c
}
