package pool

import (
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

func TestPoolGivesViolatedRowsFarthestFirst(t *testing.T) {
	pool := New(3)
	for _, row := range []milp.Cut{
		{Index: []int{0, 1}, Value: []float64{30, 40}, RHS: 40}, // 10 short, at distance 0.2.
		{Index: []int{1, 0}, Value: []float64{40, 30}, RHS: 40}, // The same.
		{Index: []int{0}, Value: []float64{1}, RHS: 1 + 1e-7},   // Within the tolerance.
		{Index: []int{2}, Value: []float64{1}, RHS: 0.5},        // At distance 0.5, though its column is 0.
		{Index: []int{0, 1}, Value: []float64{30, 40}, RHS: 30}, // Met.
		{RHS: 1},
	} {
		pool.Add(Cut{Cut: row})
	}
	if got, _ := numbersOf(pool, 1, 0, 0); len(pool.Rows()) != 5 || !slices.Equal(got, []int{4, 2, 0}) {
		t.Errorf("of %d rows %v are violated", len(pool.Rows()), got)
	}
}

func numbersOf(pool *Pool, x ...float64) (violated []int, scanned int) {
	rows, scanned := pool.Violated(x, 1e-6)
	for _, row := range rows {
		violated = append(violated, row.Number)
	}
	return violated, scanned
}

func TestTrimKeepsTheRowsThatAreStillViolated(t *testing.T) {
	pool := New(2)
	addAtLeast := func(column int, value float64) int {
		return pool.Add(Cut{Cut: milp.Cut{Index: []int{column}, Value: []float64{1}, RHS: value}}).Number
	}
	wanted, unwanted := addAtLeast(0, 2), addAtLeast(1, 0.5)
	for k := range 3 * mostScanned {
		addAtLeast(1, -float64(k))
		if k%1000 > 0 {
			continue
		}
		got, scanned := numbersOf(pool, 1, 1)
		if !slices.Equal(got, []int{wanted}) || scanned > 2*mostScanned {
			t.Fatalf("after %d rows it gives %v, and scans %d", k, got, scanned)
		}
		pool.Trim(scanned)
	}
	if got, _ := numbersOf(pool, 2, 0); slices.Contains(got, unwanted) {
		t.Error("it has kept a row that was never violated")
	}
}
