package node

import (
	"math"
	"math/big"
)

// Cutoff is a level of the user's objective, as minimised. A search needs no solution that costs more.
//
// Presolve moves costs into a model's offset, which can be so large that a rounded sum would lose the cost's last
// digits. So the two are kept apart, and a level is rounded only on its way into a model with another offset.
type Cutoff struct{ cost, offset float64 }

// NoCutoff admits every solution, and Nothing none.
var NoCutoff, Nothing = Cutoff{cost: math.Inf(1)}, Cutoff{cost: math.Inf(-1)}

// CutoffAt returns the level of a cost in a model that has that offset.
func CutoffAt(cost, offset float64) Cutoff {
	if math.IsInf(cost, 0) {
		return Cutoff{cost: cost}
	}
	return Cutoff{cost, offset}
}

// Above returns the least cost, in a model that has that offset, which is at least the level.
func (c Cutoff) Above(offset float64) float64 { return c.rounded(offset, big.ToPositiveInf) }

// Below returns the greatest one that is at most the level.
func (c Cutoff) Below(offset float64) float64 { return c.rounded(offset, big.ToNegativeInf) }

func (c Cutoff) rounded(offset float64, mode big.RoundingMode) float64 {
	if offset == c.offset || !(math.Abs(c.cost) < math.Inf(1)) {
		return c.cost
	}
	shift := new(big.Float).SetPrec(big.MaxPrec).Sub(big.NewFloat(c.offset), big.NewFloat(offset))
	cost, _ := new(big.Float).SetPrec(53).SetMode(mode).Add(big.NewFloat(c.cost), shift).Float64()
	return cost
}

// Less compares two levels exactly.
func (c Cutoff) Less(other Cutoff) bool { return c.Below(other.offset) < other.cost }

// JustBelow returns the greatest level that a solution at this one exceeds.
func (c Cutoff) JustBelow() Cutoff { return CutoffAt(math.Nextafter(c.cost, math.Inf(-1)), c.offset) }

// Cost lacks the offset that the level was given with.
func (c Cutoff) Cost() float64 { return c.cost }

// Value is rounded, and so only for estimates.
func (c Cutoff) Value() float64 { return c.cost + c.offset }

// IsClearlyLess reports whether the difference is more than noise.
func (c Cutoff) IsClearlyLess(other Cutoff) bool {
	return c.cost+Noticeable(c.cost) < other.Below(c.offset)
}

// Min returns the lower of two levels.
func (c Cutoff) Min(other Cutoff) Cutoff {
	if other.Less(c) {
		return other
	}
	return c
}
