package highs_test

import (
	"context"
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// atBranching is a Pruner that only looks.
type atBranching func(*highs.Node)

func (atBranching) Separate(context.Context, *highs.Node) ([]milp.Cut, error) { return nil, nil }

func (look atBranching) Prune(_ context.Context, node *highs.Node) bool {
	look(node)
	return false
}

func searchWith(t *testing.T, look atBranching, options ...any) highs.Result {
	solver := judge.Solver(t, models.Knapsack(30, 5, 1), append([]any{"threads", 1, "mip_heuristic_effort", 0, "mip_heuristic_run_rins", false,
		"mip_heuristic_run_rens", false, "mip_heuristic_run_root_reduced_cost", false}, options...)...)
	solver.AddSeparator(look)
	return judge.Run(t, solver)
}

func TestTakingOverProbingGivesMoreAndCheaperNodes(t *testing.T) {
	unknown := 0
	got := searchWith(t, func(node *highs.Node) { unknown += len(node.TakeOverProbing(1)) })
	stock := searchWith(t, func(*highs.Node) {})
	perNode := func(r highs.Result) float64 { return float64(r.LPIterations) / float64(r.Nodes) }
	if unknown == 0 || got.Nodes <= stock.Nodes || perNode(got) >= perNode(stock) || !judge.Within(got.Objective, stock.Objective, 1e-6) {
		t.Errorf("%d columns to probe; got %+v, and with strong branching %+v", unknown, got, stock)
	}
}

func TestObservedBranchingBecomesAPseudocost(t *testing.T) {
	seen := math.NaN()
	searchWith(t, func(node *highs.Node) {
		if columns := node.TakeOverProbing(1); math.IsNaN(seen) {
			node.ObserveBranching(-1, true, 1)
			node.ObserveBranching(columns[0], true, math.NaN())
			node.ObserveBranching(columns[0], true, 7)
			_, up := node.Pseudocosts()
			seen = up[columns[0]]
		}
	}, "mip_pscost_minreliable", 1, "mip_max_nodes", 2)
	if !judge.Within(seen, 7, 1e-9) {
		t.Errorf("the pseudocost is %v", seen)
	}
}

func TestLimitEndsTheContextOfASeparator(t *testing.T) {
	model := knapsack(1)
	best, x := judge.Optimum(t, model)
	solver := judge.Bare(t, model, "objective_target", best-0.5)
	var calls int
	var after error
	solver.AddSeparator(highs.SeparatorFunc(func(ctx context.Context, node *highs.Node) ([]milp.Cut, error) {
		calls++
		node.OfferSolution(x)
		after = ctx.Err()
		return nil, nil
	}))
	if result := judge.Run(t, solver); after == nil || calls != 1 || result.Status != "Target for objective reached" {
		t.Errorf("%+v after %d calls, with the context's error %v", result, calls, after)
	}
}

// closer knows the optimum, and so can prune every node.
type closer struct {
	highs.SeparatorFunc
	optimum []float64
	pruned  int
}

func (c *closer) Prune(_ context.Context, node *highs.Node) bool {
	node.OfferSolution(c.optimum)
	c.pruned++
	return true
}

func TestPrunedNodeKeepsItsBestBound(t *testing.T) {
	pruned := 0
	for seed := range uint64(6) {
		model := knapsack(seed)
		best, x := judge.Optimum(t, model)
		for _, gap := range []float64{0.002, 0.01, 0.02, 0.03} {
			solver := judge.Bare(t, model, "mip_rel_gap", gap)
			pruner := &closer{optimum: x, SeparatorFunc: func(context.Context, *highs.Node) ([]milp.Cut, error) { return nil, nil }}
			solver.AddSeparator(pruner)
			result := judge.Run(t, solver)
			// The objective is integral, and so is a bound on it.
			if want := min(result.RootBound, math.Floor(best*(1+gap))); !(result.DualBound <= want+1e-6) {
				t.Errorf("seed %d, gap %v: %+v, want a bound of at most %v", seed, gap, result, want)
			}
			pruned += pruner.pruned
		}
	}
	if pruned < 10 {
		t.Errorf("only %d nodes were pruned", pruned)
	}
}
