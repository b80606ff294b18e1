package certificate_test

import (
	"math/big"
	"testing"

	"github.com/highsvpc/highs-vpc/certificate"
)

func TestARangeIsRoundedOutwardsWhenItIsShown(t *testing.T) {
	third, twoThirds := big.NewRat(1, 3), big.NewRat(2, 3)
	for want, r := range map[string]certificate.Range{
		"The optimum is in the range from 0.333333333333333 to 0.666666666666667.": {Lower: third, Upper: twoThirds},
		"No solution has an objective below 0.666666666666663. None is known.":     {Lower: twoThirds},
		"No solution has an objective above 0.333333333333335. None is known.":     {Upper: third, Maximize: true},
		"A solution has an objective of at least 2.5. No bound is proved.":         {Lower: big.NewRat(5, 2), Maximize: true},
	} {
		if got := r.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
