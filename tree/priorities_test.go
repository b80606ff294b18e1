package tree

import (
	"testing"

	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

func TestFirstSplitIsOnTheColumnOfHighestPriority(t *testing.T) {
	r, err := Relax(t.Context(), models.Knapsack(20, 5, 1), Auto)
	judge.Must(t, err)
	root := r.inside()
	fractional := root.Fractional()
	if len(fractional) < 2 {
		t.Fatalf("only the columns %v are fractional", fractional)
	}
	for _, favourite := range fractional {
		priorities := make([]int, root.N)
		priorities[favourite], root.Pseudocosts = 1, pseudocost.New(root.N)
		root.Pseudocosts.Prioritise(priorities)
		g := newGrower(root, Options{Leaves: 2, Work: 1e9, MaxWork: 1e12})
		g.grow(t.Context(), 2)
		if g.splits[0].Variable != favourite {
			t.Errorf("the first split is %+v, and column %d has the priority", g.splits[0], favourite)
		}
	}
}
