package branchbound

import (
	"math"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

func TestTeamsOnAnyThreadsReachTheOptimumAndRepeat(t *testing.T) {
	for seed := range uint64(3) {
		model := models.Knapsack(26, 5, seed)
		top := judge.Relax(t, model, node.Builtin)
		best := -judge.Run(t, judge.Solver(t, model, "mip_rel_gap", 0)).Objective
		// The widths take turns, so that members rest and come back.
		search := func(widths ...int) (all work.Meter, members int) {
			another := func() *node.Relaxation {
				return node.InSearch(top.Problem, top.Engine, math.Inf(1), top.Box, top.Root.Basis)
			}
			team := NewTeam(under(t, top, math.Inf(1)), another, false, func(x []float64) float64 { return floats.Dot(top.Cost[:top.N], x) - 0.5 })
			defer team.Close()
			for k := 0; !team.Done(); k++ {
				_, counts := team.Explore(t.Context(), 1e5, widths[k%len(widths)], nil)
				if all.Take(&counts); best <= team.Cutoff() && !(team.Bound() <= best) {
					t.Fatalf("seed %d, widths %v: the bound %v passes the optimum %v", seed, widths, team.Bound(), best)
				}
			}
			if got := floats.Dot(top.Cost[:top.N], team.Solution); !judge.Near(got, best, 1e-9) || !math.IsInf(team.Bound(), 1) {
				t.Errorf("seed %d, widths %v: got %v with the bound %v, want %v", seed, widths, got, team.Bound(), best)
			}
			return all, len(team.members)
		}
		search(1)
		search(3, 1, 2)
		first, members := search(8)
		before := runtime.GOMAXPROCS(1)
		second, _ := search(8)
		if runtime.GOMAXPROCS(before); first != second || members != 8 {
			t.Errorf("seed %d: %d members counted %+v, and then %+v", seed, members, first, second)
		}
	}
}
