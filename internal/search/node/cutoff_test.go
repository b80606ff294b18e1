package node_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/search/node"
)

func TestCutoffsAgreeWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() float64 { return float64(random.IntN(41)-20) / 10 * math.Pow(10, float64(3*random.IntN(6)-3)) }
	sum := func(a, b float64) *big.Rat {
		return new(big.Rat).Add(new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b))
	}
	for range 5000 {
		cost, offset, other := number(), number(), number()
		c, level := node.CutoffAt(cost, offset), sum(cost, offset)
		below, above := c.Below(other), c.Above(other)
		if sum(below, other).Cmp(level) > 0 || sum(above, other).Cmp(level) < 0 || above > math.Nextafter(below, math.Inf(1)) {
			t.Fatalf("%v + %v lies between %v and %v under the offset %v", cost, offset, below, above, other)
		}
		for _, near := range []float64{below, above} {
			order, d := level.Cmp(sum(near, other)), node.CutoffAt(near, other)
			if c.Less(d) != (order < 0) || d.Less(c) != (order > 0) {
				t.Fatalf("%v and %v are in the wrong order", c, d)
			}
		}
	}
}
