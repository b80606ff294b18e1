// Package beside is what a separator needs to work beside HiGHS, and not only when HiGHS calls it
// for cuts. Package highs implements one end, and package plugin the other.
package beside

import (
	"context"
	"math"
)

// Anchor, embedded in a separator, lets it accompany each MIP search without a public method for that.
type Anchor struct {
	owner any
	begin Begin
}

// Begin returns the companion of a search that is starting. The context ends with the
// search, and does not poll HiGHS. The type is any because package highs imports this one.
type Begin func(ctx context.Context, terms Terms) (companion any)

// Terms are those on which a search runs.
type Terms struct {
	Threads int
	Lazy    bool // Some rows are known only to a callback.
	Ruled   bool // A user's rule chooses the branchings.
}

// Anchored returns the anchor for a separator.
func Anchored(owner any, begin Begin) Anchor { return Anchor{owner, begin} }

func (a *Anchor) anchored() *Anchor { return a }

// BeginOf returns a separator's function, or nil.
func BeginOf(separator any) Begin {
	if s, ok := separator.(interface{ anchored() *Anchor }); ok {
		return s.anchored().begin
	}
	return nil
}

// IsIdle reports whether a separator has an anchor without a function, and so leaves the solve to stock HiGHS.
func IsIdle(separator any) bool {
	s, ok := separator.(interface{ anchored() *Anchor })
	return ok && s.anchored().begin == nil && s.anchored().owner == separator
}

// Pause is a point at which HiGHS checks its limits, and all its workers rest. Objectives are
// minimised and have the model's offset, so that they keep their meaning through a restart.
type Pause struct {
	Work                      int64
	Restarts                  int
	Cutoff, Target, DualBound float64
	// Workers is 0 at the root, and otherwise the most that HiGHS's tree may have.
	Workers int
	Closed  float64 // HiGHS's estimate of the share of its tree that is done.
	// Symmetric says that HiGHS has found symmetries, and so need search only part of its tree.
	Symmetric bool
	// Host is nil inside a sub-MIP, where HiGHS takes no findings.
	Host Host
}

// Host takes findings, and brings the Pause up to date.
type Host interface {
	// Offer takes a solution in the columns that the model had after so many restarts.
	Offer(restarts int, x []float64)
	// Raise takes a proof that no solution better than the incumbent has at most this objective.
	// The solve ends if that closes the gap.
	Raise(level float64)
	// Show takes the nodes that the companion's own trees have had, for HiGHS's log and callbacks.
	Show(nodes int64)
	// Incumbent is in the present columns, or nil.
	Incumbent() []float64
}

// Reply is the companion's answer to a Pause.
type Reply struct {
	Next   int64 // The work before which it needs no other.
	Urgent bool  // It can end the solve, so sub-MIPs should give way.
	Oldest int   // No solution from before so many restarts is still to come.
}

// Root adds to what a separator sees of HiGHS's root.
type Root struct {
	Offset  float64
	Origins []int32 // The number that each column has through all restarts.
	// Callbacks is nil unless some rows are lazy.
	Callbacks Callbacks
	// The objective is a multiple of 1/Scale, unless that is 0.
	Scale, AbsoluteGap, RelativeGap, Tolerance float64
}

// TargetAfter returns the target that HiGHS will have after a solution. Neither has the offset.
func (r *Root) TargetAfter(objective float64) float64 {
	const noise = 1e-9
	gap := max(r.AbsoluteGap, r.RelativeGap*math.Abs(objective+r.Offset))
	if r.Scale > 0 {
		return (math.Round(objective*r.Scale)-max(1, math.Ceil(gap*r.Scale-noise)))/r.Scale + 1.01*r.Tolerance
	}
	// HiGHS adds the objective up in another order, and a proof must reach its target all the same.
	gap = max(gap, r.Tolerance)
	return objective - gap + min(gap/2, noise*(1+math.Abs(objective)+math.Abs(r.Offset)))
}
