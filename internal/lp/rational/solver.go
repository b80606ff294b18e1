// Package rational is a simplex method without rounding errors, for the few LPs that floating point cannot settle.
//
// It keeps a sparse dictionary of integers, so a pivot costs some thousand times one of package simplex. The dual
// method makes a basis feasible, and the primal method then makes it optimal. Variables are numbered as in package bounded.
package rational

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

// Result says how a solve ended.
type Result uint8

// The results.
const (
	Optimal Result = iota
	Infeasible
	Unbounded
	Stopped // At the meter's limit, or the end of the context.
)

// Solver solves one problem within one box after another.
type Solver struct {
	*work.Meter
	problem   *bounded.Problem // Or nil, for a strict solver.
	tolerance float64

	rows     []*equation
	rowOf    []*equation // By variable, and nil for a nonbasic one.
	optimum  *equation
	steering *equation // The objective of the dual method, which lacks the terms that have a wrong sign.

	given, box bounded.Box // The second has the sides that have given way.
	point      []float64   // Of the nonbasic variables.
	patience   int         // The pivots until Bland's rule, which cannot cycle.
}

// New returns a solver at the basis of all rows. Data are often rounded, so an LP that is infeasible
// by no more than the tolerance is solved all the same: its sides give way as far as that takes.
func New(p *bounded.Problem, tolerance float64, meter *work.Meter) *Solver {
	s := &Solver{Meter: meter, problem: p, tolerance: tolerance, rowOf: make([]*equation, p.N+p.M), point: make([]float64, p.N+p.M)}
	for i, row := range p.Rows {
		s.rowOf[p.N+i] = newEquation(p.N+i, row)
	}
	s.rows = slices.Clone(s.rowOf[p.N:])
	var cost sparse.Vector
	for j, c := range p.Cost {
		cost.Append(j, c)
	}
	s.optimum = newEquation(-1, cost)
	s.Work += int64(500 * (p.Nonzeros + p.N + p.M))
	return s
}

// Solve finds the least cost within a box. It starts from the last basis, or as near as it can to the given one.
// The box may have wider rows than the problem, and they have then used that much of the tolerance.
func (s *Solver) Solve(ctx context.Context, box bounded.Box, basis []lp.Status) Result {
	s.given, s.box, s.steering = box.Clone(), box.Clone(), nil
	if p := s.problem; p != nil {
		copy(s.given.Lower[p.N:], p.Lower[p.N:])
		copy(s.given.Upper[p.N:], p.Upper[p.N:])
	}
	for j, lower := range box.Lower {
		if lower > box.Upper[j] {
			return Infeasible
		}
	}
	if basis != nil && !s.moveTo(ctx, basis) {
		return Stopped
	}
	for j := range s.point {
		s.point[j] = min(max(s.point[j], box.Lower[j]), box.Upper[j])
	}
	for _, e := range s.rows {
		e.sum = nil
	}
	s.optimum.sum = nil
	if result := s.makeFeasible(ctx); result != Optimal {
		return result
	}
	return s.makeOptimal(ctx)
}

func (s *Solver) moveTo(ctx context.Context, basis []lp.Status) bool {
	for j := range s.point {
		if basis[j] != lp.Basic || s.rowOf[j] != nil {
			continue
		}
		var shortest *equation
		for _, e := range s.rows {
			if basis[e.variable] != lp.Basic && e.factorOf(j) != nil && (shortest == nil || len(e.terms) < len(shortest.terms)) {
				shortest = e
			}
		}
		if s.mustStop(ctx) {
			return false
		}
		if shortest != nil {
			s.pivot(shortest, j, 0)
		}
	}
	for j := range s.point {
		s.point[j] = 0
		if lower := s.box.Lower[j]; basis[j] == lp.AtLower && !math.IsInf(lower, 0) {
			s.point[j] = lower
		} else if upper := s.box.Upper[j]; basis[j] == lp.AtUpper && !math.IsInf(upper, 0) {
			s.point[j] = upper
		}
	}
	return true
}

func (s *Solver) mustStop(ctx context.Context) bool { return s.Exceeded() || ctx.Err() != nil }

// pivot makes a variable basic in place of an equation's own, which stays at the given value.
func (s *Solver) pivot(row *equation, entering int, value float64) {
	s.rowOf[row.variable], s.rowOf[entering], s.point[row.variable] = nil, row, value
	row.solveFor(entering)
	for _, e := range append(s.rows, s.optimum, s.steering) {
		if e != nil && e != row && e.substitute(row) {
			s.Work += 2 * e.work()
		}
	}
	s.Pivots, s.patience = s.Pivots+1, s.patience-1
	s.Work += int64(30 * len(s.rows))
}

// move gives a nonbasic variable another value.
func (s *Solver) move(j int, value float64) {
	s.point[j] = value
	for _, e := range append(s.rows, s.optimum) {
		if e.factorOf(j) != nil {
			e.sum = nil
		}
	}
	s.Work += int64(30 * len(s.rows))
}

// sumOf returns the equation's divisor times the value of its variable.
func (s *Solver) sumOf(e *equation) *big.Float {
	if e.sum == nil {
		e.sum = dyadic()
		for _, t := range e.terms {
			if value := s.point[t.variable]; value != 0 {
				e.sum.Add(e.sum, product(t.factor, value))
			}
		}
		s.Work += e.work() / 2
	}
	return e.sum
}

// distance returns the equation's divisor times the way from its variable's value to a finite one.
func (s *Solver) distance(e *equation, to float64) *big.Float {
	s.Work += 300
	way := product(e.divisor, to)
	return way.Sub(way, s.sumOf(e))
}

// bound returns a variable's lower bound for a negative direction, and otherwise its upper.
func (s *Solver) bound(j, direction int) *float64 {
	if direction < 0 {
		return &s.box.Lower[j]
	}
	return &s.box.Upper[j]
}

func (s *Solver) canMove(j, direction int) bool { return s.point[j] != *s.bound(j, direction) }

// Objective returns the cost of the solution, rounded down.
func (s *Solver) Objective() float64 {
	return quotient(s.sumOf(s.optimum), s.optimum.divisor, big.ToNegativeInf)
}

// Value returns the double that is nearest to a variable's value.
func (s *Solver) Value(j int) float64 {
	if e := s.rowOf[j]; e != nil {
		return quotient(s.sumOf(e), e.divisor, big.ToNearestEven)
	}
	return s.point[j]
}

// Excess returns by how much a variable's value lies above a number. It is 0 only if they are equal.
func (s *Solver) Excess(j int, over float64) float64 {
	if e := s.rowOf[j]; e != nil {
		return -quotient(s.distance(e, over), e.divisor, big.AwayFromZero)
	}
	return s.point[j] - over
}

// Basis returns the statuses. A nonbasic variable that is at no bound is AtZero.
func (s *Solver) Basis() []lp.Status {
	basis := make([]lp.Status, len(s.point))
	for j := range basis {
		switch {
		case s.rowOf[j] != nil:
			basis[j] = lp.Basic
		case !s.canMove(j, -1):
			basis[j] = lp.AtLower
		case !s.canMove(j, 1):
			basis[j] = lp.AtUpper
		default:
			basis[j] = lp.AtZero
		}
	}
	return basis
}
