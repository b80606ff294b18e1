package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// Disjunction is a disjunction with the LP of each term solved. Its one field, Terms, is
// a []Term, and leaves out those that a Farkas ray proves empty.
type Disjunction node.TreeHandle[Term]

func (d *Disjunction) inside() *node.Tree { return (*node.TreeHandle[Term])(d).Tree() }

// Term is one term of a disjunction.
type Term struct {
	tree *node.Tree
	leaf node.OpenLeaf
}

func newDisjunction(t *node.Tree) *Disjunction {
	var terms []Term
	for _, leaf := range t.Open {
		terms = append(terms, Term{t, leaf})
	}
	return (*Disjunction)(node.HandleOf(t, terms))
}

// Bound returns the disjunctive bound: the weakest of the terms' bounds. It is infinite
// if there is no term.
func (d *Disjunction) Bound() float64 { return d.inside().InModelSense(d.inside().Bound()) }

// Bound returns the objective at the vertex of the term's cone, in the model's own sense.
// That is the optimum of its LP, unless the LP is long and the term not the weakest.
func (t Term) Bound() float64 { return t.tree.InModelSense(t.leaf.Bound) }

// Inequalities returns Dᵗx ≥ D₀ᵗ: for a leaf, the branchings on the way to it.
func (t Term) Inequalities() []milp.Cut { return t.tree.Inequalities(t.leaf.Leaf) }

// Supply returns the disjunction of the given terms, each a list of inequalities. That each
// feasible point lies in one of them is the caller's claim, unless they are the leaves of a
// tree of integer splits. Package strengthen checks either.
func Supply(ctx context.Context, r *Relaxation, terms [][]milp.Cut) (*Disjunction, error) {
	root := r.inside()
	if err := proof.ValidateTerms(root.N, terms); err != nil {
		return nil, err
	}
	t := &node.Tree{Relaxation: root, Disjunction: *proof.FromTerms(root.N, terms)}
	// An inequality on several columns becomes a bound on a further row.
	var forms []milp.Row
	for k := range t.Splits {
		if split := &t.Splits[k]; slices.Equal(split.Form.Value, []float64{1}) {
			split.Variable = int(split.Form.Index[0])
		} else {
			split.Variable, forms = root.N+root.M+len(forms), append(forms, freeRow(split.Form))
		}
	}
	if len(forms) > 0 {
		t.Relaxation = root.WithForms(forms...)
		if t.Solve(ctx) != lp.Optimal {
			return nil, cmp.Or(ctx.Err(), ErrNoOptimum)
		}
	}
	t.Covers = t.Checker().Disjunction(ctx, &t.Disjunction) == nil
	for k := range t.Leaves {
		t.LP.Restore(&t.Root.State)
		l := &leaf{path: t.Leaves[k].Path, bound: t.Root.Objective, pivots: node.MostPivots}
		t.Leaves[k].Ray = l.start(ctx, t.Relaxation, t.Splits, 0).ray
		if l.ray == nil {
			t.Open = append(t.Open, l.open(k))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newDisjunction(t), nil
}

func freeRow(form sparse.Vector) milp.Row {
	row := milp.Row{Lower: math.Inf(-1), Upper: math.Inf(1), Value: form.Value}
	for _, j := range form.Index {
		row.Index = append(row.Index, int(j))
	}
	return row
}
