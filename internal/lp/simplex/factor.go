package simplex

import (
	"math"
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
	position, row []int32 // Each is the inverse of the other.
	// The basic variables of rows come before firstColumn, and L is the identity before firstLower.
	firstColumn, firstLower                int
	lower, upper, lowerByRows, upperByRows triangle
}

// triangle has a line for each position: the entries beside the diagonal, divided by the pivot.
type triangle struct {
	start   []int32
	entries sparse.Vector
	inverse []float64 // Of the pivots.
}

// Work, for each pivot that a solve uses and for each zero that it passes.
const pivotWork, zerosPerWork = 8, 4

// down solves with the lines from the last to the first given one, and returns its work.
func (t *triangle) down(x []float64, first int) (work int) {
	for p := len(x) - 1; p >= first; p-- {
		if x[p] != 0 {
			work += t.apply(x, p)
			continue
		}
		for p-4 >= first && allZero((*[4]float64)(x[p-4:])) {
			p -= 4
		}
	}
	return work + (len(x)-first)/zerosPerWork
}

// up is down in the other direction.
func (t *triangle) up(x []float64, first int) (work int) {
	for p := first; p < len(x); p++ {
		if x[p] != 0 {
			work += t.apply(x, p)
			continue
		}
		for p+4 < len(x) && allZero((*[4]float64)(x[p+1:])) {
			p += 4
		}
	}
	return work + (len(x)-first)/zerosPerWork
}

func allZero(x *[4]float64) bool {
	return math.Float64bits(x[0])|math.Float64bits(x[1])|math.Float64bits(x[2])|math.Float64bits(x[3]) == 0
}

func (t *triangle) apply(x []float64, p int) (work int) {
	v := x[p]
	if v*v <= negligible*negligible {
		x[p] = 0
		return 1
	}
	x[p] = v * t.inverse[p]
	from, to := t.start[p], t.start[p+1]
	index, value := t.entries.Index[from:to], t.entries.Value[from:to]
	for k, i := range index {
		x[i] -= v * value[k]
	}
	return pivotWork + len(index)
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
	if len(*free) <= count {
		*free = make([]T, max(arenaChunk, 2*count))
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

// solve overwrites x, which is by position, with B⁻¹x.
func (s *Solver) solve(x []float64) {
	work := s.lu.lower.up(x, s.lu.firstLower) + s.lu.upper.down(x, s.lu.firstColumn) + 2*len(s.updates)
	s.Work += int64(work)
	work = 0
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
	s.finishTransposed(x)
}

// solveUnit leaves a row of B⁻¹ in x, which must be zero. The updates can make only their own
// positions nonzero, so it looks those up in each, where that is less than reading it.
func (s *Solver) solveUnit(x []float64, position int32) {
	const lookUpWork = 12
	x[position] = 1
	support, work := append(s.support[:0], position), 0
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
	s.finishTransposed(x)
}

func (s *Solver) finishTransposed(x []float64) {
	s.Work += int64(s.lu.upperByRows.up(x, 0) + s.lu.lowerByRows.down(x, s.lu.firstLower))
}

// chargeUpdates counts work that a new factor would have spared.
func (s *Solver) chargeUpdates(work int) {
	s.Work, s.excessCost = s.Work+int64(work), s.excessCost+work
}
