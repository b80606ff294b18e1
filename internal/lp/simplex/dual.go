package simplex

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/kernel"
)

// Tolerances apply to the scaled problem.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-8 // Below the perturbation, so that it does break ties.
	smallestPivot   = 1e-7
	// pivotAgreement is how far a pivot, computed by row and by column, may
	// differ before the factor is renewed.
	pivotAgreement = 1e-6
	smallestWeight = 1e-4
	// A weight may be far too low, as all start at 1. Below trustedWeight of the true one, its row is chosen again.
	trustedWeight = 0.25
	maxUpdates    = 100
	// pollInterval, in pivots, keeps the check of the context out of the profile.
	pollInterval = 16
)

// Solve leaves a dual feasible basis in every case.
func (s *Solver) Solve(ctx context.Context, limit int, cutoff float64) lp.Result {
	s.stamp = 0
	for kept := s.firstKept(); ; kept *= 2 {
		before := s.Pivots
		result := s.iterate(ctx, limit, cutoff, kept)
		limit -= int(s.Pivots - before)
		sifted := s.sieve != nil
		flipped := s.unsift()
		switch {
		case sifted && result == lp.Infeasible: // A column that was set aside may make it feasible.
			kept = s.n
		case !flipped || result == lp.Stopped || result == lp.Failed:
			return result
		}
	}
}

// iterate pivots, after a while on about that many columns alone.
func (s *Solver) iterate(ctx context.Context, limit int, cutoff float64, kept int) lp.Result {
	for pivots := 0; ; pivots++ {
		s.catchUp()
		position := s.chooseRow()
		switch {
		case s.perturbedCost*s.costScale > cutoff && s.Objective() > cutoff:
			return lp.CutOff
		case position < 0:
			return lp.Optimal
		case pivots >= limit || s.Exceeded() || pivots%pollInterval == pollInterval-1 && ctx.Err() != nil:
			return lp.Stopped
		}
		if len(s.updates) >= maxUpdates || pivots > 0 && s.excessCost > 2*s.factorCost {
			s.refactor()
			s.flip()
			if s.sieve != nil {
				s.sift(kept)
			}
			continue
		}
		if pivots == pivotsBeforeSifting && s.siftingPays(kept) && s.pricing > 2*len(s.priced.variables) {
			s.sift(kept)
		}
		if result, done := s.pivot(position, pivots+1 < limit); done {
			return result
		}
	}
}

// chooseRow prices by dual steepest edge, and returns -1 at a feasible basis.
func (s *Solver) chooseRow() int32 {
	best, bestMerit := int32(-1), 0.0
	count := kernel.Outside(s.value, s.least, s.most, primalTolerance, s.column.Index)
	for _, p := range s.column.Index[:count] {
		excess := s.least[p] - s.value[p]
		if above := s.value[p] - s.most[p]; above > excess {
			excess = above
		}
		if excess*excess > bestMerit*s.weight[p] {
			best, bestMerit = p, excess*excess/s.weight[p]
		}
	}
	s.Work += int64(s.m/2 + 5*count)
	return best
}

// pivot takes the variable of one position out of the basis. Declining that uses up one of the solve's pivots too.
func (s *Solver) pivot(position int32, mayDecline bool) (result lp.Result, done bool) {
	leaving := int(s.basic[position])
	target, side, sign := s.least[position], lp.AtLower, -1.0
	if s.value[position] > s.most[position] {
		target, side, sign = s.most[position], lp.AtUpper, 1
	}
	weight := s.solveRow(position)
	if mayDecline && s.weight[position] < trustedWeight*weight {
		s.weight[position] = weight
		return lp.Stopped, false
	}
	s.price()
	chosen, flips := s.chooseColumn(sign, math.Abs(s.value[position]-target))
	if chosen.size == 0 {
		s.raySign = -sign
		return lp.Infeasible, true
	}
	entering := int(chosen.variable)
	s.addColumn(s.dense, entering, 1)
	s.solveBasis(s.dense, forColumn)
	pivot := s.dense[position]
	s.dense[position] = 0
	s.drain(s.dense, &s.column)
	if !(math.Abs(pivot-s.alpha.Value[chosen.entry]) <= pivotAgreement*math.Abs(pivot)) {
		if len(s.updates) == 0 {
			return lp.Failed, true
		}
		s.refactor()
		s.flip()
		return lp.Stopped, false
	}
	s.flipBounds(flips)

	dualStep := s.reduced[entering] / pivot
	if dualStep*sign <= 0 { // Harris's test chose a slightly infeasible reduced cost.
		dualStep = 0
	} else {
		s.alpha.AddTo(s.reduced, -dualStep)
	}
	primalStep := (s.value[position] - target) / pivot
	s.perturbedCost += dualStep * (s.value[position] - target)
	s.reduced[entering], s.reduced[leaving] = 0, -dualStep

	s.update(position, pivot, primalStep, weight)
	from := s.nonbasicValue(entering)
	s.nonbasicCost += s.cost[leaving]*target - s.cost[entering]*from
	s.basic[position], s.value[position] = int32(entering), from+primalStep
	s.least[position], s.most[position] = s.lower[entering], s.upper[entering]
	s.setStatus(entering, lp.Basic)
	s.setStatus(leaving, side)
	s.Pivots++
	s.Work += int64(150 + len(s.alpha.Index))
	return lp.Optimal, false
}

func (s *Solver) flipBounds(flips []candidate) {
	for _, c := range flips {
		j := int(c.variable)
		s.moved = append(s.moved, move{c.variable, float64(s.moves[j]) * (s.upper[j] - s.lower[j])})
		s.setStatus(j, lp.AtLower+lp.AtUpper-s.status[j])
	}
	s.catchUp()
}

// update moves along the entering column, updates the steepest-edge norms (Forrest
// and Goldfarb), and records the column as an eta.
func (s *Solver) update(position int32, pivot, step, rowWeight float64) {
	tau, inverse := s.dense, 1/pivot
	s.rho.AddTo(tau, 1)
	s.solveBasis(tau, forWeights)
	value, weight, entries := s.value[:len(tau)], s.weight[:len(tau)], s.column.Value[:len(s.column.Index)]
	for k, p := range s.column.Index {
		value[p] -= step * entries[k]
		ratio := entries[k] * inverse
		updated := weight[p] + ratio*(ratio*rowWeight-2*tau[p])
		if !(updated > smallestWeight) {
			updated = smallestWeight + ratio*ratio
		}
		weight[p] = updated
	}
	clear(tau)
	weight[position] = max(smallestWeight, rowWeight*inverse*inverse)
	update := eta{position, inverse, s.store.copyOf(s.column, s.m)}
	s.updates, s.updateCost = append(s.updates, update), s.updateCost+update.work()
	s.Work += int64(s.m/8 + len(s.rho.Index) + 3*len(entries) + 2*update.work())
}
