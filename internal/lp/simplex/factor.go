package simplex

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/kernel"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// negligible entries are the rounding noise of a cancellation.
const negligible = 1e-14

// factor is B = LU, never changed once built, so that saved states share it. Rows and basic
// variables have the position of their pivot, so both triangles are in order, and a solve
// passes over runs of zeros in its vector without a look at the factor.
type factor struct {
	position, row                          []int32 // Each is the inverse of the other.
	lower, upper, lowerByRows, upperByRows triangle
}

// line is a vector that is stored in full if it is dense, and then has no Index.
type line sparse.Vector

// denseShare of a vector's entries are quicker to add in full.
const denseShare = 5

func (l line) isDense() bool { return l.Index == nil }

// addTo adds factor times the line.
func (l line) addTo(x []float64, factor float64) (work int) {
	if l.isDense() {
		kernel.AddScaled(x, factor, l.Value)
	} else {
		sparse.Vector(l).AddTo(x, factor)
	}
	return l.work()
}

func (l line) work() int {
	if l.isDense() {
		return 6 + len(l.Value)/denseShare
	}
	return 6 + len(l.Value)
}

// arena cuts many small vectors from few allocations.
type arena struct{ free sparse.Vector }

const arenaChunk = 4096

// copyOf returns a line with the entries of v, which has the given length in full.
func (a *arena) copyOf(v sparse.Vector, length int) line {
	count := len(v.Index)
	if denseShare*count > length {
		full := cut(&a.free.Value, length)
		for k, i := range v.Index {
			full[i] = v.Value[k]
		}
		return line{Value: full}
	}
	l := line{cut(&a.free.Index, count), cut(&a.free.Value, count)}
	copy(l.Index, v.Index)
	copy(l.Value, v.Value)
	return l
}

func cut[T any](free *[]T, count int) (part []T) {
	if count > arenaChunk/4 { // It would waste much of a chunk.
		return make([]T, count)
	}
	if len(*free) <= count {
		*free = make([]T, arenaChunk)
	}
	part, *free = (*free)[:count:count], (*free)[count:]
	return part
}

// eta is one change of the basis since its factor was built: the entering column in terms of the
// basis before, without the entry at the pivot's position.
type eta struct {
	position int32
	inverse  float64 // Of that entry.
	line
}

// use tells solves apart, as their vectors differ in density.
type use int

const (
	forColumn use = iota
	forWeights
	forValues
	forRow
	forDuals
	uses
)

// solveBasis overwrites x, which is by position, with B⁻¹x.
func (s *Solver) solveBasis(x []float64, use use) {
	s.Work += int64(s.lu.lower.solve(x, &s.paces[use][0]) + s.lu.upper.solve(x, &s.paces[use][1]) + 4*len(s.updates))
	work := 0
	for k := range s.updates {
		e := &s.updates[k]
		if v := x[e.position]; v*v > negligible*negligible {
			x[e.position] = v * e.inverse
			work += e.addTo(x, -v*e.inverse)
		}
	}
	s.chargeUpdates(work)
}

// solveTransposed overwrites x with B⁻ᵀx.
func (s *Solver) solveTransposed(x []float64) {
	work := 0
	for k := len(s.updates) - 1; k >= 0; k-- {
		e, sum := &s.updates[k], 0.0
		if e.isDense() {
			for i, v := range x[:len(e.Value)] {
				sum += v * e.Value[i]
			}
		} else {
			sum = sparse.Vector(e.line).Dot(x)
		}
		x[e.position], work = (x[e.position]-sum)*e.inverse, work+len(e.Value)
	}
	s.chargeUpdates(work)
	s.finishTransposed(x, forDuals)
}

// solveUnit leaves a row of B⁻¹ in x, which must be zero. The updates can make only their own
// positions nonzero, so it looks those up in each, where that is less than reading it.
func (s *Solver) solveUnit(x []float64, position int32) {
	const lookUpWork = 12
	x[position] = 1
	s.support = append(s.support[:0], position)
	support, work := s.support, 0
	for k := len(s.updates) - 1; k >= 0; k-- {
		e, sum := &s.updates[k], 0.0
		switch {
		case e.isDense():
			for _, i := range support {
				sum += x[i] * e.Value[i]
			}
			work += 6 + 2*len(support)
		case lookUpWork*len(support) < len(e.Index):
			for _, i := range support {
				if at, found := slices.BinarySearch(e.Index, i); found {
					sum += x[i] * e.Value[at]
				}
			}
			work += 6 + lookUpWork*len(support)
		default:
			sum, work = sparse.Vector(e.line).Dot(x), work+6+len(e.Index)
		}
		before := x[e.position]
		if before == 0 && sum != 0 && !slices.Contains(support, e.position) {
			support = append(support, e.position)
		}
		if before != 0 || sum != 0 {
			x[e.position] = (before - sum) * e.inverse
		}
	}
	s.support = support
	s.chargeUpdates(work)
	s.finishTransposed(x, forRow)
}

func (s *Solver) finishTransposed(x []float64, use use) {
	s.Work += int64(s.lu.upperByRows.solve(x, &s.paces[use][0]) + s.lu.lowerByRows.solve(x, &s.paces[use][1]))
}

// chargeUpdates counts work that a new factor would have spared.
func (s *Solver) chargeUpdates(work int) {
	s.Work, s.excessCost = s.Work+int64(work), s.excessCost+work
}
