package given

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/strengthen"
	"github.com/highsvpc/highs-vpc/milp"
)

// Strengthen applies the technique that lowers the coefficients the most, and
// returns the cut, its proof and the number of coefficients changed. Splits can be
// shifted only in a tree.
func (c *Certified) Strengthen(techniques generator.Technique, isTree bool) (milp.Cut, *proof.Cut, int, error) {
	scope := strengthen.Scope{Premises: c.premises, Point: c.point, Rows: techniques&generator.Rows != 0}
	best := new(farkas.Strengthening)
	if techniques&generator.Monoid != 0 {
		best = strengthen.Monoidal(&c.Certificate, scope)
	}
	if techniques&generator.PerSplit != 0 && isTree {
		if other := strengthen.PerSplit(&c.Certificate, nil, scope); total(other) < total(best) {
			best = other
		}
	}
	largest := max(slices.Max(c.Cut), -slices.Min(c.Cut))
	cut, cutProof, err := c.premises.Rebuild(&c.Certificate, best, farkas.Form{Unit: 1e-3 * largest, Range: 1e12, KeepScale: true})
	_, changed := strengthen.Changes(c.premises, c.Cut, c.Cut, best)
	return cut, cutProof, changed, err
}

func total(s *farkas.Strengthening) (sum float64) {
	for _, change := range s.Change {
		sum += change
	}
	return sum
}
