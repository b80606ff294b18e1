package host

// #include "hooks/calls.h"
import "C"

import (
	"github.com/highsvpc/highs-vpc/internal/disjunctive"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// Run is Go's side of one call of Highs::run, which may be made of several MIP searches or of none.
// The hooks call it from one thread at a time. What a call is given is valid until it returns.
type Run interface {
	Needs() Needs
	// Begin gets the user's model, whose Kinds are nil unless it is solved as a MIP, and the tolerance on its rows.
	Begin(model *LP, tolerance float64)
	Cancelled() bool
	Failed() bool
	Report(Trouble, error)
	// Panicked takes a panic of another method, which must not unwind through C.
	Panicked(cause any)

	// The life of one search.
	BeginSearch(*Search) Plan
	Presolved(*Reductions)
	EndSubMIP(Space)
	EndRoot(bound float64)
	EndSearch(nodes int64)

	// Its nodes.
	Separate(*Round) (applied int)
	Prune(*Node) (pruned bool)
	Choose(*Node) (chosen bool)
	SolveSubMIP(*Node) (done, exhausted bool, iterations int64)

	// The race.
	ShowRoot(*Root)
	Pause(*Pause) Reply

	// The check of an answer. solver.Taming and solver.Ending have the terms.
	Tame(model *milp.Model, cutoff float64, bold bool, tolerance float64) *milp.Model
	Confirm(*Task) (ending int)

	// Lazy constraints.
	Accepts(*Point) bool
	Enforce(*LPPoint) (accepted bool, needed []milp.Cut)
	// NextOffer returns the oldest solution that a lazy callback has offered, and forgets it.
	NextOffer() []float64
	// KnownRows returns all so far. The first few that are needed reject each solution that has been rejected.
	KnownRows() (rows []milp.Cut, needed int)
	// TakeCuts returns those that cut callbacks have given, and forgets them.
	TakeCuts() []milp.Cut

	// Indicator constraints and special ordered sets. The model is solved as one part after another, until there is none.
	BeginParts(model *LP, opts disjunctive.Options)
	NextPart() (*disjunctive.Part, disjunctive.Outcome)
	Part() *disjunctive.Part
	EndPart(disjunctive.Outcome) (taken bool)
}

// ForeignRun is one that a C, C++ or Python program has started.
type ForeignRun interface {
	Run
	// Summary returns the lines that are to follow HiGHS's report.
	Summary() string
	End()
}

// Adopt, once set, is called at the start of each such run, on its thread. log writes to HiGHS's log, from a node's call.
var Adopt func(log func(line string)) ForeignRun

// Needs say how a run must differ from HiGHS's own.
type Needs struct {
	Checks        bool // Each solution and the answer are checked on the user's model. Any of the others needs it.
	OriginalSpace bool // No presolve at all.
	Maps          bool // Go is told of presolve's reductions, which must be affine.
	Lazy          bool // Go has a say in each solution.
	Steers        bool // Go has a say in branching, for which the model's integer columns must remain.
	Disjunctive   bool // The model has indicator constraints or special ordered sets.
}

func (n Needs) inC() C.vpc_needs {
	return C.vpc_needs{flag(n.Checks), flag(n.OriginalSpace), flag(n.Maps), flag(n.Lazy), flag(n.Steers), flag(n.Disjunctive)}
}

// Trouble is what the hooks have found wrong with a run.
type Trouble C.int

const (
	WrongLayout Trouble = C.VPC_LAYOUT
	Unbounded   Trouble = C.VPC_UNBOUNDED // Without its lazy constraints.
	Unhooked    Trouble = C.VPC_UNHOOKED
)

// Space names the columns of a search or of one of its sub-MIPs. The user's are 0.
type Space uintptr

// Reductions are what presolve has made of the columns of the Parent. They are the callee's to keep.
type Reductions struct {
	Space, Parent Space
	presolved.Reduction
}

// Bounds are what a lazy callback may ask of a search, in the user's columns and sense.
type Bounds struct {
	Searching            bool
	Incumbent            []float64 // Or nil.
	Objective, DualBound float64
}

func boundsAt(c C.vpc_bounds) Bounds {
	return Bounds{c.searching != 0, borrow[float64](c.incumbent, c.columns), float64(c.incumbent_objective), float64(c.bound)}
}

// Point is one for the lazy callbacks.
type Point struct {
	Space Space
	X     []float64
	Bounds
}

func pointAt(c *C.vpc_point) Point {
	return Point{Space(c.space), borrow[float64](c.x, c.columns), boundsAt(c.bounds)}
}

// LPPoint is the solution of an LP, which takes the lazy rows that it violates.
type LPPoint struct {
	Point
	LP       uintptr // It tells the LPs apart.
	Integral bool
	Round    int // The LP's earlier solves.
}

// CallWork is the work at which a call of the user's code is booked.
const CallWork = C.VPC_CALL_WORK
