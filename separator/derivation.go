package separator

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/milp"
)

// Derivation says where a cut of Generate comes from.
type Derivation struct {
	// Unstrengthened is αx ≥ β, in the scale of the strengthened cut.
	Unstrengthened milp.Cut
	// Terms are its Farkas certificate. They follow Generated.Disjunction, unless the cut comes from another.
	Terms []TermCertificate
}

// TermCertificate is one term's part of a Farkas certificate: α = uA + u₀D + û, where û multiplies the columns' bounds.
type TermCertificate struct {
	Inequalities []milp.Cut // Dx ≥ D₀.
	// U is positive on a row's lower side, and negative on its upper. Rows beyond the model's are earlier cuts.
	Rows      []int32
	U         []float64
	U0, Delta []float64 // Δ is the most by which the bounds let each inequality be violated.
}

func derivationOf(cut *screen.Cut) Derivation {
	if cut.Unstrengthened != nil {
		cut = cut.Unstrengthened
	}
	d := Derivation{Unstrengthened: cut.Cut}
	for leaf, m := range cut.Proof.Terms {
		if m == nil {
			continue
		}
		term := TermCertificate{Inequalities: cut.Disjunction.Inequalities(leaf), Rows: m.Rows.Index, U: m.Rows.Value, U0: m.Path}
		d.Terms = append(d.Terms, term)
	}
	return d
}

// alignDerivations states each certificate on the last disjunction, if that refines the cut's own. It does so for a
// cut from the tree's first split alone.
func (g *generation) alignDerivations() {
	for k := range g.Derivations {
		d := &g.Derivations[k]
		var aligned []TermCertificate
		for t, term := range g.Disjunction {
			// Where the disjunction is the cut's own, the search ends at once.
			for shift := range d.Terms {
				if restated, ok := d.Terms[(t+shift)%len(d.Terms)].on(term); ok {
					aligned = append(aligned, restated)
					break
				}
			}
		}
		if len(aligned) > 0 && len(aligned) == len(g.Disjunction) {
			d.Terms = aligned
		}
		for t := range d.Terms {
			for _, inequality := range d.Terms[t].Inequalities {
				delta := inequality.RHS
				for e, j := range inequality.Index {
					delta -= g.premises.Known.Least(j, inequality.Value[e])
				}
				d.Terms[t].Delta = append(d.Terms[t].Delta, math.Max(0, delta))
			}
		}
	}
}

// on returns the certificate for a term that has all of its inequalities.
func (c TermCertificate) on(term []milp.Cut) (_ TermCertificate, ok bool) {
	restated := TermCertificate{Inequalities: term, Rows: c.Rows, U: c.U, U0: make([]float64, len(term))}
	for k, own := range c.Inequalities {
		place := slices.IndexFunc(term, func(other milp.Cut) bool {
			return own.RHS == other.RHS && slices.Equal(own.Index, other.Index) && slices.Equal(own.Value, other.Value)
		})
		if place < 0 {
			return c, false
		}
		restated.U0[place] += c.U0[k]
	}
	return restated, true
}
