package symmetry

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

// Columns get colours, from their own data and then from those of their rows, so that a symmetry keeps each colour. If one column
// is singled out, and then another in its place, the two colourings suggest a permutation. Colours are hashes, and the search never
// backtracks, so it may miss a symmetry. It takes none that it has not checked on the rows themselves.

const (
	// mostFailures end the search for the other columns of one orbit.
	mostFailures = 3
	// The generators' conjugates, such as all swaps of two bins, take up to listedShare of a group's room. Products make up a smallGroup.
	listedShare, smallGroup = 0.7, 128
)

// colouring has one colour for each column.
type colouring []uint64

type detection struct {
	*bounded.Problem
	*work.Meter
	group      *Group
	generators []permutation
	rows       map[string]bool // Made at the first check.
}

// Detect returns the symmetries that it finds before the meter's limit, and whether it has finished.
func Detect(ctx context.Context, p *bounded.Problem, meter *work.Meter) (_ *Group, finished bool) {
	d := &detection{Problem: p, Meter: meter, group: newGroup(p.N)}
	colours := make(colouring, p.N)
	for j := range colours {
		colours[j] = hashOf(p.Cost[j], p.Lower[j], p.Upper[j])
		if p.Integer[j] {
			colours[j] = mix(colours[j])
		}
	}
	var fixed []int
	for colours = d.refined(ctx, colours); !d.isOver(ctx) && !d.group.isFull(1); {
		cell := d.largestCell(colours)
		if len(cell) < 2 {
			d.combine(ctx, permutation.then, 0, smallGroup)
			break
		}
		known, first := d.group.Len(), d.singledOut(ctx, colours, cell[0], len(fixed))
		d.completeOrbit(ctx, colours, first, cell, fixed)
		d.combine(ctx, permutation.conjugate, known, mostElements)
		colours, fixed = first, append(fixed, cell[0])
	}
	return d.group, !d.isOver(ctx)
}

func (d *detection) isOver(ctx context.Context) bool { return d.Exceeded() || ctx.Err() != nil }

