package tree

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/parallel"
	"github.com/highsvpc/highs-vpc/internal/sparse"
)

// Certificate turns a solution α of the PRLP, over the first coordinates of the
// core, into a cut with its Farkas certificate, reusing the memory of into. It
// returns the root's multipliers: the cut as a function of z.
//
// By Lemma 3 the multiplier of a cone's constraint is α·(its ray). All of a
// term's multipliers come at once, by substituting the tableau row of each
// entered variable into the cut.
func (c *Cones) Certificate(alpha []float64, threads int, into *farkas.Certificate) (root []float64) {
	size := c.N + c.M
	root = make([]float64, size)
	for k, a := range alpha {
		root[c.Core[k]] = c.side[c.Core[k]] * a
	}
	into.Disjunction = &c.Tree.Disjunction
	if len(into.Terms) != len(c.Tree.Terms) {
		into.Terms = make([]farkas.LeafMultipliers, len(c.Tree.Terms))
	}
	terms, work := into.Terms, make([]int, len(into.Terms))
	var local []Term
	if c.HasLocalRays() {
		local = slices.DeleteFunc(slices.Clone(c.Tree.Terms), func(term Term) bool { return term.State != nil })
	}
	parallel.For(threads, len(terms), func(_, t int) {
		term := &terms[t]
		term.Bounds = slices.Grow(term.Bounds[:0], size)[:size]
		clear(term.Bounds)
		if t < len(c.cones) {
			term.Leaf, work[t] = c.cones[t].Leaf, c.substitute(&c.cones[t], root, term.Bounds)
		} else {
			term.Leaf = local[t-len(c.cones)].Leaf
			c.AddRows(term.Bounds, local[t-len(c.cones)].LocalRay, 1)
		}
	})
	c.lift(root, len(alpha), terms)
	nonzero := sparse.Of(root)
	for t := range terms {
		nonzero.AddTo(terms[t].Bounds, 1)
		if t < len(c.cones) {
			for _, k := range c.cones[t].entered {
				terms[t].Bounds[c.Core[k]] = 0
			}
		}
		terms[t].AssignPath(into.Disjunction)
		c.Work += int64(work[t] + 3*size)
	}
	into.Cut = slices.Grow(into.Cut[:0], c.N)[:c.N]
	clear(into.Cut)
	for k, j := range nonzero.Index {
		c.AddVariable(into.Cut, int(j), nonzero.Value[k])
	}
	return root
}

// substitute adds to bounds the identity that cancels the entered variables.
func (c *Cones) substitute(leaf *cone, root, bounds []float64) (work int) {
	rows := bounds[c.N:]
	for e, k := range leaf.entered {
		if a := root[c.Core[k]]; a != 0 {
			leaf.inverse[e].AddTo(rows, -a)
			work += len(leaf.inverse[e].Index)
		}
	}
	for i, w := range rows {
		if w != 0 {
			c.Rows[i].AddTo(bounds, -w)
			work += len(c.Rows[i].Index) + 4
		}
	}
	return work
}

// lift gives each coordinate outside the first ones of the core the least
// coefficient with which its multiplier has the right sign in every term.
func (c *Cones) lift(root []float64, core int, terms []farkas.LeafMultipliers) {
	if len(terms) == 0 {
		return
	}
	least := make([]float64, len(root))
	for t := range terms {
		for j, side := range c.side {
			if need := -side * terms[t].Bounds[j]; t == 0 || need > least[j] {
				least[j] = need
			}
		}
	}
	for j, side := range c.side {
		if k := c.coordinate[j]; k >= 0 && int(k) < core {
			continue
		}
		if c.HasLocalRays() {
			least[j] = max(least[j], 0)
		}
		root[j] = side * least[j]
	}
}

// RayTerms returns the multipliers of the empty leaves in full.
func (c *Cones) RayTerms() (rays []farkas.LeafMultipliers) {
	for t, leaf := range c.Tree.Leaves {
		if leaf.Ray == nil {
			continue
		}
		term := farkas.LeafMultipliers{Leaf: t, Bounds: make([]float64, c.N+c.M), Path: leaf.Ray.Path}
		c.AddRows(term.Bounds, leaf.Ray.Rows, 1)
		for s, step := range leaf.Path {
			split := c.Tree.Splits[step.Split]
			sign, _ := split.Side(step.Up)
			split.Form.AddTo(term.Bounds, -sign*term.Path[s])
		}
		// A multiplier at the level of rounding error leaves no room for a shift.
		largest := max(slices.Max(term.Bounds), -slices.Min(term.Bounds))
		for j, multiplier := range term.Bounds {
			if max(multiplier, -multiplier) < 1e3*rayNoise*largest {
				term.Bounds[j] = 0
			}
		}
		rays = append(rays, term)
	}
	return rays
}
