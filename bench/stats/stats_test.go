package stats

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

var approximately = cmp.Options{cmpopts.EquateApprox(1e-12, 0), cmpopts.EquateNaNs()}

func TestShiftedGeometricMean(t *testing.T) {
	for _, test := range []struct {
		values      []float64
		shift, want float64
	}{
		{[]float64{1, 3, 7}, 1, 3},      // ∛(2·4·8) − 1
		{[]float64{0, 800}, 100, 200},   // √(100·900) − 100
		{[]float64{0, 0, 0}, 100, 0},    // Exactly, or a ratio would be of rounding errors.
		{[]float64(nil), 1, math.NaN()}, // Undefined.
	} {
		if got := ShiftedGeometricMean(test.values, test.shift); !cmp.Equal(got, test.want, approximately) {
			t.Errorf("%v shifted by %v: got %v, want %v", test.values, test.shift, got, test.want)
		}
	}
}

// Half of 8 pairs have the ratio (16 − 1)/3 and half 1, so a draw with k of the
// former has (4·4^(k/8) − 1)/3, with k binomial. P(k ≤ 0) = 0.4% and
// P(k ≤ 1) = 3.5%, so the 95% interval runs from k = 1 to k = 7, and a 90%
// interval would not.
func TestCompareMeansMatchesTheExactBootstrap(t *testing.T) {
	with := func(k float64) float64 { return (4*math.Pow(4, k/8) - 1) / 3 }
	got := CompareMeans([]float64{15, 15, 15, 15, 3, 3, 3, 3}, []float64{3, 3, 3, 3, 3, 3, 3, 3}, 1)
	if diff := cmp.Diff(Ratio{with(4), with(1), with(7)}, got, approximately); diff != "" {
		t.Error(diff)
	}
}

func TestCompareMeansKeepsPairsTogether(t *testing.T) {
	values := []float64{0, 10, 1000}
	if got := CompareMeans(values, values, 1); got != (Ratio{1, 1, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestWithoutAShiftTheMeanIsGeometric(t *testing.T) {
	got := CompareMeans([]float64{2, 8}, []float64{1, 1}, 0)
	if math.Abs(got.Value-4)+math.Abs(got.Low-2)+math.Abs(got.High-8) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}

func TestOnePairHasNoInterval(t *testing.T) {
	if diff := cmp.Diff(Ratio{0.5, math.NaN(), math.NaN()}, CompareMeans([]float64{2}, []float64{4}, 1), approximately); diff != "" {
		t.Error(diff)
	}
}

func TestProfiles(t *testing.T) {
	failed := math.Inf(1)
	got := Profiles([][]float64{{6, 1, failed, failed}, {2, 2, 5, failed}})
	if diff := cmp.Diff([]Profile{{1, 3, failed, failed}, {1, 1, 2, failed}}, got); diff != "" {
		t.Fatal(diff)
	}
	for factor, want := range map[float64]float64{1: 0.5, 1.9: 0.5, 2: 0.75, 1e9: 0.75} {
		if share := got[1].Within(factor); share != want {
			t.Errorf("within %v: got %v, want %v", factor, share, want)
		}
	}
}
