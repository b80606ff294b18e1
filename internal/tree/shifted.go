package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// largestForm keeps the rows of shifted splits well scaled.
	largestForm = 1e3
	// examinedPerKept bounds the tableau rows that are read.
	examinedPerKept = 20
	// freeRay is the reduced cost up to which a ray counts as costing nothing. It
	// is above the simplex solver's perturbation of a unit cost.
	freeRay = 1e-5
)

// shiftedSplit is the form x_j + Σ m·y of a Gomory cut's split. Its penalty is
// the least that the objective rises on either side.
type shiftedSplit struct {
	column  int
	form    milp.Row
	penalty float64
	// blocking counts the rays that leave the split at no cost.
	blocking int
	score    float64
}

// WithShiftedSplits returns a copy of the solved relaxation that can also branch
// on the strengthened splits of up to count columns, with pseudocosts for it. Each
// such form is a free row of integer activity. It returns nil if no split changes.
func (r *Relaxation) WithShiftedSplits(ctx context.Context, count int, costs *Pseudocosts) (*Relaxation, *Pseudocosts) {
	b := brancher{relaxation: r, costs: costs}
	candidates := b.list()
	slices.SortFunc(candidates, func(a, c candidate) int { return compare(c, a) })
	var splits []shiftedSplit
	for _, c := range candidates[:min(len(candidates), examinedPerKept*count)] {
		if ctx.Err() != nil {
			return nil, nil
		}
		if split := r.shift(c); split.form.Index != nil {
			split.score = max(split.penalty, min(c.gain[0], c.gain[1])/2)
			splits = append(splits, split)
		}
	}
	if len(splits) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(splits, func(a, b shiftedSplit) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.blocking, b.blocking))
	})
	splits = splits[:min(len(splits), count)]
	rows := make([]milp.Row, len(splits))
	for k, split := range splits {
		rows[k] = split.form
	}
	shifted := &Relaxation{Premises: r.WithRows(rows...), Cutoff: r.Cutoff, CutoffRow: r.CutoffRow}
	shifted.Local, shifted.branchable = shifted.Clone(), slices.Clone(shifted.Integer)
	clear(shifted.branchable[r.N : r.N+r.M])
	copy(shifted.Local.Lower, r.Local.Lower)
	copy(shifted.Local.Upper, r.Local.Upper)
	shifted.LP = simplex.New(shifted.Problem)
	shifted.LP.LoadBounds(shifted.Local)
	shifted.LP.SetBasis(r.LP.Basis())
	if shifted.Solve(ctx) != simplex.Optimal {
		return nil, nil
	}
	extended := NewPseudocosts(shifted.N + shifted.M)
	copy(extended.byColumn, costs.byColumn)
	extended.all = costs.all
	for k, split := range splits {
		// Hopeful, so that each is probed, and of little weight once it has been.
		const weight = 1e-3
		for side, seen := range costs.byColumn[split.column] {
			extended.byColumn[r.N+r.M+k][side] = samples{weight * 2 * max(seen.sum/max(1, seen.count), 2*split.penalty), weight}
		}
	}
	return shifted, extended
}

// shift rounds a column's tableau row, x_j + Σ a·y = value, as Gomory does.
func (r *Relaxation) shift(c candidate) (split shiftedSplit) {
	row := make([]float64, r.N+r.M)
	r.AddRows(row, r.LP.InverseRow(c.column), 1)
	r.Work += int64(r.Nonzeros/2 + 8*len(row))
	down, up := c.distance(0), c.distance(1)
	penaltyOf := func(k int, a float64) float64 { // Of the ray, to the side that it reaches.
		cost := math.Abs(r.LP.ReducedCost(k))
		if cost < freeRay {
			cost = 0
		}
		if math.Abs(a) < leastFraction {
			return math.Inf(1)
		}
		return cost / max(a/down, -a/up)
	}
	form, shifts := make([]float64, r.N), 0
	form[c.column] = 1
	split = shiftedSplit{column: c.column, penalty: math.Inf(1)}
	for k, status := range r.LP.Basis() {
		if status == simplex.Basic || math.Abs(row[k]) < boundTolerance || r.Local.IsFixed(k) {
			continue
		}
		a, bound, sign := row[k], r.Local.Lower[k], 1.0
		if status == simplex.AtUpper {
			a, bound, sign = -a, r.Local.Upper[k], -1
		}
		if m := math.Ceil(a - down); r.Integer[k] && m != 0 && status != simplex.AtZero && bound == math.Trunc(bound) {
			r.AddVariable(form, k, sign*m)
			a, shifts = a-m, shifts+1
		}
		if penalty := penaltyOf(k, a); penalty == 0 {
			split.penalty, split.blocking = 0, split.blocking+1
		} else {
			split.penalty = min(split.penalty, penalty)
		}
	}
	entries := sparse.Of(form)
	if shifts == 0 || len(entries.Index) == 0 || max(slices.Max(form), -slices.Min(form)) > largestForm {
		return shiftedSplit{}
	}
	split.penalty = min(split.penalty, 1e30)
	split.form = milp.Row{Lower: math.Inf(-1), Upper: math.Inf(1), Value: entries.Value}
	for _, j := range entries.Index {
		split.form.Index = append(split.form.Index, int(j))
	}
	return split
}

// Absorb counts the work of a relaxation that was derived from r as r's own.
func (r *Relaxation) Absorb(derived *Relaxation) {
	if derived != r {
		r.Work, r.LP.Pivots = r.Work+derived.Spent(), r.LP.Pivots+derived.LP.Pivots
	}
}
