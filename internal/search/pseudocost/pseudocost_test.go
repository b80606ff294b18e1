package pseudocost_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

func TestAFewSamplesGiveTheirMeanAndOldOnesFade(t *testing.T) {
	random, table := rand.New(rand.NewPCG(1, 1)), pseudocost.New(5)
	view := table.For([]int{4, 2})
	var samples []float64
	for range 16 {
		samples = append(samples, math.Pow(10, 12*random.Float64()-6))
		view.Observe(1, 0, samples[len(samples)-1])
		// The other side has no sample, and takes the mean of all.
		if want := floats.Sum(samples) / float64(len(samples)); !judge.Near(table.UnitGain(2, 0), want, 1e-12) || !judge.Near(table.UnitGain(2, 1), want, 1e-12) {
			t.Fatalf("after %v: got %v and %v", samples, table.UnitGain(2, 0), table.UnitGain(2, 1))
		}
	}
	for range 500 {
		table.Observe(2, 0, 3)
	}
	table.Seed([]float64{-1, 7, 9}, nil)
	if !judge.Near(view.UnitGain(1, 0), 3, 1e-6) || table.UnitGain(1, 0) != 7 || table.Samples(2) != 0 {
		t.Errorf("got %v after many samples of 3, and %v for a seed of 7", view.UnitGain(1, 0), table.UnitGain(1, 0))
	}
}
