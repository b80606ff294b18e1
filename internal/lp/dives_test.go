package lp_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

const dives, diveDepth, mostNodePivots = 4, 15, 5000

// dive takes the k-th probe, and then rounds fractional columns up and down in turn. It returns the bounds that it has set.
func (o *optimum) dive(tb testing.TB, k int) []lp.Bound {
	path := []lp.Bound{o.probes[k*len(o.probes)/dives]}
	for result := o.probe(tb, path[0], mostNodePivots, math.Inf(1)); result == lp.Optimal && len(path) < diveDepth; {
		next, farthest := lp.Bound{}, 1e-3
		for j, x := range o.solver.Point(nil)[:o.N] {
			if distance := math.Abs(x - math.Round(x)); o.Integer[j] && distance > farthest {
				lower, upper := o.solver.Bounds(j)
				next, farthest = []lp.Bound{{Variable: j, Lower: math.Ceil(x), Upper: upper}, {Variable: j, Lower: lower, Upper: math.Floor(x)}}[len(path)%2], distance
			}
		}
		if farthest == 1e-3 {
			break
		}
		o.solver.SetBounds(next.Variable, next.Lower, next.Upper)
		path, result = append(path, next), o.solver.Solve(tb.Context(), mostNodePivots, math.Inf(1))
	}
	return path
}

func (o *optimum) replay(tb testing.TB, paths [][]lp.Bound) (took time.Duration, nodes int) {
	start := time.Now()
	for _, path := range paths {
		o.solver.Restore(&o.root)
		for _, b := range path {
			o.solver.SetBounds(b.Variable, b.Lower, b.Upper)
			o.solver.Solve(tb.Context(), mostNodePivots, math.Inf(1))
		}
		nodes += len(path)
	}
	return time.Since(start), nodes
}

// BenchmarkNodeLPs has both engines solve the LPs of the same dives, on the public sets medium and large.
func BenchmarkNodeLPs(b *testing.B) {
	for _, name := range slices.Concat(judge.Set(b, "medium"), judge.Set(b, "large")) {
		b.Run(name, func(b *testing.B) {
			model := judge.Instance(b, name)
			ours, theirs := newOptimum(b, model, engines["builtin"]), newOptimum(b, model, engines["highs"])
			if len(ours.probes) == 0 {
				b.Skip("its LP's solution is integral")
			}
			paths := make([][]lp.Bound, dives)
			for k := range paths {
				paths[k] = ours.dive(b, k)
			}
			var builtin, highs time.Duration
			solved := 0
			for b.Loop() {
				first, nodes := ours.replay(b, paths)
				second, _ := theirs.replay(b, paths)
				builtin, highs, solved = builtin+first, highs+second, solved+nodes
			}
			b.ReportMetric(float64(ours.M), "rows")
			b.ReportMetric(float64(solved)/builtin.Seconds(), "LPs/s")
			b.ReportMetric(highs.Seconds()/builtin.Seconds(), "speed-up")
		})
	}
}
