package disjunctive

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Options are those of the solve.
type Options struct{ Tolerance, AbsoluteGap, RelativeGap float64 }

// Ending says how the solve of a part has ended, or the search.
type Ending uint8

// The endings.
const (
	Solved Ending = iota // There is an optimum, or no solution.
	Unbounded
	UnboundedOrInfeasible
	Stopped // By a limit or a failure.
)

// Outcome is that of a part. Its objectives are minimised, and have the model's offset.
type Outcome struct {
	Ending
	Solution         []float64 // Or nil.
	Objective, Bound float64
}

// branch is a node of the search's own tree.
type branch struct {
	decided []literal
	bound   float64
}

// Search hands out one Part after another. Its Outcome is that of the model so far, in the model's columns.
type Search struct {
	Outcome
	form   *form
	opts   Options
	offset float64

	stage   int     // How many of the roles Probe, Confined and Branch have had their turn.
	reach   float64 // For the first two.
	part    *Part
	current branch
	waiting []branch // The weakest bound comes last.
	closed  float64  // The least bound of the others.
}

// NewSearch takes a valid model.
func NewSearch(model *milp.Model, opts Options) *Search {
	s := &Search{form: newForm(model), opts: opts, offset: model.Offset, closed: math.Inf(1), waiting: []branch{{bound: math.Inf(-1)}}}
	s.Objective, s.Bound = math.Inf(1), math.Inf(-1)
	if model.Maximize {
		s.offset = -s.offset
	}
	// In a schedule, no time need exceed the sum of the durations and the latest release.
	for _, i := range s.form.implications {
		s.reach += math.Abs(i.side)
	}
	s.reach = 2 * (1 + s.reach + max(0, slices.Max(s.form.Lower), -slices.Min(s.form.Upper)))
	return s
}

// Next returns the part to solve, or nil at the end. Report must follow.
func (s *Search) Next(ctx context.Context) *Part {
	if s.Ending == UnboundedOrInfeasible {
		s.Ending, s.part.Role = Solved, Feasibility
		return s.part
	}
	s.part = nil
	for s.part == nil && s.Ending == Solved && len(s.waiting) > 0 {
		if s.stage < 2 {
			s.part = s.lookForSolution(ctx)
		} else {
			s.part = s.nextBranch(ctx)
		}
	}
	s.updateBound()
	if s.part != nil {
		s.part.tolerance = s.opts.Tolerance
	}
	return s.part
}

// cutoff lacks the offset. Its margin keeps the best solution in each region.
func (s *Search) cutoff() float64 {
	const margin = 1e-6
	if slices.ContainsFunc(s.form.Cost, func(cost float64) bool { return math.IsInf(cost, 0) }) {
		return math.Inf(1)
	}
	return s.Objective - s.offset + margin*(1+math.Abs(s.Objective)+math.Abs(s.offset))
}

// lookForSolution returns a part with narrow bounds, if the objective of its solution may give big Ms that are lacking.
func (s *Search) lookForSolution(ctx context.Context) *Part {
	const wider = 1e3
	r, role := s.form.region(s.cutoff(), nil), Probe
	s.stage++
	if s.stage == 1 && r.beyond(max(tameM, s.reach)) == nil {
		s.stage++
		return nil
	}
	if s.stage == 2 {
		if r.limitByLPs(ctx); r.beyond(largestM) == nil {
			return nil
		}
		if role = Confined; s.Solution == nil {
			s.reach *= wider
		}
	}
	r.confine(s.reach)
	part := r.part()
	part.Role = role
	return part
}

func (s *Search) nextBranch(ctx context.Context) *Part {
	s.current, s.waiting = s.waiting[len(s.waiting)-1], s.waiting[:len(s.waiting)-1]
	if s.isWithinGap(s.current.bound) {
		s.closed = min(s.closed, s.current.bound)
		return nil
	}
	r, isRoot := s.form.region(s.cutoff(), s.current.decided), s.current.decided == nil
	if isRoot {
		r.limitByLPs(ctx)
	}
	part := r.part()
	if !isRoot || part.open != nil {
		part.Role = Branch
	}
	if isRoot && part.open != nil {
		part.Blamed = r.widest(part.open[0])
	}
	return part
}

// widest returns the column that adds most to an implication's big M.
func (r region) widest(i implication) (column int) {
	least := math.Inf(1)
	for k, j := range i.terms.Index {
		if term := r.box.Least(int(j), -i.terms.Value[k]); term < least {
			column, least = int(j), term
		}
	}
	return column
}

func (s *Search) isWithinGap(bound float64) bool {
	return s.Solution != nil && bound >= s.Objective-max(s.opts.AbsoluteGap, s.opts.RelativeGap*math.Abs(s.Objective))
}

// Report takes the outcome of the last part, and says whether its solution is now the best.
func (s *Search) Report(o Outcome) (taken bool) {
	part := s.part
	holds := o.Solution != nil && part.Holds(o.Solution)
	// The check of the whole may give up a solution that has owed its lead to the tolerance.
	isFinal := part.Role == Whole && o.Ending == Solved
	taken = holds && part.Role != Feasibility && (o.Objective < s.Objective || isFinal)
	if taken {
		s.Solution, s.Objective = slices.Clone(o.Solution[:s.form.given]), o.Objective
	}
	isRelaxation := part.Role == Whole || part.Role == Branch
	switch {
	case o.Ending == Stopped:
		s.Ending = Stopped
		if isRelaxation {
			s.closed = min(s.closed, max(s.current.bound, o.Bound))
		} else if part.Role == Feasibility {
			s.closed = math.Inf(-1)
		}
	case part.Role == Feasibility && holds, o.Ending == Unbounded && part.open == nil:
		s.Ending, s.closed = Unbounded, math.Inf(-1)
	case !isRelaxation:
	case o.Ending == UnboundedOrInfeasible && part.open == nil:
		s.Ending = UnboundedOrInfeasible
	case o.Ending != Solved:
		s.split(part.mostViolated(nil).literal, s.current.bound)
	case o.Solution == nil:
	case holds:
		s.closed = min(s.closed, o.Bound)
	default:
		s.split(part.mostViolated(o.Solution).literal, max(s.current.bound, o.Bound))
	}
	return taken
}

func (s *Search) split(on literal, bound float64) {
	// Of equal bounds the latest comes last, so that the search dives.
	place := slices.IndexFunc(s.waiting, func(b branch) bool { return b.bound < bound })
	if place < 0 {
		place = len(s.waiting)
	}
	decided := slices.Clip(s.current.decided)
	s.waiting = slices.Insert(s.waiting, place, branch{append(decided, on.opposite()), bound}, branch{append(decided, on), bound})
}

func (s *Search) updateBound() {
	s.Bound = min(s.closed, s.Objective)
	if len(s.waiting) > 0 {
		s.Bound = min(s.Bound, s.waiting[len(s.waiting)-1].bound)
	}
	if s.part != nil {
		s.Bound = min(s.Bound, s.current.bound)
	}
}
