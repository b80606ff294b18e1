package certificate

import (
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Contradiction returns the index of the first cut that no point within the columns' bounds meets, such as 0 ≥ 1,
// or −1 if there is none. Such a cut, if [Verify] has returned it for the model, proves the model infeasible.
func Contradiction(model *milp.Model, cuts []milp.Cut) int {
	return slices.IndexFunc(cuts, func(cut milp.Cut) bool { return isOutOfReach(model, cut) })
}

// isOutOfReach compares, exactly, the greatest value of a cut's left side with its right side.
func isOutOfReach(model *milp.Model, cut milp.Cut) bool {
	rational := func(value float64) *big.Rat { return new(big.Rat).SetFloat64(value) }
	greatest := new(big.Rat)
	for k, j := range cut.Index {
		lower, best := model.Columns[j].Range()
		if cut.Value[k] < 0 {
			best = lower
		}
		if cut.Value[k] == 0 {
			continue
		}
		if math.IsInf(best, 0) {
			return false
		}
		term := rational(best)
		greatest.Add(greatest, term.Mul(term, rational(cut.Value[k])))
	}
	return greatest.Cmp(rational(cut.RHS)) < 0
}
