package simplex

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// Objective implements lp.Solver.
func (s *Solver) Objective() float64 {
	s.catchUp()
	sum := s.nonbasicCost
	for p, j := range s.basic {
		sum += s.cost[j] * s.value[p]
	}
	s.Work += int64(s.m)
	return sum * s.costScale
}

// Point implements lp.Solver.
func (s *Solver) Point(z []float64) []float64 {
	s.catchUp()
	z = slices.Grow(z[:0], s.n+s.m)[:s.n+s.m]
	for j := range z {
		z[j] = s.nonbasicValue(j) * s.scale[j]
	}
	for p, j := range s.basic {
		z[j] = s.value[p] * s.scale[j]
	}
	s.Work += int64(2 * (s.n + s.m))
	return z
}

// EachBasic implements lp.Solver.
func (s *Solver) EachBasic(marked []bool, visit func(j int, value float64)) {
	s.catchUp()
	for p, j := range s.basic {
		if marked[j] {
			visit(int(j), s.value[p]*s.scale[j])
			s.Work += 8
		}
	}
	s.Work += int64(s.m)
}

// Basis implements lp.Solver.
func (s *Solver) Basis() []lp.Status { return s.status }

// ReducedCost returns a variable's reduced cost, up to the perturbation.
func (s *Solver) ReducedCost(j int) float64 {
	if s.lower[j] == s.upper[j] {
		s.priceFixed()
	}
	return s.reduced[j] * s.costScale / s.scale[j]
}

// CountDear implements lp.Solver.
func (s *Solver) CountDear(marked []bool, rise float64) (count int) {
	rise /= s.costScale
	for _, j := range s.priced.variables {
		if math.Abs(s.reduced[j])*(s.upper[j]-s.lower[j]) > rise && marked[j] {
			count++
		}
	}
	s.Work += int64(2 * len(s.priced.variables))
	return count
}

// Duals returns the row multipliers of the current basis, for the true costs.
func (s *Solver) Duals() sparse.Vector { return s.multipliers(s.pricesOfRows(s.cost), -s.costScale) }

// Ray implements lp.Solver.
func (s *Solver) Ray() sparse.Vector { return s.multipliersOfRho(s.raySign) }

// InverseRow implements lp.Solver.
func (s *Solver) InverseRow(j int) sparse.Vector {
	position := slices.Index(s.basic, int32(j))
	if position < 0 { // A new factor has found the basis singular. No multipliers prove nothing.
		return sparse.Vector{}
	}
	s.solveUnit(s.dense, int32(position))
	s.drain(s.dense, &s.rho)
	return s.multipliersOfRho(s.scale[j])
}

func (s *Solver) multipliersOfRho(factor float64) sparse.Vector {
	clear(s.byRow)
	for k, p := range s.rho.Index {
		s.byRow[s.lu.row[p]] = s.rho.Value[k]
	}
	return s.multipliers(s.byRow, factor)
}

func (s *Solver) multipliers(scaled []float64, factor float64) sparse.Vector {
	w := lp.Multipliers(scaled, s.scale[s.n:], factor)
	s.Work += int64(2*s.m + 6*len(w.Index))
	return w
}
