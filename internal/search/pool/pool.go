// Package pool keeps rows that a model lacks, which are lazy constraints and cuts, and finds those that a point violates.
package pool

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// Noise is the share of the size of a row's terms that an LP's arithmetic may lose.
	Noise = 1e-11
	// ClearViolation is what a known row needs to return to an LP at a fractional point.
	ClearViolation = 1e-3
	// MostAtOnce keeps an LP small where a callback returns rows by the thousand.
	MostAtOnce = 100
	// Trim leaves a pool alone up to mostEntries, and until a point has had to be held against mostScanned of them.
	mostEntries, mostScanned = 2 << 20, 40_000
)

var keySeed = maphash.MakeSeed()

// Cut is a row with its proof, which a user's row lacks.
type Cut struct {
	milp.Cut
	Proof *Proof
}

// Proof says how a cut of ours was made.
type Proof struct {
	Strengthened, Shifted bool
	// These two are kept if the cut has been checked exactly.
	Disjunction *proof.Disjunction
	Multipliers *proof.Cut
	// Refutes says that the cut stands for 0 ≥ 1, which is what the multipliers prove.
	Refutes bool
	// Row takes their place once a log has derived the cut.
	Row *vipr.Row
}

// Row is a cut in a pool.
type Row struct {
	Cut
	Key    uint64 // The same for equal rows.
	Number int    // Of those that the pool has taken before.

	norm float64
	used atomic.Int64 // The rows that the pool had taken when this was last violated.
}

// Pool is a set of rows. It is stored by columns too, as most of an LP's point is zero.
// Several searches may ask it at once, while none adds to it.
type Pool struct {
	list           []*Row
	byKey          map[uint64]*Row
	byColumn       [][]entry
	taken, entries int
}

type entry struct {
	row   int
	value float64
}

// New returns an empty pool for so many columns.
func New(columns int) *Pool {
	return &Pool{byColumn: make([][]entry, columns), byKey: make(map[uint64]*Row)}
}

// Rows returns them all. Until a Trim, they are in the order of their numbers.
func (p *Pool) Rows() []*Row { return p.list }

// Add keeps a row, unless the pool has the same one.
func (p *Pool) Add(cut Cut) *Row {
	key := Hash(milp.Row{Index: cut.Index, Value: cut.Value, Lower: cut.RHS})
	row := p.byKey[key]
	if row == nil {
		row = &Row{Cut: cut, Key: key, Number: p.taken, norm: max(1, floats.Norm(cut.Value, 2))}
		p.taken++
		p.insert(row)
	}
	row.used.Store(int64(p.taken))
	return row
}

func (p *Pool) insert(row *Row) {
	for k, j := range row.Index {
		p.byColumn[j] = append(p.byColumn[j], entry{len(p.list), row.Value[k]})
	}
	p.byKey[row.Key] = row
	p.list = append(p.list, row)
	p.entries += len(row.Index)
}

// Trim forgets the half that has gone unused for longest, if the pool has grown large, or dear by the last scan.
func (p *Pool) Trim(scanned int) {
	if p.entries <= mostEntries && scanned <= mostScanned {
		return
	}
	rows, taken := p.list, p.taken
	slices.SortStableFunc(rows, func(a, b *Row) int { return cmp.Compare(b.used.Load(), a.used.Load()) })
	*p = *New(len(p.byColumn))
	p.taken = taken
	for _, row := range rows[:len(rows)/2] {
		p.insert(row)
	}
}

// Hash tells rows apart. It is a sum, so that it does not depend on the order of the entries.
func Hash(row milp.Row) uint64 {
	hash := maphash.Comparable(keySeed, [2]float64{row.Lower, row.Upper})
	for k, j := range row.Index {
		hash += maphash.Comparable(keySeed, [2]uint64{uint64(j), math.Float64bits(row.Value[k])})
	}
	return hash
}

// Violated returns the rows that x violates by more than the tolerance, the farthest from x first,
// and the number of entries and rows that it has read.
func (p *Pool) Violated(x []float64, tolerance float64) (violated []*Row, scanned int) {
	activity := make([]float64, len(p.list))
	for j, value := range x[:len(p.byColumn)] {
		if value != 0 {
			for _, e := range p.byColumn[j] {
				activity[e.row] += e.value * value
			}
			scanned += len(p.byColumn[j])
		}
	}
	for i, row := range p.list {
		if row.RHS-activity[i] > tolerance {
			row.used.Store(int64(p.taken))
			violated = append(violated, row)
		}
	}
	return Among(violated, x, tolerance), scanned + len(p.list)
}

// Among is Violated for some rows, which may repeat.
func Among(rows []*Row, x []float64, tolerance float64) (violated []*Row) {
	distance := make(map[*Row]float64, len(rows))
	for _, row := range rows {
		activity, size := 0.0, 0.0
		for k, j := range row.Index {
			activity, size = activity+row.Value[k]*x[j], size+math.Abs(row.Value[k]*x[j])
		}
		if distance[row] == 0 && row.RHS-activity > tolerance+Noise*size {
			distance[row] = (row.RHS - activity) / row.norm
			violated = append(violated, row)
		}
	}
	slices.SortFunc(violated, func(a, b *Row) int { return cmp.Or(cmp.Compare(distance[b], distance[a]), a.Number-b.Number) })
	return violated
}
