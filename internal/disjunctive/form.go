// Package disjunctive solves a model that has indicator constraints and special ordered sets, by way of plain MIPs.
//
// Each of them becomes implications: if a binary has a value, an inequality holds. Where the rows limit by how much
// that can be violated, the limit is its big M. Where they do not, a solution's objective often does. What is left
// is enforced by branching. The caller solves the MIPs, so the package knows nothing of HiGHS.
package disjunctive

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// infinite is the size from which HiGHS takes a side to be absent.
const infinite = 1e20

// literal says that a binary has a value.
type literal struct {
	column int
	value  float64
}

func (l literal) opposite() literal { return literal{l.column, 1 - l.value} }

func (l literal) isCertain(box bounded.Box) bool {
	return math.Abs(box.Lower[l.column]-l.value) < 0.5 && math.Abs(box.Upper[l.column]-l.value) < 0.5
}

// cut returns the literal as a row.
func (l literal) cut() milp.Cut {
	return milp.Cut{Index: []int{l.column}, Value: []float64{2*l.value - 1}, RHS: l.value}
}

// implication says that terms·x ≤ side wherever a literal is true.
type implication struct {
	literal
	terms sparse.Vector
	side  float64
	most  float64 // No solution of interest exceeds the side by more. It may be infinite.
}

func (i implication) isViolatedBy(x []float64, tolerance float64) bool {
	return math.Round(x[i.column]) == i.value && i.terms.Dot(x) > i.side+tolerance
}

// form is a model with implications in place of its disjunctions. The sets add binaries and rows to it.
type form struct {
	*bounded.Problem
	implications []implication
	given        int                      // The model's own columns.
	rules        []func(x []float64) bool // For each further one, whether a point of the model needs it to be 1.
	rows         []milp.Cut               // The further rows.
}

func newForm(model *milp.Model) *form {
	f := &form{Problem: bounded.FromModel(model), given: len(model.Columns)}
	for _, indicator := range model.Indicators {
		when := literal{indicator.Binary, 1}
		if indicator.IfZero {
			when = when.opposite()
		}
		f.implyRow(when, indicator.Row)
	}
	box := f.Clone()
	f.Propagate(box)
	for _, set := range model.Sets {
		f.addSet(set, box)
	}
	if len(f.rules) == 0 && !slices.Contains(f.Integer[:f.N], true) {
		f.addBinary(func([]float64) bool { return false }) // HiGHS would solve the model as an LP.
	}
	extended := *model
	extended.Columns = slices.Concat(model.Columns, slices.Repeat([]milp.Column{{Upper: 1, Kind: milp.Integer}}, len(f.rules)))
	extended.Rows = slices.Clip(model.Rows)
	for _, cut := range f.rows {
		extended.Rows = append(extended.Rows, cut.Row(""))
	}
	f.Problem = bounded.FromModel(&extended)
	return f
}

func (f *form) addBinary(rule func(x []float64) bool) (isOne literal) {
	f.rules = append(f.rules, rule)
	return literal{f.given + len(f.rules) - 1, 1}
}

// implyRow adds an implication for each finite side of a row.
func (f *form) implyRow(when literal, row milp.Row) {
	for k, side := range []float64{row.Upper, -row.Lower} {
		if side >= infinite {
			continue
		}
		next, sign := implication{literal: when, side: side, most: math.Inf(1)}, float64(1-2*k)
		for e, j := range row.Index {
			if j == when.column {
				next.side -= sign * row.Value[e] * when.value
			} else if row.Value[e] != 0 {
				next.terms.Append(j, sign*row.Value[e])
			}
		}
		f.implications = append(f.implications, next)
	}
}

// extend returns a point of the model with the further binaries.
func (f *form) extend(x []float64) []float64 {
	extended := append(make([]float64, 0, f.N), x[:f.given]...)
	for _, rule := range f.rules {
		extended = append(extended, 0)
		if rule(x) {
			extended[len(extended)-1] = 1
		}
	}
	return extended
}
