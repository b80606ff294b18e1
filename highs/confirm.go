package highs

// #include "shim.h"
import "C"

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// tame overwrites the numbers of a model in HiGHS's memory with those of solver.Tamed.
func tame(view *C.vpc_lp, how solver.Taming) {
	model := solver.Tamed(copyModel(view), how)
	for j, column := range model.Columns {
		borrow[float64](view.column_lower, view.columns)[j] = column.Lower
		borrow[float64](view.column_upper, view.columns)[j] = column.Upper
	}
	for i, row := range model.Rows {
		borrow[float64](view.row_lower, view.rows)[i] = row.Lower
		borrow[float64](view.row_upper, view.rows)[i] = row.Upper
	}
	// A row's entries are in the order of the columns.
	entries := C.int(borrow[int32](view.start, view.columns+1)[view.columns])
	values, next := borrow[float64](view.value, entries), make([]int, view.rows)
	for k, i := range borrow[int32](view.index, entries) {
		values[k] = model.Rows[i].Value[next[i]]
		next[i]++
	}
}

// confirm runs the exact search. It starts again, with the new rows, whenever the lazy callbacks reject a solution.
func (s *search) confirm(c *C.vpc_task) solver.Ending {
	// The task is this thread's alone, and the search's own context may have ended with HiGHS's search.
	ctx := withLimits(s.caller, func() bool { return C.vpc_task_must_stop(c) != 0 }, s.secondsLeft())
	defer ctx.end()
	model, written, nodes := copyModel(&c.model), int(c.written), int64(0)
	task := solver.Task{
		Model: model, Start: slices.Clone(borrow[float64](c.start, c.model.columns)), Work: int64(c.work),
		Tolerance: float64(c.tolerance), AbsoluteGap: float64(c.absolute_gap), RelativeGap: float64(c.relative_gap),
		Basis: optimalBasis,
		Accepts: func(x []float64) bool {
			return C.vpc_task_offer(c, doubles(x)) != 0 && !ctx.pollNow()
		},
		Progress: func(bound float64, more int64) { C.vpc_task_show(c, C.double(bound), C.int64_t(nodes+more)) },
	}
	for {
		if s.checker != nil {
			for _, cut := range s.checker.pool.Rows()[written:] {
				model.Rows = append(model.Rows, milp.Row{Lower: cut.RHS, Upper: math.Inf(1), Index: cut.Index, Value: cut.Value})
			}
			written = s.checker.pool.Len()
		}
		outcome := solver.Confirm(ctx, task)
		task.Progress(outcome.Bound, outcome.Nodes)
		nodes, task.Work = nodes+outcome.Nodes, task.Work-outcome.Work
		if outcome.Ending != solver.Unfinished || s.checker == nil || s.checker.needed <= written || task.Work <= 0 || ctx.pollNow() {
			ctx.pollNow() // A limit that has come must show in the status.
			return outcome.Ending
		}
		if outcome.Solution != nil {
			task.Start = outcome.Solution
		}
	}
}

// optimalBasis returns HiGHS's for a problem's LP, or nil if it finds none.
func optimalBasis(ctx context.Context, p *bounded.Problem) []lp.Status {
	s, err := New()
	if err != nil {
		return nil
	}
	defer s.Close()
	if err := s.SetModel(p.Model(p.Box)); err != nil {
		return nil
	}
	if result, err := s.SolveLP(ctx); err != nil || result.Status != Optimal {
		return nil
	}
	basis, err := s.Basis()
	if err != nil {
		return nil
	}
	var statuses []lp.Status
	for _, status := range slices.Concat(basis.Columns, basis.Rows) {
		statuses = append(statuses, min(lp.Status(status), lp.AtZero))
	}
	return statuses
}
