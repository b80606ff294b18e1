package simplex

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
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
	maxUpdates     = 100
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
		sifted := s.sieve.active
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
		if s.stale {
			s.computeValues()
		}
		row := s.chooseRow()
		switch {
		case s.objective*s.costScale > cutoff && s.Objective() > cutoff:
			return lp.CutOff
		case row < 0:
			return lp.Optimal
		case pivots >= limit || s.Exceeded() || pivots%pollInterval == pollInterval-1 && ctx.Err() != nil:
			return lp.Stopped
		}
		if len(s.updates) >= maxUpdates || pivots > 0 && s.excessCost > 4*s.factorCost {
			s.refactor()
			if s.flip(); s.sieve.active {
				s.sift(kept)
			}
			continue
		}
		if pivots == pivotsBeforeSifting && !s.sieve.active && s.siftingPays(kept) && s.pricing > (s.nonzeros+s.n)/2 {
			s.sift(kept)
		}
		if result, done := s.pivot(row); done {
			return result
		}
	}
}

// chooseRow prices by dual steepest edge, and returns -1 at a feasible basis.
func (s *Solver) chooseRow() int {
	best, bestMerit := -1, 0.0
	lower, upper, value, weight := s.lower, s.upper, s.value[:len(s.basic)], s.weight[:len(s.basic)]
	for i, j := range s.basic {
		excess := lower[j] - value[i]
		if excess <= primalTolerance {
			if excess = value[i] - upper[j]; excess <= primalTolerance {
				continue
			}
		}
		if excess*excess > bestMerit*weight[i] {
			best, bestMerit = i, excess*excess/weight[i]
		}
	}
	s.Work += int64(s.m)
	return best
}

// pivot takes the variable of one row out of the basis.
func (s *Solver) pivot(row int) (result lp.Result, done bool) {
	leaving := int(s.basic[row])
	target, side, direction := s.lower[leaving], lp.AtLower, -1.0
	if s.value[row] > s.upper[leaving] {
		target, side, direction = s.upper[leaving], lp.AtUpper, 1
	}
	weight := s.computeTableauRow(row)
	defer s.clearTableauRow()
	entering := s.chooseColumn(direction, math.Abs(s.value[row]-target))
	if entering < 0 {
		s.raySign = -direction
		return lp.Infeasible, true
	}
	clear(s.column)
	s.addColumn(s.column, entering, 1)
	s.solveBasis(s.column)
	pivot := s.column[row]
	if !(math.Abs(pivot-s.alpha[entering]) <= pivotAgreement*math.Abs(pivot)) {
		if len(s.updates) == 0 {
			return lp.Failed, true
		}
		s.clearTableauRow()
		s.refactor()
		s.flip()
		return lp.Stopped, false
	}
	s.flipBounds()

	dualStep := s.reduced[entering] / pivot
	if dualStep*direction < 0 { // Harris's test chose a slightly infeasible reduced cost.
		dualStep = 0
	}
	for _, j := range s.entries {
		s.reduced[j] -= dualStep * s.alpha[j]
	}
	primalStep := (s.value[row] - target) / pivot
	s.objective += dualStep * (s.value[row] - target)
	s.reduced[entering], s.reduced[leaving] = 0, -dualStep

	s.updateBasicValues(row, primalStep, weight)
	s.value[row] = s.nonbasicValue(entering) + primalStep
	s.basic[row], s.status[entering], s.status[leaving] = int32(entering), lp.Basic, side
	s.Pivots++
	return lp.Optimal, false
}

// computeTableauRow fills rho with a row of B⁻¹, and alpha and entries with the
// nonbasic part of that tableau row. It returns ‖rho‖².
func (s *Solver) computeTableauRow(row int) (weight float64) {
	clear(s.rho)
	s.rho[row] = 1
	s.solveTransposed(s.rho)
	alpha, entries, rows, work := s.alpha, s.entries[:0], s.rows, 0
	if s.sieve.active {
		rows = s.sieve.rows
	}
	for i, value := range s.rho {
		if value*value <= negligible*negligible {
			continue
		}
		weight += value * value
		rows[i].AddTo(alpha, value)
		work += len(rows[i].Index) + 4
		if j := s.n + i; s.status[j] != lp.Basic {
			alpha[j], entries = value, append(entries, int32(j))
		}
	}
	status := s.status[:s.n]
	gather := func(j int32, value float64) {
		if status[j] == lp.Basic || value*value <= negligible*negligible {
			alpha[j] = 0
		} else {
			entries = append(entries, j)
		}
	}
	if s.sieve.active {
		for _, j := range s.sieve.columns {
			if alpha[j] != 0 {
				gather(j, alpha[j])
			}
		}
		work += len(s.sieve.columns)
	} else {
		for j, value := range alpha[:s.n] {
			if value != 0 {
				gather(int32(j), value)
			}
		}
		work += s.n
	}
	s.entries, s.pricing = entries, work+8*len(entries)
	s.Work += int64(work + s.m + 8*len(entries) + 200)
	return weight
}

