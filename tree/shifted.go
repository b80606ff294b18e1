package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// largestForm keeps the rows of shifted splits well scaled.
	largestForm = 1e3
	// leastSplits are kept, and one more for every two leaves.
	leastSplits = 10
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

// betterOfTwo grows a tree to half of its leaves, and a second one that may branch on shifted
// splits. It returns the one of the better bound.
func betterOfTwo(ctx context.Context, first *grower) *grower {
	r, opts := first.Relaxation, first.opts
	pause := max(2, opts.Leaves/2)
	first.grow(ctx, pause)
	bound := first.tree().Bound()
	if math.IsInf(bound, 1) {
		return first
	}
	splits := bestShiftedSplits(ctx, r, leastSplits+opts.Leaves/2, opts.Work)
	if len(splits) == 0 {
		return first
	}
	forms := make([]milp.Row, len(splits))
	for k, split := range splits {
		forms[k] = split.form
	}
	wider := r.WithForms(forms...)
	if wider.Solve(ctx) == lp.Optimal {
		wider.Pseudocosts = r.Pseudocosts.Widened(wider.N + wider.M)
		for k, split := range splits {
			wider.Pseudocosts.Hope(r.N+r.M+k, split.column, 2*split.penalty)
		}
		second := newGrower(wider, opts)
		second.solution, second.solutionBound = first.solution, first.solutionBound
		second.grow(ctx, pause)
		if second.tree().Bound() > bound+node.Noticeable(bound) {
			return second
		}
	}
	wider.Close()
	return first
}

// bestWhenStrengthened is for a root at which no branching raises the bound, so that probes
// cannot tell them apart. It takes the one whose cut promises the most once strengthened.
func bestWhenStrengthened(ctx context.Context, r *node.Relaxation, work int64, otherwise branching.Candidate) branching.Candidate {
	splits := bestShiftedSplits(ctx, r, leastSplits, work)
	if len(splits) == 0 {
		return otherwise
	}
	return branching.Candidate{Variable: splits[0].column, Value: r.Root.Point[splits[0].column]}
}

// bestShiftedSplits returns the strengthened splits of up to count columns at the root. It
// reads rows of the tableau for up to half of the work that a tree gets.
func bestShiftedSplits(ctx context.Context, r *node.Relaxation, count int, work int64) (splits []shiftedSplit) {
	r.LP.Restore(&r.Root.State)
	candidates := branching.New(r, 1).List()
	slices.SortFunc(candidates, branching.BestFirst)
	end := r.Work + work/2
	for k, c := range candidates[:min(len(candidates), examinedPerKept*count)] {
		if ctx.Err() != nil || k >= count && r.Work > end {
			break
		}
		if split := shift(r, c); split.form.Index != nil {
			split.score = max(split.penalty, min(c.Gain[0], c.Gain[1])/2)
			splits = append(splits, split)
		}
	}
	slices.SortStableFunc(splits, func(a, b shiftedSplit) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.blocking, b.blocking))
	})
	return splits[:min(len(splits), count)]
}

// shift rounds a column's tableau row, x_j + Σ a·y = value, as Gomory does.
func shift(r *node.Relaxation, c branching.Candidate) (split shiftedSplit) {
	row := r.RootTableauRow(c.Variable)
	down, up := c.Distance(0), c.Distance(1)
	penaltyOf := func(k int, a float64) float64 { // Of the ray, to the side that it reaches.
		cost := math.Abs(r.Root.Reduced[k])
		if cost < freeRay {
			cost = 0
		}
		if math.Abs(a) < node.LeastFraction {
			return math.Inf(1)
		}
		return cost / max(a/down, -a/up)
	}
	form, shifts := make([]float64, r.N), 0
	form[c.Variable] = 1
	split = shiftedSplit{column: c.Variable, penalty: math.Inf(1)}
	for k, status := range r.Root.Basis {
		if status == lp.Basic || math.Abs(row[k]) < node.BoundTolerance || r.Local.IsFixed(k) {
			continue
		}
		a, bound, sign := row[k], r.Local.Lower[k], 1.0
		if status == lp.AtUpper {
			a, bound, sign = -a, r.Local.Upper[k], -1
		}
		if m := math.Ceil(a - down); r.Integer[k] && m != 0 && status != lp.AtZero && bound == math.Trunc(bound) {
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
	split.penalty, split.form = min(split.penalty, 1e30), freeRow(entries)
	return split
}
