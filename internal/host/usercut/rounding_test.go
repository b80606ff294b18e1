package usercut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

// A Benders cut in large money is missed by its rounding error, which is far above the tolerance.
func TestNudgeMeetsARowThatOnlyRoundingMisses(t *testing.T) {
	random, integer := rand.New(rand.NewPCG(1, 2)), []bool{true, false}
	for range 1000 {
		money, unit := math.Pow(10, 10*random.Float64()), math.Ldexp(1, random.IntN(30)-21)
		row := milp.Cut{Index: []int{0, 1}, Value: []float64{money * random.Float64(), unit}, RHS: 3 * money}
		x := []float64{1, (row.RHS - row.Value[0]) / unit * (1 - 1e-12)}
		if !Nudge(x, row, integer, 1e-6, true) || !(row.Violation(x) <= 0) || x[0] != 1 {
			t.Fatalf("%+v: the point became %v", row, x)
		}
		x[1] *= 0.99
		if before := slices.Clone(x); Nudge(x, row, integer, 1e-6, true) || !slices.Equal(x, before) {
			t.Fatalf("%+v: %v, which is far off, became %v", row, before, x)
		}
	}
}

func TestRoundedRaisesOnlySumsOfIntegers(t *testing.T) {
	for _, c := range []struct {
		values    []float64
		rhs, want float64
	}{
		{[]float64{4, -6}, 7, 8}, {[]float64{4, -6}, -7, -6}, {[]float64{4, 6}, 8 + 1e-7, 8 + 1e-7},
		{[]float64{4, 6.5}, 7, 7}, {[]float64{4, 6, 2}, 7, 7}, {nil, 0.5, 0.5},
	} {
		row := milp.Cut{Index: []int{0, 1, 2}[:len(c.values)], Value: c.values, RHS: c.rhs}
		if got := Rounded(row, []bool{true, true, false}, 1e-6).RHS; got != c.want {
			t.Errorf("%+v has the right side %v, want %v", row, got, c.want)
		}
	}
}
