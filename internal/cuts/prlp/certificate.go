package prlp

import (
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// Certificate turns a solution α of the PRLP, over the first coordinates of the core,
// into a cut with its Farkas certificate, which the next call overwrites. It also
// returns the cut as a function of the root's nonbasic variables.
func (c *Core) Certificate(alpha []float64) (_ node.Certified, atRoot []float64) {
	atRoot = make([]float64, c.N+c.M)
	for k, a := range alpha {
		atRoot[c.Variables[k]] = c.side[c.Variables[k]] * a
	}
	if c.terms == nil {
		c.terms = make([]farkas.LeafMultipliers, len(c.Open))
	}
	cones := c.cones
	for t, leaf := range c.Open {
		term := &c.terms[t]
		term.Leaf = leaf.Leaf
		if leaf.State != nil {
			term.Bounds, cones = cones[0].Multipliers(atRoot, term.Bounds), cones[1:] // Lemma 3.
		} else {
			term.Bounds = append(term.Bounds[:0], atRoot...)
			c.AddRows(term.Bounds, leaf.LocalRay, 1)
		}
	}
	lifted := c.lift(len(alpha))
	lifted.AddTo(atRoot, 1)
	certificate := &farkas.Certificate{Disjunction: &c.Disjunction, Cut: make([]float64, c.N), Terms: c.terms}
	for t := range c.terms {
		lifted.AddTo(c.terms[t].Bounds, 1)
		c.terms[t].AssignPath(&c.Disjunction)
	}
	for j, a := range atRoot {
		if a != 0 {
			c.AddVariable(certificate.Cut, j, a)
		}
	}
	return node.Certified{Tree: c.Tree, Certificate: certificate}, atRoot
}

// lift gives each coordinate outside the first ones of the core the least
// coefficient with which its multiplier has the right sign in every term.
func (c *Core) lift(core int) (lifted sparse.Vector) {
	if len(c.terms) == 0 {
		return lifted
	}
	least := make([]float64, len(c.side))
	for t := range c.terms {
		bounds := c.terms[t].Bounds[:len(c.side)]
		for j, side := range c.side {
			if need := -side * bounds[j]; t == 0 || need > least[j] {
				least[j] = need
			}
		}
	}
	for j, need := range least {
		if k := c.coordinate[j]; (k < 0 || int(k) >= core) && (need > 0 || need < 0 && !c.hasLocalRays()) {
			lifted.Append(j, c.side[j]*need)
		}
	}
	return lifted
}
