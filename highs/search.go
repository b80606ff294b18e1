package highs

// #include "shim.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/host/foreign"
	"github.com/highsvpc/highs-vpc/internal/host/lazy"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// epochsPerSearch leaves room in an epoch for the number of restarts.
const epochsPerSearch = 1 << 20

var searchesBegun atomic.Uint64

// search is Go's side of a run, which HiGHS may make of several MIP searches or of none.
// C++ calls it from one thread at a time.
type search struct {
	attachments
	caller     context.Context
	columns    int     // Of the user's model.
	integer    []bool  // By those columns.
	tolerance  float64 // By which a solution may violate a row.
	maximize   bool
	checker    *checker
	offers     [][]float64 // Of lazy checks, until HiGHS takes them.
	statistics CallbackStatistics
	firstError error // Of a call after which the solve went on.
	failure    error // What stopped the solve.
	refusal    error // Why no separator was called.
	rootBound  float64
	highsNodes int64
	foreign    foreign.Solve // If Go has not started it.

	// The rest belongs to the current MIP search.
	ctx        *limited
	begun      uint64    // Its place among all of the process's.
	stop       *int32    // In C++'s memory.
	offered    *int32    // Likewise.
	given      *C.vpc_lp // Likewise: the model before presolve.
	ranking    ranking
	timeLimit  *uint64 // Likewise: the bits of the option.
	clockStart time.Time
	release    func()
	scales     *scales                      // Found at the first call of a separator that needs them.
	spaces     map[uintptr]*presolved.Space // Of the solver and its sub-MIPs.

	companion companion
	paused    *pause       // While the companion is in that call.
	recent    *lazy.Recent // For a rival under lazy constraints.
}

func newSearch(ctx context.Context, attached attachments) *search {
	return &search{attachments: attached, caller: ctx, rootBound: math.NaN()}
}

// needs says how the run must differ from HiGHS's own.
func (s *search) needs() C.vpc_needs {
	works := func(separator Separator) bool { return !beside.IsIdle(separator) }
	checks := slices.ContainsFunc(s.separators, works) || len(s.cuts)+len(s.lazy) > 0 || s.steers()
	return C.vpc_needs{checks: flag(checks), original_space: flag(slices.ContainsFunc(s.separators, needsOriginalSpace)),
		maps: flag(len(s.cuts)+len(s.lazy) > 0 || s.steers()), lazy: flag(len(s.lazy) > 0), steers: flag(s.steers())}
}

func (s *search) prepare(model *C.vpc_lp, tolerance float64) {
	s.columns, s.tolerance, s.integer = int(model.columns), tolerance, make([]bool, model.columns)
	for j, kind := range borrow[milp.Kind](model.kind, model.columns) {
		s.integer[j] = kind == milp.Integer || kind == milp.SemiInteger
	}
	if s.maximize = model.maximize != 0; len(s.lazy) == 0 {
		return
	}
	var err error
	if s.checker, err = newChecker(s.columns, s.kept); err != nil {
		s.fail(fmt.Errorf("a kept lazy constraint does not suit the model: %w", err))
	}
}

func (s *search) begin(plan *C.vpc_plan) {
	s.begun, s.scales = searchesBegun.Add(1), nil
	s.timeLimit, s.clockStart = (*uint64)(unsafe.Pointer(plan.time_limit)), time.Now().Add(-time.Duration(plan.seconds*C.double(time.Second)))
	handle := plan._go
	s.ctx = withLimits(s.caller, func() bool { return C.vpc_must_stop(handle) != 0 }, s.secondsLeft())
	s.spaces, s.stop, s.rootBound = make(map[uintptr]*presolved.Space), (*int32)(unsafe.Pointer(&plan.stop)), math.NaN()
	s.offered, s.given, s.ranking = (*int32)(unsafe.Pointer(&plan.offers)), &plan.given, ranking{}
	s.announceOffers()
	s.release = whenDone(s.caller, func() { atomic.CompareAndSwapInt32(s.stop, 0, C.VPC_INTERRUPTED) })
	if s.failure != nil {
		s.fail(s.failure)
	}
	if plan.stock != 0 {
		return
	}
	var schedules []Schedule
	for _, separator := range s.separators {
		schedules = append(schedules, scheduleOf(separator))
		if _, ok := separator.(Pruner); ok {
			plan.prunes = 1
		}
		if _, ok := separator.(SubMIPSolver); ok {
			plan.sub_mips = 1
		}
	}
	for _, callback := range s.cuts {
		schedules = append(schedules, callback.when)
	}
	plan.separates, plan.every_node = flag(len(schedules) > 0), flag(slices.ContainsFunc(schedules, Schedule.everyNode))
	s.accompany(plan)
}

// secondsLeft returns a function that gives the time limit, counted from now.
func (s *search) secondsLeft() func() float64 {
	limit, spent := s.timeLimit, time.Since(s.clockStart).Seconds()
	return func() float64 { return math.Float64frombits(atomic.LoadUint64(limit)) - spent }
}

func (s *search) end(nodes int64) {
	s.highsNodes += nodes
	s.ctx.end()
	if s.companion != nil {
		s.companion.End()
	}
	s.release()
	s.stop, s.offered, s.given, s.spaces, s.companion, s.recent = nil, nil, nil, nil, nil, nil
}

// inModelSense converts an objective that is minimised.
func (s *search) inModelSense(objective float64) float64 {
	if s.maximize {
		return 0 - objective
	}
	return objective + 0 // −0 becomes 0.
}

