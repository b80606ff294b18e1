package conflict

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// chain has x₀ ≥ 1, each next column at least as great, and the last at most 0. Each odd row is idle.
func chain(links int) (model *milp.Model, needed []int) {
	model = &milp.Model{Columns: slices.Repeat([]milp.Column{{Lower: -50, Upper: 50, Kind: milp.Integer}}, links+1)}
	model.Columns[0].Lower, model.Columns[links].Upper = 1, 0
	for j := range links {
		for _, lower := range []float64{0, -200} {
			model.Rows = append(model.Rows, milp.Row{Lower: lower, Upper: math.Inf(1), Index: []int{j, j + 1}, Value: []float64{-1, 1}})
		}
		needed = append(needed, 2*j)
	}
	return model, needed
}

// counting is an oracle that counts its calls, and may keep its proofs to itself.
func counting(calls *int, showsProofs bool) Oracle {
	return func(ctx context.Context, model *milp.Model, _ int) (solver.Decision, error) {
		*calls++
		d := solver.Decide(ctx, model, solver.Options{Engine: node.Builtin}, 1e-6, 1e9)
		if !showsProofs {
			d.Rows, d.Columns = nil, nil
		}
		return d, nil
	}
}

func TestProofsAndRotationSpareMostSolves(t *testing.T) {
	model, needed := chain(30)
	var calls [2]int
	for k, showsProofs := range []bool{true, false} {
		found, err := Find(t.Context(), model, 1e-6, counting(&calls[k], showsProofs))
		if err != nil || !found.Minimal || !slices.Equal(found.Rows, needed) || !slices.Equal(found.Columns, []int{0, 30}) {
			t.Errorf("got %+v and %v", found, err)
		}
	}
	if calls[0] > 6 || calls[1] <= calls[0] {
		t.Errorf("it takes %d solves with proofs, and %d without", calls[0], calls[1])
	}
}

func TestALimitLeavesAConflictThatIsNotMinimal(t *testing.T) {
	model, needed := chain(10)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	found, err := Find(ctx, model, 1e-6, func(ctx context.Context, part *milp.Model, effort int) (solver.Decision, error) {
		if calls == 3 {
			cancel()
		}
		return counting(&calls, false)(ctx, part, effort)
	})
	isMissing := func(i int) bool { return !slices.Contains(found.Rows, i) }
	if err != nil || found.Minimal || slices.ContainsFunc(needed, isMissing) || len(found.Columns) != 11 {
		t.Errorf("got %+v and %v", found, err)
	}
}

func TestWhatNoEffortDecidesStays(t *testing.T) {
	model, _ := chain(3)
	found, err := Find(t.Context(), model, 1e-6, func(_ context.Context, _ *milp.Model, effort int) (solver.Decision, error) {
		return solver.Decision{Infeasible: effort == Unlimited}, nil
	})
	if err != nil || found.Minimal || len(found.Rows) != len(model.Rows) {
		t.Errorf("got %+v and %v", found, err)
	}
}
