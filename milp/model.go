// Package milp holds a mixed-integer linear program and a cut as plain data.
package milp

import (
	"errors"
	"fmt"
	"math"
)

// ErrInvalid marks a model or a cut whose data make no sense.
var ErrInvalid = errors.New("invalid data")

// Kind says which values a column may take between its bounds.
type Kind uint8

// A semi-continuous or semi-integer column may also be zero.
const (
	Continuous Kind = iota
	Integer
	SemiContinuous
	SemiInteger
)

// Column is a variable. An absent bound is math.Inf.
type Column struct {
	Name         string
	Cost         float64
	Lower, Upper float64
	Kind         Kind
}

// IsInteger reports whether every value of the column is an integer.
func (c Column) IsInteger() bool { return c.Kind == Integer || c.Kind == SemiInteger }

// Range returns the least interval that holds every value of the column.
func (c Column) Range() (lower, upper float64) {
	if c.Kind == SemiContinuous || c.Kind == SemiInteger {
		return min(c.Lower, 0), max(c.Upper, 0)
	}
	return c.Lower, c.Upper
}

// Row is the constraint Lower ≤ Σ Value[k]·x[Index[k]] ≤ Upper.
type Row struct {
	Name         string
	Lower, Upper float64
	Index        []int
	Value        []float64
}

// Model asks for the least, or the greatest, Offset + Σ Cost·x that its rows,
// columns and disjunctions allow.
type Model struct {
	Name     string
	Maximize bool
	Offset   float64
	Columns  []Column
	Rows     []Row
	Disjunctions
}

// Validate returns an error that wraps ErrInvalid and names the first column,
// row or disjunction with a NaN, an infinite coefficient, or a bad or repeated index.
func (m *Model) Validate() error {
	if !isFinite(m.Offset) {
		return fmt.Errorf("%w: the objective offset is %v", ErrInvalid, m.Offset)
	}
	for j, column := range m.Columns {
		if !isFinite(column.Cost) || !areBounds(column.Lower, column.Upper) || column.Kind > SemiInteger {
			return fmt.Errorf("%w: column %d %q has cost %v, bounds [%v, %v] and kind %d",
				ErrInvalid, j, column.Name, column.Cost, column.Lower, column.Upper, column.Kind)
		}
	}
	seen := make([]bool, len(m.Columns))
	for i, row := range m.Rows {
		if !areBounds(row.Lower, row.Upper) {
			return fmt.Errorf("%w: row %d %q has bounds [%v, %v]", ErrInvalid, i, row.Name, row.Lower, row.Upper)
		}
		if err := validateEntries(row.Index, row.Value, seen); err != nil {
			return fmt.Errorf("row %d %q: %w", i, row.Name, err)
		}
	}
	return m.CheckDisjunctions(len(m.Columns), func(j int) Column { return m.Columns[j] })
}

// validateEntries leaves seen all false when it succeeds.
func validateEntries(index []int, value []float64, seen []bool) error {
	if len(index) != len(value) {
		return fmt.Errorf("%w: %d indices and %d values", ErrInvalid, len(index), len(value))
	}
	for k, j := range index {
		switch {
		case j < 0 || j >= len(seen):
			return fmt.Errorf("%w: column %d is out of range, as the model has %d columns", ErrInvalid, j, len(seen))
		case seen[j]:
			return fmt.Errorf("%w: column %d appears twice", ErrInvalid, j)
		case !isFinite(value[k]):
			return fmt.Errorf("%w: column %d has coefficient %v", ErrInvalid, j, value[k])
		}
		seen[j] = true
	}
	for _, j := range index {
		seen[j] = false
	}
	return nil
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func areBounds(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }
