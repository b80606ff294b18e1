package branchbound_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

func TestProgressRisesToTheWholeTree(t *testing.T) {
	for seed := range uint64(8) {
		top := judge.Relax(t, models.Knapsack(20, 5, seed), node.Builtin)
		s := New(under(t, top, math.Inf(1)), nil, func(x []float64) float64 { return floats.Dot(top.Cost[:top.N], x) - 0.5 })
		for before := 0.0; !s.Done(); before = s.Progress() {
			s.Explore(t.Context(), 1e4)
			if s.Progress() < before {
				t.Fatalf("seed %d: it has fallen from %v to %v", seed, before, s.Progress())
			}
		}
		if !judge.Within(s.Progress(), 1, 1e-9) {
			t.Errorf("seed %d: it ends at %v", seed, s.Progress())
		}
	}
}
