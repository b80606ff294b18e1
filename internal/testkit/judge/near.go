package judge

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// Within reports whether got differs from want by at most the tolerance. NaN is
// within nothing, and an infinity only of itself: a test that fails on
// |got − want| > tolerance would pass both.
func Within(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= min(tolerance, math.MaxFloat64)
}

// Near is Within, for a tolerance that grows with want.
func Near(got, want, share float64) bool { return Within(got, want, share*(1+math.Abs(want))) }

// Same fails the test unless two values are equal but for rounding.
func Same(t testing.TB, what string, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
