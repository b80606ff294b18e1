package derive

import (
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

// A cut's digits come back in each leaf that uses it, so it should have few. But it must stay so near
// to the true cut that no LP is left with a point which is almost an integer one.
const (
	// A cut gets integer coefficients if a multiple of it has some up to largestWhole, but for the share wholeError.
	largestWhole, wholeError = 1e5, 1e-9
	// Otherwise each keeps so many digits.
	cutDigits = 12
	// sideLoss, as a share of the side and the largest coefficient, leaves room to round the multipliers.
	sideLoss = 1e-12
)

// shortened returns a goal for about a multiple of a cut, and that multiple. The goal may be the true cut, without any loss.
func shortened(cut milp.Cut, box vipr.Box, lossless bool) (goal vipr.Goal, scale float64, found bool) {
	scale, whole := wholeMultiple(cut.Value)
	values, side, largest := make([]*big.Rat, len(cut.Value)), scale*cut.RHS, 0.0
	for k, j := range cut.Index {
		a, lower, upper := scale*cut.Value[k], box[vipr.Slot(j, false)], -box[vipr.Slot(j, true)]
		short := math.Round(a)
		if !whole {
			short = toDigits(a, math.Abs(lower) <= math.Abs(upper))
		}
		if loss := min((short-a)*lower, (short-a)*upper); isFinite(loss) {
			side += loss
		}
		values[k], largest = milp.Decimal(short), max(largest, math.Abs(short))
	}
	loss := sideLoss * (math.Abs(side) + largest)
	if !isFinite(loss) {
		return goal, 0, false
	}
	goal.Form = vipr.NewForm(cut.Index, values)
	goal.Claims = []number.Fraction{number.Near(side-2*loss, side-loss).Times(goal.Scale)}
	if lossless {
		denominator, short := denominatorOf(math.Abs(scale*cut.RHS), wholeError*(math.Abs(side)+largest), largestWhole/100)
		goal.Claims[0] = number.Fraction{Num: number.Nearest(scale * cut.RHS * denominator), Den: number.Nearest(denominator)}
		return goal, scale, whole && short
	}
	return goal, scale, true
}

func toDigits(value float64, up bool) float64 {
	unit := math.Pow10(max(0, cutDigits-int(math.Ceil(math.Log10(math.Abs(value))))))
	if up {
		return math.Ceil(value*unit-0.01) / unit
	}
	return math.Floor(value*unit+0.01) / unit
}

// wholeMultiple returns the factor that makes some values small integers, or else 1.
func wholeMultiple(values []float64) (factor float64, found bool) {
	if len(values) == 0 {
		return 1, true
	}
	largest := max(slices.Max(values), -slices.Min(values))
	factor = 1 / largest
	for _, value := range values {
		v := math.Abs(value * factor)
		denominator, found := denominatorOf(v, wholeError*v, largestWhole/(factor*largest))
		if !found {
			return 1, false
		}
		factor *= denominator
	}
	return factor, true
}

// denominatorOf returns the least one of a fraction that is near a value, which is not negative. Those of its continued fraction come nearest.
func denominatorOf(value, allowedError, most float64) (denominator float64, found bool) {
	before, denominator := 0.0, 1.0
	for rest := value; math.Abs(value*denominator-math.Round(value*denominator)) > allowedError*denominator; {
		rest = 1 / (rest - math.Floor(rest))
		before, denominator = denominator, math.Floor(rest)*denominator+before
		if !(denominator <= most) {
			return 1, false
		}
	}
	return denominator, true
}
