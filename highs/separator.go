package highs

import (
	"context"

	"github.com/highsvpc/highs-vpc/milp"
)

// Separator finds cuts during a MIP solve.
//
// HiGHS calls it after each of its own separation rounds, at the root and at
// the first node of each dive, and again when the root is done. A
// ScheduledSeparator chooses its own nodes. It is never called in a sub-MIP, nor
// twice at once by one solve. ctx ends at any of the solve's limits. A long call
// should ask ctx.Err often, because that also polls HiGHS's interrupt callback.
//
// Every cut must hold in the whole tree, for each solution better than the
// incumbent. An error or a panic costs that call's cuts, and shows in
// Result.CallbackError. The solve goes on, unless the error wraps ErrAbort.
//
// For cuts in the model's own columns, a CutCallback is simpler and keeps presolve.
type Separator interface {
	Separate(ctx context.Context, node *Node) ([]milp.Cut, error)
}

// SeparatorFunc makes a Separator of a function.
type SeparatorFunc func(ctx context.Context, node *Node) ([]milp.Cut, error)

// Separate calls f.
func (f SeparatorFunc) Separate(ctx context.Context, node *Node) ([]milp.Cut, error) {
	return f(ctx, node)
}

// PresolvedSeparator is a Separator that learns all it needs from the Node, and
// so can work on HiGHS's presolved model.
type PresolvedSeparator interface {
	Separator
	// AcceptsPresolvedModel is a mark, and is never called.
	AcceptsPresolvedModel()
}

// Observer is a Separator that is told what became of each call.
type Observer interface {
	Separator
	Observe(Outcome)
}

// Outcome is the fate of the cuts from one call of a Separator.
type Outcome struct {
	Applied   int // They entered HiGHS's LP.
	Duplicate int // HiGHS had them already.
	// Malformed cuts are empty, fail milp.Cut.Validate, or hold a number that
	// HiGHS would alter: a nonzero of at most 1e-9, or at least 1e15, in size.
	Malformed int
	Err       error // The call's error, or its panic as an error.

	marks *[]bool // A pointer, so that outcomes can be compared.
}

// Entered says of each cut of the call whether it has entered HiGHS's LP. It is nil if none has.
func (o Outcome) Entered() []bool {
	if o.marks == nil {
		return nil
	}
	return *o.marks
}

// Pruner is a Separator that HiGHS also consults at every node before it
// branches. Prune returns true only if it has proved that the node holds no
// solution with an objective of at most node.Target.
type Pruner interface {
	Separator
	Prune(ctx context.Context, node *Node) bool
}

// SubMIPSolver is a PresolvedSeparator that may take over the sub-MIPs of HiGHS's heuristics,
// but for those of parallel workers. It is called once for each, at the root and before any
// round of cuts. The Node is the sub-MIP's own, and takes the solutions. No bound of the
// solve rests on the outcome.
type SubMIPSolver interface {
	PresolvedSeparator
	SolveSubMIP(ctx context.Context, node *Node) SubMIPOutcome
}

// SubMIPOutcome says what has become of a sub-MIP. With the zero value HiGHS solves it.
type SubMIPOutcome struct {
	Done      bool // HiGHS is to search it no further.
	Exhausted bool // The same, as it has no better solution.
	// LPIterations are booked to HiGHS's heuristics, which it keeps within a share of all iterations.
	LPIterations int64
}

// AddSeparator attaches a separator to every later Run. Unless all separators
// are PresolvedSeparators, those runs have presolve, restarts, user_bound_scale and
// user_objective_scale off, so that a Node's columns are the model's own.
func (s *Solver) AddSeparator(separator Separator) {
	s.separators = append(s.separators, separator)
}

func needsOriginalSpace(separator Separator) bool {
	_, acceptsPresolved := separator.(PresolvedSeparator)
	return !acceptsPresolved
}