// fail stops the solve, which then returns the first such error.
func (s *search) fail(err error) {
	if s.failure == nil {
		s.failure = err
	}
	if s.stop != nil {
		atomic.StoreInt32(s.stop, C.VPC_FAILED)
		s.ctx.cancel()
	}
}

// note records the error, if any, of a separator or cut callback.
func (s *search) note(err error) {
	if err == nil || s.ctx.Context.Err() != nil && errors.Is(err, s.ctx.Context.Err()) && !errors.Is(err, ErrAbort) {
		return
	}
	if s.statistics.Failures++; s.firstError == nil {
		s.firstError = err
	}
	if errors.Is(err, ErrAbort) {
		s.fail(err)
	}
}

// presolved takes the reductions of a solver or sub-MIP.
func (s *search) presolved(r *C.vpc_reductions) {
	start, column, constant := borrow[int32](r.start, r.steps+1), borrow[int32](r.column, r.steps), borrow[float64](r.constant, r.steps)
	index, value := slices.Clone(borrow[int32](r.index, C.int(start[r.steps]))), slices.Clone(borrow[float64](r.value, C.int(start[r.steps])))
	steps := make([]presolved.Step, r.steps)
	for k := range steps {
		steps[k] = presolved.Step{Column: column[k], Constant: constant[k], Index: index[start[k]:start[k+1]], Value: value[start[k]:start[k+1]]}
	}
	s.spaces[uintptr(r.space)] = presolved.New(s.spaces[uintptr(r.parent)], int(r.outer), steps, slices.Clone(borrow[int32](r.kept, r.columns)),
		slices.Clone(borrow[float64](r.lower, r.columns)), slices.Clone(borrow[float64](r.upper, r.columns)))
	if r.parent == 0 && s.steers() {
		s.rank(s.spaces[uintptr(r.space)], int(r.columns))
	}
}

// visit serves one call from HiGHS. It returns the number of cuts applied, the
// verdict on a sub-MIP, 1 to prune the node before branching, or 1 after a rule's choice.
func (s *search) visit(c *C.vpc_node) int {
	if s.ctx.Context.Err() != nil {
		return 0
	}
	switch c.place {
	case C.VPC_SUB_MIP:
		return s.solveSubMIP(c)
	case C.VPC_CHOICE:
		return int(flag(s.choose(c)))
	case C.VPC_BEFORE_ROUND:
		s.showRoot(c)
		return 0
	case C.VPC_PAUSE, C.VPC_SUB_MIP_PAUSE:
		s.pause(c)
		return 0
	}
	if c.place == C.VPC_ROOT_END && s.companion != nil {
		s.showRoot(c)
	}
	if s.scales == nil && slices.ContainsFunc(s.separators, needsOriginalSpace) {
		if s.scales = scalesAt(c); s.scales == nil {
			return 0 // The solve ends with the exception.
		}
	}
	if c.place == C.VPC_BRANCHING {
		return s.prune(c)
	}
	return s.separate(c)
}

func (s *search) prune(c *C.vpc_node) int {
	for _, separator := range s.separators {
		if pruner, ok := separator.(Pruner); ok {
			pruned := false
			if err := s.show(c, separator, func(node *Node) error { pruned = pruner.Prune(s.ctx, node); return nil }); err != nil {
				s.tell(separator, Outcome{Err: err})
			}
			if pruned {
				return 1
			}
		}
	}
	return 0
}

func (s *search) solveSubMIP(c *C.vpc_node) int {
	for _, separator := range s.separators {
		if solver, ok := separator.(SubMIPSolver); ok {
			var outcome SubMIPOutcome
			if err := s.show(c, separator, func(node *Node) error { outcome = solver.SolveSubMIP(s.ctx, node); return nil }); err != nil {
				s.tell(separator, Outcome{Err: err})
			}
			if c.booked += C.int64_t(max(0, outcome.LPIterations)); outcome.Exhausted {
				return C.VPC_EXHAUSTED
			} else if outcome.Done {
				return C.VPC_SAMPLED
			}
		}
	}
	return C.VPC_LEFT_OPEN
}

// show lends a separator the node, in the columns that it works in.
func (s *search) show(c *C.vpc_node, to Separator, call func(*Node) error) error {
	return s.lend(c, s.scalesFor(to), call)
}

func (s *search) lend(c *C.vpc_node, by *scales, call func(*Node) error) error {
	node := &Node{
		Depth: int(c.depth), Round: int(c.round), RootDone: c.place == C.VPC_ROOT_END,
		Epoch: s.begun*epochsPerSearch + uint64(c.restarts), Restarts: int(c.restarts), Worker: int(c.worker),
		Objective: float64(c.objective), Cutoff: float64(c.cutoff), Target: float64(c.target), DualBound: float64(c.bound), Tolerance: float64(c.tolerance),
		ModelRows: int(c.model_rows), Nodes: int64(c.nodes), LPIterations: int64(c.iterations), Work: int64(c.work),
		c: c, search: s, scales: by,
	}
	defer func() { node.c = nil }()
	return shielded(func() error { return call(node) })
}

func (s *search) scalesFor(separator Separator) *scales {
	if needsOriginalSpace(separator) {
		return s.scales
	}
	return &scales{}
}

func (s *search) tell(separator Separator, outcome Outcome) {
	s.note(outcome.Err)
	if observer, ok := separator.(Observer); ok {
		s.note(shielded(func() error { observer.Observe(outcome); return nil }))
	}
}

// shielded turns a panic, which must not unwind through C, into an error.
func shielded(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrPanic, cause)
		}
	}()
	return call()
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