func mix(x uint64) uint64 { // The last step of SplitMix64.
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func hashOf(values ...float64) (hash uint64) {
	for _, value := range values {
		hash = mix(hash + math.Float64bits(value+0))
	}
	return hash
}

// refined returns a colouring that the rows can split no further.
func (d *detection) refined(ctx context.Context, colours colouring) colouring {
	distinct := make(map[uint64]struct{})
	for before := -1; len(distinct) > before && len(distinct) < d.N && !d.isOver(ctx); {
		next := slices.Clone(colours)
		for i, row := range d.Rows {
			colour := hashOf(d.Lower[d.N+i], d.Upper[d.N+i])
			for k, j := range row.Index {
				colour += mix(colours[j] + math.Float64bits(row.Value[k]))
			}
			for k, j := range row.Index {
				next[j] += mix(colour ^ math.Float64bits(row.Value[k]))
			}
		}
		before = len(distinct)
		clear(distinct)
		for _, colour := range next {
			distinct[colour] = struct{}{}
		}
		colours, d.Work = next, d.Work+int64(4*d.Nonzeros+12*d.N+8*d.M)
	}
	return colours
}

func (d *detection) singledOut(ctx context.Context, colours colouring, column, depth int) colouring {
	colours = slices.Clone(colours)
	colours[column] = mix(colours[column] + uint64(depth))
	return d.refined(ctx, colours)
}

// largestCell returns the integer columns of the commonest colour.
func (d *detection) largestCell(colours colouring) (cell []int) {
	counts, commonest := make(map[uint64]int), uint64(0)
	for j, colour := range colours {
		if d.Integer[j] && !d.IsFixed(j) {
			if counts[colour]++; counts[colour] > counts[commonest] {
				commonest = colour
			}
		}
	}
	for j, colour := range colours {
		if colour == commonest {
			cell = append(cell, j)
		}
	}
	d.Work += int64(25 * d.N)
	return cell
}

// completeOrbit looks for symmetries that keep the fixed columns, and take the first of a cell to each of the others.
func (d *detection) completeOrbit(ctx context.Context, colours, first colouring, cell, fixed []int) {
	var orbit []int
	for failures, known, k := 0, -1, 1; k < len(cell) && failures < mostFailures && !d.isOver(ctx); k++ {
		if known < d.group.Len() {
			known, orbit = d.group.Len(), d.orbitOf(cell[0], fixed)
		}
		if _, reached := slices.BinarySearch(orbit, cell[k]); reached {
			continue
		}
		if p := d.match(ctx, first, d.singledOut(ctx, colours, cell[k], len(fixed)), len(fixed)+1); p != nil {
			d.group.add(p)
			d.generators = append(d.generators, p)
		} else {
			failures++
		}
	}
}

func (d *detection) orbitOf(column int, fixed []int) []int {
	s := d.group.Whole()
	for k := 0; k < len(fixed) && s != nil; k++ {
		s, d.Work = s.Fixing(fixed[k]), d.Work+int64(50+5*len(d.group.images[fixed[k]]))
	}
	if s == nil {
		return nil
	}
	orbit, spent := s.Orbit(column)
	d.Work += int64(spent + 10*d.group.Len())
	slices.Sort(orbit)
	return orbit
}

// match returns a symmetry that takes each column to one that has its colour in the second colouring, or nil. It moves only those
// whose two colours differ, and pairs them in order. Until that is a symmetry, it singles out one more pair.
func (d *detection) match(ctx context.Context, from, to colouring, depth int) permutation {
	for ; !d.isOver(ctx); depth++ {
		var sources []int32
		for j := range int32(d.N) {
			if from[j] != to[j] {
				sources = append(sources, j)
			}
		}
		targets := slices.Clone(sources)
		slices.SortStableFunc(sources, func(j, k int32) int { return cmp.Compare(from[j], from[k]) })
		slices.SortStableFunc(targets, func(j, k int32) int { return cmp.Compare(to[j], to[k]) })
		d.Work += int64(2*d.N + 200*len(sources))
		p, unsure := make(permutation, len(sources)), -1
		for k, j := range sources {
			if from[j] != to[targets[k]] {
				return nil
			}
			if p[k] = (move{j, targets[k]}); unsure < 0 && k > 0 && from[j] == from[sources[k-1]] {
				unsure = k
			}
		}
		slices.SortFunc(p, byFrom)
		if d.isSymmetry(p) {
			return p
		} else if unsure < 0 {
			return nil
		}
		from, to = d.singledOut(ctx, from, int(sources[unsure]), depth), d.singledOut(ctx, to, int(targets[unsure]), depth)
	}
	return nil
}

// isSymmetry reports whether each column goes to one with the same data, and each row to one of the problem.
func (d *detection) isSymmetry(p permutation) bool {
	if d.rows == nil {
		d.rows = make(map[string]bool, d.M)
		for i := range d.Rows {
			d.rows[d.rowUnder(nil, i)] = true
		}
	}
	checked := make([]bool, d.M)
	for _, m := range p {
		j, k := m.from, m.to
		if d.Cost[j] != d.Cost[k] || d.Lower[j] != d.Lower[k] || d.Upper[j] != d.Upper[k] || d.Integer[j] != d.Integer[k] {
			return false
		}
		for _, i := range d.Columns()[j].Index {
			if !checked[i] && !d.rows[d.rowUnder(p, int(i))] {
				return false
			}
			checked[i] = true
		}
	}
	return len(p) > 0
}

// rowUnder returns all of a row's data, after a permutation, as a key.
func (d *detection) rowUnder(p permutation, i int) string {
	row := d.Rows[i]
	order := make(permutation, len(row.Index))
	for k, j := range row.Index {
		order[k] = move{p.of(j), int32(k)}
	}
	slices.SortFunc(order, byFrom)
	key := make([]byte, 0, 16+12*len(order))
	for _, side := range []float64{d.Lower[d.N+i], d.Upper[d.N+i]} {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(side+0))
	}
	for _, m := range order {
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(key, uint32(m.from)), math.Float64bits(row.Value[m.to]))
	}
	d.Work += int64(100 + 40*len(order))
	return string(key)
}

// combine adds what an operation makes of the elements from the first on, and so of the new ones, with each generator. It stops at
// so many. A generator that moves neither end of an element is taken to have no column in common with it.
func (d *detection) combine(ctx context.Context, operation func(p, q permutation) permutation, first, most int) {
	g := d.group
	for k := first; k < g.Len() && !d.isOver(ctx); k++ {
		p := g.elements[k]
		for _, q := range d.generators {
			if g.Len() >= most || g.isFull(listedShare) {
				return
			}
			if j, last := p[0].from, p[len(p)-1].from; q.of(j) != j || q.of(last) != last {
				g.add(operation(p, q))
				d.Work += int64(200 + 100*len(p))
			}
		}
		d.Work += int64(20 * len(d.generators))
	}
}
