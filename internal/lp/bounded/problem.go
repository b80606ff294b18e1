// Package bounded states a MILP in the variables z = (x, Ax): the n columns,
// followed by the activities of the m rows. Every constraint is then a bound on
// one variable, which covers upper bounds, ranges and equalities alike.
package bounded

import (
	"math"
	"slices"
	"sync"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// Box holds bounds on z.
type Box struct{ Lower, Upper []float64 }

// Clone returns a copy.
func (b Box) Clone() Box { return Box{slices.Clone(b.Lower), slices.Clone(b.Upper)} }

// IsFixed reports whether z_j has one value.
func (b Box) IsFixed(j int) bool { return b.Lower[j] == b.Upper[j] }

// Least returns the least value of factor·z_j, which may be −∞.
func (b Box) Least(j int, factor float64) float64 {
	switch {
	case factor > 0:
		return factor * b.Lower[j]
	case factor < 0:
		return factor * b.Upper[j]
	}
	return 0
}

// Problem asks for the least Cost·x with z in the Box and the marked variables
// integer. It does not change once built.
type Problem struct {
	N, M     int
	Rows     []sparse.Vector
	Columns  func() []sparse.Vector // They are made at the first call.
	Nonzeros int
	Cost     []float64
	Box
	// Integer marks the integer columns, and the rows that have integer
	// coefficients on such columns alone.
	Integer []bool
	// Units, if given, are powers of two up to 1, by column. An LP measures an integer column in its unit, so
	// that it sees the small fraction which switches a big M.
	Units []float64
}

// Unit returns that of a variable.
func (p *Problem) Unit(j int) float64 {
	if j < len(p.Units) {
		return p.Units[j]
	}
	return 1
}

// FromModel converts a valid model. It negates the costs of a maximisation,
// and drops the offset.
func FromModel(model *milp.Model) *Problem {
	n := len(model.Columns)
	p := &Problem{N: n, Cost: make([]float64, n), Integer: make([]bool, n), Box: Box{make([]float64, n), make([]float64, n)}}
	for j, column := range model.Columns {
		p.Cost[j], p.Integer[j] = column.Cost, column.IsInteger()
		p.Lower[j], p.Upper[j] = column.Range()
		if model.Maximize {
			p.Cost[j] = -column.Cost
		}
	}
	return p.WithRows(model.Rows...)
}

// WithRows returns p with further rows.
func (p *Problem) WithRows(rows ...milp.Row) *Problem {
	q := *p
	q.M += len(rows)
	q.Rows, q.Integer = withRoom(p.Rows, len(rows)), withRoom(p.Integer, len(rows))
	q.Lower, q.Upper = withRoom(p.Lower, len(rows)), withRoom(p.Upper, len(rows))
	for _, row := range rows {
		line, integer := sparse.Vector{Index: make([]int32, len(row.Index)), Value: row.Value}, true
		for k, j := range row.Index {
			line.Index[k] = int32(j)
			integer = integer && p.Integer[j] && row.Value[k] == math.Trunc(row.Value[k])
		}
		q.Rows, q.Integer = append(q.Rows, line), append(q.Integer, integer)
		q.Lower, q.Upper = append(q.Lower, row.Lower), append(q.Upper, row.Upper)
		q.Nonzeros += len(row.Index)
	}
	all, n := q.Rows, q.N
	q.Columns = sync.OnceValue(func() []sparse.Vector { return sparse.Transpose(all, n) })
	return &q
}

// withRoom returns a list to which so many can be appended without a change to the given one.
func withRoom[T any](list []T, more int) []T { return slices.Grow(slices.Clip(list), more) }

// Pass returns the work of going once over the problem.
func (p *Problem) Pass() float64 { return float64(p.Nonzeros + 2*(p.N+p.M)) }

// Effort is the measure by which a larger problem gets more work. It grows with the
// root of a Pass and then more slowly still, because rounds must stay quick.
func (p *Problem) Effort() float64 {
	const knee = 2e4
	return math.Sqrt(min(p.Pass(), math.Sqrt(knee*p.Pass())))
}

// ObjectiveRow returns the row Cost·x ≤ cutoff.
func (p *Problem) ObjectiveRow(cutoff float64) milp.Row {
	row := milp.Row{Lower: math.Inf(-1), Upper: cutoff}
	for j, cost := range p.Cost {
		if cost != 0 {
			row.Index, row.Value = append(row.Index, j), append(row.Value, cost)
		}
	}
	return row
}

// AddVariable adds factor·z_j, as a function of x, to the coefficients dense.
func (p *Problem) AddVariable(dense []float64, j int, factor float64) {
	if j < p.N {
		dense[j] += factor
	} else {
		p.Rows[j-p.N].AddTo(dense, factor)
	}
}

// Model returns the problem, within box, as plain data that shares its values.
func (p *Problem) Model(box Box) *milp.Model {
	model := &milp.Model{Columns: make([]milp.Column, p.N), Rows: make([]milp.Row, p.M)}
	for j := range model.Columns {
		model.Columns[j] = milp.Column{Cost: p.Cost[j], Lower: box.Lower[j], Upper: box.Upper[j]}
		if p.Integer[j] {
			model.Columns[j].Kind = milp.Integer
		}
	}
	for i, line := range p.Rows {
		model.Rows[i] = milp.Row{Lower: box.Lower[p.N+i], Upper: box.Upper[p.N+i], Index: make([]int, len(line.Index)), Value: line.Value}
		for k, j := range line.Index {
			model.Rows[i].Index[k] = int(j)
		}
	}
	return model
}
