package lp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// After any series of changes, the LP has the optimum that HiGHS finds for its rows from scratch.
func TestRowsAreTakenAndDroppedInPlace(t *testing.T) {
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 9))
		model := models.Knapsack(30, 40, seed)
		waiting := slices.Clone(model.Rows[4:])
		for i, row := range waiting {
			unit := math.Pow(10, 6*random.Float64()-3)
			for k := range row.Value {
				row.Value[k] *= unit
			}
			waiting[i].Upper *= unit
		}
		model.Rows = model.Rows[:4]
		o := newOptimum(t, model, simplex.New)
		for rows := range slices.Chunk(waiting, 3) {
			var dropped []int
			var kept []milp.Row
			for i, row := range model.Rows {
				if random.IntN(3) == 0 {
					dropped = append(dropped, i)
				} else {
					kept = append(kept, row)
				}
			}
			model.Rows = slices.Concat(kept, rows)
			p := bounded.FromModel(model)
			if !o.solver.(lp.RowChanger).ChangeRows(p, dropped) {
				t.Fatalf("seed %d: the rows are refused", seed)
			}
			slacks := lp.State{Basis: slices.Repeat([]lp.Status{lp.AtUpper}, p.N)}
			o.solver.Restore(slacks.Cold())
			result := o.solver.Solve(t.Context(), 1000, math.Inf(1))
			if want := judge.LPBound(t, p.Model(p.Box)); result != lp.Optimal || !near(o.solver.Objective(), want) {
				t.Fatalf("seed %d: got %v at %v, and HiGHS %v", seed, result, o.solver.Objective(), want)
			}
		}
	}
}
