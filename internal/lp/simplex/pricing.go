package simplex

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/kernel"
)

// A pivot need price only the columns that may enter. Fixed ones never do, and deep in a
// tree they are most. So their reduced costs are left to go stale, and they are dropped from the
// rows once pricing them has cost more than that does.
//
// On an LP of many more columns than rows, most reduced costs are also far too large to matter.
// So a solve of more than a few pivots sifts: it sets those aside, and prices them again at the
// end. Only columns with both bounds are set aside, because a flip then restores dual feasibility.

const (
	// pivotsBeforeSifting spares short solves its cost, which is that of a few pivots.
	pivotsBeforeSifting = 5
	// At first, keptPerRow columns for each row stay in play, and at least a keptShare.
	keptPerRow, keptShare = 2, 12
	leastKept             = 200
	siftingSamples        = 256
)

// direction says which way a variable may move to enter the basis.
type direction int8

const (
	stays  direction = 0 // It is basic or fixed.
	rises  direction = 1
	falls  direction = -1
	either direction = 2
)

// solveRow fills rho with a row of B⁻¹, and returns its squared norm.
func (s *Solver) solveRow(position int32) (weight float64) {
	s.solveUnit(s.dense, position)
	s.drain(s.dense, &s.rho)
	s.Work += int64(len(s.rho.Value))
	return floats.Dot(s.rho.Value, s.rho.Value)
}

// price fills alpha with the part of rho's tableau row that may enter.
func (s *Solver) price() {
	priced, work := s.priced, 0
	if s.sieve != nil {
		priced = s.sieve
	}
	sum, index, value, moves, count := s.wide[:len(priced.variables)], s.alpha.Index[:cap(s.alpha.Index)], s.alpha.Value[:cap(s.alpha.Value)], s.moves, 0
	for k, p := range s.rho.Index {
		i, v := s.lu.row[p], s.rho.Value[k]
		work += priced.rows[i].addTo(sum, v)
		j := int32(s.n) + i
		index[count], value[count] = j, v
		count += moves[j].count()
	}
	first := count
	found := kernel.Drain(sum, negligible, index[first:], value[first:])
	for k := first; k < first+found; k++ {
		j := priced.variables[index[k]]
		index[count], value[count] = j, value[k]
		count += moves[j].count()
	}
	s.alpha.Index, s.alpha.Value, s.unpriced = index[:count], value[:count], true
	s.pricing = work + len(sum)/zerosPerWork + 2*found
	s.Work += int64(s.pricing + 2*len(s.rho.Index))
	if s.sieve == nil {
		s.pricingCost += s.pricing
	}
}

// count is 0 for stays and otherwise 1, without a branch.
func (d direction) count() int { return int(uint8(d|-d) >> 7) }

// dropFixed takes the fixed columns out of the rows, if that is due.
func (s *Solver) dropFixed() {
	wasted := float64(s.pricingCost) * (1 - float64(s.unfixedNonzeros)/float64(s.priced.nonzeros+1))
	if 4*s.unfixedNonzeros > 3*s.priced.nonzeros || wasted < float64(s.buildCost(s.unfixedNonzeros)) {
		return
	}
	s.priced, s.pricingCost = s.keeping(func(j int32) bool { return true }), 0
}

// keeping returns the rows of those columns that are not fixed, and pass a test.
func (s *Solver) keeping(test func(j int32) bool) *rowwise {
	var variables []int32
	for _, j := range s.priced.variables {
		if s.lower[j] != s.upper[j] && test(j) {
			variables = append(variables, j)
		}
	}
	kept := s.byRows(variables)
	s.Work += int64(s.buildCost(kept.nonzeros))
	return kept
}

// priceFixed brings the reduced costs of the fixed variables up to date.
func (s *Solver) priceFixed() {
	if !s.unpriced {
		return
	}
	y := s.pricesOfRows(s.perturbed)
	for j, status := range s.status {
		if status != lp.Basic && s.lower[j] == s.upper[j] {
			s.reduced[j] = s.priceOf(j, y)
		}
	}
	s.unpriced = false
	s.Work += int64(2*(s.n+s.m) + s.nonzeros - s.unfixedNonzeros)
}

func (s *Solver) priceOf(j int, duals []float64) float64 {
	if j >= s.n {
		return s.perturbed[j] - duals[j-s.n]
	}
	return s.perturbed[j] - s.columns[j].Dot(duals)
}

func (s *Solver) firstKept() int {
	return max(leastKept, keptPerRow*s.m, len(s.priced.variables)/keptShare)
}

// siftingPays reports whether keeping that many columns saves enough.
func (s *Solver) siftingPays(kept int) bool { return 2*kept < len(s.priced.variables) }

// sift keeps about that many of the columns of least reduced cost, if it pays.
func (s *Solver) sift(kept int) {
	var sample [siftingSamples]float64
	variables := s.priced.variables
	for k := range sample {
		// A prime stride meets no period of the model's columns.
		j := variables[k*7919%len(variables)]
		sample[k] = math.Abs(s.reduced[j])
		if s.lower[j] == s.upper[j] {
			sample[k] = math.Inf(1)
		}
	}
	slices.Sort(sample[:])
	threshold := sample[kept*siftingSamples/len(variables)]
	s.Work += 20 * siftingSamples
	s.sieve = s.keeping(func(j int32) bool { return math.Abs(s.reduced[j]) <= threshold || math.IsInf(s.upper[j]-s.lower[j], 1) })
}

// unsift prices the columns that were set aside, and reports whether any had to flip.
func (s *Solver) unsift() (flipped bool) {
	if s.sieve == nil {
		return false
	}
	y, kept := s.pricesOfRows(s.perturbed), s.sieve.variables
	for _, j := range s.priced.variables {
		if len(kept) > 0 && kept[0] == j {
			kept = kept[1:]
		} else if before := s.status[j]; s.moves[j] != stays {
			s.reduced[j] = s.priceOf(int(j), y)
			s.place(int(j))
			flipped = flipped || s.status[j] != before
		}
	}
	s.Work += int64(s.unfixedNonzeros + 8*len(s.priced.variables))
	s.sieve, s.stale = nil, s.stale || flipped
	return flipped
}
