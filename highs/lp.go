package highs

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
)

// BasisStatus says where a column, or a row's activity, sits in a basis.
type BasisStatus uint8

// The values are HiGHS's.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
	AtZero // Nonbasic and without bounds.
)

// Basis holds a status for each column and each row.
type Basis struct{ Columns, Rows []BasisStatus }

// Solution holds a point and its duals. What a solve did not produce is nil.
type Solution struct {
	Columns, Rows         []float64 // Values and row activities.
	ColumnDuals, RowDuals []float64
}

// SolveLP solves the LP relaxation on one thread, from the last basis if
// there is one. If ctx ends first, it returns ctx's error.
func (s *Solver) SolveLP(ctx context.Context) (Result, error) {
	return s.solve(ctx, "solve the LP", s.host.SolveLP)
}

// SetColumnBounds changes a column's bounds and keeps the basis.
func (s *Solver) SetColumnBounds(column int, lower, upper float64) error {
	changed := milp.Model{Columns: []milp.Column{{Lower: lower, Upper: upper}}}
	if err := changed.Validate(); err != nil {
		return err
	}
	return s.call("set bounds", func() host.Code { return s.host.SetColumnBounds(column, lower, upper) })
}

// Solution returns a copy of the last solve's solution.
func (s *Solver) Solution() (Solution, error) {
	defer runtime.KeepAlive(s)
	lp, err := s.view()
	return copySolution(lp), err
}

// Basis returns a copy of the current basis, which is empty if there is none.
func (s *Solver) Basis() (Basis, error) {
	defer runtime.KeepAlive(s)
	lp, err := s.view()
	return copyBasis(lp), err
}

// SetBasis sets the basis from which the next LP solve starts.
func (s *Solver) SetBasis(basis Basis) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	if len(basis.Columns) != lp.Columns() || len(basis.Rows) != lp.Rows() {
		return fmt.Errorf("%w: a basis of %d columns and %d rows for a model of %d and %d",
			milp.ErrInvalid, len(basis.Columns), len(basis.Rows), lp.Columns(), lp.Rows())
	}
	return s.call("set the basis", func() host.Code { return host.SetBasis(s.host, basis.Columns, basis.Rows) })
}

// InverseRow returns a basic variable's row of the basis inverse: the multipliers
// w for which Σ w_i·(activity_i − row_i·x) is that variable's TableauRow.
func (s *Solver) InverseRow(variable int) ([]float64, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	n, inverse := lp.Columns(), make([]float64, lp.Rows())
	if variable < 0 || variable >= n+len(inverse) {
		return nil, fmt.Errorf("%w: variable %d does not exist", milp.ErrInvalid, variable)
	}
	code := variable
	if variable >= n {
		code = n - 1 - variable
	}
	if err := s.call("read the tableau", func() host.Code { return s.host.InverseRow(code, inverse) }); err != nil {
		return nil, err
	}
	if variable < n { // HiGHS's own variable for a row is minus its activity.
		for i := range inverse {
			inverse[i] = 0 - inverse[i]
		}
	}
	return inverse, nil
}

// TableauRow returns the row of the simplex tableau for a basic variable. The
// variables z are the columns followed by the rows' activities. The result t
// has t·z = 0 at every point, with 1 for that variable and, up to rounding, 0
// for the other basic ones.
func (s *Solver) TableauRow(variable int) ([]float64, error) {
	inverse, err := s.InverseRow(variable)
	if err != nil {
		return nil, err
	}
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	defer runtime.KeepAlive(s)
	n := lp.Columns()
	row := append(make([]float64, n, n+len(inverse)), inverse...)
	for j := range n {
		for k := lp.Start[j]; k < lp.Start[j+1]; k++ {
			row[j] -= inverse[lp.Index[k]] * lp.Value[k]
		}
	}
	pivot := row[variable]
	for j := range row {
		row[j] /= pivot
	}
	return row, nil
}

// FarkasRay returns, after an infeasible LP solve, multipliers w for the rows
// such that w·(Ax) can never reach, within the columns' bounds, the least
// value that the rows' bounds allow it.
func (s *Solver) FarkasRay() ([]float64, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	ray := make([]float64, lp.Rows())
	if err := s.call("get a Farkas ray", func() host.Code { return s.host.FarkasRay(ray) }); err != nil {
		return nil, err
	}
	return ray, nil
}

func copySolution(lp host.LP) Solution {
	return Solution{slices.Clone(lp.X), slices.Clone(lp.Activities), slices.Clone(lp.ReducedCosts), slices.Clone(lp.Duals)}
}

func copyBasis(lp host.LP) (basis Basis) {
	for _, status := range lp.ColumnBasis {
		basis.Columns = append(basis.Columns, BasisStatus(status))
	}
	for _, status := range lp.RowBasis {
		basis.Rows = append(basis.Rows, BasisStatus(status))
	}
	return basis
}

// Bound holds the bounds of a variable: a column, or after the columns a row's activity.
type Bound struct {
	Variable     int
	Lower, Upper float64
}

// Probe is a short, warm solve of the LP, as in strong branching.
type Probe struct {
	Bounds []Bound // They stay after the solve. Each variable may appear once.
	// Rewind starts from the basis and the factorisation of the last Checkpoint.
	Rewind bool
	// Iterations is the most that are made. With 0, the basis's solution is only computed.
	Iterations int
	// Cutoff stops a minimisation whose objective has passed it. For none, give +Inf.
	Cutoff float64
}

// Checkpoint keeps the basis of the last solve, with its factorisation, for probes
// to rewind to. A change of the matrix ends it.
func (s *Solver) Checkpoint() error {
	return s.call("keep the factorisation", func() host.Code { return s.host.Checkpoint() })
}

// Probe changes bounds and solves by the simplex method, in one call of HiGHS. The result's
// Objective is that of the last basis, also if its solution is not feasible.
func (s *Solver) Probe(ctx context.Context, probe Probe) (Result, error) {
	count := len(probe.Bounds)
	variables, lower, upper := make([]int, count), make([]float64, count), make([]float64, count)
	for k, b := range probe.Bounds {
		if b.Variable < 0 || b.Variable > math.MaxInt32 || !(b.Lower < math.Inf(1) && b.Upper > math.Inf(-1)) {
			return Result{}, fmt.Errorf("%w: variable %d cannot lie in [%v, %v]", milp.ErrInvalid, b.Variable, b.Lower, b.Upper)
		}
		variables[k], lower[k], upper[k] = b.Variable, b.Lower, b.Upper
	}
	var outcome host.Outcome
	result, err := s.solve(ctx, "probe the LP", func() host.Outcome {
		outcome = s.host.Probe(variables, lower, upper, probe.Rewind, max(0, min(probe.Iterations, math.MaxInt32)), probe.Cutoff)
		return outcome
	})
	result.Objective = outcome.Objective
	return result, err
}
