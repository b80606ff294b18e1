package highs

// #include "shim.h"
import "C"

import (
	"context"
	"fmt"
	"math"
	"unsafe"

	"github.com/highsvpc/highs-vpc/milp"
)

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
	return s.call("keep the factorisation", func() C.int { return C.vpc_checkpoint(s.c) })
}

// Probe changes bounds and solves by the simplex method, in one call of HiGHS. The result's
// Objective is that of the last basis, also if its solution is not feasible.
func (s *Solver) Probe(ctx context.Context, probe Probe) (Result, error) {
	bounds := make([]C.vpc_bound, len(probe.Bounds))
	for k, b := range probe.Bounds {
		if b.Variable < 0 || b.Variable > math.MaxInt32 || !(b.Lower < math.Inf(1) && b.Upper > math.Inf(-1)) {
			return Result{}, fmt.Errorf("%w: variable %d cannot lie in [%v, %v]", milp.ErrInvalid, b.Variable, b.Lower, b.Upper)
		}
		bounds[k] = C.vpc_bound{C.int(b.Variable), C.double(b.Lower), C.double(b.Upper)}
	}
	var objective float64
	result, err := s.solve(ctx, "probe the LP", func(outcome *C.vpc_outcome) C.int {
		defer func() { objective = float64(outcome.objective) }()
		return C.vpc_probe(s.c, unsafe.SliceData(bounds), C.int(len(bounds)), flag(probe.Rewind),
			C.int(max(0, min(probe.Iterations, math.MaxInt32))), C.double(probe.Cutoff), outcome)
	})
	result.Objective = objective
	return result, err
}
