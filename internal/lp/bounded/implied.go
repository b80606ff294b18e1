package bounded

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

const (
	// A propagation passes over the rows this often, forwards and backwards in turn, unless nothing changes.
	propagationPasses = 40
	// An implied bound is widened by this share of its row's terms, which is far more than their rounding error.
	impliedMargin = 1e-11
)

// Propagate narrows the columns' bounds in a box by single rows.
func (p *Problem) Propagate(box Box) {
	for pass, changed := 0, true; pass < propagationPasses && changed; pass++ {
		changed = false
		for k := range p.Rows {
			i := k
			if pass%2 == 1 {
				i = p.M - 1 - k
			}
			below := p.Narrow(box, p.Rows[i], 1, box.Upper[p.N+i])
			above := p.Narrow(box, p.Rows[i], -1, -box.Lower[p.N+i])
			changed = changed || below || above
		}
	}
}

// Narrow draws bounds from sign·row ≤ side, and reports whether it has found a notably better one.
func (p *Problem) Narrow(box Box, row sparse.Vector, sign, side float64) (changed bool) {
	const notableShare = 0.05
	if math.IsInf(side, 0) {
		return false
	}
	// The greatest term is kept apart, lest a remote bound of a column's own swamp the sum of the others.
	greatest, rest, restSize := -1, 0.0, math.Abs(side)
	least := func(k int) float64 { return box.Least(int(row.Index[k]), sign*row.Value[k]) }
	for k := range row.Index {
		if greatest < 0 || math.Abs(least(k)) > math.Abs(least(greatest)) {
			k, greatest = greatest, k
		}
		if k >= 0 {
			rest, restSize = rest+least(k), restSize+math.Abs(least(k))
		}
	}
	for k, j := range row.Index {
		a, others, size := sign*row.Value[k], rest, restSize
		if k != greatest {
			others, size = rest-least(k)+least(greatest), restSize+math.Abs(least(greatest))
		}
		if a == 0 || math.IsInf(size, 0) {
			continue
		}
		// For a negative entry all is mirrored, so that the bound is an upper one.
		mirror, bound, opposite := 1.0, &box.Upper[j], box.Lower[j]
		if a < 0 {
			mirror, bound, opposite = -1, &box.Lower[j], -box.Upper[j]
		}
		implied := (side - others + impliedMargin*size) / math.Abs(a)
		if p.Integer[j] {
			implied = math.Ceil(implied - 0.5) // A row's tolerance may allow an integer a little beyond.
		}
		if implied = max(implied, opposite); implied < mirror**bound {
			changed = changed || mirror**bound-implied > notableShare*(1+math.Abs(implied))
			*bound = mirror * implied
		}
	}
	return changed
}
