// Package prlp solves the point-ray LP: the least w·α with α·p ≥ 1 for every
// point and α·r ≥ 0 for every ray of a tree's basis cones.
//
// It is solved in dual form, with a row for each core coordinate and a column for
// each point and distinct ray. A new objective w is then a new right side, so each
// solve is warm, and every basis on the way gives a valid α.
package prlp

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

const (
	// pointPenalty is the price of violating α·p ≥ 1. It makes α = 0 a start, and
	// the LP feasible where no cut exists.
	pointPenalty = 1e3
	// leastDepth is the least α·p that still counts as a cut.
	leastDepth = 1e-3
	// entryNoise is the share of a ray's largest entry below which one is dropped.
	entryNoise = 1e-9
	// deepestCoefficient bounds −α_j, in units of the points' extent, and with it the LP.
	deepestCoefficient = 10
)

// PRLP is the point-ray LP of some cones. It follows their core as that grows.
type PRLP struct {
	core *Core
	// extent is the unit of each coordinate: the farthest that a point lies in it.
	extent      []float64
	nonnegative []bool // The coordinate's unit vector is a ray.
	columns     []sparse.Vector
	cost        []float64
	seen        map[uint64]bool
	dual        lp.Solver
	meter       work.Meter // The pivots here are not a tree's.
	dualColumns int
	alpha       []float64 // The last solution, in units of the extent.
}

// New collects the points and rays.
func New(core *Core) *PRLP {
	p := &PRLP{core: core, seen: make(map[uint64]bool), extent: make([]float64, len(core.Variables))}
	for _, point := range core.Points {
		for k, j := range point.Index {
			p.extent[j] = max(p.extent[j], math.Abs(point.Value[k]))
		}
	}
	for j, extent := range p.extent {
		if extent < 1e-6 {
			p.extent[j] = 1
		}
	}
	for _, point := range core.Points {
		point = point.Clone()
		for k, j := range point.Index {
			point.Value[k] /= p.extent[j]
		}
		p.columns, p.cost = append(p.columns, point), append(p.cost, -1)
	}
	return p
}

// Spread returns a weight for each coordinate that treats them all alike.
func (p *PRLP) Spread() []float64 {
	weights := slices.Clone(p.extent)
	for len(weights) < len(p.core.Variables) {
		weights = append(weights, 1)
	}
	return weights
}

// Solve returns an α that makes w·α small: least, unless the allowance of work
// runs out. It returns nil if it finds no cut.
func (p *PRLP) Solve(ctx context.Context, w []float64, allowance int64) []float64 {
	start := p.core.Work
	if len(w) > len(p.nonnegative) || p.dual == nil {
		p.extend(w)
	}
	n := p.dualColumns
	for j, weight := range w {
		lower := weight / p.extent[j]
		if p.nonnegative[j] {
			lower = math.Inf(-1)
		}
		p.dual.SetBounds(n+j, lower, weight/p.extent[j])
	}
	p.meter.Limit(allowance - (p.core.Work - start))
	if p.dual.Solve(ctx, math.MaxInt, math.Inf(1)) == lp.Failed {
		p.core.Failures++
	}
	p.core.Work, p.meter.Work = p.core.Work+p.meter.Work, 0
	p.alpha = make([]float64, len(w))
	p.dual.Duals().AddTo(p.alpha, -1)
	depth := math.Inf(1)
	for _, point := range p.columns[:len(p.core.Points)] {
		depth = min(depth, point.Dot(p.alpha))
	}
	if !(depth > leastDepth) {
		return nil
	}
	alpha := make([]float64, len(w))
	for j, a := range p.alpha {
		if p.nonnegative[j] {
			a = max(a, 0)
		}
		alpha[j] = a / p.extent[j] / depth
	}
	return alpha
}

