package node_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// HiGHS solves the node with all of its columns and rows, and the subproblem must agree.
func TestASubproblemHasItsNodesOptimum(t *testing.T) {
	reduced := 0
	for seed := range uint64(40) {
		random, model := rand.New(rand.NewPCG(seed, 1)), []*milp.Model{models.Knapsack(20, 4, seed), models.FixedCharge(5, seed)}[seed%2]
		for j := range model.Columns {
			if column := &model.Columns[j]; column.IsInteger() && random.IntN(3) == 0 {
				column.Lower = float64(random.IntN(2))
				column.Upper = column.Lower
			}
		}
		whole := judge.Relax(t, model, highslp.Always)
		if whole == nil {
			continue
		}
		for j := range model.Columns { // A node's LP is minimised.
			model.Columns[j].Cost, model.Maximize = whole.Cost[j], false
		}
		before := fmt.Sprint(*model)
		sub := node.NewSubproblem(model, whole.M, whole.Box, whole.Root.Basis)
		r := node.InSearch(sub.Problem, node.Builtin, math.Inf(1), sub.Box, sub.Basis)
		if result := r.Solve(t.Context()); result != lp.Optimal || r.Pivots > 0 || !judge.Near(r.Root.Objective, sub.Cost(node.CutoffAt(whole.Root.Objective, model.Offset)), 1e-9) ||
			!floats.EqualApprox(sub.Expand(r.Root.Point), whole.Root.Point[:whole.N], 1e-7) || fmt.Sprint(*model) != before {
			t.Errorf("seed %d: %v after %d pivots at %v, and HiGHS has %v", seed, result, r.Pivots, r.Root.Objective, sub.Cost(node.CutoffAt(whole.Root.Objective, model.Offset)))
		}
		reduced += whole.N - sub.N
	}
	if reduced == 0 {
		t.Error("no column was removed")
	}
}
