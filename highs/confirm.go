package highs

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

func (r *run) Tame(model *milp.Model, cutoff float64, bold bool, tolerance float64) *milp.Model {
	return solver.Tamed(model, solver.Taming{Cutoff: cutoff, Bold: bold, Tolerance: tolerance})
}

// Confirm runs the exact search. It starts again, with the new rows, whenever the lazy callbacks reject a solution.
func (r *run) Confirm(given *host.Task) (ending int) {
	// The task is this thread's alone, and the search's own context may have ended with HiGHS's search.
	ctx := r.withLimits(given.MustStop)
	defer ctx.End()
	model, written, nodes := given.Model.Model(), given.Written, int64(0)
	task := solver.Task{
		Model: model, Start: slices.Clone(given.Start), Work: given.Work, LastWord: given.Work == math.MaxInt64, Basis: optimalBasis,
		Tolerance: given.Tolerance, AbsoluteGap: given.AbsoluteGap, RelativeGap: given.RelativeGap,
		Accepts:  func(x []float64) bool { return given.Offer(x) && !ctx.PollNow() },
		Progress: func(bound float64, more int64) { given.Show(bound, nodes+more) },
	}
	for _, separator := range r.separators {
		if racer, ok := separator.(Racer); ok {
			task.Generators = racer.ProofGenerators()
		}
	}
	for {
		if r.checker != nil {
			for _, cut := range r.checker.rows[written:] {
				model.Rows = append(model.Rows, cut.Row(""))
			}
			written = len(r.checker.rows)
		}
		outcome := solver.Confirm(ctx, task)
		task.Progress(outcome.Bound, outcome.Nodes)
		nodes, task.Work = nodes+outcome.Nodes, task.Work-outcome.Work
		if outcome.Ending != solver.Unfinished || r.checker == nil || r.checker.needed <= written || task.Work <= 0 || ctx.PollNow() {
			ctx.PollNow() // A limit that has come must show in the status.
			return int(outcome.Ending)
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
