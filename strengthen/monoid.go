package strengthen

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
)

// Monoidal applies Theorem 1 (Balas and Jeroslow): the coefficient of each integer
// variable falls by the most that an element of the monoid allows. It starts from the
// certified cut, also if the certificate has been strengthened before.
func Monoidal(certificate *Certificate, opts Options) *Certificate {
	c := certificate.inside()
	weights, m := make([]float64, len(c.Terms)), make([]float64, len(c.Terms))
	for t, term := range c.Terms {
		weights[t] = c.Tree.Weight(c.Disjunction, term.Leaf, term.Path)
	}
	return eachInteger(c, true, opts, func(shift *proof.Shift, slack []float64) float64 {
		change := bestElement(slack, weights, m)
		c.Tree.Work += int64(8 * len(m))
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
	greatest := slices.Max(slack)
	// A term of infinite weight keeps m = 0. One of no weight takes any m for free.
	isFree := func(t int) bool { return weight[t]*largestMultiple <= greatest }
	floor, free, spare, slackSum, inverseSum := math.Inf(-1), -1, 0.0, 0.0, 0.0
	for t, d := range weight {
		switch {
		case math.IsInf(d, 1):
			floor = max(floor, -slack[t])
		case isFree(t):
			floor = max(floor, -slack[t])
			if free < 0 || d < weight[free] {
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
