package branchbound_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/symmetry"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

func TestOrbitsSaveNodesAndKeepTheOptimum(t *testing.T) {
	nodes := make(map[bool]int64)
	for seed := range uint64(60) {
		model := models.Symmetric(seed)
		top := judge.Relax(t, model, node.Builtin)
		if top == nil {
			continue
		}
		optimum, all := leastCost(top, enumerated(model)), []int{}
		for j := range top.N {
			all = append(all, j)
		}
		group, _ := symmetry.Detect(t.Context(), top.Problem, new(work.Meter))
		for _, used := range []*symmetry.Group{nil, group} {
			another := func() *node.Relaxation { return under(t, top, math.Inf(1)) }
			team := NewTeam(another(), another, func() *treelog.Cursor { return nil }, func(x []float64) float64 { return floats.Dot(top.Cost[:top.N], x) - 0.5 })
			team.UseSymmetries(used, all)
			for !team.Done() {
				_, counts := team.Explore(t.Context(), 1e4, 1+int(seed%2), nil)
				nodes[used != nil] += counts.Nodes
			}
			if !math.IsInf(team.Bound(), 1) || team.Leader().Cutoff != optimum-0.5 {
				t.Errorf("seed %d: it ends with the cutoff %v and the bound %v, where the optimum is %v", seed, team.Leader().Cutoff, team.Bound(), optimum)
			}
		}
	}
	if 10*nodes[true] > 8*nodes[false] {
		t.Errorf("the nodes with and without orbits are %v", nodes)
	}
}
