package presolved

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

// randomSpace fixes, rescales and eliminates columns, and keeps at least two.
func randomSpace(random *rand.Rand, parent *Space, outer int) (space *Space, columns int) {
	var kept []int32
	for j := range outer {
		kept = append(kept, int32(j))
	}
	var steps []Step
	for range random.IntN(outer) {
		k := random.IntN(len(kept))
		step := Step{Column: kept[k], Constant: random.NormFloat64()}
		if len(kept) == 2 || random.IntN(3) == 0 {
			step.Index, step.Value = []int32{step.Column}, []float64{float64(random.IntN(4)) - 1.5}
		} else {
			kept = slices.Delete(kept, k, k+1)
			for _, other := range random.Perm(len(kept))[:random.IntN(3)] {
				step.Index, step.Value = append(step.Index, kept[other]), append(step.Value, random.NormFloat64())
			}
		}
		steps = append(steps, step)
	}
	return New(parent, Reduction{outer, steps, kept, slices.Repeat([]float64{-1}, len(kept)), slices.Repeat([]float64{1}, len(kept))}), len(kept)
}

func randomPoint(random *rand.Rand, columns int) []float64 {
	y := make([]float64, columns)
	for k := range y {
		y[k] = 2*random.Float64() - 1
	}
	return y
}

func TestAReducedCutIsViolatedAsMuchAsTheModelsOwn(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		space, columns := randomSpace(random, nil, 12)
		if seed%2 == 0 {
			space, columns = randomSpace(random, space, columns)
		}
		for range 3 {
			cut, y := milp.Cut{Index: random.Perm(12)[:5], Value: randomPoint(random, 5), RHS: 1}, randomPoint(random, columns)
			reduced := space.Reduce(cut)
			if got, want := reduced.Violation(y), cut.Violation(space.Expand(y)); reduced.Validate(columns) != nil || !(math.Abs(got-want) <= 1e-8) {
				t.Fatalf("seed %d: %+v is violated by %v, want %v", seed, reduced, got, want)
			}
		}
	}
}

func TestBoundsAndOriginsAgreeWithExpandedPoints(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		space, columns := randomSpace(random, nil, 12)
		y := randomPoint(random, columns)
		lower, upper := space.ExpandBounds(space.lower, space.upper)
		x := space.Expand(y)
		for j := range x {
			if !(x[j] >= lower[j]-1e-12) || !(x[j] <= upper[j]+1e-12) {
				t.Fatalf("seed %d: column %d is %v, outside [%v, %v]", seed, j, x[j], lower[j], upper[j])
			}
		}
		for k, origin := range space.Origins() {
			if got := origin.Scale*y[k] + origin.Shift; !(math.Abs(got-x[origin.Column]) <= 1e-12) {
				t.Fatalf("seed %d: %+v gives %v, want %v", seed, origin, got, x[origin.Column])
			}
		}
	}
}

func TestATinyTermMovesToTheRightSide(t *testing.T) {
	space := New(nil, Reduction{2, nil, []int32{0, 1}, []float64{0, 0}, []float64{1, 1e6}})
	got := space.Reduce(milp.Cut{Index: []int{0, 1}, Value: []float64{1, 1e-10}, RHS: 1})
	if !slices.Equal(got.Index, []int{0}) || !(math.Abs(got.RHS-(1-1e-4)) <= 1e-12) {
		t.Errorf("got %+v, want x₀ ≥ 0.9999", got)
	}
}
