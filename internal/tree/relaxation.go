package tree

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/sparse"
)

const (
	// leastFraction keeps a branch clear of the LP's own tolerance.
	leastFraction = 1e-5
	// boundTolerance is the relative difference up to which two bounds are equal.
	boundTolerance = 1e-9
	// feasibilityMargin is HiGHS's tolerance on rows. A leaf is dropped only if
	// it is empty by more, so that no solution that HiGHS accepts is lost.
	feasibilityMargin = 1e-6
	// childPivots stops a solve that cycles.
	childPivots = 5000
)

// Relaxation is the LP at the top of a tree.
type Relaxation struct {
	// Premises holds in the whole search.
	*farkas.Premises
	LP *simplex.Solver
	// Local holds the LP's bounds, which at a node are tighter than the premises'.
	Local bounded.Box
	// Cutoff, if finite, is the upper bound of the premises' row CutoffRow, which
	// is the objective. The LP itself leaves that row free.
	Cutoff    float64
	CutoffRow int

	branchable []bool // The integer columns, and the rows of shifted splits.
}

// split returns the split of a branchable variable.
func (r *Relaxation) split(j int, below float64) proof.Split {
	split := proof.VariableSplit(j, below)
	if j >= r.N {
		split.Form = r.Rows[j-r.N]
	}
	return split
}

// NewRelaxation returns the LP of a premises without a cutoff, at the given basis.
func NewRelaxation(premises *farkas.Premises, basis []simplex.Status) *Relaxation {
	r := &Relaxation{Premises: premises, LP: simplex.New(premises.Problem), Local: premises.Box, Cutoff: math.Inf(1), CutoffRow: -1}
	r.LP.SetBasis(basis)
	return r
}

// NewNodeRelaxation returns the LP of a node in a search. The problem has the
// global bounds, and local those of the node's columns.
func NewNodeRelaxation(p *bounded.Problem, cutoff float64, local bounded.Box, basis []simplex.Status) *Relaxation {
	r := &Relaxation{Cutoff: cutoff, CutoffRow: p.M}
	p = p.WithRows(p.ObjectiveRow(cutoff))
	r.Premises, r.LP, r.Local = farkas.NewPremises(p), simplex.New(p), p.Clone()
	r.Local.Upper[p.N+r.CutoffRow] = math.Inf(1)
	copy(r.Local.Lower, local.Lower)
	copy(r.Local.Upper, local.Upper)
	r.LP.LoadBounds(r.Local)
	r.LP.SetBasis(basis)
	return r
}

// Solve finishes the LP from its basis.
func (r *Relaxation) Solve(ctx context.Context) simplex.Result {
	return r.LP.Solve(ctx, childPivots, math.Inf(1))
}

// LimitWork makes LP solves stop once that much more work is done, until the
// returned function is called.
func (r *Relaxation) LimitWork(work int64) (lift func()) {
	r.LP.WorkLimit = r.LP.Work + min(work, math.MaxInt64/2)
	return func() { r.LP.WorkLimit = 0 }
}

// Spent returns the work done on the LP and on proofs.
func (r *Relaxation) Spent() int64 { return r.LP.Work + r.Work }

// Fractional returns the integer columns whose value in the LP is not one.
func (r *Relaxation) Fractional() (columns []int) {
	r.eachFractional(func(j int, _ float64) { columns = append(columns, j) })
	return columns
}

func (r *Relaxation) eachFractional(visit func(j int, value float64)) {
	if r.branchable == nil {
		r.branchable = make([]bool, r.N+r.M)
		copy(r.branchable, r.Integer[:r.N])
	}
	r.LP.EachBasic(r.branchable, func(j int, value float64) {
		if math.Abs(value-math.Round(value)) <= leastFraction {
			return
		}
		// A scaled row can pass its bound, within the LP's tolerance, by more than that.
		if lower, upper := r.LP.Bounds(j); j < r.N || lower < value && value < upper {
			visit(j, value)
		}
	})
}

// descend solves one side of a branching.
func (r *Relaxation) descend(ctx context.Context, lp *simplex.Solver, on candidate, up bool, pivots int) simplex.Result {
	lower, upper := lp.Bounds(on.column)
	if up {
		lower = math.Ceil(on.value)
	} else {
		upper = math.Floor(on.value)
	}
	if lp.SetBounds(on.column, lower, upper); lower > upper { // The column's bound is not an integer.
		return simplex.Infeasible
	}
	return lp.Solve(ctx, pivots, r.lpCutoff())
}

// lpCutoff lies far enough above the cutoff for a proof to bridge its rounding error.
func (r *Relaxation) lpCutoff() float64 { return r.Cutoff + noticeable(r.Cutoff) }

// noticeable is the least change of a bound that is not noise.
func noticeable(bound float64) float64 { return 100 * boundTolerance * (1 + math.Abs(bound)) }

// ray returns the row multipliers that show the LP to be infeasible or cut off,
// and the margin by which they must do so.
func (r *Relaxation) ray(result simplex.Result) (rows sparse.Vector, margin float64) {
	if result == simplex.CutOff {
		// HiGHS's cutoff already allows for its tolerances.
		rows = r.LP.Duals()
		at, _ := slices.BinarySearch(rows.Index, int32(r.CutoffRow))
		return sparse.Vector{Index: slices.Insert(rows.Index, at, int32(r.CutoffRow)), Value: slices.Insert(rows.Value, at, -1)}, 0
	}
	rows = r.LP.Ray()
	for _, w := range rows.Value {
		margin = max(margin, feasibilityMargin*math.Abs(w))
	}
	return rows, margin
}

// localRay scales rows to prove 0 ≥ 1 for a leaf within the local bounds, or
// returns nothing. It is an estimate: the leaf stays a term of the proof.
func (r *Relaxation) localRay(leaf *proof.Disjunction, rows sparse.Vector, margin float64) sparse.Vector {
	term, box := r.Complete(leaf, 0, nil, rows), r.Within(r.Local).Known
	largest := 0.0
	for _, w := range term.Bounds {
		largest = max(largest, math.Abs(w))
	}
	violation := term.Value(leaf, box, boundTolerance*largest)
	if !(violation > max(margin, feasibilityMargin*largest)) {
		return sparse.Vector{}
	}
	for k := range rows.Value {
		rows.Value[k] /= violation
	}
	return rows
}
