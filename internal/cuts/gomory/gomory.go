// Package gomory makes the cuts that rounding gives, each with the same kind of proof as a VPC.
package gomory

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// away is the least distance from an integer that gives a sound Gomory cut.
const away = 1e-3

// Round returns a Gomory mixed-integer cut for up to limit fractional columns of a
// solved relaxation, the most fractional first. Each is the intersection cut of the
// column's split, strengthened by shifting that split.
func Round(ctx context.Context, r *node.Relaxation, limit int, opts screen.Options) screen.Result {
	s := screen.New(r, opts)
	finding, stop := s.LeaveTimeToCheck(ctx)
	defer stop()
	fraction := func(j int) float64 { return math.Abs(r.Root.Point[j] - math.Round(r.Root.Point[j])) }
	columns := r.Fractional()
	slices.SortFunc(columns, func(j, k int) int { return cmp.Or(cmp.Compare(fraction(k), fraction(j)), cmp.Compare(j, k)) })
	for _, j := range columns {
		if len(s.Cuts) == limit || fraction(j) < away {
			break
		}
		if s.Hurried = finding.Err() != nil; s.Hurried {
			break
		}
		c := IntersectionCut(r, j)
		if cut := s.Rebuild((technique.PerSplit | technique.Rows).Strengthen(c)[0], c.Cut); cut != nil {
			s.Cuts = append(s.Cuts, cut)
		}
	}
	s.CheckExactly(ctx, r.Premises)
	return s.Result
}

// IntersectionCut reads column j's tableau row as Σ t·z = 0. With f the fraction
// of x_j, the down side then says Σ t·y/f ≥ 1 and the up side −Σ t·y/(1−f) ≥ 1.
// The cut takes the greater coefficient of each y.
func IntersectionCut(r *node.Relaxation, j int) node.Certified {
	return certifyIntersection(r, j, r.Root.Point[j], r.RootTableauRow(j), r.Root.Basis)
}

// IntersectionCutOf is the same for the row of another basis. There is none unless that
// basis puts x_j between below and below + 1.
func IntersectionCutOf(r *node.Relaxation, j int, below float64, row []float64, basis []lp.Status) (_ node.Certified, exists bool) {
	value := 0.0
	for k, t := range row {
		if t != 0 && basis[k] == lp.AtLower {
			value -= t * r.Known.Lower[k]
		} else if t != 0 && basis[k] == lp.AtUpper {
			value -= t * r.Known.Upper[k]
		}
	}
	if f := value - below; !(away < f && f < 1-away) {
		return node.Certified{}, false
	}
	return certifyIntersection(r, j, value, row, basis), true
}

func certifyIntersection(r *node.Relaxation, j int, value float64, row []float64, basis []lp.Status) node.Certified {
	below := math.Floor(value)
	split := &node.Tree{Relaxation: r, Covers: true, Disjunction: proof.Disjunction{
		Splits: []proof.Split{proof.VariableSplit(j, below)},
		Leaves: []proof.Leaf{{Path: []proof.Step{{Up: false}}}, {Path: []proof.Step{{Up: true}}}},
	}}
	c := &farkas.Certificate{Cut: make([]float64, r.N), Disjunction: &split.Disjunction}
	root := make([]float64, r.N+r.M)
	factors := [2]float64{1 / (value - below), -1 / (below + 1 - value)}
	for k, status := range basis {
		if status == lp.Basic || row[k] == 0 || r.Known.IsFixed(k) {
			continue
		}
		root[k] = max(factors[0]*row[k], factors[1]*row[k])
		if status == lp.AtUpper {
			root[k] = min(factors[0]*row[k], factors[1]*row[k])
		}
		r.AddVariable(c.Cut, k, root[k])
	}
	for leaf, factor := range factors {
		term := farkas.LeafMultipliers{Leaf: leaf, Bounds: slices.Clone(root)}
		for k, entry := range row {
			term.Bounds[k] -= factor * entry
		}
		term.AssignPath(c.Disjunction)
		c.Terms = append(c.Terms, term)
	}
	return node.Certified{Tree: split, Certificate: c}
}
