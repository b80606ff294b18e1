package host

// #include "binding/binding.h"
import "C"

import "github.com/highsvpc/highs-vpc/milp"

// LP is a view of a model and its solution in HiGHS's memory, valid until HiGHS next changes them. What does not exist is nil.
type LP struct {
	Maximize, Quadratic   bool
	Offset                float64
	Cost, Lower, Upper    []float64
	RowLower, RowUpper    []float64
	Start, Index          []int32 // The matrix is stored by columns.
	Value                 []float64
	Kinds                 []milp.Kind
	X, ReducedCosts       []float64
	Activities, Duals     []float64
	ColumnBasis, RowBasis []uint8
}

func lpAt(c *C.vpc_lp) LP {
	n, m, start := c.columns, c.rows, borrow[int32](c.start, c.columns+1)
	var entries C.int
	if start != nil {
		entries = C.int(start[n])
	}
	return LP{
		Maximize: c.maximize != 0, Quadratic: c.quadratic != 0, Offset: float64(c.offset), Kinds: borrow[milp.Kind](c.kind, n),
		Cost: borrow[float64](c.cost, n), Lower: borrow[float64](c.column_lower, n), Upper: borrow[float64](c.column_upper, n),
		RowLower: borrow[float64](c.row_lower, m), RowUpper: borrow[float64](c.row_upper, m),
		Start: start, Index: borrow[int32](c.index, entries), Value: borrow[float64](c.value, entries),
		X: borrow[float64](c.column_value, n), ReducedCosts: borrow[float64](c.column_dual, n),
		Activities: borrow[float64](c.row_value, m), Duals: borrow[float64](c.row_dual, m),
		ColumnBasis: borrow[uint8](c.column_status, n), RowBasis: borrow[uint8](c.row_status, m),
	}
}

// Columns returns their number.
func (lp *LP) Columns() int { return len(lp.Cost) }

// Rows returns their number.
func (lp *LP) Rows() int { return len(lp.RowLower) }

// Column returns one, without its name.
func (lp *LP) Column(j int) milp.Column {
	column := milp.Column{Cost: lp.Cost[j], Lower: lp.Lower[j], Upper: lp.Upper[j]}
	// HiGHS's further kind, the implied integer, need not be an integer in every solution.
	if lp.Kinds != nil && lp.Kinds[j] <= milp.SemiInteger {
		column.Kind = lp.Kinds[j]
	}
	return column
}

// Model returns a copy, without names.
func (lp *LP) Model() *milp.Model {
	model := &milp.Model{Maximize: lp.Maximize, Offset: lp.Offset}
	model.Columns, model.Rows = make([]milp.Column, lp.Columns()), make([]milp.Row, lp.Rows())
	lengths := make([]int, lp.Rows())
	for _, i := range lp.Index {
		lengths[i]++
	}
	indices, values := make([]int, len(lp.Index)), make([]float64, len(lp.Index))
	for i, length := range lengths {
		model.Rows[i] = milp.Row{Lower: lp.RowLower[i], Upper: lp.RowUpper[i], Index: indices[:0:length], Value: values[:0:length]}
		indices, values = indices[length:], values[length:]
	}
	for j := range model.Columns {
		model.Columns[j] = lp.Column(j)
		for k := lp.Start[j]; k < lp.Start[j+1]; k++ {
			row := &model.Rows[lp.Index[k]]
			row.Index, row.Value = append(row.Index, j), append(row.Value, lp.Value[k])
		}
	}
	return model
}

// overwrite takes the bounds, sides and entries of a changed copy.
func (lp *LP) overwrite(model *milp.Model) {
	for j, column := range model.Columns {
		lp.Lower[j], lp.Upper[j] = column.Lower, column.Upper
	}
	for i, row := range model.Rows {
		lp.RowLower[i], lp.RowUpper[i] = row.Lower, row.Upper
	}
	next := make([]int, lp.Rows()) // A row's entries are in the order of the columns.
	for k, i := range lp.Index {
		lp.Value[k] = model.Rows[i].Value[next[i]]
		next[i]++
	}
}
