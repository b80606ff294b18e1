// Package strengthen lowers a cut's coefficients on integer variables, given
// its Farkas certificate. It only proposes: farkas.Premises.Rebuild derives the
// cut that a proposal proves.
package strengthen

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/sparse"
)

const (
	// largestMultiple keeps the rounding error of a shift negligible.
	largestMultiple = 1e6
	// leastGain, relative to the multipliers involved, tells a gain from noise.
	leastGain = 1e-6
)

// Scope says which variables to strengthen.
type Scope struct {
	*farkas.Premises
	// Point decides from which bound a variable is measured: the nearer one.
	Point []float64
	// Rows includes the rows whose activity is always an integer.
	Rows bool
}

// each calls improve for every integer y ≥ 0 whose bound some term uses, with
// those multipliers û. It collects the shifts that lower the coefficient.
func (s Scope) each(c *farkas.Certificate, monoidal bool, improve func(shift *proof.Shift, slack []float64) float64) *farkas.Strengthening {
	result, slack, count := &farkas.Strengthening{Monoidal: monoidal}, make([]float64, len(c.Terms)), s.N
	if s.Rows {
		count += s.M
	}
	scale := 0.0
	for _, a := range c.Cut {
		scale = max(scale, math.Abs(a))
	}
	for j, integer := range s.Integer[:count] {
		if !integer || s.Known.IsFixed(j) {
			continue
		}
		shift := proof.Shift{Variable: j, Origin: s.Known.Lower[j]}
		if s.Known.Upper[j]-s.Point[j] < s.Point[j]-shift.Origin {
			shift.FromUpper, shift.Origin = true, s.Known.Upper[j]
		}
		if math.IsInf(shift.Origin, 0) || shift.Origin != math.Trunc(shift.Origin) {
			continue
		}
		greatest := readSlack(slack, c.Terms, shift)
		s.Work += int64(3 * len(slack))
		if greatest <= leastGain*leastGain*scale {
			continue
		}
		if change := improve(&shift, slack); change < -leastGain*greatest {
			result.Shifts, result.Change = append(result.Shifts, shift), append(result.Change, change)
		}
	}
	return result
}

// readSlack fills in û, and returns its greatest entry. A term that leans on the
// other bound keeps doing so, and has none.
func readSlack(slack []float64, terms []farkas.LeafMultipliers, shift proof.Shift) (greatest float64) {
	for t := range terms {
		if slack[t] = shift.Sign() * terms[t].Bounds[shift.Variable]; slack[t] < 0 {
			slack[t] = 0
		} else if slack[t] > greatest {
			greatest = slack[t]
		}
	}
	return greatest
}

// Monoidal applies Theorem 1 (Balas and Jeroslow) to every integer variable.
func Monoidal(c *farkas.Certificate, scope Scope) *farkas.Strengthening {
	weights, m := make([]float64, len(c.Terms)), make([]float64, len(c.Terms))
	for t, term := range c.Terms {
		weights[t] = scope.Weight(c.Disjunction, term.Leaf, term.Path)
	}
	return scope.each(c, true, func(shift *proof.Shift, slack []float64) float64 {
		change := bestElement(slack, weights, m)
		scope.Work += int64(8 * len(m))
		if change < 0 {
			shift.M = sparse.Of(m)
			for k, t := range shift.M.Index {
				shift.M.Index[k] = int32(c.Terms[t].Leaf)
			}
		}
		return change
	})
}

// bestElement minimises max_t (weight_t·m_t − slack_t) over the integer vectors m
// with Σm ≥ 0, and returns that minimum if it is negative. No integer program is
// needed: it is the least λ with Σ⌊(λ + slack_t)/weight_t⌋ ≥ 0.
func bestElement(slack, weight, m []float64) float64 {
	clear(m)
	greatest := 0.0
	for _, u := range slack {
		greatest = max(greatest, u)
	}
	// A term of infinite weight keeps m = 0. One of no weight takes any m for free.
	isFree := func(t int) bool { return weight[t]*largestMultiple <= greatest }
	floor, free, spare, slackSum, inverseSum := math.Inf(-1), -1, 0.0, 0.0, 0.0
	for t, d := range weight {
		switch {
		case math.IsInf(d, 1):
			floor = max(floor, -slack[t])
		case isFree(t):
			if floor = max(floor, -slack[t]); free < 0 || d < weight[free] {
				free = t
			}
		default:
			ratio := slack[t] / d
			spare += math.Ceil(ratio-leastGain) - 1 // The sum at a λ just below zero.
			slackSum, inverseSum = slackSum+ratio, inverseSum+1/d
		}
	}
	if floor == 0 || free < 0 && spare < 0 {
		return 0
	}
	lambda, sum := floor, 0.0
	if free < 0 && inverseSum > 0 {
		lambda = max(floor, -slackSum/inverseSum) // The optimum without integrality.
	}
	for t, d := range weight {
		if !math.IsInf(d, 1) && !isFree(t) {
			m[t] = math.Floor((lambda + slack[t]) / d)
			sum += m[t]
		}
	}
	if free >= 0 && sum < 0 {
		m[free], sum = -sum, 0
	}
	for ; sum < 0; sum++ { // Rounding down lost less than 1 a term.
		cheapest, cost := -1, math.Inf(1)
		for t, d := range weight {
			if next := d*(m[t]+1) - slack[t]; next < cost {
				cheapest, cost = t, next
			}
		}
		m[cheapest]++
	}
	change := math.Inf(-1)
	for t, d := range weight {
		if m[t] == 0 {
			change = max(change, -slack[t])
		} else {
			change = max(change, d*m[t]-slack[t])
		}
	}
	return min(change, 0)
}