func (s *Solver) clearTableauRow() {
	for _, j := range s.entries {
		s.alpha[j] = 0
	}
	s.entries = s.entries[:0]
}

// candidate is a breakpoint of the dual objective, at the step slack/size.
type candidate struct {
	variable    int32
	slack, size float64
}

// chooseColumn is the bound-flipping ratio test with Harris's tolerance. It
// passes groups of breakpoints, noting them in flips, while the dual objective
// still rises. It returns -1 if it rises without end.
func (s *Solver) chooseColumn(direction, slope float64) int {
	remaining, step := s.candidates[:0], math.Inf(1)
	for _, j := range s.entries {
		size, slack := direction*s.alpha[j], s.reduced[j]
		if s.status[j] == lp.AtUpper || s.status[j] == lp.AtZero && size < 0 {
			size, slack = -size, -slack
		}
		if size > smallestPivot && s.lower[j] != s.upper[j] {
			remaining = append(remaining, candidate{j, slack, size})
			if slack+dualTolerance < step*size {
				step = (slack + dualTolerance) / size
			}
		}
	}
	s.candidates, s.flips = remaining, s.flips[:0]
	// A much larger pivot in an earlier group is worth the shorter step.
	const stableShare = 1e-2
	entering, enteringSize, flipCount := -1, 0.0, 0
	for len(remaining) > 0 {
		s.Work += int64(2 * len(remaining))
		best, groupStart, later, nextStep := candidate{}, len(s.flips), remaining[:0], math.Inf(1)
		for _, c := range remaining {
			if c.slack > step*c.size {
				later = append(later, c)
				if c.slack+dualTolerance < nextStep*c.size {
					nextStep = (c.slack + dualTolerance) / c.size
				}
				continue
			}
			slope -= c.size * (s.upper[c.variable] - s.lower[c.variable])
			s.flips = append(s.flips, c.variable)
			if c.size > best.size {
				best = c
			}
		}
		if best.size >= stableShare*min(enteringSize, 1) && best.size > 0 {
			entering, enteringSize, flipCount = int(best.variable), best.size, groupStart
		}
		if slope <= primalTolerance || best.size == 0 {
			s.flips = s.flips[:flipCount]
			return entering
		}
		remaining, step = later, nextStep
	}
	return -1
}

func (s *Solver) flipBounds() {
	if len(s.flips) == 0 {
		return
	}
	clear(s.tau)
	for _, j := range s.flips {
		change := s.upper[j] - s.lower[j]
		if s.status[j] == lp.AtUpper {
			s.status[j], change = lp.AtLower, -change
		} else {
			s.status[j] = lp.AtUpper
		}
		s.addColumn(s.tau, int(j), change)
		s.objective += s.reduced[j] * change
	}
	s.solveBasis(s.tau)
	for i, change := range s.tau {
		s.value[i] -= change
	}
	s.Work += int64(s.m + 8*len(s.flips))
}

// updateBasicValues moves along the entering column, updates the steepest-edge
// norms (Forrest and Goldfarb), and records the column as an eta.
func (s *Solver) updateBasicValues(row int, step, rowWeight float64) {
	copy(s.tau, s.rho)
	s.solveBasis(s.tau)
	inverse := 1 / s.column[row]
	s.column[row] = 0
	etaIndex, etaValue := s.store.reserve(s.m)
	count := 0
	value, weight, tau := s.value[:len(s.column)], s.weight[:len(s.column)], s.tau[:len(s.column)]
	for i, entry := range s.column {
		if entry*entry <= negligible*negligible {
			continue
		}
		value[i] -= step * entry
		ratio := entry * inverse
		updated := weight[i] + ratio*(ratio*rowWeight-2*tau[i])
		if !(updated > smallestWeight) {
			updated = smallestWeight + ratio*ratio
		}
		weight[i] = updated
		etaIndex[count], etaValue[count] = int32(i), entry
		count++
	}
	weight[row] = max(smallestWeight, rowWeight*inverse*inverse)
	update := eta{int32(row), inverse, s.store.take(count)}
	s.updates = append(s.updates, update)
	s.updateCost += len(update.Index) + 4
	s.excessCost += 2 * s.updateCost
	s.Work += int64(s.m + 5*len(update.Index))
}
