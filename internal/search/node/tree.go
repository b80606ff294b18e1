package node

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
)

// Tree is a disjunction with the LP of each of its terms.
type Tree struct {
	*Relaxation
	proof.Disjunction
	// Open lists the leaves that have no Farkas ray: the terms.
	Open []OpenLeaf
	// Solution is the best integer point among the leaves, if there is one.
	Solution []float64
	// Covers is set if the leaves are those of a tree of integer splits, and so
	// hold every feasible point.
	Covers bool

	madeRays *Rays
}

// OpenLeaf is a leaf that the disjunction keeps.
type OpenLeaf struct {
	Leaf  int
	Bound float64
	State *lp.State // Of its LP, if that was solved.
	// LocalRay is set, in place of State, if the leaf is empty only within the
	// relaxation's local bounds. It proves 0 ≥ 1 there.
	LocalRay sparse.Vector
}

// Bound returns the disjunctive bound, which is +∞ if every leaf is empty.
func (t *Tree) Bound() float64 {
	bound := math.Inf(1)
	for _, leaf := range t.Open {
		bound = min(bound, leaf.Bound)
	}
	return bound
}

// IsShifted reports whether some split is on more than one column.
func (t *Tree) IsShifted() bool {
	return slices.ContainsFunc(t.Splits, func(split proof.Split) bool { return split.Variable >= t.N })
}

// Rays holds the multipliers of a tree's empty leaves.
type Rays struct {
	// Steps has those of each path, without Bounds.
	Steps []farkas.LeafMultipliers
	// Bounds has a line for each integer variable, with an entry for each ray that uses its bounds.
	Bounds sparse.Packed
}

// Rays returns the Farkas rays in full.
func (t *Tree) Rays() *Rays {
	// A multiplier at the level of rounding error leaves no room for a shift.
	const noise = 1e-8
	if t.madeRays != nil {
		return t.madeRays
	}
	t.madeRays = new(Rays)
	var byRay []sparse.Vector
	bounds := make([]float64, t.N+t.M)
	for k, leaf := range t.Leaves {
		if leaf.Ray == nil {
			continue
		}
		clear(bounds)
		t.AddRows(bounds, leaf.Ray.Rows, 1)
		for s, step := range leaf.Path {
			split := t.Splits[step.Split]
			sign, _ := split.Side(step.Up)
			split.Form.AddTo(bounds, -sign*leaf.Ray.Path[s])
		}
		largest := max(slices.Max(bounds), -slices.Min(bounds))
		for j, multiplier := range bounds {
			if math.Abs(multiplier) < noise*largest || !t.Integer[j] {
				bounds[j] = 0
			}
		}
		t.madeRays.Steps, byRay = append(t.madeRays.Steps, farkas.LeafMultipliers{Leaf: k, Path: leaf.Ray.Path}), append(byRay, sparse.Of(bounds))
	}
	t.madeRays.Bounds = sparse.TransposePacked(byRay, len(bounds))
	return t.madeRays
}

// Certified is a cut with its Farkas certificate on a tree, and perhaps a strengthening.
type Certified struct {
	Tree *Tree
	*farkas.Certificate
	Strengthening *farkas.Strengthening
}
