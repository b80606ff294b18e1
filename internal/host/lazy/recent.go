package lazy

import (
	"github.com/highsvpc/highs-vpc/milp"
)

// A generation ends at so many entries, or once one point has had to be held against mostScanned of them.
const mostEntries, mostScanned = 1 << 20, 20_000

// Recent holds the rows that have lately been violated, and so costs little to ask at each node.
// It keeps two generations. A row of the older that is violated again joins the younger.
type Recent struct {
	younger, older *Pool
}

// NewRecent returns an empty one for so many columns.
func NewRecent(columns int) *Recent { return &Recent{NewPool(columns), NewPool(columns)} }

// Add keeps a row, and returns its key.
func (r *Recent) Add(row milp.Cut) uint64 {
	if r.younger.entries > mostEntries || r.younger.Scanned > mostScanned {
		r.younger, r.older = NewPool(len(r.younger.byColumn)), r.younger
	}
	return r.younger.keys[r.younger.Add(row)]
}

// Violated visits at most so many rows that x violates by more than the tolerance, and returns the entries that it has scanned.
func (r *Recent) Violated(x []float64, tolerance float64, most int, visit func(key uint64, row milp.Cut)) (scanned int) {
	younger, older := r.younger, r.older
	for _, i := range younger.Violated(x, tolerance) {
		if most--; most >= 0 {
			visit(younger.keys[i], younger.rows[i])
		}
	}
	for _, i := range older.Violated(x, tolerance) {
		if _, moved := younger.numbers[older.keys[i]]; !moved && most > 0 {
			most--
			visit(r.Add(older.rows[i]), older.rows[i])
		}
	}
	return younger.Scanned + older.Scanned
}
