package milp

import (
	"fmt"
	"math"
)

// Cut is the inequality Σ Value[k]·x[Index[k]] ≥ RHS.
type Cut struct {
	Index []int
	Value []float64
	RHS   float64
}

// Violation returns how far x falls short of the cut: positive if x is cut off.
func (c Cut) Violation(x []float64) float64 {
	shortfall := c.RHS
	for k, j := range c.Index {
		shortfall -= c.Value[k] * x[j]
	}
	return shortfall
}

// Row returns the cut as a row that shares its slices.
func (c Cut) Row(name string) Row {
	return Row{Name: name, Lower: c.RHS, Upper: math.Inf(1), Index: c.Index, Value: c.Value}
}

// Validate checks the cut for a model with that many columns. Its error wraps
// ErrInvalid.
func (c Cut) Validate(columns int) error {
	if !isFinite(c.RHS) {
		return fmt.Errorf("%w: the right side is %v", ErrInvalid, c.RHS)
	}
	return validateEntries(c.Index, c.Value, make([]bool, columns))
}
