package strengthen

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

const (
	// largestMultiple keeps the rounding error of a shift negligible.
	largestMultiple = 1e6
	// leastGain, relative to the multipliers involved, tells a gain from noise.
	leastGain = 1e-6
)

// Options control a strengthening.
type Options struct {
	// Rows treats a row whose activity is always an integer like an integer column.
	Rows bool
}

// eachInteger calls improve for every integer y ≥ 0 whose bound some term uses, with
// those multipliers û. It returns the certificate with the shifts that lower a coefficient.
// A variable's y is its distance from the bound that is nearer to the LP's optimum.
func eachInteger(c node.Certified, monoidal bool, opts Options, improve func(shift *proof.Shift, slack []float64) float64) *Certificate {
	s := c.Tree
	if len(c.Terms) == 0 {
		return (*Certificate)(c.Handle())
	}
	result, slack, count := &farkas.Strengthening{Monoidal: monoidal}, make([]float64, len(c.Terms)), s.N
	if opts.Rows {
		count += s.M
	}
	scale := size(c.Cut)
	for j, integer := range s.Integer[:count] {
		if !integer || s.Known.IsFixed(j) {
			continue
		}
		shift := proof.Shift{Variable: j, Origin: s.Known.Lower[j]}
		if s.Known.Upper[j]-s.Root.Point[j] < s.Root.Point[j]-shift.Origin {
			shift.FromUpper, shift.Origin = true, s.Known.Upper[j]
		}
		if math.IsInf(shift.Origin, 0) || shift.Origin != math.Trunc(shift.Origin) {
			continue
		}
		greatest := readSlack(slack, c.Terms, shift)
		s.Work += int64(3 * len(slack))
		if greatest <= leastGain*leastGain*scale {
			continue
		}
		if change := improve(&shift, slack); change < -leastGain*greatest {
			result.Shifts, result.Change = append(result.Shifts, shift), append(result.Change, change)
		}
	}
	c.Strengthening = result
	return (*Certificate)(c.Handle())
}

// readSlack fills in û, and returns its greatest entry. A term that leans on the
// other bound keeps doing so, and has none.
func readSlack(slack []float64, terms []farkas.LeafMultipliers, shift proof.Shift) (greatest float64) {
	for t := range terms {
		if slack[t] = shift.Sign() * terms[t].Bounds[shift.Variable]; slack[t] < 0 {
			slack[t] = 0
		} else if slack[t] > greatest {
			greatest = slack[t]
		}
	}
	return greatest
}
