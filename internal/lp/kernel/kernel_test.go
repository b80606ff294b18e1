package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachVersion checks vectors of every short length, whose entries are zero, tiny and ordinary.
func eachVersion(t *testing.T, check func(t *testing.T, draw func() []float64)) {
	defer func(before bool) { vectorised = before }(vectorised)
	for _, vectorised = range []bool{vectorised, false} {
		random := rand.New(rand.NewPCG(1, 2))
		for length := range 200 {
			check(t, func() []float64 {
				x := make([]float64, length)
				for i := range x {
					if random.IntN(1+length%20) == 0 {
						x[i] = random.NormFloat64() * math.Pow(10, float64(-random.IntN(20)))
					}
				}
				return x
			})
		}
	}
}

func TestDrainListsWhatIsNotTinyAndClearsAll(t *testing.T) {
	eachVersion(t, func(t *testing.T, draw func() []float64) {
		x := draw()
		var wantIndex []int32
		var wantValue []float64
		for i, v := range x {
			if math.Abs(v) > 1e-14 {
				wantIndex, wantValue = append(wantIndex, int32(i)), append(wantValue, v)
			}
		}
		index, value := make([]int32, len(x)+Slack), make([]float64, len(x)+Slack)
		count := Drain(x, 1e-14, index, value)
		if !slices.Equal(index[:count], wantIndex) || !slices.Equal(value[:count], wantValue) || !slices.Equal(x, make([]float64, len(x))) {
			t.Fatalf("got %v %v, want %v %v, and %v is left", index[:count], value[:count], wantIndex, wantValue, x)
		}
	})
}

func TestOutsideListsTheViolatedBounds(t *testing.T) {
	eachVersion(t, func(t *testing.T, draw func() []float64) {
		x, lower, upper := draw(), draw(), draw()
		var want []int32
		for i := range x {
			if i%3 == 0 {
				upper[i] = math.Inf(1)
			}
			if max(lower[i]-x[i], x[i]-upper[i]) > 1e-7 {
				want = append(want, int32(i))
			}
		}
		index := make([]int32, len(x)+Slack)
		if count := Outside(x, lower, upper, 1e-7, index); !slices.Equal(index[:count], want) {
			t.Fatalf("got %v, want %v", index[:count], want)
		}
	})
}

func TestAddScaledRoundsEachProduct(t *testing.T) {
	eachVersion(t, func(t *testing.T, draw func() []float64) {
		sum, x := draw(), draw()
		want := slices.Clone(sum)
		for i := range want {
			want[i] += float64(math.Pi * x[i])
		}
		AddScaled(sum, math.Pi, x)
		if !slices.Equal(sum, want) {
			t.Fatalf("got %v, want %v", sum, want)
		}
	})
}

func TestMultiplyAndEliminateAreTheirLoops(t *testing.T) {
	eachVersion(t, func(t *testing.T, draw func() []float64) {
		x, factors := draw(), draw()
		want := slices.Clone(x)
		var steps []Step
		for i := range x {
			steps = append(steps, Step{int32(i), int32(i * 7 % len(x)), factors[i] + 0.1})
			want[i*7%len(x)] -= float64((factors[i] + 0.1) * want[i])
		}
		for i := range want {
			want[i] *= factors[i]
		}
		Eliminate(x, steps)
		Multiply(x, factors)
		if !slices.Equal(x, want) {
			t.Fatalf("got %v, want %v", x, want)
		}
	})
}
