// Package node holds the LP at a node of a search, and the trees that grow from it.
// It is the inside of the public types of packages tree and strengthen.
package node

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/milp"
)

// Tolerances.
const (
	// LeastFraction keeps a branch clear of the LP's own tolerance.
	LeastFraction = 1e-5
	// BoundTolerance is the relative difference up to which two bounds are equal.
	BoundTolerance = 1e-9
	// FeasibilityMargin is HiGHS's usual tolerance on rows, and the least Margin.
	FeasibilityMargin = 1e-6
)

const (
	// MostPivots stops a solve that cycles.
	MostPivots = 5000
	// rootPivots is about the least that start from the root's optimum.
	rootPivots = 40
)

// Relaxation is the LP at the top of a tree. It belongs to one goroutine.
type Relaxation struct {
	// Premises hold in the whole search.
	*farkas.Premises
	Engine Engine
	LP     lp.Solver
	// Local holds the LP's bounds, which at a node are tighter than the premises'.
	Local bounded.Box
	// Cutoff, if finite, is the upper bound of the premises' row CutoffRow, which
	// is the objective. The LP itself leaves that row free.
	Cutoff    float64
	CutoffRow int
	// Tolerance is that by which a solution may miss each row.
	Tolerance float64
	// Source is the user's model, if the problem is that and not a node of HiGHS's.
	Source *milp.Model
	// Pseudocosts rank the candidates for branching, and learn from each tree.
	Pseudocosts *pseudocost.Table
	// Root is set by Solve.
	Root Optimum

	branchable []bool // The integer columns, and the rows of shifted splits.
}

// Optimum is an optimal basic solution.
type Optimum struct {
	lp.State
	Objective      float64
	Point, Reduced []float64 // By variable.
}

// New returns the LP of some premises, without a cutoff, at the given basis.
func New(premises *farkas.Premises, engine Engine, basis []lp.Status) *Relaxation {
	r := &Relaxation{Premises: premises, Engine: engine, Local: premises.Box, Cutoff: math.Inf(1), CutoffRow: -1}
	return r.start(basis)
}

// InSearch returns the LP of a node in a search. The problem has the global
// bounds, and local those of the node's columns.
func InSearch(p *bounded.Problem, engine Engine, cutoff float64, local bounded.Box, basis []lp.Status) *Relaxation {
	r := &Relaxation{Engine: engine, Cutoff: cutoff, CutoffRow: p.M}
	p = p.WithRows(p.ObjectiveRow(Implying(cutoff)))
	r.Premises, r.Local = farkas.NewPremises(p), p.Clone()
	r.Upper[p.N+r.CutoffRow], r.Known.Upper[p.N+r.CutoffRow] = cutoff, cutoff
	r.Local.Upper[p.N+r.CutoffRow] = math.Inf(1)
	copy(r.Local.Lower, local.Lower)
	copy(r.Local.Upper, local.Upper)
	return r.start(basis)
}

// Implying returns the cutoff from which bounds are drawn for the columns that have none. It is a little wider than the usual
// gap, so that a point beyond those bounds is known to be no better than the incumbent, and not only to miss the cutoff.
func Implying(cutoff float64) float64 { return cutoff + 2e-3*(1+math.Abs(cutoff)) }

// WithForms returns a copy of the solved relaxation, at its root's basis, with further
// rows that are free. A tree can bound them, and branches on those of integer activity.
func (r *Relaxation) WithForms(forms ...milp.Row) *Relaxation {
	wider := &Relaxation{Premises: r.WithRows(forms...), Engine: r.Engine, Cutoff: r.Cutoff, CutoffRow: r.CutoffRow, Tolerance: r.Tolerance, Source: r.Source}
	wider.Local, wider.branchable = wider.Clone(), slices.Clone(wider.Integer)
	clear(wider.branchable[r.N : r.N+r.M])
	copy(wider.Local.Lower, r.Local.Lower)
	copy(wider.Local.Upper, r.Local.Upper)
	return wider.start(r.Root.Basis)
}

func (r *Relaxation) start(basis []lp.Status) *Relaxation {
	r.LP = r.NewLP(r.LocalProblem(), r.Meter)
	r.LP.SetBasis(basis)
	return r
}

// ChangeRows takes premises that lack the dropped rows, and have new ones at the end. All those come after the
// cutoff's row. A Cold Restore must come next.
func (r *Relaxation) ChangeRows(premises *farkas.Premises, dropped []int) {
	own := r.N + r.CutoffRow + 1
	r.Local.Lower = slices.Concat(r.Local.Lower[:own], premises.Lower[own:])
	r.Local.Upper = slices.Concat(r.Local.Upper[:own], premises.Upper[own:])
	r.Premises, r.branchable = premises, nil
	if changer, ok := r.LP.(lp.RowChanger); !ok || !changer.ChangeRows(r.LocalProblem(), dropped) {
		r.LP.Close()
		r.LP = r.NewLP(r.LocalProblem(), r.Meter)
	}
}

// LocalProblem returns the problem within the local bounds.
func (r *Relaxation) LocalProblem() *bounded.Problem {
	local := *r.Problem
	local.Box = r.Local
	return &local
}

