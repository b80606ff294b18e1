// Package given certifies and strengthens a cut that comes from outside, on a
// disjunction that does too.
package given

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// Disjunction makes a leaf of each term, and a step of each inequality. Opposite
// inequalities, π·x ≥ k+1 and −π·x ≥ −k, become the two sides of one split, and
// each path is put in the order of a tree if the terms allow one.
func Disjunction(s *farkas.Premises, terms [][]milp.Cut) *proof.Disjunction {
	d, known := &proof.Disjunction{Splits: []proof.Split{}}, make(map[string]int)
	for _, term := range terms {
		leaf := proof.Leaf{Path: []proof.Step{}}
		for _, inequality := range term {
			split, up := asSide(s, inequality)
			key := fmt.Sprint(split)
			if _, seen := known[key]; !seen {
				known[key], d.Splits = len(d.Splits), append(d.Splits, split)
			}
			if step := (proof.Step{Split: known[key], Up: up}); !slices.Contains(leaf.Path, step) {
				leaf.Path = append(leaf.Path, step)
			}
		}
		d.Leaves = append(d.Leaves, leaf)
	}
	paths := make([][]proof.Step, len(d.Leaves))
	for t, leaf := range d.Leaves {
		paths[t] = leaf.Path
	}
	orderAsTree(paths)
	return d
}

// asSide writes an inequality as one side of a split whose first entry is positive.
func asSide(s *farkas.Premises, inequality milp.Cut) (split proof.Split, up bool) {
	dense := make([]float64, s.N)
	for k, j := range inequality.Index {
		dense[j] = inequality.Value[k]
	}
	split.Form = sparse.Of(dense)
	if len(split.Form.Index) == 0 || split.Form.Value[0] > 0 {
		split.Below, split.Above = inequality.RHS-1, inequality.RHS+0
		return split, true
	}
	for k := range split.Form.Value {
		split.Form.Value[k] *= -1
	}
	split.Below, split.Above = 0-inequality.RHS, 1-inequality.RHS
	return split, false
}

// orderAsTree moves to the front of each path a split that all of them have, and
// does the same on each side of it.
func orderAsTree(paths [][]proof.Step) {
	if len(paths) < 2 {
		return
	}
	for _, step := range paths[0] {
		position := func(path []proof.Step) int {
			return slices.IndexFunc(path, func(other proof.Step) bool { return other.Split == step.Split })
		}
		if slices.ContainsFunc(paths, func(path []proof.Step) bool { return position(path) < 0 }) {
			continue
		}
		rest := make(map[bool][][]proof.Step)
		for _, path := range paths {
			k := position(path)
			path[0], path[k] = path[k], path[0]
			rest[path[0].Up] = append(rest[path[0].Up], path[1:])
		}
		orderAsTree(rest[false])
		orderAsTree(rest[true])
		return
	}
}

// IsTree reports whether the exact checker can see that the leaves cover every
// feasible point.
func IsTree(ctx context.Context, s *farkas.Premises, d *proof.Disjunction) bool {
	return s.Checker().Disjunction(ctx, d) == nil
}

// termRows returns a leaf's inequalities as rows, with the bounds in ≥ form.
func termRows(d *proof.Disjunction, leaf int) (rows []milp.Row) {
	for _, step := range d.Leaves[leaf].Path {
		split := d.Splits[step.Split]
		sign, bound := split.Side(step.Up)
		row := milp.Row{Lower: sign * bound, Upper: math.Inf(1)}
		for k, j := range split.Form.Index {
			row.Index, row.Value = append(row.Index, int(j)), append(row.Value, sign*split.Form.Value[k])
		}
		rows = append(rows, row)
	}
	return rows
}
