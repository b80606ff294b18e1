package highs

// #include "shim.h"
import "C"

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/milp"
)

var errCutsRefused = errors.New("HiGHS failed to take the cuts")

// due reports whether a schedule wants this call from HiGHS.
func due(when Schedule, c *C.vpc_node) bool {
	switch c.place {
	case C.VPC_TREE_ROUND:
		return when.DivesOnly && when.coversDepth(int(c.depth))
	case C.VPC_NODE:
		return !when.DivesOnly && when.coversDepth(int(c.depth))
	}
	return true
}

// separate calls those that are due, and returns the number of cuts applied.
// All see the node before any cut changes it.
func (s *search) separate(c *C.vpc_node) (applied int) {
	separators := slices.DeleteFunc(slices.Clone(s.separators), func(e Separator) bool { return !due(scheduleOf(e), c) })
	cuts, outcomes := make([][]milp.Cut, len(separators)), make([]Outcome, len(separators))
	for i, separator := range separators {
		outcomes[i].Err = s.show(c, separator, func(node *Node) (err error) {
			cuts[i], err = separator.Separate(s.ctx, node)
			return err
		})
	}
	var violated []milp.Cut
	for _, callback := range s.cuts {
		if due(callback.when, c) && s.failure == nil {
			violated = append(violated, s.violatedAt(c, callback.call)...)
		}
	}
	for i, separator := range separators {
		if outcomes[i].Err == nil {
			outcomes[i] = s.apply(c, cuts[i], separator)
		}
		applied += outcomes[i].Applied
		s.tell(separator, outcomes[i])
	}
	if len(violated) == 0 {
		return applied
	}
	entered, err := addCuts(c, violated, true, nil)
	s.note(err)
	s.statistics.CutsApplied += entered
	return applied + entered
}

// call returns a callback's cuts, in the user's columns, and ends the view.
func (s *search) call(callback CutCallback, view *NodeView) (cuts []milp.Cut) {
	defer func() { view.node = nil }()
	s.statistics.CutCalls++
	if err := shielded(func() (err error) {
		if cuts, err = callback(s.ctx, view); err == nil {
			cuts, err = admit(cuts, s.columns)
		}
		return err
	}); err != nil {
		s.note(fmt.Errorf("the cut callback failed: %w", err))
		return nil
	}
	return cuts
}

// violatedAt returns a callback's violated cuts, in HiGHS's columns.
func (s *search) violatedAt(c *C.vpc_node, callback CutCallback) (violated []milp.Cut) {
	view, y := s.viewOf(c), borrow[float64](c.lp.column_value, c.lp.columns)
	for _, cut := range s.call(callback, view) {
		// Less than this could be the LP's own tolerance on a row that it has.
		if reduced := view.space.Reduce(cut); reduced.Violation(y) > 2*s.tolerance {
			if violated = append(violated, reduced); s.checker != nil {
				s.checker.keepCut(cut)
				s.remember(cut)
			}
		}
	}
	return violated
}

// apply hands HiGHS a Separator's cuts.
func (s *search) apply(c *C.vpc_node, cuts []milp.Cut, of Separator) (outcome Outcome) {
	var rows []milp.Cut
	var numbers []int // Of each row's cut.
	var invalid error
	for i, cut := range cuts {
		if err := cut.Validate(int(c.lp.columns)); err != nil {
			if outcome.Malformed++; invalid == nil {
				invalid = badCut(i, err)
			}
		} else if row, ok := rowFor(cut, s.scalesFor(of)); ok {
			rows, numbers = append(rows, row), append(numbers, i)
		} else {
			outcome.Malformed++
		}
	}
	s.note(invalid)
	marks := make([]C.uint8_t, len(rows))
	outcome.Applied, outcome.Err = addCuts(c, rows, false, marks)
	outcome.Duplicate = len(rows) - outcome.Applied
	if outcome.Applied > 0 {
		entered := make([]bool, len(cuts))
		for k, i := range numbers {
			entered[i] = marks[k] != 0
		}
		outcome.entered = &entered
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

// addCuts returns how many entered the LP, and marks them if it is given marks.
// Unless they are forced in, HiGHS turns away those that are nearly parallel to one that it has.
func addCuts(c *C.vpc_node, cuts []milp.Cut, force bool, marks []C.uint8_t) (int, error) {
	if len(cuts) == 0 {
		return 0, nil
	}
	send(c.rows, cuts)
	entered := C.vpc_node_add_cuts(c, flag(force), unsafe.SliceData(marks))
	if entered < 0 {
		return 0, errCutsRefused
	}
	return int(entered), nil
}

func send(to *C.vpc_rows, cuts []milp.Cut) {
	var index []C.int
	for _, cut := range cuts {
		index = index[:0]
		for _, j := range cut.Index {
			index = append(index, C.int(j))
		}
		C.vpc_rows_append(to, C.int(len(index)), unsafe.SliceData(index), doubles(cut.Value), C.double(cut.RHS))
	}
}

func flag(set bool) C.int {
	if set {
		return 1
	}
	return 0
}
