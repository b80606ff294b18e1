package rational

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// equation states one variable by the nonbasic ones, in integers: divisor·z = Σ factor·z_variable.
type equation struct {
	variable int
	divisor  *big.Int // Positive.
	terms    []term   // In the order of their variables. No factor is 0, and none is ever changed.
	sum      *big.Float
}

type term struct {
	variable int
	factor   *big.Int
}

// dyadic returns a number whose sums and products are never rounded.
func dyadic() *big.Float { return new(big.Float).SetPrec(big.MaxPrec) }

func product(factor *big.Int, value float64) *big.Float {
	result := dyadic().SetInt(factor)
	return result.Mul(result, big.NewFloat(value))
}

// quotient rounds a/b to a double, in the given mode.
func quotient(a *big.Float, b *big.Int, mode big.RoundingMode) float64 {
	value, _ := new(big.Float).SetPrec(53).SetMode(mode).Quo(a, dyadic().SetInt(b)).Float64()
	return value
}

// newEquation multiplies z_variable = line·z by the power of two that makes its doubles integers.
func newEquation(variable int, line sparse.Vector) *equation {
	shift := 0
	for _, a := range line.Value {
		_, exponent := math.Frexp(a)
		shift = max(shift, int(big.NewFloat(a).MinPrec())-exponent)
	}
	e := &equation{variable: variable, divisor: new(big.Int).Lsh(big.NewInt(1), uint(shift))}
	for k, a := range line.Value {
		if factor, _ := new(big.Float).SetMantExp(big.NewFloat(a), shift).Int(nil); a != 0 {
			e.terms = append(e.terms, term{int(line.Index[k]), factor})
		}
	}
	slices.SortFunc(e.terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	return e
}

// factorOf returns nil for a variable that the equation lacks.
func (e *equation) factorOf(variable int) *big.Int {
	k, found := slices.BinarySearchFunc(e.terms, variable, func(t term, j int) int { return cmp.Compare(t.variable, j) })
	if !found {
		return nil
	}
	return e.terms[k].factor
}

// solveFor makes the equation state one of its nonbasic variables instead.
func (e *equation) solveFor(variable int) {
	pivot := e.factorOf(variable)
	terms := make([]term, 0, len(e.terms))
	for _, t := range e.terms {
		if t.variable != variable {
			terms = append(terms, term{t.variable, signed(t.factor, -pivot.Sign())})
		}
	}
	at, _ := slices.BinarySearchFunc(terms, e.variable, func(t term, j int) int { return cmp.Compare(t.variable, j) })
	terms = slices.Insert(terms, at, term{e.variable, signed(e.divisor, pivot.Sign())})
	*e = equation{variable: variable, divisor: signed(pivot, pivot.Sign()), terms: terms}
}

func signed(value *big.Int, sign int) *big.Int {
	if sign < 0 {
		return new(big.Int).Neg(value)
	}
	return value
}

// substitute replaces the variable that another equation states, and reports whether it had that.
func (e *equation) substitute(by *equation) bool {
	factor := e.factorOf(by.variable)
	if factor == nil {
		return false
	}
	common := new(big.Int).GCD(nil, nil, factor, by.divisor)
	ownScale, otherScale := new(big.Int).Quo(by.divisor, common), new(big.Int).Quo(factor, common)
	terms := make([]term, 0, len(e.terms)+len(by.terms))
	var scratch big.Int
	for own, other := e.terms, by.terms; len(own)+len(other) > 0; {
		next := term{math.MaxInt, new(big.Int)}
		if len(other) > 0 {
			next.variable = other[0].variable
		}
		if len(own) > 0 && own[0].variable <= next.variable {
			next.variable = own[0].variable
			next.factor.Mul(own[0].factor, ownScale)
			own = own[1:]
		}
		if len(other) > 0 && other[0].variable == next.variable {
			next.factor.Add(next.factor, scratch.Mul(other[0].factor, otherScale))
			other = other[1:]
		}
		if next.variable != by.variable && next.factor.Sign() != 0 {
			terms = append(terms, next)
		}
	}
	*e = equation{variable: e.variable, divisor: ownScale.Mul(ownScale, e.divisor), terms: terms}
	e.reduce()
	return true
}

// reduce divides a new equation by the common divisor of its numbers.
func (e *equation) reduce() {
	common := new(big.Int).Set(e.divisor)
	for _, t := range e.terms {
		if common.BitLen() == 1 {
			return
		}
		common.GCD(nil, nil, common, t.factor)
	}
	for _, t := range e.terms {
		t.factor.Quo(t.factor, common)
	}
	e.divisor.Quo(e.divisor, common)
}

// work is about the nanoseconds of one pass over the equation.
func (e *equation) work() int64 {
	words := int64(1 + len(e.divisor.Bits()))
	return int64(1+len(e.terms)) * (150 + 40*words + 4*words*words)
}
