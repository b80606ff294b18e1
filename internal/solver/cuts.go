package plugin

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/milp"
)

// cutsAreDue does not wait for the root's end, by when the rival has often closed its tree.
func (r *rival) cutsAreDue() bool {
	return r.uncut != nil && !r.NoCuts && r.cutCredit() > leastPasses*r.uncut.pass() && r.forecast.Rest(r.cutoff()) > keptRest*r.treeWork
}

func (r *rival) cutCredit() float64 { return cutShare*r.work - r.cutWork }

// makeCuts gives HiGHS's latest LP a round of single splits, and now and then one of VPCs. The cuts that repay go to
// HiGHS, and the LP with them is one more that the rival may start from. They rest on HiGHS's own cutoff alone.
func (r *rival) makeCuts(ctx context.Context, w *workspace) {
	from, credit, before := r.uncut, r.cutCredit(), w.found.span
	r.uncut = nil
	kinds := []*activity{singleSplits}
	if credit > r.treeCredit {
		kinds, r.treeCredit = append(kinds, vpcs), treeGrowth*credit
	}
	for _, a := range slices.DeleteFunc(kinds, func(a *activity) bool { return !r.allows(a) }) {
		round := &workspace{Settings: w.Settings, from: from, now: from.moment, costs: pseudocost.New(len(from.down)), gauge: w.gauge, solve: w.solve,
			submit: func([]float64) (cutoff, target float64) { return from.cutoff, from.target }} // The tree will find it.
		round.now.work = credit / splitReturn
		func() {
			defer func() {
				w.found.parts, w.found.span = append(w.found.parts, round.found.parts...), w.found.span+round.found.span
			}()
			round.as(a, func() {
				if a == singleSplits {
					makeSingleSplits(ctx, round, credit)
				} else {
					makeVPCs(ctx, round, firstLeaves, credit)
				}
			})
		}()
		w.found.reject(round.found.rejected)
		if len(round.found.cuts) == 0 {
			continue
		}
		round.found.restarts = from.restarts
		w.found.takeCuts(&round.found)
		w.as(a, func() {
			if stronger := withCuts(ctx, w, from, round.found.cuts); stronger != nil {
				from, r.next = stronger, stronger
			}
		})
	}
	r.cutWork += float64(w.found.span - before)
}

// withCuts returns a snapshot with more rows, at the optimum of its LP, or nil.
func withCuts(ctx context.Context, w *workspace, from *snapshot, cuts []milp.Cut) *snapshot {
	stronger, model := *from, *from.model
	model.Rows, stronger.basis = slices.Clone(model.Rows), slices.Clone(from.basis)
	for _, cut := range cuts {
		model.Rows, stronger.basis = append(model.Rows, milp.Row{Lower: cut.RHS, Upper: math.Inf(1), Index: cut.Index, Value: cut.Value}), append(stronger.basis, lp.Basic)
	}
	stronger.model = &model
	w.from, w.now = &stronger, from.moment
	if !w.solveNode(ctx) {
		w.found.err = nil // The cuts may have left no point, which HiGHS will see.
		return nil
	}
	stronger.basis, stronger.objective = w.relaxation.Root.Basis[:len(stronger.basis)], w.relaxation.Root.Objective
	return &stronger
}
