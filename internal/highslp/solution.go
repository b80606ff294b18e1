package highslp

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// solution is a basic solution in the problem's own units. It never changes.
type solution struct {
	basis      []lp.Status
	z, reduced []float64
}

// FromHiGHS returns a basis by variable.
func FromHiGHS(basis highs.Basis) []lp.Status {
	statuses := make([]lp.Status, 0, len(basis.Columns)+len(basis.Rows))
	for _, part := range [][]highs.BasisStatus{basis.Columns, basis.Rows} {
		for _, status := range part {
			statuses = append(statuses, min(lp.Status(status), lp.AtZero))
		}
	}
	return statuses
}

// ToHiGHS converts a basis of n columns. For one of too few or too many variables it returns that of the rows.
func ToHiGHS(basis []lp.Status, n int) highs.Basis {
	statuses, basic := make([]highs.BasisStatus, len(basis)), 0
	for j, status := range basis {
		statuses[j] = highs.BasisStatus(status)
		if status == lp.Basic {
			basic++
		}
	}
	if basic != len(basis)-n {
		clear(statuses)
		for j := n; j < len(statuses); j++ {
			statuses[j] = highs.Basic
		}
	}
	return highs.Basis{Columns: statuses[:n], Rows: statuses[n:]}
}

// settle has HiGHS compute the solution of the current basis, if it has not.
func (s *Solver) settle() {
	if !s.solved {
		s.probe(context.Background(), 0, math.Inf(1))
		s.solution = nil
	}
}

// current returns the solution of the current basis and bounds.
func (s *Solver) current() *solution {
	s.settle()
	return s.withCurrentDuals()
}

// withCurrentDuals returns a solution that is current but for its point, which bounds may have moved.
func (s *Solver) withCurrentDuals() *solution {
	if s.solution != nil {
		return s.solution
	}
	s.settle()
	size := s.n + s.m
	s.solution = &solution{make([]lp.Status, size), make([]float64, size), make([]float64, size)}
	if s.broken != nil {
		return s.solution
	}
	x, _ := s.highs.Solution() // They fail only after Close.
	basis, _ := s.highs.Basis()
	copy(s.solution.basis, FromHiGHS(basis))
	copy(s.solution.z, x.Columns)
	copy(s.solution.z[s.n:], x.Rows)
	copy(s.solution.reduced, x.ColumnDuals)
	copy(s.solution.reduced[s.n:], x.RowDuals)
	for j, unit := range s.scale {
		s.solution.z[j] *= unit
		s.solution.reduced[j] *= s.costUnit / unit
	}
	s.Work += int64(2 * size)
	return s.solution
}

// Objective implements lp.Solver.
func (s *Solver) Objective() float64 {
	s.settle()
	return s.lastCost
}

// Point implements lp.Solver.
func (s *Solver) Point(z []float64) []float64 { return append(z[:0], s.current().z...) }

// EachBasic implements lp.Solver.
func (s *Solver) EachBasic(marked []bool, visit func(j int, value float64)) {
	x := s.current()
	for j, status := range x.basis {
		if status == lp.Basic && marked[j] {
			visit(j, x.z[j])
		}
	}
}

// Basis implements lp.Solver.
func (s *Solver) Basis() []lp.Status { return s.withCurrentDuals().basis }

// ReducedCost implements lp.Solver.
func (s *Solver) ReducedCost(j int) float64 { return s.withCurrentDuals().reduced[j] }

// CountDear implements lp.Solver.
func (s *Solver) CountDear(marked []bool, rise float64) (count int) {
	for j, reduced := range s.withCurrentDuals().reduced[:s.n] {
		if marked[j] && math.Abs(reduced)*(s.box.Upper[j]-s.box.Lower[j]) > rise {
			count++
		}
	}
	s.Work += int64(2 * s.n)
	return count
}

// Duals implements lp.Solver.
func (s *Solver) Duals() sparse.Vector { return sparse.Of(s.withCurrentDuals().reduced[s.n:]) }

// Ray implements lp.Solver.
func (s *Solver) Ray() sparse.Vector { return s.multipliers(1, (*highs.Solver).FarkasRay) }

// InverseRow implements lp.Solver.
func (s *Solver) InverseRow(j int) sparse.Vector {
	s.settle()
	return s.multipliers(s.scale[j], func(h *highs.Solver) ([]float64, error) { return h.InverseRow(j) })
}

// multipliers returns none if HiGHS has none, which proves nothing and is so safe.
func (s *Solver) multipliers(factor float64, read func(*highs.Solver) ([]float64, error)) sparse.Vector {
	if s.broken != nil {
		return sparse.Vector{}
	}
	scaled, err := read(s.highs)
	if err != nil {
		s.Failures++
	}
	s.Work += int64(6 * s.m)
	return lp.Multipliers(scaled, s.scale[s.n:], factor)
}
