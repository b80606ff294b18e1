package highs_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

func knapsack(seed uint64) *milp.Model { return models.Knapsack(25, 4, seed) }

type observed struct {
	highs.SeparatorFunc
	outcomes []highs.Outcome
}

func (o *observed) Observe(outcome highs.Outcome) { o.outcomes = append(o.outcomes, outcome) }

func TestSeparatorSeesTheModelAtTheRootAndAtNodes(t *testing.T) {
	model := knapsack(1)
	solver := judge.Solver(t, model)
	var root, rootDone, tree int
	solver.AddSeparator(highs.SeparatorFunc(func(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
		lp, x := node.LP(), node.Solution().Columns
		lower, upper := node.LocalBounds()
		globalLower, globalUpper := node.GlobalBounds()
		objective := 0.0
		for j, column := range lp.Columns {
			objective += column.Cost * x[j]
			if column.Cost != -model.Columns[j].Cost || !(x[j] >= lower[j]-1e-6 && x[j] <= upper[j]+1e-6) {
				t.Errorf("column %d: %+v at %v in [%v, %v]", j, column, x[j], lower[j], upper[j])
			}
		}
		basic := slices.DeleteFunc(append(node.Basis().Columns, node.Basis().Rows...), func(s highs.BasisStatus) bool { return s != highs.Basic })
		if !judge.Within(objective, node.Objective, 1e-6) || len(basic) != len(lp.Rows) || !slices.Equal(lp.Rows[0].Value, model.Rows[0].Value) {
			t.Errorf("objective %v for %v, %d basic for %d rows", node.Objective, objective, len(basic), len(lp.Rows))
		}
		switch {
		case node.RootDone:
			rootDone++
		case node.Depth > 0 && !slices.Equal(slices.Concat(lower, upper), slices.Concat(globalLower, globalUpper)):
			tree++
		case node.Depth == 0 && node.Round == root:
			root++
		}
		return nil, nil
	}))
	judge.Run(t, solver)
	if root < 2 || rootDone != 1 || tree == 0 {
		t.Errorf("%d root rounds, %d calls after the root, %d at nodes", root, rootDone, tree)
	}
	if presolve, _ := solver.Option("presolve"); presolve != "choose" {
		t.Errorf("presolve is left %q", presolve)
	}
}

// Each solve gets a cut that bounds its objective, and reaches its own optimum at the root.
func TestConcurrentSolvesKeepTheirOwnSeparators(t *testing.T) {
	var group sync.WaitGroup
	for seed := range uint64(4) {
		model := knapsack(seed)
		optimum := math.Round(judge.Run(t, judge.Solver(t, model)).Objective)
		cut := milp.Cut{RHS: -optimum}
		for j, column := range model.Columns {
			cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, -column.Cost)
		}
		separator := &observed{SeparatorFunc: func(context.Context, *highs.Node) ([]milp.Cut, error) { return []milp.Cut{cut}, nil }}
		solver := judge.Solver(t, model, "threads", 1+seed%2)
		solver.AddSeparator(separator)
		group.Go(func() {
			result, err := solver.Run(t.Context())
			if err != nil || math.Round(result.Objective) != optimum || !judge.Within(result.RootBound, optimum, 1e-4) || separator.outcomes[0].Applied != 1 {
				t.Errorf("seed %d: got %+v, %v and %+v, want %v", seed, result, err, separator.outcomes[0], optimum)
			}
		})
	}
	group.Wait()
}

func TestFaultySeparatorCostsOnlyItsCuts(t *testing.T) {
	failure, wrong := errors.New("no luck"), milp.Cut{Index: []int{0}, Value: []float64{1}, RHS: 2}
	var stale *highs.Node
	faults := []highs.SeparatorFunc{
		func(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
			stale = node
			return []milp.Cut{wrong}, failure
		},
		func(context.Context, *highs.Node) ([]milp.Cut, error) { stale.LP(); return []milp.Cut{wrong}, nil },
		func(context.Context, *highs.Node) ([]milp.Cut, error) {
			return []milp.Cut{{RHS: 1}, {Index: []int{99}, Value: []float64{1}}, {Index: []int{0}, Value: []float64{math.NaN()}},
				{Index: []int{0, 0}, Value: []float64{1, 1}}, {Index: []int{0, 1}, Value: []float64{1, 1e-12}}}, nil
		},
	}
	separator := new(observed)
	separator.SeparatorFunc = func(ctx context.Context, node *highs.Node) ([]milp.Cut, error) {
		return faults[len(separator.outcomes)%len(faults)](ctx, node)
	}
	solver := judge.Solver(t, knapsack(1))
	solver.AddSeparator(separator)
	judge.Same(t, "optimum", judge.Run(t, solver).Objective, judge.Run(t, judge.Solver(t, knapsack(1))).Objective)
	if o := separator.outcomes; !errors.Is(o[0].Err, failure) || !errors.Is(o[1].Err, highs.ErrPanic) || o[2] != (highs.Outcome{Malformed: 5}) {
		t.Errorf("got %+v", o[:3])
	}
}

func TestCancelledRunKeepsItsIncumbent(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	solver := judge.Solver(t, models.Knapsack(250, 30, 1)) // Hours of work.
	solver.AddSeparator(highs.SeparatorFunc(func(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
		if !math.IsInf(node.Cutoff, 1) {
			cancel()
		}
		return nil, nil
	}))
	result, err := solver.Run(ctx)
	if !errors.Is(err, context.Canceled) || result.Status != highs.Interrupted || !(result.Objective >= 0) {
		t.Errorf("got %+v, %v", result, err)
	}
	if result, err := solver.SolveLP(t.Context()); err != nil || result.Status != highs.Optimal {
		t.Errorf("the next solve gives %+v, %v", result, err)
	}
}
