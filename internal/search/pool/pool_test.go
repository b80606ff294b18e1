package lazy

import (
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

func TestPoolGivesViolatedRowsFarthestFirst(t *testing.T) {
	pool := NewPool(3)
	for _, row := range []milp.Cut{
		{Index: []int{0, 1}, Value: []float64{30, 40}, RHS: 40}, // 10 short, at distance 0.2.
		{Index: []int{1, 0}, Value: []float64{40, 30}, RHS: 40}, // The same.
		{Index: []int{0}, Value: []float64{1}, RHS: 1 + 1e-7},   // Within the tolerance.
		{Index: []int{2}, Value: []float64{1}, RHS: 0.5},        // At distance 0.5, though its column is 0.
		{Index: []int{0, 1}, Value: []float64{30, 40}, RHS: 30}, // Met.
		{RHS: 1},
	} {
		pool.Add(row)
	}
	if got, want := pool.Violated([]float64{1, 0, 0}, 1e-6), []int{4, 2, 0}; pool.Len() != 5 || !slices.Equal(got, want) {
		t.Errorf("of %d rows %v are violated, want %v of 5", pool.Len(), got, want)
	}
}

func TestRecentKeepsTheRowsThatAreStillViolated(t *testing.T) {
	recent, x := NewRecent(2), []float64{1, 1}
	atLeast := func(column int, value float64) milp.Cut {
		return milp.Cut{Index: []int{column}, Value: []float64{1}, RHS: value}
	}
	wanted, unwanted := recent.Add(atLeast(0, 2)), recent.Add(atLeast(1, 0.5))
	violated := func(x []float64) (keys []uint64, scanned int) {
		scanned = recent.Violated(x, 1e-6, 10, func(key uint64, _ milp.Cut) { keys = append(keys, key) })
		return keys, scanned
	}
	for k := range 3 * mostScanned {
		if recent.Add(atLeast(1, -float64(k))); k%1000 > 0 {
			continue
		}
		if keys, scanned := violated(x); !slices.Equal(keys, []uint64{wanted}) || scanned > 3*mostScanned {
			t.Fatalf("after %d rows it gives %v, and scans %d", k, keys, scanned)
		}
	}
	if keys, _ := violated([]float64{2, 0}); slices.Contains(keys, unwanted) {
		t.Error("it has kept a row that was never violated")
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
