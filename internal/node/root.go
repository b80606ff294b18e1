package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/bounded"
)

// ErrNoOptimum marks an LP relaxation that is infeasible, unbounded or beyond HiGHS's numerics.
var ErrNoOptimum = errors.New("the LP relaxation has no optimum")

// SolveFromScratch has HiGHS solve a problem's LP, with its presolve. That gives a
// relaxation its first basis. The caller closes the solver.
func SolveFromScratch(ctx context.Context, p *bounded.Problem) (*highs.Solver, highs.Result, error) {
	solver, err := highs.New()
	if err != nil {
		return nil, highs.Result{}, err
	}
	if err := cmp.Or(solver.SetOption("solver", "simplex"), solver.SetModel(p.Model(p.Box))); err != nil {
		return nil, highs.Result{}, errors.Join(err, solver.Close())
	}
	result, err := solver.SolveLP(ctx)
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
