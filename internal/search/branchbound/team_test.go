package branchbound_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// teamOn is for a model whose objective is integral.
func teamOn(tb testing.TB, top *node.Relaxation, follow func() *treelog.Cursor) *Team {
	another := func() *node.Relaxation {
		return node.InSearch(top.Problem, top.Engine, math.Inf(1), top.Box, top.Root.Basis)
	}
	return NewTeam(under(tb, top, math.Inf(1)), another, follow, func(x []float64) float64 { return floats.Dot(top.Cost[:top.N], x) - 0.5 })
}

// BenchmarkTeams estimates the gain from more cores by counts alone: the work of one member, over that of the busiest in each round.
func BenchmarkTeams(b *testing.B) {
	for _, name := range []string{"misc03", "mas284", "stein45_nocard"} {
		b.Run(name, func(b *testing.B) {
			top, spans := judge.Relax(b, judge.Instance(b, name), node.Builtin), make(map[int]int64)
			for b.Loop() {
				for _, width := range []int{1, 2, 8, 64} {
					team := teamOn(b, top, func() *treelog.Cursor { return nil })
					spans[width], _ = team.Explore(b.Context(), 1e12, width, nil)
					team.Close()
					b.ReportMetric(float64(spans[1])/float64(spans[width]), fmt.Sprint("gain-at-", width))
				}
			}
		})
	}
}

func TestTeamsOnAnyThreadsReachTheOptimumAndRepeat(t *testing.T) {
	for seed := range uint64(3) {
		model := models.Knapsack(26, 5, seed)
		top := judge.Relax(t, model, node.Builtin)
		best := -judge.Run(t, judge.Solver(t, model, "mip_rel_gap", 0)).Objective
		// The widths take turns, so that members rest and come back.
		search := func(widths ...int) (all work.Meter, members int) {
			log, follow := checking(top)
			team := teamOn(t, top, follow)
			defer team.Close()
			for k := 0; !team.Done(); k++ {
				_, counts := team.Explore(t.Context(), 1e5, widths[k%len(widths)], nil)
				all.Take(&counts)
				if best <= team.Cutoff() && !(team.Bound() <= best) {
					t.Fatalf("seed %d, widths %v: the bound %v passes the optimum %v", seed, widths, team.Bound(), best)
				}
			}
			if got := floats.Dot(top.Cost[:top.N], team.Solution); !judge.Near(got, best, 1e-9) || !math.IsInf(team.Bound(), 1) {
				t.Errorf("seed %d, widths %v: got %v with the bound %v, want %v", seed, widths, got, team.Bound(), best)
			}
			team.Conclude()
			if !log.IsProved() || log.Mended() > 0 {
				t.Errorf("seed %d, widths %v: the log does not confirm the team, or has mended %d steps", seed, widths, log.Mended())
			}
			return all, team.Members()
		}
		search(1)
		search(3, 1, 2)
		first, members := search(8)
		before := runtime.GOMAXPROCS(1)
		second, _ := search(8)
		runtime.GOMAXPROCS(before)
		if first != second || members != 8 {
			t.Errorf("seed %d: %d members counted %+v, and then %+v", seed, members, first, second)
		}
	}
}
