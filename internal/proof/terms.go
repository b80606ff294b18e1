package proof

import (
	"fmt"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// ValidateTerms checks a user's terms for a model with that many columns.
func ValidateTerms(columns int, terms [][]milp.Cut) error {
	if len(terms) == 0 {
		return fmt.Errorf("%w: the disjunction has no term", milp.ErrInvalid)
	}
	for t, term := range terms {
		for _, inequality := range term {
			if err := inequality.Validate(columns); err != nil {
				return fmt.Errorf("term %d: %w", t, err)
			}
		}
	}
	return nil
}

// FromTerms makes a leaf of each term, and a step of each inequality. Opposite
// inequalities, π·x ≥ k+1 and −π·x ≥ −k, become the two sides of one split, and
// each path is put in the order of a tree if the terms allow one.
func FromTerms(columns int, terms [][]milp.Cut) *Disjunction {
	d, known := &Disjunction{Splits: []Split{}}, make(map[string]int)
	var paths [][]Step
	for _, term := range terms {
		leaf := Leaf{Path: []Step{}}
		for _, inequality := range term {
			split, up := asSide(columns, inequality)
			key := fmt.Sprint(split)
			if _, seen := known[key]; !seen {
				known[key], d.Splits = len(d.Splits), append(d.Splits, split)
			}
			if step := (Step{Split: known[key], Up: up}); !slices.Contains(leaf.Path, step) {
				leaf.Path = append(leaf.Path, step)
			}
		}
		d.Leaves, paths = append(d.Leaves, leaf), append(paths, leaf.Path)
	}
	orderAsTree(paths)
	return d
}

// asSide writes an inequality as one side of a split whose first entry is positive.
func asSide(columns int, inequality milp.Cut) (split Split, up bool) {
	dense := make([]float64, columns)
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
func orderAsTree(paths [][]Step) {
	if len(paths) < 2 {
		return
	}
	for _, step := range paths[0] {
		position := func(path []Step) int {
			return slices.IndexFunc(path, func(other Step) bool { return other.Split == step.Split })
		}
		if slices.ContainsFunc(paths, func(path []Step) bool { return position(path) < 0 }) {
			continue
		}
		rest := make(map[bool][][]Step)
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

// Inequalities returns the steps of a leaf's path, each in ≥ form.
func (d *Disjunction) Inequalities(leaf int) (inequalities []milp.Cut) {
	for _, step := range d.Leaves[leaf].Path {
		split := d.Splits[step.Split]
		sign, bound := split.Side(step.Up)
		inequality := milp.Cut{RHS: sign*bound + 0}
		for k, j := range split.Form.Index {
			inequality.Index, inequality.Value = append(inequality.Index, int(j)), append(inequality.Value, sign*split.Form.Value[k])
		}
		inequalities = append(inequalities, inequality)
	}
	return inequalities
}
