package highs

// #include "shim.h"
import "C"

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/cgo"
)

// Status is HiGHS's own word for how a solve ended.
type Status string

// The commonest statuses.
const (
	Optimal               Status = "Optimal"
	Infeasible            Status = "Infeasible"
	Unbounded             Status = "Unbounded"
	UnboundedOrInfeasible Status = "Primal infeasible or unbounded"
	TimeLimit             Status = "Time limit reached"
	Interrupted           Status = "Interrupted by user"
	IterationLimit        Status = "Iteration limit reached"
	CutoffReached         Status = "Bound on objective reached"
)

// Result describes a solve. A value that does not exist is NaN.
type Result struct {
	Status    Status
	Warning   bool    // HiGHS ended with a warning, as it does at a limit.
	Objective float64 // Of the best feasible solution.
	DualBound float64
	RootBound float64 // The dual bound when the MIP search left the root.
	// Nodes counts those of HiGHS's trees and, unless mip_max_nodes is set, of our own for the whole model.
	Nodes, HiGHSNodes int64
	// LPIterations counts HiGHS's simplex iterations, not those of separators,
	// but for what a SubMIPSolver books.
	LPIterations int64

	Callbacks CallbackStatistics
	// CallbackError is the first error, panic or bad cut of a Separator or CutCallback.
	CallbackError error
}

// Run solves the model, as an LP, QP or MIP. If ctx ends first, or a callback
// stops the solve, it returns the result so far together with that error.
func (s *Solver) Run(ctx context.Context) (Result, error) {
	search := newSearch(ctx, s.attachments)
	handle := cgo.NewHandle(search)
	defer handle.Delete()
	var isMIP bool
	result, err := s.solve(ctx, "solve the model", func(outcome *C.vpc_outcome) C.int {
		// A new goroutine cannot land on a thread that is inside another solve.
		code := make(chan C.int)
		go func() { code <- C.vpc_run(s.c, C.uintptr_t(handle), search.needs(), outcome) }()
		defer func() { isMIP = outcome.is_mip != 0 }()
		return <-code
	})
	result.Callbacks, result.CallbackError = search.statistics, search.firstError
	if search.checker != nil {
		s.kept, s.found = search.checker.kept(), search.checker.pool.Rows()
	}
	if err = cmp.Or(search.failure, err); !isMIP {
		return result, err
	}
	if err == nil && (len(s.separators)+len(s.cuts) > 0 || s.steers()) {
		if err = search.refusal; err == nil && search.begun == 0 {
			err = fmt.Errorf("%w: it binds its own calls internally, so no separator was called", ErrIncompatible)
		}
	}
	result.RootBound, result.HiGHSNodes = finiteOrNaN(search.rootBound), search.highsNodes
	if result.HiGHSNodes == 0 && result.Status == Optimal {
		result.RootBound = result.DualBound // Presolve left nothing to do.
	}
	return result, err
}

func (s *Solver) solve(ctx context.Context, op string, run func(*C.vpc_outcome) C.int) (Result, error) {
	result := Result{Objective: math.NaN(), DualBound: math.NaN(), RootBound: math.NaN()}
	if s.c == nil {
		return result, ErrClosed
	}
	defer runtime.KeepAlive(s)
	defer s.interruptOn(ctx)()
	var outcome C.vpc_outcome
	err := s.call(op, func() C.int {
		code := run(&outcome)
		result.Warning = code > 0
		return code
	})
	result.Status = Status(C.GoString(C.vpc_status_name(s.c, outcome.status)))
	result.LPIterations = max(0, int64(outcome.iterations))
	if outcome.has_solution != 0 && result.Status != Unbounded {
		result.Objective = finiteOrNaN(float64(outcome.objective))
	}
	if outcome.is_mip != 0 {
		result.Nodes, result.DualBound = int64(outcome.nodes), finiteOrNaN(float64(outcome.dual_bound))
	} else if result.Status == Optimal {
		result.DualBound = result.Objective
	}
	if err == nil && result.Status == Interrupted {
		err = ctx.Err()
	}
	return result, err
}

// interruptOn passes the end of ctx on to HiGHS, until release is called.
func (s *Solver) interruptOn(ctx context.Context) (release func()) {
	stop := whenDone(ctx, func() { C.vpc_set_interrupted(s.c, 1) })
	return func() {
		stop()
		C.vpc_set_interrupted(s.c, 0)
	}
}

func finiteOrNaN(value float64) float64 {
	if math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}
