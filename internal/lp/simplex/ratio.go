package simplex

import "math"

// candidate is a breakpoint of the dual objective, at the step slack/size.
type candidate struct {
	variable, entry int32 // The entry is alpha's.
	slack, size     float64
}

// tolerated returns the step that passes it by the tolerance. That is partly relative, or a large slack would
// swallow it, and the step could round to one that reaches no breakpoint at all.
func (c candidate) tolerated() float64 {
	return (c.slack + dualTolerance + 1e-15*math.Abs(c.slack)) / c.size
}

// chooseColumn is the bound-flipping ratio test with Harris's tolerance. It passes groups of
// breakpoints while the dual objective still rises, and returns those that must flip. If
// it rises without end, the entering candidate has no size.
func (s *Solver) chooseColumn(sign, slope float64) (entering candidate, flips []candidate) {
	all, step := s.breakpoints(sign)
	if len(all) > manyBreakpoints {
		all = s.nearest(all, step, slope)
	}
	// A much larger pivot in an earlier group is worth the shorter step.
	const stableShare = 1e-2
	for passed := 0; passed < len(all); {
		s.Work += int64(10 + 2*(len(all)-passed))
		best, groupStart, nextStep := candidate{}, passed, math.Inf(1)
		for k := passed; k < len(all); k++ {
			c := all[k]
			if c.slack > step*c.size {
				if c.slack+dualTolerance < nextStep*c.size {
					nextStep = c.tolerated()
				}
				continue
			}
			slope -= c.size * (s.upper[c.variable] - s.lower[c.variable])
			all[k], all[passed] = all[passed], c
			passed++
			if c.size > best.size {
				best = c
			}
		}
		if best.size >= stableShare*min(entering.size, 1) && best.size > 0 {
			entering, flips = best, all[:groupStart]
		}
		if slope <= primalTolerance || best.size == 0 {
			return entering, flips
		}
		step = nextStep
	}
	return candidate{}, nil
}

// breakpoints returns the candidates, and the longest step that passes none by more than the tolerance.
func (s *Solver) breakpoints(sign float64) (all []candidate, step float64) {
	if cap(s.candidates) <= len(s.alpha.Index) {
		s.candidates = make([]candidate, 2*len(s.alpha.Index)+1)
	}
	all, value, count := s.candidates, s.alpha.Value[:len(s.alpha.Index)], 0
	for k, j := range s.alpha.Index {
		side := float64(s.moves[j])
		if s.moves[j] == either {
			side = math.Copysign(1, sign*value[k])
		}
		size, fits := side*sign*value[k], 0
		if size > smallestPivot { // As an addend, it takes no branch.
			fits = 1
		}
		all[count] = candidate{j, int32(k), side * s.reduced[j], size}
		count += fits
	}
	step = math.Inf(1)
	for _, c := range all[:count] {
		if c.slack+dualTolerance < step*c.size {
			step = c.tolerated()
		}
	}
	s.Work += int64(3*len(value) + count)
	return all[:count], step
}

// manyBreakpoints are worth thinning before they are taken group by group.
const manyBreakpoints = 40

// nearest returns the candidates within a step that is surely long enough, or all.
func (s *Solver) nearest(all []candidate, step, slope float64) []candidate {
	const growth = 8
	for passed := 0; step > 0 && step < math.Inf(1); {
		s.Work += int64(len(all) - passed)
		reach := growth * step
		step = math.Inf(1)
		for k := passed; k < len(all); k++ {
			if c := all[k]; c.slack <= reach*c.size {
				slope -= c.size * (s.upper[c.variable] - s.lower[c.variable])
				all[k], all[passed] = all[passed], c
				passed++
			} else if c.slack < step*c.size {
				step = c.slack / c.size
			}
		}
		if slope < 0 {
			return all[:passed]
		}
	}
	return all
}
