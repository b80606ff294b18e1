package judge

import (
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/milp"
)

// Feasible fails the test unless a point is a solution of the model, within HiGHS's tolerance.
func Feasible(tb testing.TB, model *milp.Model, x []float64) {
	tb.Helper()
	within := func(lower, value, upper float64) bool { return lower-1e-6 <= value && value <= upper+1e-6 }
	for j, column := range model.Columns {
		if !within(column.Lower, x[j], column.Upper) || column.IsInteger() && x[j] != math.Round(x[j]) {
			tb.Fatalf("%v does not suit column %d", x, j)
		}
	}
	for i, row := range model.Rows {
		if !within(row.Lower, -milp.Cut{Index: row.Index, Value: row.Value}.Violation(x), row.Upper) {
			tb.Fatalf("%v misses row %d", x, i)
		}
	}
}

// Boxed narrows a model's columns to the window that Enumerate looks through. It reports false if one is semi-continuous.
func Boxed(model *milp.Model) bool {
	for j, column := range model.Columns {
		if column.Kind > milp.Integer {
			return false
		}
		model.Columns[j].Lower, model.Columns[j].Upper = max(column.Lower, -5), min(column.Upper, 5)
	}
	return true
}

// SlackBasis has all rows basic.
func SlackBasis(p *bounded.Problem) []lp.Status {
	return append(make([]lp.Status, p.N), slices.Repeat([]lp.Status{lp.Basic}, p.M)...)
}
