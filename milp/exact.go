package milp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// ErrSemiContinuous marks a model that an ExactModel, and so a proof, cannot state.
var ErrSemiContinuous = errors.New("a proof has no way to state a semi-continuous or semi-integer column")

// ErrDisjunctive marks another such model.
var ErrDisjunctive = errors.New("a proof has no way to state an indicator constraint or a special ordered set")

// ExactModel is a Model in rational numbers, which is what a proof speaks of. Its numbers may
// be shared, and so must not be changed in place.
type ExactModel struct {
	Maximize bool
	Offset   *big.Rat
	Columns  []ExactColumn
	Rows     []ExactRow
}

// ExactColumn is a variable. An absent bound is nil.
type ExactColumn struct {
	Name               string
	Cost, Lower, Upper *big.Rat
	Integer            bool
}

// ExactRow is a constraint. An absent side is nil.
type ExactRow struct {
	Name         string
	Lower, Upper *big.Rat
	Index        []int
	Value        []*big.Rat
}

// Decimal returns the shortest decimal that rounds to a double, such as 1/10 for 0.1. It is nil for ±∞ and NaN.
func Decimal(value float64) *big.Rat {
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64))
	return decimal
}

// Exact returns the model in which each number is its Decimal. It fails with ErrInvalid, ErrSemiContinuous or ErrDisjunctive.
func (m *Model) Exact() (*ExactModel, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if m.HasDisjunctions() {
		return nil, ErrDisjunctive
	}
	known := make(map[float64]*big.Rat)
	decimal := func(value float64) *big.Rat {
		if _, seen := known[value]; !seen {
			known[value] = Decimal(value)
		}
		return known[value]
	}
	exact := &ExactModel{Maximize: m.Maximize, Offset: decimal(m.Offset)}
	for j, c := range m.Columns {
		if c.Kind > Integer {
			return nil, fmt.Errorf("column %d %q: %w", j, c.Name, ErrSemiContinuous)
		}
		column := ExactColumn{c.Name, decimal(c.Cost), decimal(c.Lower), decimal(c.Upper), c.IsInteger()}
		exact.Columns = append(exact.Columns, column)
	}
	for _, r := range m.Rows {
		row := ExactRow{r.Name, decimal(r.Lower), decimal(r.Upper), r.Index, make([]*big.Rat, len(r.Value))}
		for k, value := range r.Value {
			row.Value[k] = decimal(value)
		}
		exact.Rows = append(exact.Rows, row)
	}
	return exact, nil
}

// Rounded returns the model in the nearest doubles. It fails with ErrInvalid, as Validate does.
func (m *ExactModel) Rounded() (*Model, error) {
	known := make(map[*big.Rat]float64)
	double := func(value *big.Rat, absent float64) float64 {
		if value == nil {
			return absent
		}
		if _, seen := known[value]; !seen {
			known[value], _ = value.Float64()
		}
		return known[value]
	}
	inf, missing := math.Inf(1), math.NaN()
	model := &Model{Maximize: m.Maximize, Offset: double(m.Offset, 0)}
	for _, c := range m.Columns {
		column := Column{c.Name, double(c.Cost, missing), double(c.Lower, -inf), double(c.Upper, inf), Continuous}
		if c.Integer {
			column.Kind = Integer
		}
		model.Columns = append(model.Columns, column)
	}
	for _, r := range m.Rows {
		row := Row{r.Name, double(r.Lower, -inf), double(r.Upper, inf), r.Index, make([]float64, len(r.Value))}
		for k, value := range r.Value {
			row.Value[k] = double(value, missing)
		}
		model.Rows = append(model.Rows, row)
	}
	return model, model.Validate()
}
