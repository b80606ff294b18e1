package certificate

import (
	"fmt"
	"math/big"
)

// shownDigits are those of a number that is too long to show whole.
const shownDigits = 15

// Range is what a proof shows of a model's optimum, with the objective's constant.
type Range struct {
	Infeasible bool
	// Lower and Upper enclose the optimum, and are nil at an open end. A solution is at least as good
	// as Upper, or as Lower if the model has Maximize.
	Lower, Upper *big.Rat
	Maximize     bool
}

// String says it in one sentence.
func (r Range) String() string {
	reached, derived := r.Upper, r.Lower
	better, worse := "below", "at most"
	if r.Maximize {
		reached, derived, better, worse = r.Lower, r.Upper, "above", "at least"
	}
	switch {
	case r.Infeasible:
		return "The model is infeasible."
	case reached == nil && derived == nil:
		return "Nothing is proved of the optimum: there is no solution and no bound."
	case reached == nil:
		return fmt.Sprintf("No solution has an objective %s %s. None is known.", better, shown(derived, r.Maximize))
	case derived == nil:
		return fmt.Sprintf("A solution has an objective of %s %s. No bound is proved.", worse, shown(reached, !r.Maximize))
	case r.Lower.Cmp(r.Upper) != 0:
		return fmt.Sprintf("The optimum is in the range from %s to %s.", shown(r.Lower, false), shown(r.Upper, true))
	}
	if places, finite := r.Lower.FloatPrec(); finite {
		return fmt.Sprintf("The optimum is exactly %s.", r.Lower.FloatString(places))
	}
	return fmt.Sprintf("The optimum is exactly %s, or about %.*g.", r.Lower.RatString(), shownDigits, new(big.Float).SetRat(r.Lower))
}

// shown rounds an end of a range outwards, so that what is said stays true.
func shown(end *big.Rat, up bool) string {
	text := new(big.Float).SetRat(end).Text('g', shownDigits)
	rounded, _ := new(big.Rat).SetString(text)
	if order := rounded.Cmp(end); order == 0 || order > 0 == up {
		return text
	}
	// This is more than half a unit of the last digit, wherever in its decade the number lies.
	step := new(big.Rat).Abs(end)
	step.Mul(step, big.NewRat(51, 1e16))
	if !up {
		step.Neg(step)
	}
	return new(big.Float).SetRat(step.Add(step, end)).Text('g', shownDigits)
}
