package simplex

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/kernel"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// remoteValue, scaled, has a rounding error close to the primal tolerance.
const remoteValue = 1e6

// flip makes the basis dual feasible, which may move its solution.
func (s *Solver) flip() {
	for j, status := range s.status {
		s.moves[j] = stays
		if status != lp.Basic {
			s.place(j)
		}
	}
	s.Work += int64(4 * (s.n + s.m))
}

// hold makes the basis dual feasible by shifts of the costs alone, so that its solution
// stays. A fresh factor shows the small shifts of earlier pivots as wrong signs, and on a
// degenerate LP flips would turn those into a far from feasible point.
func (s *Solver) hold() {
	for j, status := range s.status {
		if (status == lp.AtLower && s.reduced[j] < 0 || status == lp.AtUpper && s.reduced[j] > 0) && s.lower[j] != s.upper[j] {
			s.reduced[j] = 0
		}
	}
	s.flip()
}

func (s *Solver) nonbasicValue(j int) float64 {
	switch s.status[j] {
	case lp.AtLower:
		return s.lower[j]
	case lp.AtUpper:
		return s.upper[j]
	}
	return 0
}

// place puts a nonbasic variable at the bound that its reduced cost asks for.
// If there is none, the cost is shifted to make the reduced cost zero.
func (s *Solver) place(j int) {
	hasLower, hasUpper, d := s.lower[j] > math.Inf(-1), s.upper[j] < math.Inf(1), s.reduced[j]
	switch {
	case hasLower && hasUpper:
		if d < -dualTolerance {
			s.status[j] = lp.AtUpper
		} else if d > dualTolerance || s.status[j] == lp.AtZero {
			s.status[j] = lp.AtLower
		}
	case hasLower:
		s.status[j], s.reduced[j] = lp.AtLower, max(d, 0)
	case hasUpper:
		s.status[j], s.reduced[j] = lp.AtUpper, min(d, 0)
	default:
		s.status[j], s.reduced[j] = lp.AtZero, 0
	}
	s.setStatus(j, s.status[j])
}

func (s *Solver) setStatus(j int, status lp.Status) {
	s.status[j], s.moves[j] = status, [4]direction{rises, stays, falls, either}[status&3]
	if s.lower[j] == s.upper[j] {
		s.moves[j] = stays
	}
}

// refactor factorises the basis anew, which also clears accumulated error. flip or
// hold must come next.
func (s *Solver) refactor() {
	weightOf := s.wide
	if s.lu != nil {
		for p, j := range s.basic {
			weightOf[j] = s.weight[p]
		}
	}
	before := s.Work
	s.lu, s.factorCost = s.elimination.factorise(s.matrix, s.status, s.basic)
	for p, j := range s.basic {
		if s.weight[p] = weightOf[j]; s.weight[p] == 0 {
			s.weight[p] = 1
		}
	}
	clear(weightOf)
	s.Work += int64(s.factorCost)
	clear(s.updates)
	s.updates, s.updateCost, s.excessCost, s.unknown = s.updates[:0], 0, 0, true
	s.computeReducedCosts()
	s.factorCost = int(s.Work-before) + 8*(s.n+s.m) // With what follows.
}

// pricesOfRows returns B⁻ᵀ times the basic costs, by row. The next call overwrites it.
func (s *Solver) pricesOfRows(cost []float64) []float64 {
	for p, j := range s.basic {
		s.dense[p] = cost[j]
	}
	s.solveTransposed(s.dense)
	for i, p := range s.lu.position {
		s.byRow[i] = s.dense[p]
	}
	clear(s.dense)
	s.Work += int64(2 * s.m)
	return s.byRow
}

func (s *Solver) computeReducedCosts() {
	copy(s.reduced, s.perturbed)
	for i, y := range s.pricesOfRows(s.perturbed) {
		if y != 0 {
			s.reduced[s.n+i] -= y
			s.Work += int64(s.whole.rows[i].addTo(s.reduced, -y))
		}
	}
	for _, j := range s.basic {
		s.reduced[j] = 0
	}
	s.stale, s.unpriced = true, false
	s.Work += int64(s.n/2 + 2*s.m)
}

// catchUp brings the basic variables' bounds and values up to date.
func (s *Solver) catchUp() {
	if s.unknown {
		for p, j := range s.basic {
			s.least[p], s.most[p] = s.lower[j], s.upper[j]
		}
		s.unknown, s.Work = false, s.Work+int64(s.m)
	}
	if s.stale {
		s.computeValues()
	} else if len(s.moved) > 0 {
		s.follow()
	}
	s.moved = s.moved[:0]
}

func (s *Solver) computeValues() {
	clear(s.value)
	s.perturbedCost, s.nonbasicCost = 0, 0
	for j := range s.status {
		if z := s.nonbasicValue(j); z != 0 {
			s.addColumn(s.value, j, -z)
			s.perturbedCost, s.nonbasicCost = s.perturbedCost+s.perturbed[j]*z, s.nonbasicCost+s.cost[j]*z
		}
	}
	s.solveBasis(s.value, forValues)
	for p, j := range s.basic {
		s.perturbedCost += s.perturbed[j] * s.value[p]
	}
	s.stale = false
	s.Work += int64(2*s.n + 3*s.m)
}

// follow lets the basic variables make up for the moves.
func (s *Solver) follow() {
	for _, m := range s.moved {
		s.addColumn(s.dense, int(m.variable), m.by)
		s.perturbedCost, s.nonbasicCost = s.perturbedCost+s.reduced[m.variable]*m.by, s.nonbasicCost+s.cost[m.variable]*m.by
	}
	s.solveBasis(s.dense, forValues)
	kernel.AddScaled(s.value, -1, s.dense)
	clear(s.dense)
	s.Work += int64(s.m/2 + 4*len(s.moved))
}

// drain moves a vector by position into a sparse one.
func (s *Solver) drain(x []float64, into *sparse.Vector) {
	count := kernel.Drain(x, negligible, into.Index, into.Value)
	into.Index, into.Value = into.Index[:count], into.Value[:count]
	s.Work += int64(len(x)/zerosPerWork + count)
}
