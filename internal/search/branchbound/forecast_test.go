package branchbound_test

import (
	"math"
	"testing"

	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

func TestForecastExtrapolatesTheLatterHalf(t *testing.T) {
	for name, c := range map[string]struct {
		closed, bound func(work float64) float64
		want          float64
	}{
		"steady closing": {func(w float64) float64 { return w / 1000 }, func(float64) float64 { return 0 }, 900},
		"an early start": {func(w float64) float64 { return min(0.9, w/10) }, func(float64) float64 { return 0 }, math.Inf(1)},
		"a rising bound": {func(float64) float64 { return 0 }, math.Log10, 9900},
	} {
		var f Forecast
		for work := 1.0; work <= 100; work++ {
			f.Note(work, c.closed(work), c.bound(work))
		}
		if got := f.Rest(4); got != c.want && !judge.Near(got, c.want, 1e-9) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
