package lp

import "github.com/highsvpc/highs-vpc/internal/lp/bounded"

// Box holds a solver's bounds, and knows the few that are not the problem's.
type Box struct {
	bounded.Box
	given     bounded.Box
	changed   []int
	isChanged []bool
}

// NewBox starts with the given bounds, which it never changes.
func NewBox(given bounded.Box) *Box {
	return &Box{Box: given.Clone(), given: given, isChanged: make([]bool, len(given.Lower))}
}

// Fresh returns a box with the bounds that b started with.
func (b *Box) Fresh() *Box { return NewBox(b.given) }

// Set changes one variable's bounds.
func (b *Box) Set(j int, lower, upper float64) {
	if !b.isChanged[j] {
		b.isChanged[j], b.changed = true, append(b.changed, j)
	}
	b.Lower[j], b.Upper[j] = lower, upper
}

// Restore returns to the bounds of a state, and calls touch with each variable that may have changed.
func (b *Box) Restore(s *State, touch func(j int)) {
	shared := 0 // Along a dive, the lists start alike.
	for ; shared < min(len(b.changed), len(s.Bounds)) && b.changed[shared] == s.Bounds[shared].Variable; shared++ {
		if j, bound := b.changed[shared], &s.Bounds[shared]; b.Lower[j] != bound.Lower || b.Upper[j] != bound.Upper {
			b.Lower[j], b.Upper[j] = bound.Lower, bound.Upper
			touch(j)
		}
	}
	for _, j := range b.changed[shared:] {
		b.Lower[j], b.Upper[j], b.isChanged[j] = b.given.Lower[j], b.given.Upper[j], false
		touch(j)
	}
	b.changed = b.changed[:shared]
	for _, bound := range s.Bounds[shared:] {
		b.Set(bound.Variable, bound.Lower, bound.Upper)
		touch(bound.Variable)
	}
}
