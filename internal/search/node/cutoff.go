package node

import "math"

// Cutoff is a level of the user's objective, as minimised. A search needs no solution that costs more.
type Cutoff struct{ cost, offset float64 }

// NoCutoff admits every solution, and Nothing none.
var NoCutoff, Nothing = Cutoff{cost: math.Inf(1)}, Cutoff{cost: math.Inf(-1)}

// CutoffAt returns the level of a cost in a model that has that offset.
func CutoffAt(cost, offset float64) Cutoff { return Cutoff{cost + offset, 0} }

// Above returns a cost, in a model that has that offset, which is at least the level.
func (c Cutoff) Above(offset float64) float64 { return c.cost - offset }

// Below returns one that is at most the level.
func (c Cutoff) Below(offset float64) float64 { return c.cost - offset }

// Less compares two levels.
func (c Cutoff) Less(other Cutoff) bool { return c.cost < other.cost }

// JustBelow returns the greatest level that a solution at this one exceeds.
func (c Cutoff) JustBelow() Cutoff { return Cutoff{math.Nextafter(c.cost, math.Inf(-1)), c.offset} }

// Value is rounded, and so only for estimates.
func (c Cutoff) Value() float64 { return c.cost + c.offset }

// IsClearlyLess reports whether the difference is more than noise.
func (c Cutoff) IsClearlyLess(other Cutoff) bool {
	return c.Value()+Noticeable(c.Value()) < other.Value()
}

// Min returns the lower of two levels.
func (c Cutoff) Min(other Cutoff) Cutoff {
	if other.Less(c) {
		return other
	}
	return c
}
