package stress

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/tree"
)

// These models need a tree. Our solver asks the lazy callback at its leaves, and shows a cut callback its nodes.
func TestLazySolvesBesideARivalAreRight(t *testing.T) {
	var closed, shownOwnNodes, tableaus atomic.Int64
	eachSeed(t, func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 21))
		c := trial{seed: seed, callbacks: true, model: oneOf(random, models.Knapsack(17+random.IntN(4), 6, seed), models.FixedCharge(5, seed), models.Tame(seed)),
			options: map[string]any{"threads": oneOf(random, 1, 1, 2), "mip_rel_gap": oneOf(random, 0, 0, 0.01)},
			vpc:     separator.Options{Exact: seed%4 == 0, LP: oneOf(random, tree.Auto, tree.Auto, tree.Auto, tree.HiGHS)}}
		truth, shown, hidden := truthOf(t, c.model), c, &hiddenRows{random: random, tolerance: 2e-6}
		shown.model = hidden.hide(c.model)
		solver, cutter := shown.solver(t), &cutter{model: c.model}
		solver.AddLazyConstraints(hidden.check)
		below := false // HiGHS's root, before HiGHS has a tree.
		if random.IntN(2) == 0 {
			judge.Must(t, solver.AddCutCallback(func(ctx context.Context, node *highs.NodeView) ([]milp.Cut, error) {
				below = below || node.Depth > 0 && node.Nodes == 0
				checked, err := checkTableau(node)
				count(map[*atomic.Int64]bool{&tableaus: checked && node.Depth > 0 && node.Nodes == 0})
				if node.Round == 0 && node.Depth == 3 && seed%3 == 0 && truth.point != nil {
					err = errors.Join(err, node.OfferSolution(truth.point))
				}
				cuts, _ := hidden.violated(ctx, node.X)
				return cuts, errors.Join(err, cutter.check(node))
			}, highs.Schedule{Frequency: random.IntN(2)}))
		}
		vpc, err := separator.New(c.vpc)
		judge.Must(t, err)
		solver.AddSeparator(vpc)

		result, fault := c.solve(t, solver, truth)
		s := vpc.Statistics()
		if fault = errors.Join(fault, result.CallbackError, hidden.fault, faultOf(vpc)); fault != nil {
			t.Fatalf("%v, %d rows hidden: %v", c, len(hidden.rows), fault)
		}
		count(map[*atomic.Int64]bool{&closed: s.Pruned > 0 && s.Activities["rival_search"].Nodes > 0 && result.Callbacks.LazyRejections > 0,
			&shownOwnNodes: below})
	})
	t.Logf("trees closed by our solver %d, and shown to a cut callback %d, with %d rows of the tableau", closed.Load(), shownOwnNodes.Load(), tableaus.Load())
	if least := int64(*solves / 20); min(closed.Load(), shownOwnNodes.Load(), tableaus.Load()) < least {
		t.Errorf("each should occur at least %d times", least)
	}
}
