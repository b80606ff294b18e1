package highslp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
)

// ErrNoOptimum marks an LP relaxation that is infeasible, unbounded or beyond HiGHS's numerics.
var ErrNoOptimum = errors.New("the LP relaxation has no optimum")

// patientPivots, or one for each row, solve most LPs. One that needs more may need
// ten times more, and the interior point method is then far the quicker. From a basis,
// patience ends sooner.
const patientPivots, warmShare = 8000, 4

// Solved is HiGHS's answer for a whole LP.
type Solved struct {
	highs.Result
	Basis []lp.Status
	Point []float64
}

// SolveWhole solves a problem's LP from a basis or, if that is nil, with presolve. Its
// error wraps ErrNoOptimum unless HiGHS cannot be used at all.
func SolveWhole(ctx context.Context, p *bounded.Problem, basis []lp.Status) (solved Solved, err error) {
	solver, err := highs.New()
	if err != nil {
		return solved, err
	}
	defer solver.Close()
	if err = solver.SetModel(p.Model(p.Box)); err == nil && basis != nil {
		err = solver.SetBasis(ToHiGHS(basis, p.N))
	}
	if err != nil {
		return solved, err
	}
	pivots := max(patientPivots, p.M)
	if basis != nil {
		pivots /= warmShare
	}
	switch solved.Result, err = solveByAnyMethod(ctx, solver, pivots); {
	case err != nil:
		return solved, fmt.Errorf("%w: %w", ErrNoOptimum, err)
	case p.N == 0:
		solved.Status, solved.Objective = highs.Optimal, 0
	case solved.Status != highs.Optimal:
		return solved, fmt.Errorf("%w: HiGHS finds it %q", ErrNoOptimum, solved.Status)
	}
	final, basisErr := solver.Basis()
	solution, err := solver.Solution()
	solved.Basis, solved.Point = FromHiGHS(final), solution.Columns
	return solved, cmp.Or(basisErr, err)
}

func solveByAnyMethod(ctx context.Context, solver *highs.Solver, pivots int) (result highs.Result, err error) {
	iterations := int64(0)
	attempt := func(method string, limit int) {
		if err = cmp.Or(solver.SetOption("solver", method), solver.SetOption("simplex_iteration_limit", limit)); err == nil {
			result, err = solver.SolveLP(ctx)
		}
		iterations += result.LPIterations
	}
	attempt("simplex", pivots)
	if err == nil && result.Status == highs.IterationLimit {
		attempt("ipm", math.MaxInt32)
		if ctx.Err() == nil {
			attempt("simplex", math.MaxInt32) // It has nothing to do, unless the other has failed.
		}
	}
	result.LPIterations = iterations
	return result, err
}
