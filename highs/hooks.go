package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/highsvpc/highs-vpc/internal/disjunctive"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// epochsPerSearch leaves room in an epoch for the number of restarts.
const epochsPerSearch = 1 << 20

var searchesBegun atomic.Uint64

// run implements host.Run: it serves the hooks for one call of HiGHS's run.
type run struct {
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
	begun      uint64 // The last search's place among all of the process's.
	parts      *disjunctive.Search
	part       *disjunctive.Part // The one that is being solved, if the model has disjunctions.
	current
}

// current is what belongs to the current MIP search.
type current struct {
	*host.Search
	ctx        *host.Limited
	clockStart time.Time
	release    func()
	spaces     map[host.Space]*presolved.Space // Of the search and its sub-MIPs.
	ranking    ranking
	scales     *scales // Found at the first call of a separator that needs them.
	race       Race
	paused     *host.Pause      // While the race is in that call.
	top        *presolved.Space // That of the search itself.
	unshared   []milp.Cut       // Rows that HiGHS's LPs have got, and the race has not.
}

func newRun(ctx context.Context, attached attachments) *run {
	return &run{attachments: attached, caller: ctx, rootBound: math.NaN()}
}

func (r *run) Needs() host.Needs {
	works := func(separator Separator) bool {
		racer, ok := separator.(Racer)
		return !ok || !racer.IsOff(separator)
	}
	maps := len(r.cuts)+len(r.lazy) > 0 || r.steers()
	checks := r.checked || maps || r.disjunctions.HasDisjunctions() || slices.ContainsFunc(r.separators, works)
	return host.Needs{Checks: checks, Maps: maps, Lazy: len(r.lazy) > 0, Disjunctive: r.disjunctions.HasDisjunctions(),
		Steers: r.steers(), OriginalSpace: slices.ContainsFunc(r.separators, needsOriginalSpace)}
}

func (r *run) Begin(model *host.LP, tolerance float64) {
	r.columns, r.tolerance, r.maximize = model.Columns(), tolerance, model.Maximize
	r.integer = make([]bool, r.columns)
	for j, kind := range model.Kinds {
		r.integer[j] = kind == milp.Integer || kind == milp.SemiInteger
	}
	if len(r.lazy) == 0 {
		return
	}
	var err error
	if r.checker, err = newChecker(r.columns, r.kept); err != nil {
		r.abort(fmt.Errorf("a kept lazy constraint does not suit the model: %w", err))
	}
}

func (r *run) BeginSearch(begun *host.Search) (plan host.Plan) {
	r.begun, r.rootBound = searchesBegun.Add(1), math.NaN()
	r.current = current{Search: begun, spaces: make(map[host.Space]*presolved.Space), release: whenDone(r.caller, begun.Interrupt),
		clockStart: time.Now().Add(-time.Duration(begun.Seconds * float64(time.Second)))}
	r.ctx = r.withLimits(begun.MustStop)
	r.SetOffers(len(r.offers))
	if r.failure != nil {
		r.abort(r.failure)
	}
	if begun.Stock {
		return plan
	}
	var schedules []Schedule
	for _, separator := range r.separators {
		_, prunes := separator.(Pruner)
		_, takesSubMIPs := separator.(SubMIPSolver)
		plan.Prunes, plan.SubMIPs = plan.Prunes || prunes, plan.SubMIPs || takesSubMIPs
		schedules = append(schedules, scheduleOf(separator))
	}
	for _, callback := range r.cuts {
		schedules = append(schedules, callback.when)
	}
	plan.Separates, plan.EveryNode = len(schedules) > 0, slices.ContainsFunc(schedules, Schedule.everyNode)
	r.race, plan.Savings = r.startRace()
	plan.Pauses = r.race != nil
	return plan
}

// withLimits returns a context that ends at the search's limits.
func (r *run) withLimits(mustStop func() bool) *host.Limited {
	running, spent := r.Search, time.Since(r.clockStart).Seconds()
	return host.WithLimits(r.caller, mustStop, func() float64 { return running.TimeLimit() - spent })
}

func (r *run) EndSubMIP(space host.Space) { delete(r.spaces, space) }
func (r *run) EndRoot(bound float64)      { r.rootBound = bound }
func (r *run) Cancelled() bool            { return r.caller.Err() != nil }
func (r *run) Failed() bool               { return r.failure != nil }
func (r *run) Panicked(cause any)         { r.abort(fmt.Errorf("%w: %v", ErrPanic, cause)) }

// isOver does not poll HiGHS.
func (r *run) isOver() bool { return r.ctx.Context.Err() != nil }

func (r *run) EndSearch(nodes int64) {
	r.highsNodes += nodes
	r.ctx.End()
	if r.race != nil {
		r.race.End()
	}
	r.release()
	r.current = current{}
}

func (r *run) Report(trouble host.Trouble, cause error) {
	switch trouble {
	case host.WrongLayout:
		r.refusal = fmt.Errorf("%w: %w", ErrIncompatible, cause)
		if len(r.lazy) > 0 || r.disjunctions.HasDisjunctions() {
			r.abort(r.refusal)
		}
	case host.Unbounded:
		r.abort(ErrUnboundedWithoutLazy)
	case host.Unhooked:
		r.abort(fmt.Errorf("%w: %w", ErrIncompatible, cause))
	default:
		r.abort(cause)
	}
}

// inModelSense converts an objective that is minimised.
func (r *run) inModelSense(objective float64) float64 {
	if r.maximize {
		return 0 - objective
	}
	return objective + 0 // −0 becomes 0.
}

// abort stops the solve, which then returns the first such error.
func (r *run) abort(err error) {
	if r.failure == nil {
		r.failure = err
	}
	if r.Search != nil {
		r.Fail()
		r.ctx.Cancel()
	}
}

// note records the error, if any, of a separator or cut callback.
func (r *run) note(err error) {
	if err == nil || r.ctx.Context.Err() != nil && errors.Is(err, r.ctx.Context.Err()) && !errors.Is(err, ErrAbort) {
		return
	}
	r.statistics.Failures++
	if r.firstError == nil {
		r.firstError = err
	}
	if errors.Is(err, ErrAbort) {
		r.abort(err)
	}
}

func (r *run) Presolved(reductions *host.Reductions) {
	space := presolved.New(r.spaces[reductions.Parent], reductions.Reduction)
	r.spaces[reductions.Space] = space
	if reductions.Parent != 0 {
		return
	}
	r.top = space
	if r.steers() {
		r.rank(space, len(reductions.Kept))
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