// NewLP returns a solver, of the relaxation's engine, for a related problem.
func (r *Relaxation) NewLP(p *bounded.Problem, meter *work.Meter) lp.Solver {
	return r.Engine.For(r.Problem)(p, meter)
}

// Close frees the LP.
func (r *Relaxation) Close() { r.LP.Close() }

// Solve finishes the LP from its basis, and records the Root.
func (r *Relaxation) Solve(ctx context.Context) lp.Result {
	result := r.Finish(ctx, math.Inf(1))
	if result == lp.Optimal {
		r.LP.Save(&r.Root.State, rootPivots)
		r.Root.Objective, r.Root.Point, r.Root.Reduced = r.LP.Objective(), r.LP.Point(nil), make([]float64, r.N+r.M)
		for j := range r.Root.Reduced {
			r.Root.Reduced[j] = r.LP.ReducedCost(j)
		}
	}
	return result
}

// InModelSense converts a cost into the objective of the Source.
func (r *Relaxation) InModelSense(cost float64) float64 {
	switch {
	case r.Source == nil:
		return cost
	case r.Source.Maximize:
		return r.Source.Offset - cost
	}
	return r.Source.Offset + cost
}

// RootTableauRow returns the identity t·z = 0 that has 1 for a variable that is basic at the root.
func (r *Relaxation) RootTableauRow(j int) []float64 {
	r.LP.Restore(&r.Root.State)
	row := make([]float64, r.N+r.M)
	r.AddRows(row, r.LP.InverseRow(j), 1)
	r.Work += int64(r.Nonzeros/2 + 8*len(row))
	return row
}

// Split returns the split of a branchable variable.
func (r *Relaxation) Split(j int, below float64) proof.Split {
	split := proof.VariableSplit(j, below)
	if j >= r.N {
		split.Form = r.Rows[j-r.N]
	}
	return split
}

// Fractional returns the integer columns whose value at the root is not one.
func (r *Relaxation) Fractional() (columns []int) {
	for j, value := range r.Root.Point[:r.N] {
		if r.Integer[j] && r.Root.Basis[j] == lp.Basic && isFractional(value) {
			columns = append(columns, j)
		}
	}
	return columns
}

func isFractional(value float64) bool { return math.Abs(value-math.Round(value)) > LeastFraction }

// EachFractional visits the variables of the LP's current solution that can be branched on.
func (r *Relaxation) EachFractional(visit func(j int, value float64)) {
	if r.branchable == nil {
		r.branchable = make([]bool, r.N+r.M)
		copy(r.branchable, r.Integer[:r.N])
	}
	r.LP.EachBasic(r.branchable, func(j int, value float64) {
		if unit := r.Unit(j); !(math.Abs(value-math.Round(value)) > LeastFraction*unit*math.Sqrt(unit)) {
			return
		}
		// A scaled row can pass its bound, within the LP's tolerance, by more than that.
		if lower, upper := r.LP.Bounds(j); j < r.N || lower < value && value < upper {
			visit(j, value)
		}
	})
}

// LPCutoff lies far enough above the cutoff for a proof to bridge its rounding error.
func (r *Relaxation) LPCutoff() float64 { return r.Cutoff + Noticeable(r.Cutoff) }

// Noticeable is the least change of a bound that is not noise.
func Noticeable(bound float64) float64 { return 100 * BoundTolerance * (1 + math.Abs(bound)) }

// Margin is by how much each row may give way before a leaf is dropped as empty, so that no solution within the tolerance is lost.
func (r *Relaxation) Margin() float64 { return max(FeasibilityMargin, r.Tolerance) }

// Ray returns the row multipliers that show the LP to be infeasible or cut off,
// and the margin by which they must do so.
func (r *Relaxation) Ray(result lp.Result) (rows sparse.Vector, margin float64) {
	if result == lp.CutOff {
		// HiGHS's cutoff already allows for its tolerances.
		rows = r.LP.Duals()
		at, _ := slices.BinarySearch(rows.Index, int32(r.CutoffRow))
		return sparse.Vector{Index: slices.Insert(rows.Index, at, int32(r.CutoffRow)), Value: slices.Insert(rows.Value, at, -1)}, 0
	}
	rows = r.LP.Ray()
	for _, w := range rows.Value {
		margin += r.Margin() * math.Abs(w)
	}
	return rows, margin
}

// LocalRay scales rows to prove 0 ≥ 1 for a leaf within the local bounds, or
// returns nothing. It is an estimate: the leaf stays a term of the proof.
func (r *Relaxation) LocalRay(leaf *proof.Disjunction, rows sparse.Vector, margin float64) sparse.Vector {
	term, box := r.Complete(leaf, 0, nil, rows), r.Within(r.Local).Known
	largest := 0.0
	for _, w := range term.Bounds {
		largest = max(largest, math.Abs(w))
	}
	violation := term.Value(leaf, box, BoundTolerance*largest)
	if !(violation > max(margin, r.Margin()*largest)) {
		return sparse.Vector{}
	}
	for k := range rows.Value {
		rows.Value[k] /= violation
	}
	return rows
}
