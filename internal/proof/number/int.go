// Package number has the integers and fractions in which proofs are made. They have any size, and
// take no memory of their own while they fit a machine word, as nearly all do.
package number

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Int never changes. Its zero value is 0.
type Int struct {
	small int64    // Never math.MinInt64, so that it can be negated.
	wide  *big.Int // Set only if the value does not fit small.
}

// One is 1.
var One = Int{small: 1}

// FromBig keeps the number, which must not change.
func FromBig(value *big.Int) Int {
	if value.BitLen() < 64 {
		return Int{small: value.Int64()}
	}
	return Int{wide: value}
}

// Nearest returns the integer nearest to a finite double.
func Nearest(value float64) Int {
	if math.Abs(value) < 0x1p62 {
		return Int{small: int64(math.RoundToEven(value))}
	}
	wide, _ := big.NewFloat(value).Int(nil)
	return FromBig(wide)
}

// PowerOfTen takes an exponent that is not negative.
func PowerOfTen(exponent int) Int {
	if exponent <= 18 {
		return Int{small: int64(math.Pow10(exponent))}
	}
	return Int{wide: new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)}
}

// Big returns a number that must not be changed.
func (a Int) Big() *big.Int {
	if a.wide != nil {
		return a.wide
	}
	return big.NewInt(a.small)
}

// Float is about the value, and may be infinite.
func (a Int) Float() float64 {
	if a.wide != nil {
		value, _ := a.wide.Float64()
		return value
	}
	return float64(a.small)
}

// Sign returns −1, 0 or 1.
func (a Int) Sign() int {
	if a.wide != nil {
		return a.wide.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// Neg returns −a.
func (a Int) Neg() Int {
	if a.wide != nil {
		return Int{wide: new(big.Int).Neg(a.wide)}
	}
	return Int{small: -a.small}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	if a.wide == nil && b.wide == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

func sum(a, b int64) (total int64, fits bool) {
	total = a + b
	return total, (a^total)&(b^total) >= 0 && total != math.MinInt64
}

func product(a, b int64) (result int64, fits bool) {
	// The float is within a millionth of the truth, and so shows whether the word can hold it.
	return a * b, math.Abs(float64(a)*float64(b)) < 0x1.fp62
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if total, fits := sum(a.small, b.small); fits && a.wide == nil && b.wide == nil {
		return Int{small: total}
	}
	return FromBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	if result, fits := product(a.small, b.small); fits && a.wide == nil && b.wide == nil {
		return Int{small: result}
	}
	return FromBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// Quo returns a/b, rounded towards 0.
func (a Int) Quo(b Int) Int {
	if a.wide == nil && b.wide == nil {
		return Int{small: a.small / b.small}
	}
	return FromBig(new(big.Int).Quo(a.Big(), b.Big()))
}

// GCD returns the greatest common divisor, which is 0 only if both are.
func GCD(a, b Int) Int {
	if a.wide != nil || b.wide != nil {
		return FromBig(new(big.Int).GCD(nil, nil, a.Big(), b.Big()))
	}
	u, v := uint64(max(a.small, -a.small)), uint64(max(b.small, -b.small))
	if u == 0 || v == 0 {
		return Int{small: int64(u | v)}
	}
	twos := bits.TrailingZeros64(u | v)
	u, v = u>>bits.TrailingZeros64(u), v>>bits.TrailingZeros64(v)
	for u != v && min(u, v) > 1 {
		u, v = min(u, v), max(u, v)-min(u, v)
		v >>= bits.TrailingZeros64(v)
	}
	return Int{small: int64(min(u, v) << twos)}
}

// LCM returns the least common multiple of two positive numbers.
func LCM(a, b Int) Int { return a.Mul(b.Quo(GCD(a, b))) }

// Append writes it in decimal.
func (a Int) Append(text []byte) []byte {
	if a.wide != nil {
		return a.wide.Append(text, 10)
	}
	return strconv.AppendInt(text, a.small, 10)
}
