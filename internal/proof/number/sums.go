package number

import "math/big"

// Sums is a vector that starts at 0, and is added to in place.
type Sums struct {
	small   []int64
	wide    []big.Int // What has not fitted.
	state   []state
	touched []int32

	a, b, product big.Int
}

type state uint8

const (
	untouched state = iota
	fitting
	overflowed
)

// NewSums returns a vector of that length.
func NewSums(length int) *Sums {
	return &Sums{small: make([]int64, length), wide: make([]big.Int, length), state: make([]state, length)}
}

// Touched lists the entries that have been added to.
func (s *Sums) Touched() []int32 { return s.touched }

// Clear returns to 0.
func (s *Sums) Clear() {
	for _, j := range s.touched {
		s.small[j], s.state[j] = 0, untouched
	}
	s.touched = s.touched[:0]
}

// Add adds a multiple of a sparse vector.
func (s *Sums) Add(factor Int, index []int32, values []Int) {
	for k, j := range index {
		if s.state[j] == untouched {
			s.state[j], s.touched = fitting, append(s.touched, j)
		}
		value := values[k]
		term, termFits := product(factor.small, value.small)
		if total, fits := sum(s.small[j], term); fits && termFits && factor.wide == nil && value.wide == nil {
			s.small[j] = total
			continue
		}
		if s.state[j] != overflowed {
			s.state[j] = overflowed
			s.wide[j].SetInt64(0)
		}
		s.wide[j].Add(&s.wide[j], s.product.Mul(factor.in(&s.a), value.in(&s.b)))
	}
}

// in is Big with memory at hand.
func (a Int) in(memory *big.Int) *big.Int {
	if a.wide != nil {
		return a.wide
	}
	return memory.SetInt64(a.small)
}

// At returns an entry.
func (s *Sums) At(j int32) Int {
	if s.state[j] != overflowed {
		return Int{small: s.small[j]}
	}
	if s.a.Add(&s.wide[j], s.b.SetInt64(s.small[j])).BitLen() < 64 {
		return Int{small: s.a.Int64()}
	}
	return Int{wide: new(big.Int).Set(&s.a)}
}
