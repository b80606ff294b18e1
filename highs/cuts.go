package highs

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/milp"
)

var errCutsRefused = errors.New("HiGHS failed to take the cuts")

// due reports whether a schedule wants a round.
func due(when Schedule, at *host.Round) bool {
	switch at.Place {
	case host.DiveStart:
		return when.DivesOnly && when.coversDepth(at.Depth)
	case host.AnyNode:
		return !when.DivesOnly && when.coversDepth(at.Depth)
	}
	return true
}

// Separate calls those that are due. All see the node before any cut changes it.
func (r *run) Separate(at *host.Round) (applied int) {
	if !r.canShow(&at.Node) {
		return 0
	}
	separators := slices.DeleteFunc(slices.Clone(r.separators), func(s Separator) bool { return !due(scheduleOf(s), at) })
	cuts, outcomes := make([][]milp.Cut, len(separators)), make([]Outcome, len(separators))
	for i, separator := range separators {
		outcomes[i].Err = r.show(&at.Node, r.scalesFor(separator), func(node *Node) (err error) {
			node.Round, node.RootDone = at.Number, at.Place == host.RootEnd
			cuts[i], err = separator.Separate(r.ctx, node)
			return err
		})
	}
	var violated []milp.Cut
	for _, callback := range r.cuts {
		if due(callback.when, at) && r.failure == nil {
			violated = append(violated, r.violatedAt(at, callback.call)...)
		}
	}
	for i, separator := range separators {
		if outcomes[i].Err == nil {
			outcomes[i] = r.apply(at, cuts[i], separator)
		}
		applied += outcomes[i].Applied
		r.tell(separator, outcomes[i])
	}
	_, count, err := addCuts(at, violated, true)
	r.note(err)
	r.statistics.CutsApplied += count
	return applied + count
}

func (r *run) tell(separator Separator, outcome Outcome) {
	r.note(outcome.Err)
	if observer, ok := separator.(Observer); ok {
		r.note(shielded(func() error { observer.Observe(outcome); return nil }))
	}
}

// call returns a callback's cuts, in the user's columns, and ends the view.
func (r *run) call(callback CutCallback, view *NodeView) (cuts []milp.Cut) {
	defer func() { view.node = nil }()
	r.statistics.CutCalls++
	if err := shielded(func() (err error) {
		if cuts, err = callback(r.ctx, view); err == nil {
			cuts, err = admit(cuts, r.columns)
		}
		return err
	}); err != nil {
		r.note(fmt.Errorf("the cut callback failed: %w", err))
		return nil
	}
	return cuts
}

// cutsOff asks for a violation that cannot be the LP's own tolerance on a row that it has.
func (r *run) cutsOff(cut milp.Cut, x []float64) bool { return cut.Violation(x) > 2*r.tolerance }

// violatedAt returns a callback's violated cuts, in HiGHS's columns.
func (r *run) violatedAt(at *host.Round, callback CutCallback) (violated []milp.Cut) {
	view := r.viewOf(&at.Node)
	view.Round = at.Number
	for _, cut := range r.call(callback, view) {
		if reduced := view.space.Reduce(cut); r.cutsOff(reduced, at.X) {
			violated = append(violated, reduced)
			if r.checker != nil {
				r.checker.keepCut(cut)
				r.share(cut)
			}
		}
	}
	return violated
}

// apply hands HiGHS a Separator's cuts.
func (r *run) apply(at *host.Round, cuts []milp.Cut, of Separator) (outcome Outcome) {
	var rows []milp.Cut
	var numbers []int // Of each row's cut.
	var invalid error
	for i, cut := range cuts {
		if err := cut.Validate(at.Columns()); err != nil {
			outcome.Malformed++
			if invalid == nil {
				invalid = badCut(i, err)
			}
		} else if row, ok := rowFor(cut, r.scalesFor(of)); ok {
			rows, numbers = append(rows, row), append(numbers, i)
		} else {
			outcome.Malformed++
		}
	}
	r.note(invalid)
	var marks []bool
	marks, outcome.Applied, outcome.Err = addCuts(at, rows, false)
	outcome.Duplicate = len(rows) - outcome.Applied
	if outcome.Applied > 0 {
		entered := make([]bool, len(cuts))
		for k, i := range numbers {
			entered[i] = marks[k]
		}
		outcome.marks = &entered
	}
	return outcome
}

// rowFor returns the cut in HiGHS's columns and without its zeros, if HiGHS can hold it unaltered.
func rowFor(cut milp.Cut, by *scales) (milp.Cut, bool) {
	row := milp.Cut{RHS: cut.RHS}
	for k, value := range cut.Value {
		if value != 0 {
			row.Index, row.Value = append(row.Index, cut.Index[k]), append(row.Value, value*by.column(cut.Index[k]))
		}
	}
	unfit := func(v float64) bool { return math.Abs(v) <= presolved.TinyEntry || math.Abs(v) >= usercut.HugeEntry }
	return row, len(row.Value) > 0 && math.Abs(cut.RHS) < usercut.HugeEntry && !slices.ContainsFunc(row.Value, unfit)
}

func addCuts(at *host.Round, cuts []milp.Cut, force bool) (entered []bool, count int, err error) {
	if len(cuts) == 0 {
		return nil, 0, nil
	}
	if entered, count = at.AddCuts(cuts, force); count < 0 {
		return nil, 0, errCutsRefused
	}
	return entered, count, nil
}
