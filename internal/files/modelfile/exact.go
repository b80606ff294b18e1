package modelfile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/highsvpc/highs-vpc/milp"
)

// number is a double and, in an exact reading, the decimal that it was rounded from.
type number struct {
	value float64
	exact *big.Rat // Or nil, for the value's shortest decimal.
}

// decimal is nil for ±∞.
func (n number) decimal() *big.Rat {
	if n.exact == nil {
		return milp.Decimal(n.value)
	}
	return n.exact
}

func (n number) times(sign float64) number {
	if n.exact != nil && sign < 0 {
		n.exact = new(big.Rat).Neg(n.exact)
	}
	return number{sign * n.value, n.exact}
}

// plus adds the decimals, if either has one.
func (n number) plus(other number) number {
	sum := number{value: n.value + other.value}
	if cmp.Or(n.exact, other.exact) != nil && math.Abs(sum.value) < inf {
		sum.exact = new(big.Rat).Add(n.decimal(), other.decimal())
	}
	return sum
}

// numberOf pairs a value with its text.
func (s source) numberOf(value float64, text string, line int) (number, error) {
	if s.decimals == nil || math.IsInf(value, 0) {
		return number{value: value}, nil
	}
	if s.decimals[text] == nil {
		exact, ok := new(big.Rat).SetString(text)
		if !ok || value == 0 && exact.Sign() != 0 {
			return number{}, faultAt(line, "%s is too small for a double, and is not 0", quote(text))
		}
		s.decimals[text] = exact
	}
	return number{value, s.decimals[text]}, nil
}

// ReadExact returns the model of a file that [Prepare] accepts, with each number as it is written. Bounds and sides
// from 10²⁰ on are absent, as in HiGHS. Every error is an [*Error].
func ReadExact(ctx context.Context, path string) (*milp.ExactModel, []*Error, error) {
	m, err := readUnlessEnded(path, HiGHS{}, source{ctx: ctx, decimals: make(map[string]*big.Rat)})
	if err != nil {
		return nil, nil, err
	}
	exact, err := m.exactly()
	if err != nil {
		return nil, nil, inFile(path, err)
	}
	return exact, m.warnings, nil
}

func (m *model) exactly() (*milp.ExactModel, error) {
	for _, value := range m.hessian {
		if value != 0 {
			return nil, faultAt(0, "its objective is quadratic, and a proof has only linear steps")
		}
	}
	if m.disjunctions().HasDisjunctions() {
		return nil, milp.ErrDisjunctive
	}
	exact := &milp.ExactModel{Maximize: m.maximize, Offset: new(big.Rat)}
	places := make([]int, len(m.rows))
	for i, r := range m.rows {
		places[i] = len(exact.Rows)
		if i == m.objective {
			if exact.Offset = r.side.times(-1).decimal(); exact.Offset == nil {
				return nil, faultAt(0, "the objective's constant is infinite")
			}
		} else if r.kind != 'N' {
			lower, upper := r.sides()
			if lower.value >= infiniteBound || upper.value <= -infiniteBound {
				return nil, faultAt(0, "row %s has a lower side of +inf, or an upper side of -inf", quote(r.name))
			}
			exact.Rows = append(exact.Rows, milp.ExactRow{Name: r.name, Lower: asBound(lower), Upper: asBound(upper)})
		}
	}
	for j, c := range m.columns {
		if c.semi {
			return nil, fmt.Errorf("column %s: %w", quote(c.name), milp.ErrSemiContinuous)
		}
		if c.lower.value >= infiniteBound || c.upper.value <= -infiniteBound {
			return nil, faultAt(c.declaredAt, "column %s has a lower bound of +inf, or an upper one of -inf", quote(c.name))
		}
		column := milp.ExactColumn{Name: c.name, Cost: new(big.Rat), Integer: c.integer}
		column.Lower, column.Upper = asBound(c.lower), asBound(c.upper)
		for k, e := range c.entries {
			switch value := c.entry(k).decimal(); {
			case value == nil:
				return nil, faultAt(c.line, "column %s has an infinite coefficient", quote(c.name))
			case value.Sign() == 0:
			case e.row == m.objective:
				column.Cost = value
			case m.rows[e.row].kind != 'N':
				row := &exact.Rows[places[e.row]]
				row.Index, row.Value = append(row.Index, j), append(row.Value, value)
			}
		}
		exact.Columns = append(exact.Columns, column)
	}
	return exact, nil
}

func asBound(n number) *big.Rat {
	if !(math.Abs(n.value) < infiniteBound) {
		return nil
	}
	return n.decimal()
}

// sides applies the rules of RANGES.
func (r row) sides() (lower, upper number) {
	lower, upper = r.side, r.side
	width := number{value: inf}
	if r.hasWidth {
		width = r.width.times(math.Copysign(1, r.width.value))
	}
	switch {
	case r.hasLower:
		lower = r.lower
	case r.kind == 'L', r.kind == 'E' && r.width.value < 0:
		lower = r.side.plus(width.times(-1))
	case r.kind == 'G', r.kind == 'E' && r.width.value > 0:
		upper = r.side.plus(width)
	}
	return lower, upper
}
