package viprcheck

import (
	"fmt"
	"math/big"
	"slices"
)

// The senses of a constraint.
const atMost, equal, atLeast = -1, 0, 1

var one = big.NewInt(1)

// form is Σ values[k]·x[columns[k]] / denominator. Its columns increase, no value is 0, and it never changes.
type form struct {
	columns     []int
	values      []*big.Int
	denominator *big.Int
}

// constraint compares a form with side/sideDenominator. It holds at each feasible point that meets its assumptions.
type constraint struct {
	*form
	sense                 int
	side, sideDenominator *big.Int
	assumptions           []int // The numbers of those lines, in increasing order.
	lastUse               int
}

func (f *form) compared(sense int, side, denominator *big.Int) *constraint {
	return &constraint{form: f, sense: sense, side: side, sideDenominator: denominator}
}

type entry struct {
	column                 int
	numerator, denominator *big.Int
}

// newForm puts entries over their least common denominator.
func newForm(entries []entry) (*form, error) {
	slices.SortFunc(entries, func(a, b entry) int { return a.column - b.column })
	f := &form{denominator: big.NewInt(1)}
	var a arithmetic
	for k, e := range entries {
		if k > 0 && e.column == entries[k-1].column {
			return f, fmt.Errorf("variable %d is given twice", e.column)
		}
		a.extend(f.denominator, e.denominator)
	}
	for _, e := range entries {
		if e.numerator.Sign() != 0 {
			value := new(big.Int).Quo(f.denominator, e.denominator)
			f.columns, f.values = append(f.columns, e.column), append(f.values, value.Mul(value, e.numerator))
		}
	}
	return f, nil
}

// arithmetic holds numbers for passing use.
type arithmetic struct{ left, right big.Int }

// extend makes a positive number its least common multiple with another.
func (a *arithmetic) extend(multiple, other *big.Int) {
	a.left.QuoRem(multiple, other, &a.right)
	if a.right.Sign() != 0 {
		a.left.GCD(nil, nil, multiple, other)
		multiple.Mul(multiple, a.right.Quo(other, &a.left))
	}
}

// compare orders p/q and r/s, whose denominators are positive.
func (a *arithmetic) compare(p, q, r, s *big.Int) int { return a.left.Mul(p, s).Cmp(a.right.Mul(r, q)) }

func (a *arithmetic) areSame(f, g *form) bool {
	return f == g || slices.Equal(f.columns, g.columns) && slices.EqualFunc(f.values, g.values, func(p, r *big.Int) bool {
		return a.compare(p, f.denominator, r, g.denominator) == 0
	})
}

// isAbsurd reports whether it is like 0 ≥ 1.
func (c *constraint) isAbsurd() bool {
	return len(c.columns) == 0 && c.side.Sign() != 0 && c.side.Sign() != -c.sense
}

// dominates reports whether the first is absurd, or is the second with a side that is at least as tight.
func (a *arithmetic) dominates(first, second *constraint) bool {
	if first.isAbsurd() {
		return true
	}
	order := a.compare(first.side, first.sideDenominator, second.side, second.sideDenominator)
	return (first.sense == second.sense || first.sense == equal) && (order == 0 || order == second.sense) &&
		a.areSame(first.form, second.form)
}
