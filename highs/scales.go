package highs

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
)

// scales is the map between HiGHS's LP and the user's model. Even with presolve
// off, HiGHS scales continuous columns and their rows by powers of two, and
// negates some of those rows. A value in the model is HiGHS's times the factor.
// What has no factor, such as a cut's row, is the same in both.
type scales struct{ columns, rows []float64 }

func (s *scales) column(j int) float64 {
	if j < len(s.columns) {
		return s.columns[j]
	}
	return 1
}

func (s *scales) model(lp *milp.Model) *milp.Model {
	if s.columns == nil {
		return lp
	}
	for j, factor := range s.columns {
		column := &lp.Columns[j]
		column.Cost, column.Lower, column.Upper = column.Cost/factor, column.Lower*factor, column.Upper*factor
	}
	for i := range lp.Rows {
		row, factor := &lp.Rows[i], 1.0
		if i < len(s.rows) {
			factor = s.rows[i]
		}
		row.Lower, row.Upper = row.Lower*factor, row.Upper*factor
		if factor < 0 {
			row.Lower, row.Upper = row.Upper, row.Lower
		}
		for k, j := range row.Index {
			row.Value[k] *= factor / s.columns[j]
		}
	}
	return lp
}

func (s *scales) solution(x Solution) Solution {
	return Solution{Columns: multiply(x.Columns, s.columns), Rows: multiply(x.Rows, s.rows),
		ColumnDuals: divide(x.ColumnDuals, s.columns), RowDuals: divide(x.RowDuals, s.rows)}
}

func (s *scales) basis(basis Basis) Basis {
	for i, factor := range s.rows {
		if status := basis.Rows[i]; factor < 0 && (status == AtLower || status == AtUpper) {
			basis.Rows[i] = AtLower + AtUpper - status
		}
	}
	return basis
}

// point converts a point of the model into one of HiGHS's LP.
func (s *scales) point(x []float64, lp *host.LP) []float64 {
	x = divide(slices.Clone(x), s.columns)
	if s.columns == nil {
		return x
	}
	return withSwitches(x, lp, len(s.rows))
}

// withSwitches appends the values of the integers that HiGHS has added. Among the first rows, each has one
// of the form x ≤ M·z with a semi-continuous column x.
func withSwitches(x []float64, lp *host.LP, rows int) []float64 {
	given := len(x)
	if given >= lp.Columns() {
		return x
	}
	x = append(x, make([]float64, lp.Columns()-given)...)
	model, linked := lp.Model(), 0
	for _, row := range model.Rows[:rows] {
		if len(row.Index) == 2 && row.Index[0] < given && row.Index[1] >= given && row.Upper == 0 {
			z := row.Index[1]
			x[z] = min(math.Ceil(math.Abs(x[row.Index[0]]/row.Value[1])), model.Columns[z].Upper)
			linked++
		}
	}
	return x[:given+linked]
}

func multiply(values, factors []float64) []float64 {
	for k := range min(len(values), len(factors)) {
		values[k] *= factors[k]
	}
	return values
}

func divide(values, factors []float64) []float64 {
	for k := range min(len(values), len(factors)) {
		values[k] /= factors[k]
	}
	return values
}
