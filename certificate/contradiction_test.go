package certificate

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

func TestContradiction(t *testing.T) {
	const x, y, s, f = 0, 1, 2, 3
	for name, c := range map[string]struct {
		cut  milp.Cut
		want int
	}{
		"0 ≥ 1":             {milp.Cut{RHS: 1}, 1},
		"0 ≥ 0":             {milp.Cut{}, -1},
		"at the bounds":     {milp.Cut{Index: []int{x, y}, Value: []float64{1, 1}, RHS: 10}, -1},
		"a bit beyond":      {milp.Cut{Index: []int{x, y}, Value: []float64{1, 1}, RHS: math.Nextafter(10, 11)}, 1},
		"lost in a float":   {milp.Cut{Index: []int{x, y}, Value: []float64{1, 1e-30}, RHS: 1}, -1},
		"no upper bound":    {milp.Cut{Index: []int{s}, Value: []float64{1}, RHS: 1e30}, -1},
		"under a lower one": {milp.Cut{Index: []int{s, f}, Value: []float64{-1, 0}, RHS: 1}, 1},
	} {
		if got := Contradiction(model(), []milp.Cut{{RHS: -1}, c.cut}); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
