package node

import (
	"context"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
)

// Engine says who solves a relaxation's LPs and gives the tableau.
type Engine struct {
	// Library, if set, takes the LPs that are too large for the built-in simplex method, and those on which that fails.
	Library *Library
	Always  bool // It takes all.
}

// Library is another simplex method.
type Library struct{ New lp.Engine }

// Builtin has no library.
var Builtin = Engine{}

// mostBuiltinRows is the size up to which the built-in engine is clearly the
// faster. Each of its pivots passes over all rows, and HiGHS's do not.
const mostBuiltinRows = 20000

// For returns the engine to start a problem with.
func (e Engine) For(p *bounded.Problem) lp.Engine {
	if e.Always || e.Library != nil && p.M > mostBuiltinRows {
		return e.Library.New
	}
	return simplex.New
}

// Finish solves the LP, up to the cutoff.
func (r *Relaxation) Finish(ctx context.Context, cutoff float64) lp.Result {
	return r.Advance(ctx, MostPivots, cutoff)
}

// Advance pivots at most that often. If the built-in engine fails, or needs MostPivots,
// this solve and all later ones go to the library.
func (r *Relaxation) Advance(ctx context.Context, pivots int, cutoff float64) lp.Result {
	result := r.LP.Solve(ctx, pivots, cutoff)
	failed := func() bool {
		return result == lp.Failed || result == lp.Stopped && pivots >= MostPivots && ctx.Err() == nil && !r.Exceeded()
	}
	if failed() && r.Engine.Library != nil && !r.Engine.Always && r.M <= mostBuiltinRows {
		var state lp.State
		r.LP.Save(&state, 0)
		r.Engine.Always = true
		r.LP = r.NewLP(r.LocalProblem(), r.Meter)
		r.LP.Restore(&state)
		result = r.LP.Solve(ctx, pivots, cutoff)
	}
	if failed() {
		r.Failures++
		return lp.Failed
	}
	return result
}
