package lazy

import (
	"math"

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
		row.RHS = max(row.RHS, step*math.Ceil((row.RHS-tolerance-noise*math.Abs(row.RHS))/step))
	}
	return row
}
