package host

// #include "hooks/calls.h"
import "C"

import (
	"math"
	"sync/atomic"
	"unsafe"
)

// Search is a MIP search that is under way. Its methods may be called from any thread.
type Search struct {
	Given   LP      // The model before presolve.
	Seconds float64 // Of the time limit, which earlier searches have taken.
	Threads int
	Stock   bool // No separator or cut callback is to be called.

	c   *C.vpc_search
	run C.uintptr_t
}

// TimeLimit returns the option, which a callback may change.
func (s *Search) TimeLimit() float64 {
	return math.Float64frombits(atomic.LoadUint64((*uint64)(unsafe.Pointer(s.c.time_limit))))
}

// MustStop polls HiGHS's limits and its interrupt callback, if this thread is in a call from the search.
func (s *Search) MustStop() bool { return C.vpc_must_stop(s.run) != 0 }

// Interrupt ends the search with what it has.
func (s *Search) Interrupt() { atomic.CompareAndSwapInt32((*int32)(&s.c.stop), 0, C.VPC_INTERRUPTED) }

// Fail ends it without a bound.
func (s *Search) Fail() { atomic.StoreInt32((*int32)(&s.c.stop), C.VPC_FAILED) }

// SetOffers says how many solutions wait for Run.NextOffer.
func (s *Search) SetOffers(count int) { atomic.StoreInt32((*int32)(&s.c.offers), int32(count)) }

// Plan says which calls Go wants from a search.
type Plan struct {
	Separates, EveryNode bool
	Prunes, SubMIPs      bool
	Pauses               bool
	Savings
}

// Savings are what HiGHS leaves out beside our solver.
type Savings struct {
	OneWorker     bool // Unless the user has asked for a parallel search.
	NoCentre      bool // The analytic centre would take the spare core.
	LateSymmetry  bool // So would symmetry detection. It is done once, at the root's end, by when the solve is often over.
	NoDearProbing bool // Presolve does not probe where one probe would fix hundreds of binaries.
}

func (p Plan) inC() C.vpc_plan {
	return C.vpc_plan{flag(p.Separates), flag(p.EveryNode), flag(p.Prunes), flag(p.SubMIPs), flag(p.Pauses),
		flag(p.OneWorker), flag(p.NoCentre), flag(p.LateSymmetry), flag(p.NoDearProbing)}
}

// Task is a model for our exact search, which goes on under the limits, the log and the callbacks of HiGHS's.
// solver.Task describes the fields.
type Task struct {
	Model                               LP
	Written                             int // So many of the known lazy rows are in the model.
	Start                               []float64
	Tolerance, AbsoluteGap, RelativeGap float64
	Work                                int64

	c *C.vpc_task
}

// Offer reports whether a solution passes the check.
func (t *Task) Offer(x []float64) bool { return C.vpc_task_offer(t.c, doubles(x)) != 0 }

// Show puts the bound and the nodes so far into the log.
func (t *Task) Show(bound float64, nodes int64) {
	C.vpc_task_show(t.c, C.double(bound), C.int64_t(nodes))
}

// MustStop polls HiGHS's limits and its interrupt callback.
func (t *Task) MustStop() bool { return C.vpc_task_must_stop(t.c) != 0 }
