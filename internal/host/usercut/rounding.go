package usercut

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

// largestExact keeps the coefficients that are divided well within a double's integers.
const largestExact = 1e9

// Rounded raises a row's right side to the next value that its left side can take, if that
// is a sum of integers. Presolve does so for the model's own rows, and without it a search
// over unbounded integers may never end.
func Rounded(row milp.Cut, integer []bool, tolerance float64) milp.Cut {
	divisor := int64(0)
	for k, value := range row.Value {
		if !integer[row.Index[k]] || value != math.Trunc(value) || math.Abs(value) > largestExact {
			return row
		}
		for other := int64(math.Abs(value)); other != 0; {
			divisor, other = other, divisor%other
		}
	}
	if step := float64(divisor); step > 0 {
		row.RHS = max(row.RHS, step*math.Ceil((row.RHS-tolerance-pool.Noise*math.Abs(row.RHS))/step))
	}
	return row
}

// Nudge moves the continuous columns of x until it meets a row, if it violates the row and no
// column need move by more than twice the tolerance, or by more than its last digits are worth.
// With spare it goes a little further, past the error of the caller's own sum.
func Nudge(x []float64, row milp.Cut, integer []bool, tolerance float64, spare bool) (moved bool) {
	const sumError, lastDigits = 1e-14, 1e-8 // Shares of the terms' size, and of a column's value.
	size, squares := math.Abs(row.RHS), 0.0
	for k, j := range row.Index {
		size += math.Abs(row.Value[k] * x[j])
		if !integer[j] {
			squares += row.Value[k] * row.Value[k]
		}
	}
	shortfall := row.Violation(x)
	if shortfall <= 0 || squares == 0 {
		return false
	}
	if spare {
		shortfall += sumError * size
	}
	step := shortfall / squares
	for k, j := range row.Index {
		if !integer[j] && !(math.Abs(step*row.Value[k]) <= 2*tolerance+lastDigits*math.Abs(x[j])) {
			return false
		}
	}
	for k, j := range row.Index {
		if !integer[j] {
			x[j] += step * row.Value[k]
		}
	}
	return true
}
