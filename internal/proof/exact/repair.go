package exact

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof"
)

const (
	// repairAttempts bounds how often a repair may upset further columns.
	repairAttempts = 4
	// repairEffort, in machine words of arithmetic, bounds one elimination.
	repairEffort = 200_000
)

// Repair sets the term's Repair so that the residual is exactly zero on the
// given columns, and on any other that lacks the bound it would need. It
// returns the right side that the term then proves, rounded down, or −∞.
func (c *Checker) Repair(term Claim, columns []int) (rhs float64, work int) {
	term.Multipliers.Repair = nil
	residuals := make(map[int]*big.Rat)
	for attempt := 0; ; attempt++ {
		bound, scale, err := c.decompose(term)
		work += 20*len(c.residual) + 1000*len(term.Multipliers.Rows.Index)
		if err != nil {
			return math.Inf(-1), work
		}
		open := c.absorb(bound)
		if len(open) == 0 {
			proved := bound.rat()
			rounded, _ := proved.Quo(proved, scale.rat()).Float64()
			return math.Nextafter(rounded, math.Inf(-1)), work
		}
		if attempt == repairAttempts || slices.Max(open) >= c.n {
			return math.Inf(-1), work
		}
		if attempt > 0 {
			term.Multipliers.Repair = nil
			_, _, _ = c.decompose(term) // It succeeded at the first attempt.
		}
		for _, j := range slices.Concat(open, columns) {
			residuals[j] = c.residual[j].rat()
		}
		system := c.cancellation(term.Multipliers.Rows.Index, residuals)
		term.Multipliers.Repair = system.solve()
		work += 200 * system.effort
		if term.Multipliers.Repair == nil {
			return math.Inf(-1), work
		}
	}
}

// equation is Σ entries[i]·δ_i = rhs, in changes δ to the rows' multipliers.
type equation struct {
	entries map[int32]*big.Rat
	rhs     *big.Rat
	pivot   int32
}

type system struct {
	equations []*equation
	uses      map[int32]int
	effort    int
}

// cancellation asks that the rows in use cancel the residuals. A small change
// to those rows' multipliers keeps their signs.
func (c *Checker) cancellation(rows []int32, residuals map[int]*big.Rat) *system {
	s, byColumn := &system{uses: make(map[int32]int)}, make(map[int]*equation)
	for _, j := range slices.Sorted(maps.Keys(residuals)) {
		byColumn[j] = &equation{entries: make(map[int32]*big.Rat), rhs: new(big.Rat).Set(residuals[j])}
		s.equations = append(s.equations, byColumn[j])
	}
	for _, i := range rows {
		for k, j := range c.rows[i].Index {
			if e := byColumn[j]; e != nil && c.rows[i].Value[k] != 0 {
				e.entries[i] = new(big.Rat).SetFloat64(c.rows[i].Value[k])
				s.uses[i]++
			}
		}
	}
	slices.SortStableFunc(s.equations, func(a, b *equation) int { return len(a.entries) - len(b.entries) })
	return s
}

// solve is sparse Gaussian elimination. It returns nil if the equations
// contradict each other, or cost too much.
func (s *system) solve() *proof.Repair {
	var pivots []*equation
	for _, e := range s.equations {
		for _, earlier := range pivots {
			if entry := e.entries[earlier.pivot]; entry != nil {
				s.subtract(e, earlier, new(big.Rat).Quo(entry, earlier.entries[earlier.pivot]))
			}
		}
		s.effort += len(pivots) / 16
		if s.effort > repairEffort || len(e.entries) == 0 && e.rhs.Sign() != 0 {
			return nil
		}
		if len(e.entries) > 0 {
			e.pivot = s.choosePivot(e)
			pivots = append(pivots, e)
		}
	}
	change := make(map[int32]*big.Rat)
	for _, e := range slices.Backward(pivots) {
		for i, entry := range e.entries {
			if change[i] != nil {
				e.rhs.Sub(e.rhs, new(big.Rat).Mul(entry, change[i]))
			}
		}
		if e.rhs.Sign() != 0 {
			change[e.pivot] = e.rhs.Quo(e.rhs, e.entries[e.pivot])
		}
	}
	return overCommonDenominator(change)
}

func (s *system) subtract(e, other *equation, factor *big.Rat) {
	for i, entry := range other.entries {
		if e.entries[i] == nil {
			e.entries[i] = new(big.Rat)
		}
		if e.entries[i].Sub(e.entries[i], new(big.Rat).Mul(factor, entry)).Sign() == 0 {
			delete(e.entries, i)
		}
		s.effort += len(factor.Num().Bits()) + len(entry.Denom().Bits())
	}
	e.rhs.Sub(e.rhs, new(big.Rat).Mul(factor, other.rhs))
}

// choosePivot takes the least used row among the large entries: a small one
// would make the change large.
func (s *system) choosePivot(e *equation) int32 {
	size := func(i int32) float64 {
		value, _ := e.entries[i].Float64()
		return math.Abs(value)
	}
	rows, largest := slices.Sorted(maps.Keys(e.entries)), 0.0
	for _, i := range rows {
		largest = max(largest, size(i))
	}
	rows = slices.DeleteFunc(rows, func(i int32) bool { return size(i) < largest/100 })
	return slices.MinFunc(rows, func(i, k int32) int { return s.uses[i] - s.uses[k] })
}

func overCommonDenominator(change map[int32]*big.Rat) *proof.Repair {
	denominator := big.NewInt(1)
	for _, value := range change {
		shared := new(big.Int).GCD(nil, nil, denominator, value.Denom())
		denominator.Mul(denominator, shared.Quo(value.Denom(), shared))
	}
	repair := &proof.Repair{Rows: slices.Sorted(maps.Keys(change)), Denominator: denominator.String()}
	for _, i := range repair.Rows {
		numerator := new(big.Int).Quo(denominator, change[i].Denom())
		repair.Numerators = append(repair.Numerators, numerator.Mul(numerator, change[i].Num()).String())
	}
	return repair
}
