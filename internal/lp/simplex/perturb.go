package simplex

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
)

// The costs are perturbed, to break the ties that stall the dual simplex method.
const (
	usualPerturbation, leastPerturbation = 2e-7, 2e-11
	// mostShift is the wrong sign of a reduced cost that a further perturbation may make up for.
	mostShift = 1e-4
	// dampedShare of that is aimed at, since later bases may amplify the perturbation more than the first.
	dampedShare = 0.01
)

func (s *Solver) perturbation(j int) float64 {
	random := float64(uint32(j+1)*2654435761) / (1 << 32) // Knuth's multiplicative hash.
	return s.perturbationSize * (1 + random) * (1 + math.Abs(s.cost[j]))
}

// perturbBasic starts from the true costs.
func (s *Solver) perturbBasic() {
	copy(s.perturbed, s.cost)
	for j, status := range s.status[:s.n] {
		switch {
		case status != lp.Basic:
		case !math.IsInf(s.lower[j], 0):
			s.perturbed[j] += s.perturbation(j)
		case !math.IsInf(s.upper[j], 0):
			s.perturbed[j] -= s.perturbation(j)
		}
	}
}

// dampPerturbation shrinks one that the basis magnifies so much that it is no longer optimal. The LP
// would otherwise end at a vertex whose true duals have wrong signs, and prove next to nothing.
func (s *Solver) dampPerturbation() {
	wrong := s.worstSign()
	if wrong < mostShift {
		return
	}
	copy(s.perturbed, s.cost)
	s.computeReducedCosts()
	if s.worstSign() < mostShift {
		s.perturbationSize = max(leastPerturbation, usualPerturbation*dampedShare*mostShift/wrong)
	}
	s.perturbBasic()
	s.computeReducedCosts()
}

// side is 1 for a variable that can only rise from its bound, −1 for one that can only fall, and otherwise 0.
func (s *Solver) side(j int) float64 {
	if status := s.status[j]; (status == lp.AtLower || status == lp.AtUpper) && s.lower[j] != s.upper[j] {
		return 1 - float64(status)
	}
	return 0
}

func (s *Solver) worstSign() (worst float64) {
	for j, d := range s.reduced {
		if wrong := -s.side(j) * d; wrong > worst {
			worst = wrong
		}
	}
	return worst
}

// perturbNonbasic makes each reduced cost that is about dual feasible strictly so. An
// optimal basis then stays optimal, whatever the basic costs' perturbation has done to it.
func (s *Solver) perturbNonbasic() {
	for j := range s.status {
		side := s.side(j)
		if d := side * s.reduced[j]; side != 0 && d > -mostShift {
			shift := side * (s.perturbation(j) - min(d, 0))
			s.perturbed[j], s.reduced[j] = s.perturbed[j]+shift, s.reduced[j]+shift
		}
	}
	s.Work += int64(4 * (s.n + s.m))
}
