package highs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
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
	r := newRun(ctx, s.attachments)
	var outcome host.Outcome
	result, err := s.solve(ctx, "solve the model", func() host.Outcome {
		outcome = s.host.Solve(r)
		return outcome
	})
	result.Callbacks, result.CallbackError = r.statistics, r.firstError
	if r.checker != nil {
		s.kept, s.found = r.checker.kept(), r.checker.rows
	}
	err = cmp.Or(r.failure, err)
	if !outcome.IsMIP {
		return result, err
	}
	if err == nil && (len(s.separators)+len(s.cuts) > 0 || s.steers()) {
		if err = r.refusal; err == nil && r.begun == 0 {
			err = fmt.Errorf("%w: it binds its own calls internally, so no separator was called", ErrIncompatible)
		}
	}
	result.RootBound, result.HiGHSNodes = finiteOrNaN(r.rootBound), r.highsNodes
	if result.HiGHSNodes == 0 && result.Status == Optimal {
		result.RootBound = result.DualBound // Presolve left nothing to do.
	}
	return result, err
}

func (s *Solver) solve(ctx context.Context, op string, solve func() host.Outcome) (Result, error) {
	result := Result{Objective: math.NaN(), DualBound: math.NaN(), RootBound: math.NaN()}
	if s.host == nil {
		return result, ErrClosed
	}
	defer runtime.KeepAlive(s)
	defer s.interruptOn(ctx)()
	var outcome host.Outcome
	err := s.call(op, func() host.Code {
		outcome = solve()
		return outcome.Code
	})
	result.Status, result.Warning = Status(outcome.Status), outcome.Code > 0
	result.LPIterations = max(0, outcome.Iterations)
	if outcome.HasSolution && result.Status != Unbounded {
		result.Objective = finiteOrNaN(outcome.Objective)
	}
	if outcome.IsMIP {
		result.Nodes, result.DualBound = outcome.Nodes, finiteOrNaN(outcome.DualBound)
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
	stop := whenDone(ctx, func() { s.host.Interrupt(true) })
	return func() {
		stop()
		s.host.Interrupt(false)
	}
}

func finiteOrNaN(value float64) float64 {
	if math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// whenDone calls act at the end of ctx, until release has returned.
func whenDone(ctx context.Context, act func()) (release func()) {
	if ctx.Err() != nil {
		act()
	}
	acted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		act()
		close(acted)
	})
	return func() {
		if !stop() {
			<-acted
		}
	}
}

// ForeignRun is how the shared library serves a run that a C, C++ or Python program has started.
type ForeignRun struct {
	Context context.Context // Its end interrupts the search.
	// The branching priorities of the first columns, and the lazy constraints of earlier runs.
	Priorities []int
	Kept       []milp.Cut
	milp.Disjunctions
	// Report returns the lines that are to follow HiGHS's report.
	Report func(Result) string
	// End gets what made the run fail or go without separators. Of its result only the callbacks' fields count.
	End func(Result, error)
}

// AdoptRuns is for the shared library. begin is then called at the start of each foreign run, on its thread, with
// a solver that serves only to attach to. log writes to HiGHS's log, from a separator's call.
func AdoptRuns(begin func(solver *Solver, log func(line string)) ForeignRun) {
	host.Adopt = func(log func(line string)) host.ForeignRun {
		var solver Solver
		foreign := begin(&solver, log)
		solver.byColumn = byColumn{priorities: foreign.Priorities, kept: foreign.Kept, disjunctions: foreign.Disjunctions}
		return adopted{newRun(foreign.Context, solver.attachments), foreign}
	}
}

type adopted struct {
	*run
	foreign ForeignRun
}

func (a adopted) Summary() string {
	return a.foreign.Report(Result{HiGHSNodes: a.highsNodes, RootBound: finiteOrNaN(a.rootBound), Callbacks: a.statistics})
}

func (a adopted) End() {
	a.foreign.End(Result{Callbacks: a.statistics, CallbackError: a.firstError}, cmp.Or(a.failure, a.refusal))
}
