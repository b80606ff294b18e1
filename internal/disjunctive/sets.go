package disjunctive

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/milp"
)

// A row that limits a set's sum is used if its weights lie at most widestWeights apart.
const widestWeights = 1e3

func (f *form) addSet(set milp.SOS, box bounded.Box) {
	members := set.Columns
	switch {
	case len(members) <= set.Kind:
	case set.Kind == 2:
		f.addOrderedPairs(members, box)
	case len(members) == 2:
		first := f.addBinary(func(x []float64) bool { return largest(x, members, 1) == 0 })
		f.implyZero(first, members[1])
		f.implyZero(first.opposite(), members[0])
	default:
		f.addChoice(members)
	}
}

// addChoice gives each member of a set of kind 1 a binary that frees it, unless it is one itself.
func (f *form) addChoice(members []int) {
	atMostOne := milp.Cut{RHS: -1}
	for k, j := range members {
		freed := literal{j, 1}
		if !f.Integer[j] || f.Lower[j] < 0 || f.Upper[j] > 1 {
			freed = f.addBinary(func(x []float64) bool { return x[j] != 0 && largest(x, members, 1) == k })
			f.implyZero(freed.opposite(), j)
		}
		atMostOne.Index, atMostOne.Value = append(atMostOne.Index, freed.column), append(atMostOne.Value, -1)
	}
	f.rows = append(f.rows, atMostOne)
}

// addOrderedPairs takes a set of kind 2. Its pair s is the members s and s + 1.
//
// Each binary divides the pairs in two, and its value says on which side the chosen pair lies. A member whose pairs
// are both on the other side is then zero. The divisions are the bits of a Gray code, in which neighbours differ
// in one bit (Vielma and Nemhauser, Mathematical Programming 128, 2011).
func (f *form) addOrderedPairs(members []int, box bounded.Box) {
	pairs := len(members) - 1
	weights, total := f.limitOnSum(members, box)
	for bit := range bits.Len(uint(pairs - 1)) {
		isAbove := func(pair int) bool { return (pair^pair>>1)>>bit&1 == 1 }
		above := f.addBinary(func(x []float64) bool { return isAbove(largest(x, members, 2)) })
		for _, when := range []literal{above, above.opposite()} {
			sum := implication{literal: when, most: total}
			for k, j := range members {
				switch {
				case isAbove(max(k-1, 0)) == (when == above), isAbove(min(k, pairs-1)) == (when == above):
				case weights == nil:
					f.implyZero(when, j)
				default:
					sum.terms.Append(j, weights[k])
				}
			}
			if len(sum.terms.Index) > 0 {
				f.implications = append(f.implications, sum)
			}
		}
	}
}

func (f *form) implyZero(when literal, j int) {
	zero := milp.Row{Index: []int{j}, Value: []float64{1}}
	if f.Lower[j] >= 0 {
		zero.Lower = math.Inf(-1)
	} else if f.Upper[j] <= 0 {
		zero.Upper = math.Inf(1)
	}
	f.implyRow(when, zero)
}

// limitOnSum looks for a row that says Σ weights·x ≤ total of members that are not negative, as the weights of a
// piecewise-linear function add up to 1. One implication then serves many members, and the LP is the convex hull.
// The least weight is 1.
func (f *form) limitOnSum(members []int, box bounded.Box) (weights []float64, total float64) {
	place := make(map[int32]int, len(members))
	for k, j := range members {
		if f.Lower[j] < 0 {
			return nil, 0
		}
		place[int32(j)] = k
	}
	smallest, first := math.Inf(1), f.Columns()[members[0]]
	for e, i := range first.Index {
		sign, row := math.Copysign(1, first.Value[e]), f.Rows[i]
		found, room := make([]float64, len(members)), -box.Least(f.N+int(i), -sign)
		for e, j := range row.Index {
			if k, isMember := place[j]; isMember {
				found[k] = sign * row.Value[e]
			} else {
				room -= box.Least(int(j), sign*row.Value[e])
			}
		}
		least := slices.Min(found)
		if !(least > 0) || slices.Max(found) > widestWeights*least {
			continue
		}
		// The row that leaves the members the least room is the best.
		if size := room / (floats.Sum(found) / float64(len(found))); size < smallest {
			floats.Scale(1/least, found)
			smallest, weights, total = size, found, max(0, room/least)
		}
	}
	return weights, total
}

// largest returns where the run of so many members starts that is farthest from zero.
func largest(x []float64, members []int, run int) (first int) {
	most := 0.0
	for k := range len(members) - run + 1 {
		size := 0.0
		for _, j := range members[k : k+run] {
			size += math.Abs(x[j])
		}
		if size > most {
			first, most = k, size
		}
	}
	return first
}
