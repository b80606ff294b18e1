package highs_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// withAliases adds two columns that presolve would like to remove: the complement of the first item, and the number taken.
func withAliases(model *milp.Model) (complement, total int) {
	items := len(model.Columns)
	sum := milp.Row{Index: []int{items + 1}, Value: []float64{-1}}
	for j := range items {
		sum.Index, sum.Value = append(sum.Index, j), append(sum.Value, 1)
	}
	model.Columns = append(model.Columns, milp.Column{Upper: 1, Kind: milp.Integer}, milp.Column{Upper: float64(items), Cost: 0.5, Kind: milp.Integer})
	model.Rows = append(model.Rows, milp.Row{Index: []int{0, items}, Value: []float64{1, 1}, Lower: 1, Upper: 1}, sum)
	return items, items + 1
}

// branchings checks each node whose parent was the last to be branched on. expect gives the column that should have been, or −1.
func branchings(t *testing.T, solver *highs.Solver, expect func(candidates []int) (column, answer int)) (right, wrong int) {
	t.Helper()
	column, value, depth, nodes := -1, 0.0, 0, int64(0)
	solver.AddBranchingRule(func(_ context.Context, node *highs.NodeView, candidates []int) (answer int, _ error) {
		if lower, upper := node.Bounds(); column >= 0 && node.Depth == depth+1 && node.Nodes == nodes+1 {
			if lower[column] > value || upper[column] < value {
				right++
			} else {
				wrong++
			}
		}
		if column, answer = expect(candidates); column >= 0 {
			value, depth, nodes = node.X[column], node.Depth, node.Nodes
		}
		return answer, nil
	})
	judge.Run(t, solver)
	return right, wrong
}

func TestBranchingIsOnTheUsersColumnWhateverPresolveDoes(t *testing.T) {
	for _, byRule := range []bool{true, false} {
		seen := map[bool]int{}
		for seed := range uint64(8) {
			model := models.Knapsack(24, 5, seed)
			complement, total := withAliases(model)
			favourite := []int{complement, total}[seed%2]
			solver := judge.Solver(t, model, "threads", 1, "mip_allow_restart", false, "mip_pscost_minreliable", 0)
			if !byRule {
				judge.Must(t, solver.SetBranchingPriorities([]int{favourite}, []int{1}))
			}
			right, wrong := branchings(t, solver, func(candidates []int) (column, answer int) {
				switch {
				case !slices.Contains(candidates, favourite):
					return -1, highs.AnyCandidate
				case byRule:
					return favourite, favourite
				}
				return favourite, highs.AnyCandidate
			})
			seen[favourite == total] += right
			if wrong > 0 {
				t.Errorf("seed %d, by a rule %v: %d of %d branchings were on another column", seed, byRule, wrong, right+wrong)
			}
		}
		if seen[true] == 0 || seen[false] == 0 {
			t.Errorf("by a rule %v: %d branchings on the sum and %d on the complement were seen", byRule, seen[true], seen[false])
		}
	}
}

func TestRuleThatFailsStopsTheSolve(t *testing.T) {
	for want, rule := range map[string]func() (int, error){
		"column 99 is not one of the": func() (int, error) { return 99, nil },
		"no opinion":                  func() (int, error) { return 0, errors.New("no opinion") },
		"at a loss":                   func() (int, error) { panic("at a loss") },
	} {
		solver := judge.Solver(t, models.Knapsack(30, 5, 1), "threads", 1)
		solver.AddBranchingRule(func(context.Context, *highs.NodeView, []int) (int, error) { return rule() })
		if result, err := solver.Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) || result.Status != highs.Interrupted {
			t.Errorf("status %q and error %v, want one with %q", result.Status, err, want)
		}
	}
}

func TestPrioritiesAreCheckedAndEndWithTheModel(t *testing.T) {
	model := models.Knapsack(30, 5, 1)
	solver := judge.Solver(t, model, "threads", 1, "presolve", "off")
	for _, columns := range [][]int{{30}, {-1}, {1, 2}} {
		if err := solver.SetBranchingPriorities(columns, []int{1}); !errors.Is(err, milp.ErrInvalid) {
			t.Errorf("one priority for the columns %v gave %v", columns, err)
		}
	}
	var seen []int
	solver.AddSeparator(highs.SeparatorFunc(func(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
		seen = node.BranchingPriorities()
		return nil, nil
	}))
	judge.Must(t, solver.SetBranchingPriorities([]int{7}, []int{math.MinInt}))
	judge.Run(t, solver)
	if slices.Index(seen, math.MinInt) != 7 {
		t.Errorf("a separator saw the priorities %v", seen)
	}
	judge.Must(t, solver.SetModel(model))
	judge.Run(t, solver)
	if seen != nil {
		t.Errorf("a new model has the priorities %v", seen)
	}
}
