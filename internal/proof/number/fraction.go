package number

import (
	"math"
	"math/big"
)

// Fraction has a positive denominator, and need not be in lowest terms.
type Fraction struct{ Num, Den Int }

// Whole returns an integer as a fraction.
func Whole(a Int) Fraction { return Fraction{a, One} }

// FromRat keeps the number, which must not change.
func FromRat(value *big.Rat) Fraction { return Fraction{FromBig(value.Num()), FromBig(value.Denom())} }

// Near returns a short decimal from one finite double to a greater.
func Near(low, high float64) Fraction {
	return Shortest(FromRat(new(big.Rat).SetFloat64(low)), FromRat(new(big.Rat).SetFloat64(high)))
}

// Rat returns a new number.
func (f Fraction) Rat() *big.Rat { return new(big.Rat).SetFrac(f.Num.Big(), f.Den.Big()) }

// Float is about the value.
func (f Fraction) Float() float64 {
	if num, den := f.Num.Float(), f.Den.Float(); !math.IsInf(num, 0) && !math.IsInf(den, 0) {
		return num / den
	}
	value, _ := f.Rat().Float64()
	return value
}

// Neg returns −f.
func (f Fraction) Neg() Fraction { return Fraction{f.Num.Neg(), f.Den} }

// Times returns f·a.
func (f Fraction) Times(a Int) Fraction { return Fraction{f.Num.Mul(a), f.Den} }

// Over returns f/a, for a positive a.
func (f Fraction) Over(a Int) Fraction { return Fraction{f.Num, f.Den.Mul(a)} }

// Add returns f + g.
func (f Fraction) Add(g Fraction) Fraction {
	if f.Den == g.Den {
		return Fraction{f.Num.Add(g.Num), f.Den}
	}
	common := LCM(f.Den, g.Den)
	return Fraction{f.Num.Mul(common.Quo(f.Den)).Add(g.Num.Mul(common.Quo(g.Den))), common}
}

// Cmp returns the sign of f − g.
func (f Fraction) Cmp(g Fraction) int {
	if f.Den == g.Den {
		return f.Num.Cmp(g.Num)
	}
	return f.Num.Mul(g.Den).Cmp(g.Num.Mul(f.Den))
}

// Ceil returns the least integer that is at least f.
func (f Fraction) Ceil() Int {
	quotient := f.Num.Quo(f.Den)
	if quotient.Mul(f.Den).Cmp(f.Num) < 0 {
		return quotient.Add(One)
	}
	return quotient
}

// Reduced returns it in lowest terms.
func (f Fraction) Reduced() Fraction {
	if f.Den == One {
		return f
	}
	if common := GCD(f.Num, f.Den); common != One {
		return Fraction{f.Num.Quo(common), f.Den.Quo(common)}
	}
	return f
}

// Append writes it in lowest terms, as p or p/q.
func (f Fraction) Append(text []byte) []byte {
	f = f.Reduced()
	if f.Den == One {
		return f.Num.Append(text)
	}
	return f.Den.Append(append(f.Num.Append(text), '/'))
}

// Shortest returns a decimal from low to high, which are in that order, with as few places as can be. It is
// high itself if there is none with a few hundred.
func Shortest(low, high Fraction) Fraction {
	const mostPlaces = 340
	for places := 0; places <= mostPlaces && low.Cmp(high) < 0; places++ {
		unit := PowerOfTen(places)
		if decimal := (Fraction{high.Neg().Times(unit).Ceil().Neg(), unit}); decimal.Cmp(low) >= 0 {
			return decimal
		}
	}
	return high
}
