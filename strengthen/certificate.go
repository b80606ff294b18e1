package strengthen

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// ErrNoProof means that rounding error kept a cut's multipliers from proving it.
var ErrNoProof = farkas.ErrUnproved

// Certificate is a cut with its Farkas multipliers on a disjunction, and perhaps a
// strengthening. It belongs to the goroutine of its relaxation.
type Certificate node.CertifiedHandle

func (c *Certificate) inside() node.Certified { return (*node.CertifiedHandle)(c).Certified() }

// Multipliers are one term's part of a certificate. One of a row or a column is positive
// on its lower bound, and negative on its upper.
type Multipliers struct {
	Rows         []float64 // uᵗ
	Inequalities []float64 // u₀ᵗ, in the order of tree.Term.Inequalities.
	Columns      []float64 // ûᵗ
	Weight       float64   // u₀ᵗΔᵗ, which may be infinite.
}

// Multipliers returns those of each term, for the cut before any strengthening.
func (c *Certificate) Multipliers() []Multipliers {
	inner := c.inside()
	n, rows, all := inner.Tree.N, len(inner.Tree.Source.Rows), make([]Multipliers, len(inner.Terms))
	for t, term := range inner.Terms {
		all[t] = Multipliers{slices.Clone(term.Bounds[n : n+rows]), slices.Clone(term.Path), slices.Clone(term.Bounds[:n]),
			inner.Tree.Weight(inner.Disjunction, term.Leaf, term.Path)}
	}
	return all
}

// Cut returns the cut that the certificate proves, in the scale of the certified one. Its
// right side is the greatest that the multipliers give, less their rounding error.
func (c *Certificate) Cut() (milp.Cut, error) {
	cut, _, err := c.rebuild()
	return cut, err
}

// Changed returns the number of coefficients that the strengthening has changed.
func (c *Certificate) Changed() int {
	inner := c.inside()
	_, changed := inner.Tree.Changes(inner.Cut, inner.Cut, inner.Strengthening)
	return changed
}

func (c *Certificate) rebuild() (milp.Cut, *proof.Cut, error) {
	inner := c.inside()
	return inner.Tree.Rebuild(inner.Certificate, inner.Strengthening, farkas.Form{Unit: 1e-3 * size(inner.Cut), Range: 1e12, KeepScale: true})
}
