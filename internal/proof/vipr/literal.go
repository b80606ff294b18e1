package vipr

import (
	"cmp"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
)

// Slot numbers the lower and upper bounds of the columns.
func Slot(column int, upper bool) int32 {
	if upper {
		return int32(2*column + 1)
	}
	return int32(2 * column)
}

// signOf is 1 for the slot of a lower bound, and −1 for that of an upper.
func signOf(slot int32) int { return 1 - 2*int(slot%2) }

// Literal is the assumption sign·x ≥ Bound, for an integer column and a whole bound. The side of a split
// on a longer form has the slot −1, and its line as the bound.
type Literal struct {
	Slot  int32
	Bound float64
}

// Opposite returns the other side of a column's split.
func (l Literal) Opposite() Literal { return Literal{l.Slot ^ 1, 1 - l.Bound} }

func (l Literal) compare(other Literal) int {
	if l.Slot != other.Slot {
		return int(l.Slot - other.Slot)
	}
	return cmp.Compare(l.Bound, other.Bound)
}

// Box holds the bound on sign·x of each slot. One that is tighter than the proof's own is an assumption.
type Box []float64

// Holds reports whether a box is that narrow.
func (b Box) Holds(l Literal) bool { return b[l.Slot] >= l.Bound }

// Needs returns the fact's assumptions on a slot that are tighter than one bound, and no tighter than another.
func (f *Fact) Needs(slot int32, after, upTo float64) []Literal {
	from, found := slices.BinarySearchFunc(f.assumed, Literal{slot, after}, Literal.compare)
	if found {
		from++
	}
	to := from
	for to < len(f.assumed) && f.assumed[to].Slot == slot && f.assumed[to].Bound <= upTo {
		to++
	}
	return f.assumed[from:to]
}

// union merges two ordered lists, each without one literal.
func union(a []Literal, notOfA Literal, b []Literal, notOfB Literal) []Literal {
	merged := make([]Literal, 0, max(len(a), len(b))+2)
	for len(a) > 0 || len(b) > 0 {
		order := -1
		if len(a) == 0 {
			order = 1
		} else if len(b) > 0 {
			order = a[0].compare(b[0])
		}
		if order <= 0 && a[0] != notOfA {
			merged = append(merged, a[0])
		} else if order >= 0 && b[0] != notOfB {
			merged = append(merged, b[0])
		}
		if order <= 0 {
			a = a[1:]
		}
		if order >= 0 {
			b = b[1:]
		}
	}
	return merged
}

type knownLiteral struct {
	bound float64
	line  int64 // Plus 1.
}

// lineOf returns that of a literal, which is the same in the whole proof.
func (d *Deriver) lineOf(l Literal) int64 {
	if l.Slot < 0 {
		return int64(l.Bound)
	}
	if latest := d.latest[l.Slot]; latest.line > 0 && latest.bound == l.Bound {
		return latest.line - 1
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	line, known := d.literals[l]
	if !known {
		text := appendBound(nil, l.Slot, number.Whole(number.Nearest(l.Bound)))
		line = d.add(append(text, " { asm }"...), nil, 0)
		d.literals[l] = line
	}
	d.latest[l.Slot] = knownLiteral{l.Bound, line + 1}
	return line
}
