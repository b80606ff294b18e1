package judge

import (
	"testing"

	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// EachEngine runs a subtest for each of the two LP engines.
func EachEngine(t *testing.T, run func(t *testing.T, engine node.Engine)) {
	t.Helper()
	t.Run("builtin", func(t *testing.T) { run(t, node.Builtin) })
	t.Run("highs", func(t *testing.T) { run(t, highslp.Always) })
}

// Relax returns a model's solved relaxation, or nil if it has no optimum.
func Relax(tb testing.TB, model *milp.Model, engine node.Engine) *node.Relaxation {
	tb.Helper()
	basis := Basis(tb, Solver(tb, model))
	if basis == nil {
		return nil
	}
	r := node.New(farkas.NewPremises(bounded.FromModel(model)), engine, basis)
	r.Source = model
	if r.Solve(tb.Context()) != lp.Optimal {
		tb.Fatal("HiGHS's optimal basis is not the engine's")
	}
	tb.Cleanup(r.Close)
	return r
}

// Holds fails the test if the cut cuts off one of the points.
func Holds(tb testing.TB, name any, cut milp.Cut, points []Point) {
	tb.Helper()
	for _, point := range points {
		if point.Violates(cut) {
			tb.Fatalf("%v: %v cuts off %v", name, cut, point.Rounded)
		}
	}
}
