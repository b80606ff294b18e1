package branching_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// gainsOf has HiGHS solve both sides of a binary.
func gainsOf(t *testing.T, model *milp.Model, top *node.Relaxation, j int) (gains [2]float64) {
	for side := range gains {
		child := *model
		child.Columns = slices.Clone(model.Columns)
		child.Columns[j].Lower, child.Columns[j].Upper = float64(side), float64(side)
		gains[side] = judge.Relax(t, &child, highslp.Always).Root.Objective - top.Root.Objective
	}
	return gains
}

func TestChooseAndPickFindWhatFullStrongBranchingDoes(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		for seed := range uint64(20) {
			model := models.Knapsack(15, 4, seed)
			r, fresh := judge.Relax(t, model, engine), judge.Relax(t, model, engine)
			var all []branching.Candidate
			for _, j := range r.Fractional() {
				all = append(all, branching.Candidate{Variable: j, Value: r.Root.Point[j], Gain: gainsOf(t, model, r, j)})
			}
			want := slices.MinFunc(all, branching.BestFirst)
			if got, found := branching.New(r, 2).Choose(t.Context(), r.Root.Objective, 1e12); !found || got.Variable != want.Variable ||
				!floats.EqualApprox(got.Gain[:], want.Gain[:], 1e-5) {
				t.Errorf("seed %d: Choose gives %+v, want %+v", seed, got, want)
			}
			// With no weight on the others, Pick must take and measure that column.
			weight := func(j int) float64 { return map[bool]float64{true: 1}[j == want.Variable] }
			if got, found := branching.New(fresh, 1).Pick(t.Context(), r.Root.Objective, 8, 1, weight); !found || got.Variable != want.Variable ||
				!floats.EqualApprox(got.Gain[:], want.Gain[:], 1e-5) || !floats.EqualApprox(fresh.LP.Point(nil), fresh.Root.Point, 1e-9) {
				t.Errorf("seed %d: Pick gives %+v, want %+v and the LP as it was", seed, got, want)
			}
		}
	})
}
