package exact

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/rational"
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
		change := rational.Eliminate(c.cancellation(term.Multipliers.Rows.Index, residuals), repairEffort)
		work += 200 * change.Effort
		if change.Values == nil || change.Contradictory {
			return math.Inf(-1), work
		}
		term.Multipliers.Repair = overCommonDenominator(change.Values)
	}
}

// cancellation asks that changes to the multipliers of the rows in use cancel the residuals.
// A small change keeps their signs.
func (c *Checker) cancellation(rows []int32, residuals map[int]*big.Rat) (equations []*rational.Equation) {
	byColumn := make(map[int]*rational.Equation)
	for _, j := range slices.Sorted(maps.Keys(residuals)) {
		byColumn[j] = &rational.Equation{Entries: make(map[int32]*big.Rat), Side: residuals[j]}
		equations = append(equations, byColumn[j])
	}
	for _, i := range rows {
		for k, j := range c.rows[i].Index {
			if e := byColumn[j]; e != nil && c.rows[i].Value[k] != 0 {
				e.Entries[i] = new(big.Rat).SetFloat64(c.rows[i].Value[k])
			}
		}
	}
	return equations
}

func overCommonDenominator(change map[int32]*big.Rat) *proof.Repair {
	denominator := rational.CommonDenominator(change)
	repair := &proof.Repair{Rows: slices.Sorted(maps.Keys(change)), Denominator: denominator.String()}
	for _, i := range repair.Rows {
		numerator := new(big.Int).Quo(denominator, change[i].Denom())
		repair.Numerators = append(repair.Numerators, numerator.Mul(numerator, change[i].Num()).String())
	}
	return repair
}
