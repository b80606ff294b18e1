package lazy_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/host/lazy"
	"github.com/highsvpc/highs-vpc/milp"
)

// A Benders cut in large money is missed by its rounding error, which is far above the tolerance.
func TestNudgeMeetsARowThatOnlyRoundingMisses(t *testing.T) {
	random, integer := rand.New(rand.NewPCG(1, 2)), []bool{true, false}
	for range 1000 {
		money, unit := math.Pow(10, 10*random.Float64()), math.Ldexp(1, random.IntN(30)-21)
		row := milp.Cut{Index: []int{0, 1}, Value: []float64{money * random.Float64(), unit}, RHS: 3 * money}
		x := []float64{1, (row.RHS - row.Value[0]) / unit * (1 - 1e-12)}
		if !lazy.Nudge(x, row, integer, 1e-6, true) || !(row.Violation(x) <= 0) || x[0] != 1 {
			t.Fatalf("%+v: the point became %v", row, x)
		}
		x[1] *= 0.99
		if before := slices.Clone(x); lazy.Nudge(x, row, integer, 1e-6, true) || !slices.Equal(x, before) {
			t.Fatalf("%+v: %v, which is far off, became %v", row, before, x)
		}
	}
}
