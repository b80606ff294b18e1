package plugin

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/milp"
)

// workspace is a job's own, for the length of its run.
type workspace struct {
	*Settings
	from *snapshot
	// now starts as the snapshot's moment. Its cutoff and target fall with each solution that HiGHS takes.
	now        moment
	costs      *pseudocost.Table // Lent by the books, so that one job learns from another.
	relaxation *node.Relaxation
	found      findings
	gauge      *atomic.Int64 // In a lane, it shows how far the job has come.

	submit func(x []float64) (cutoff, target float64)
	solve  func(*node.Relaxation, context.Context) lp.Result
}

// as runs code on an activity's account, even if it panics.
func (w *workspace) as(a *activity, run func()) {
	start := time.Now()
	w.found.parts = append(w.found.parts, part{activity: a})
	defer func() {
		if w.relaxation != nil {
			w.relaxation.Close()
			w.charge(w.relaxation.Work, *w.relaxation.Meter)
			w.found.work, w.relaxation = float64(w.relaxation.Work), nil
		}
		w.found.parts[len(w.found.parts)-1].took = time.Since(start)
	}()
	run()
}

func (w *workspace) charge(span int64, counts work.Meter) {
	w.found.span += span
	w.found.parts[len(w.found.parts)-1].meter.Take(&counts)
}

// open makes a relaxation the one that is charged and closed.
func (w *workspace) open(r *node.Relaxation) {
	w.relaxation = r
	r.Show(w.gauge)
}

func (w *workspace) offer(solution []float64) { w.now.cutoff, w.now.target = w.submit(solution) }

// pseudocosts returns ours, with HiGHS's for the columns that have none.
func (w *workspace) pseudocosts() *pseudocost.Table {
	w.costs.Seed(w.from.down, w.from.up)
	w.costs.Prioritise(w.from.priorities)
	return w.costs
}

// solveNode solves the node's LP as it is, with the global bounds for proofs.
func (w *workspace) solveNode(ctx context.Context) (optimal bool) {
	p := bounded.FromModel(w.from.model)
	local := p.Clone()
	copy(p.Lower, w.from.global.Lower)
	copy(p.Upper, w.from.global.Upper)
	w.open(w.from.relax(p, w.Engine, w.now.cutoff, local, w.from.basis))
	if optimal = w.solve(w.relaxation, ctx) == lp.Optimal; !optimal {
		w.failLP(ctx)
	}
	return optimal
}

// failLP says that the first LP was not solved, unless the solve is ending.
func (w *workspace) failLP(ctx context.Context) {
	w.relaxation.Failures = 0 // The error is counted instead.
	if ctx.Err() == nil {
		w.found.err = errLP
	}
}

// deliver turns a round's result into findings.
func (w *workspace) deliver(result screen.Result) {
	found := &w.found
	found.rejected, found.gain = result.Rejected, min(result.Bound, w.now.cutoff)-w.now.objective
	for _, cut := range result.Cuts {
		row := cut.Cut
		if len(row.Index) == 0 {
			row = contradiction(w.relaxation)
		}
		found.cuts, found.marks = append(found.cuts, row), append(found.marks, marks{cut.Strengthened > 0, cut.Shifted})
	}
}

// contradiction states the cut 0 ≥ 1, which HiGHS cannot hold, as a bound that a
// column cannot meet. Where no point is left, every inequality is valid.
func contradiction(r *node.Relaxation) milp.Cut {
	for j := range r.N {
		for _, sign := range []float64{1, -1} {
			if most := -r.Least(j, -sign); math.Abs(most) < 1e9 {
				return milp.Cut{Index: []int{j}, Value: []float64{sign}, RHS: most + 1}
			}
		}
	}
	return milp.Cut{Index: []int{0}, Value: []float64{1}, RHS: math.Floor(r.Root.Point[0]) + 1}
}
