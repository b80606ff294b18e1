package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/bounded"
)

// ErrNoOptimum marks an LP relaxation that is infeasible, unbounded or beyond HiGHS's numerics.
var ErrNoOptimum = errors.New("the LP relaxation has no optimum")

// patientPivots, or one for each row, solve most LPs. One that needs more may need
// ten times more, and the interior point method is then far the quicker.
const patientPivots = 8000

// SolveByAnyMethod has HiGHS solve an LP of that many rows, to a basis.
func SolveByAnyMethod(ctx context.Context, solver *highs.Solver, rows int) (result highs.Result, err error) {
	iterations := int64(0)
	attempt := func(method string, limit int) {
		if err = cmp.Or(solver.SetOption("solver", method), solver.SetOption("simplex_iteration_limit", limit)); err == nil {
			result, err = solver.SolveLP(ctx)
		}
		iterations += result.LPIterations
	}
	if attempt("simplex", max(patientPivots, rows)); err == nil && result.Status == highs.IterationLimit {
		if attempt("ipm", math.MaxInt32); ctx.Err() == nil {
			attempt("simplex", math.MaxInt32) // It has nothing to do, unless the other has failed.
		}
	}
	result.LPIterations = iterations
	return result, err
}

// SolveFromScratch has HiGHS solve a problem's LP, with its presolve. That gives a
// relaxation its first basis. The caller closes the solver.
func SolveFromScratch(ctx context.Context, p *bounded.Problem) (*highs.Solver, highs.Result, error) {
	solver, err := highs.New()
	if err != nil {
		return nil, highs.Result{}, err
	}
	if err := solver.SetModel(p.Model(p.Box)); err != nil {
		return nil, highs.Result{}, errors.Join(err, solver.Close())
	}
	result, err := SolveByAnyMethod(ctx, solver, p.M)
	switch {
	case err != nil:
		err = fmt.Errorf("%w: %w", ErrNoOptimum, err)
	case p.N == 0:
		result.Status, result.Objective = highs.Optimal, 0
	case result.Status != highs.Optimal:
		err = fmt.Errorf("%w: HiGHS finds it %q", ErrNoOptimum, result.Status)
	}
	if err != nil {
		return nil, result, errors.Join(err, solver.Close())
	}
	return solver, result, nil
}
