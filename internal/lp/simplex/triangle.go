package simplex

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp/kernel"
)

// triangle is L, U or a transpose, as the steps of a solve in their order. Those from one position
// are together, and divided by its pivot.
//
// A sparse vector needs only the steps from its nonzeros. But each test of an entry is a branch
// that the processor cannot foresee, so for a denser one it is quicker to take all steps unseen.
type triangle struct {
	steps      []kernel.Step
	start      []int32   // Of the steps from the k-th position in the order of the solve.
	inverse    []float64 // Of the pivots, or nil if they are 1.
	downward   bool
	first, end int // The positions beyond have no step.
}

// Work, for each position whose steps are looked up, and for each zero that is passed over.
const positionWork, zerosPerWork = 12, 4

// newTriangles returns the solves by columns and by rows. Without pivots, the entries are below the diagonal.
func newTriangles(entries []entry, size int, inverse []float64) (byColumns, byRows triangle) {
	byColumns, byRows = triangle{inverse: inverse, downward: inverse != nil}, triangle{inverse: inverse, downward: inverse == nil}
	byColumns.fill(entries, size, false)
	byRows.fill(entries, size, true)
	return byColumns, byRows
}

func (t *triangle) fill(entries []entry, size int, transposed bool) {
	// The starts are shifted by one while they count, and then while they fill.
	start, steps, origin, sign := make([]int32, size+2), make([]kernel.Step, len(entries)), int32(0), int32(1)
	if t.downward {
		origin, sign = int32(size-1), -1
	}
	for _, e := range entries {
		if transposed {
			e.column = e.row
		}
		start[origin+sign*e.column+2]++
	}
	for k := range size {
		start[k+2] += start[k+1]
	}
	for _, e := range entries {
		if transposed {
			e.column, e.row = e.row, e.column
		}
		if t.inverse != nil {
			e.value *= t.inverse[e.column]
		}
		next := &start[origin+sign*e.column+1]
		steps[*next] = kernel.Step{From: e.column, To: e.row, Value: e.value}
		*next++
	}
	t.steps, t.start = steps, start
	if len(steps) > 0 {
		t.first, t.end = int(min(steps[0].From, steps[len(steps)-1].From)), int(max(steps[0].From, steps[len(steps)-1].From))+1
	}
}

// pace remembers what solves of one kind cost if they skip zeros.
type pace struct {
	work   int32
	unseen int32 // Solves since that was measured.
}

// solve overwrites x, and returns its work.
func (t *triangle) solve(x []float64, by *pace) (work int) {
	const measureEvery = 16
	if work = len(t.steps) * 3 / 4; int(by.work) > work && by.unseen < measureEvery {
		kernel.Eliminate(x, t.steps)
		by.unseen++
	} else {
		work = t.skipping(x)
		by.work, by.unseen = (3*by.work+int32(work))/4, 0
	}
	kernel.Multiply(x, t.inverse)
	return work + len(t.inverse)/8
}

func (t *triangle) skipping(x []float64) (work int) {
	if t.downward {
		for p := t.end - 1; p >= t.first; p-- {
			if x[p] != 0 {
				work += t.apply(x, p, len(x)-1-p)
				continue
			}
			for p-4 >= t.first && allZero((*[4]float64)(x[p-4:])) {
				p -= 4
			}
		}
	} else {
		for p := t.first; p < t.end; p++ {
			if x[p] != 0 {
				work += t.apply(x, p, p)
				continue
			}
			for p+4 < t.end && allZero((*[4]float64)(x[p+1:])) {
				p += 4
			}
		}
	}
	return work + (t.end-t.first)/zerosPerWork
}

// allZero takes −0 for zero too, which a multiplication leaves.
func allZero(x *[4]float64) bool {
	return (math.Float64bits(x[0])|math.Float64bits(x[1])|math.Float64bits(x[2])|math.Float64bits(x[3]))<<1 == 0
}

func (t *triangle) apply(x []float64, position, k int) (work int) {
	v, steps := x[position], t.steps[t.start[k]:t.start[k+1]]
	if v*v <= negligible*negligible {
		x[position] = 0
		return positionWork
	}
	for _, step := range steps {
		x[step.To] -= v * step.Value
	}
	return positionWork + len(steps)
}
