// Package lazy keeps the lazy constraints that a solve has been told of, and finds
// those that a point violates.
package lazy

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// noise is the share of the size of a row's terms that an LP's arithmetic may lose.
const noise = 1e-11

// keySeed is shared, so that a row has the same key in all pools.
var keySeed = maphash.MakeSeed()

// Pool is a set of rows. It is stored by columns too, as most of an LP's point is zero.
type Pool struct {
	// Scanned counts the entries and rows that the last Violated has read.
	Scanned int

	rows     []milp.Cut
	keys     []uint64 // Their hashes.
	norms    []float64
	entries  int
	byColumn [][]entry
	numbers  map[uint64]int // By key.

	activity []float64 // A workspace, by row.
}

type entry struct {
	row   int
	value float64
}

// NewPool returns an empty pool for so many columns.
func NewPool(columns int) *Pool {
	return &Pool{byColumn: make([][]entry, columns), numbers: make(map[uint64]int)}
}

// Len returns the number of rows.
func (p *Pool) Len() int { return len(p.rows) }

// Row returns a row by its number.
func (p *Pool) Row(i int) milp.Cut { return p.rows[i] }

// Rows returns them all, by their numbers.
func (p *Pool) Rows() []milp.Cut { return p.rows }

// Add keeps a row, unless the pool has the same one, and returns its number.
func (p *Pool) Add(row milp.Cut) int {
	hash, squares := Hash(keySeed, milp.Row{Index: row.Index, Value: row.Value, Lower: row.RHS}), 0.0
	if i, known := p.numbers[hash]; known {
		return i
	}
	for k, j := range row.Index {
		p.byColumn[j] = append(p.byColumn[j], entry{len(p.rows), row.Value[k]})
		squares += row.Value[k] * row.Value[k]
	}
	p.numbers[hash], p.rows, p.norms = len(p.rows), append(p.rows, row), append(p.norms, max(1, math.Sqrt(squares)))
	p.keys, p.entries = append(p.keys, hash), p.entries+len(row.Index)
	p.activity = append(p.activity, 0)
	return len(p.rows) - 1
}

// Hash tells rows apart. It is a sum, so that it does not depend on the order of the entries.
func Hash(seed maphash.Seed, row milp.Row) uint64 {
	hash := maphash.Comparable(seed, [2]float64{row.Lower, row.Upper})
	for k, j := range row.Index {
		hash += maphash.Comparable(seed, [2]uint64{uint64(j), math.Float64bits(row.Value[k])})
	}
	return hash
}

// Violated returns the numbers of the rows that x violates by more than the tolerance,
// the farthest from x first.
func (p *Pool) Violated(x []float64, tolerance float64) (violated []int) {
	if p.Scanned = len(p.rows); len(p.rows) == 0 {
		return nil
	}
	clear(p.activity)
	for j, value := range x[:len(p.byColumn)] {
		if value != 0 {
			for _, e := range p.byColumn[j] {
				p.activity[e.row] += e.value * value
			}
			p.Scanned += len(p.byColumn[j])
		}
	}
	for i, activity := range p.activity {
		if p.rows[i].RHS-activity > tolerance {
			violated = append(violated, i)
		}
	}
	return p.Among(violated, x, tolerance)
}

// Among is Violated for some of the rows.
func (p *Pool) Among(numbers []int, x []float64, tolerance float64) (violated []int) {
	for _, i := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		row, activity, size := &p.rows[i], 0.0, 0.0
		for k, j := range row.Index {
			activity, size = activity+row.Value[k]*x[j], size+math.Abs(row.Value[k]*x[j])
		}
		if p.activity[i] = activity; row.RHS-activity > tolerance+noise*size {
			violated = append(violated, i)
		}
	}
	distance := func(i int) float64 { return (p.rows[i].RHS - p.activity[i]) / p.norms[i] }
	slices.SortStableFunc(violated, func(a, b int) int { return cmp.Compare(distance(b), distance(a)) })
	return violated
}
