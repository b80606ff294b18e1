package symmetry_test

import (
	"maps"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/symmetry"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// A symmetry maps the solutions onto each other, at the same cost. So two columns of an orbit have the same values and costs over all
// solutions, also together with the value of a column that the subgroup fixes.
func TestTheColumnsOfAnOrbitAreAlikeInAllSolutions(t *testing.T) {
	for seed := range uint64(18) {
		model := models.Symmetric(seed)
		p, points := bounded.FromModel(model), judge.Enumerate(model)
		tally := func(j, fixed int) map[[3]float64]int {
			counts := make(map[[3]float64]int)
			for _, point := range points {
				counts[[3]float64{point.Rounded[j], point.Rounded[fixed], floats.Dot(p.Cost, point.Rounded)}]++
			}
			return counts
		}
		group, finished := symmetry.Detect(t.Context(), p, new(work.Meter))
		if !finished || group.Len() == 0 && seed%3 > 0 {
			t.Fatalf("seed %d: finished %v, with %d elements", seed, finished, group.Len())
		}
		for j := 0; j < p.N && group.Len() > 0; j++ {
			orbit, _ := group.Whole().Orbit(j)
			if len(orbit) < 4 && seed%3 > 0 || slices.ContainsFunc(orbit, func(k int) bool { return !maps.Equal(tally(k, k), tally(j, j)) }) {
				t.Errorf("seed %d: column %d has the orbit %v", seed, j, orbit)
			}
			if part := group.Whole().Fixing(0); part != nil {
				orbit, _ = part.Orbit(j)
				if slices.ContainsFunc(orbit, func(k int) bool { return !maps.Equal(tally(k, 0), tally(j, 0)) }) {
					t.Errorf("seed %d: with column 0 fixed, column %d has the orbit %v", seed, j, orbit)
				}
			}
		}
	}
}

func TestASearchStopsAtItsLimit(t *testing.T) {
	meter := new(work.Meter)
	meter.Limit(100)
	if group, finished := symmetry.Detect(t.Context(), bounded.FromModel(models.Symmetric(1)), meter); finished || group.Whole() != nil {
		t.Errorf("finished %v, with %d elements", finished, group.Len())
	}
}