// extend adds the core's new coordinates and their rays. The basis stays dual
// feasible: each new α_j starts at the least value that its rays allow, with the
// ray that decides it basic.
func (p *PRLP) extend(w []float64) {
	first, firstColumn := len(p.nonnegative), len(p.columns)
	for j := first; j < len(w); j++ {
		p.nonnegative = append(p.nonnegative, p.core.hasLocalRays())
		if j >= len(p.extent) {
			p.extent = append(p.extent, max(w[j], 1e-3))
		}
	}
	p.core.eachRay(first, p.addRay)
	for j := first; j < len(w); j++ {
		if !p.nonnegative[j] {
			p.columns = append(p.columns, sparse.Vector{Index: []int32{int32(j)}, Value: []float64{1}})
			p.cost = append(p.cost, deepestCoefficient)
		}
	}
	n, m := len(p.columns), len(w)
	basis := make([]lp.Status, n+m)
	for j := range m {
		basis[n+j] = lp.Basic
	}
	if p.dual != nil {
		copy(basis, p.dual.Basis()[:firstColumn])
		copy(basis[n:], p.dual.Basis()[firstColumn:])
		p.crash(basis, first, firstColumn)
		p.dual = nil // Its copies of the rays are most of a round's memory.
	}
	problem := &bounded.Problem{N: n, M: m, Rows: sparse.Transpose(p.columns, m), Cost: p.cost,
		Columns: func() []sparse.Vector { return p.columns },
		Box:     bounded.Box{Lower: make([]float64, n+m), Upper: make([]float64, n+m)}, Integer: make([]bool, n+m)}
	for k, column := range p.columns {
		problem.Nonzeros += len(column.Index)
		problem.Upper[k] = math.Inf(1)
		if k < len(p.core.Points) {
			problem.Upper[k] = pointPenalty
		}
	}
	for j, nonnegative := range p.nonnegative {
		if nonnegative {
			problem.Lower[n+j] = math.Inf(-1)
		}
	}
	p.dual, p.dualColumns = simplex.NewUnscaled(problem, &p.meter), n
	p.dual.SetBasis(basis)
}

// crash makes basic, for each new coordinate, the ray that decides its α.
func (p *PRLP) crash(basis []lp.Status, first, firstColumn int) {
	n, m := len(p.columns), len(p.nonnegative)
	alpha := slices.Concat(p.alpha, make([]float64, m-first))
	least, deciding := make([]float64, m), make([]int, m)
	for j := first; j < m; j++ {
		deciding[j] = n + j
		if !p.nonnegative[j] {
			least[j] = math.Inf(-1)
		}
		basis[n+j] = lp.AtUpper
	}
	for k := firstColumn; k < n; k++ {
		ray := p.columns[k]
		j, own := ray.Index[len(ray.Index)-1], ray.Value[len(ray.Index)-1]
		if need := (-p.cost[k] - ray.Dot(alpha)) / own; int(j) >= first && need > least[j] {
			least[j], deciding[j] = need, k
		}
	}
	for _, k := range deciding[first:] {
		basis[k] = lp.Basic
	}
}

// addRay scales a ray and keeps it, unless it is a repeat or a unit vector.
func (p *PRLP) addRay(ray sparse.Vector) {
	largest := 0.0
	for k, j := range ray.Index {
		ray.Value[k] /= p.extent[j]
		largest = max(largest, math.Abs(ray.Value[k]))
	}
	kept, hash, implied := sparse.Vector{Index: ray.Index[:0], Value: ray.Value[:0]}, uint64(0), true
	for k, j := range ray.Index {
		value := ray.Value[k] / largest
		if math.Abs(value) <= entryNoise {
			continue
		}
		kept.Append(int(j), value)
		mixed := (uint64(math.Float32bits(float32(value))) | uint64(j)<<32) * 0x9e3779b97f4a7c15
		hash += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9 // A sum, as the order of entries varies.
		implied = implied && value > 0 && p.nonnegative[j]
	}
	p.core.Work += int64(12*len(ray.Index) + 20)
	switch {
	case implied || p.seen[hash]:
	case len(kept.Index) == 1 && kept.Value[0] > 0:
		p.nonnegative[kept.Index[0]] = true
	default:
		p.seen[hash] = true
		p.columns, p.cost = append(p.columns, kept.Clone()), append(p.cost, 0)
	}
}
