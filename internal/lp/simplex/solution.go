package simplex

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/sparse"
)

// Row multipliers w stand for the identity Σ w_i·z_{n+i} − (Aᵀw)·x = 0. As in
// HiGHS, a positive one leans on its row's lower bound.

// Objective returns the cost of the current basic solution.
func (s *Solver) Objective() float64 {
	if s.stale {
		s.computeValues()
	}
	sum := 0.0
	for j, cost := range s.cost[:s.n] {
		if cost != 0 {
			sum += cost * s.nonbasicValue(j)
		}
	}
	for i, j := range s.basic {
		sum += s.cost[j] * s.value[i]
	}
	s.Work += int64(s.n + s.m)
	return sum * s.costScale
}

// Point returns the current basic solution z, reusing the given memory.
func (s *Solver) Point(z []float64) []float64 {
	if s.stale {
		s.computeValues()
	}
	z = slices.Grow(z[:0], s.n+s.m)[:s.n+s.m]
	for j := range z {
		z[j] = s.nonbasicValue(j) * s.scale[j]
	}
	for i, j := range s.basic {
		z[j] = s.value[i] * s.scale[j]
	}
	s.Work += int64(2 * (s.n + s.m))
	return z
}

// EachBasic calls visit with every marked variable that is basic, and its value.
func (s *Solver) EachBasic(marked []bool, visit func(j int, value float64)) {
	if s.stale {
		s.computeValues()
	}
	for i, j := range s.basic {
		if marked[j] {
			visit(int(j), s.value[i]*s.scale[j])
		}
	}
	s.Work += int64(2 * s.m)
}

// Basis returns the statuses, which the next solve overwrites.
func (s *Solver) Basis() []Status { return s.status }

// ReducedCost returns a variable's reduced cost, up to the perturbation.
func (s *Solver) ReducedCost(j int) float64 { return s.reduced[j] * s.costScale / s.scale[j] }

// Duals returns the row multipliers of the current basis, for the true costs.
func (s *Solver) Duals() sparse.Vector { return s.multipliers(s.duals(s.cost), -s.costScale) }

// Ray returns, directly after an Infeasible solve, the multipliers of a Farkas ray.
func (s *Solver) Ray() sparse.Vector { return s.multipliers(s.rho, s.raySign) }

// InverseRow returns the multipliers of a basic variable's tableau row: the
// identity that has 1 for it, and 0 for the other basic variables.
func (s *Solver) InverseRow(j int) sparse.Vector {
	clear(s.rho)
	s.rho[slices.Index(s.basic, int32(j))] = 1
	s.solveTransposed(s.rho)
	return s.multipliers(s.rho, s.scale[j])
}

func (s *Solver) multipliers(scaled []float64, factor float64) sparse.Vector {
	// The noise of a solve is relative to its largest entry.
	const noise = 1e-13
	largest, nonzeros := 0.0, 0
	for _, value := range scaled {
		if square := value * value; square > 0 {
			if nonzeros++; square > largest {
				largest = square
			}
		}
	}
	index, values, count := make([]int32, nonzeros), make([]float64, nonzeros), 0
	for i, value := range scaled {
		if value*value > noise*noise*largest {
			index[count], values[count] = int32(i), factor*value/s.scale[s.n+i]
			count++
		}
	}
	s.Work += int64(2*s.m + 4*count)
	return sparse.Vector{Index: index[:count], Value: values[:count]}
}
