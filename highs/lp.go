package highs

// #include "shim.h"
import "C"

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"unsafe"

	"github.com/highsvpc/highs-vpc/milp"
)

// BasisStatus says where a column, or a row's activity, sits in a basis.
type BasisStatus uint8

// The values are HiGHS's.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
	AtZero // Nonbasic and without bounds.
)

// Basis holds a status for each column and each row.
type Basis struct{ Columns, Rows []BasisStatus }

// Solution holds a point and its duals. What a solve did not produce is nil.
type Solution struct {
	Columns, Rows         []float64 // Values and row activities.
	ColumnDuals, RowDuals []float64
}

// SolveLP solves the LP relaxation on one thread, from the last basis if
// there is one. If ctx ends first, it returns ctx's error.
func (s *Solver) SolveLP(ctx context.Context) (Result, error) {
	return s.solve(ctx, "solve the LP", func(outcome *C.vpc_outcome) C.int { return C.vpc_solve_lp(s.c, outcome) })
}

// SetColumnBounds changes a column's bounds and keeps the basis.
func (s *Solver) SetColumnBounds(column int, lower, upper float64) error {
	changed := milp.Model{Columns: []milp.Column{{Lower: lower, Upper: upper}}}
	if err := changed.Validate(); err != nil {
		return err
	}
	return s.call("set bounds", func() C.int {
		return C.vpc_set_column_bounds(s.c, C.int(column), C.double(lower), C.double(upper))
	})
}

// Solution returns a copy of the last solve's solution.
func (s *Solver) Solution() (Solution, error) {
	defer runtime.KeepAlive(s)
	lp, err := s.view()
	return copySolution(lp), err
}

// Basis returns a copy of the current basis, which is empty if there is none.
func (s *Solver) Basis() (Basis, error) {
	defer runtime.KeepAlive(s)
	lp, err := s.view()
	return copyBasis(lp), err
}

// SetBasis sets the basis from which the next LP solve starts.
func (s *Solver) SetBasis(basis Basis) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	if len(basis.Columns) != int(lp.columns) || len(basis.Rows) != int(lp.rows) {
		return fmt.Errorf("%w: a basis of %d columns and %d rows for a model of %d and %d",
			milp.ErrInvalid, len(basis.Columns), len(basis.Rows), lp.columns, lp.rows)
	}
	return s.call("set the basis", func() C.int {
		return C.vpc_set_basis(s.c, (*C.uint8_t)(unsafe.SliceData(basis.Columns)), (*C.uint8_t)(unsafe.SliceData(basis.Rows)))
	})
}

// InverseRow returns a basic variable's row of the basis inverse: the multipliers
// w for which Σ w_i·(activity_i − row_i·x) is that variable's TableauRow.
func (s *Solver) InverseRow(variable int) ([]float64, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	n, inverse := int(lp.columns), make([]float64, lp.rows)
	if variable < 0 || variable >= n+len(inverse) {
		return nil, fmt.Errorf("%w: variable %d does not exist", milp.ErrInvalid, variable)
	}
	code := variable
	if variable >= n {
		code = n - 1 - variable
	}
	if err := s.call("read the tableau", func() C.int { return C.vpc_tableau_row(s.c, C.int(code), doubles(inverse)) }); err != nil {
		return nil, err
	}
	if variable < n { // HiGHS's own variable for a row is minus its activity.
		for i := range inverse {
			inverse[i] = 0 - inverse[i]
		}
	}
	return inverse, nil
}

// TableauRow returns the row of the simplex tableau for a basic variable. The
// variables z are the columns followed by the rows' activities. The result t
// has t·z = 0 at every point, with 1 for that variable and, up to rounding, 0
// for the other basic ones.
func (s *Solver) TableauRow(variable int) ([]float64, error) {
	inverse, err := s.InverseRow(variable)
	if err != nil {
		return nil, err
	}
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	defer runtime.KeepAlive(s)
	n := int(lp.columns)
	row := append(make([]float64, n, n+len(inverse)), inverse...)
	start := borrow[int32](lp.start, lp.columns+1)
	index, value := borrow[int32](lp.index, C.int(start[n])), borrow[float64](lp.value, C.int(start[n]))
	for j := range n {
		for k := start[j]; k < start[j+1]; k++ {
			row[j] -= inverse[index[k]] * value[k]
		}
	}
	pivot := row[variable]
	for j := range row {
		row[j] /= pivot
	}
	return row, nil
}

// FarkasRay returns, after an infeasible LP solve, multipliers w for the rows
// such that w·(Ax) can never reach, within the columns' bounds, the least
// value that the rows' bounds allow it.
func (s *Solver) FarkasRay() ([]float64, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	ray := make([]float64, lp.rows)
	if err := s.call("get a Farkas ray", func() C.int { return C.vpc_farkas_ray(s.c, doubles(ray)) }); err != nil {
		return nil, err
	}
	return ray, nil
}

func copySolution(lp *C.vpc_lp) Solution {
	return Solution{
		Columns:     slices.Clone(borrow[float64](lp.column_value, lp.columns)),
		Rows:        slices.Clone(borrow[float64](lp.row_value, lp.rows)),
		ColumnDuals: slices.Clone(borrow[float64](lp.column_dual, lp.columns)),
		RowDuals:    slices.Clone(borrow[float64](lp.row_dual, lp.rows)),
	}
}

func copyBasis(lp *C.vpc_lp) Basis {
	return Basis{
		Columns: slices.Clone(borrow[BasisStatus](lp.column_status, lp.columns)),
		Rows:    slices.Clone(borrow[BasisStatus](lp.row_status, lp.rows)),
	}
}
