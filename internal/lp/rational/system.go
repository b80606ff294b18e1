package rational

import (
	"container/heap"
	"maps"
	"math"
	"math/big"
	"slices"
)

// Equation is Σ Entries[u]·x_u = Side. No entry is 0. Eliminate changes the map, but none of the numbers.
type Equation struct {
	Entries map[int32]*big.Rat
	Side    *big.Rat

	pivot  int32
	number int
	queued int // Its place in the queue, or −1.
}

// Elimination is the result of Eliminate.
type Elimination struct {
	// Values lacks the unknowns that are 0, such as those that the equations leave open. It is nil if the effort ran out.
	Values map[int32]*big.Rat
	// Contradictory says that some equations are left unmet, as they contradict the others.
	Contradictory bool
	Rank          int
	Effort        int // In machine words of arithmetic.
}

// Eliminate is sparse Gaussian elimination, which takes the shortest equation next.
func Eliminate(equations []*Equation, mostEffort int) (result Elimination) {
	holders := make(map[int32][]*Equation) // They may since have lost the unknown.
	waiting := make(byLength, 0, len(equations))
	for k, e := range equations {
		e.number = k
		heap.Push(&waiting, e)
		for unknown := range e.Entries {
			holders[unknown] = append(holders[unknown], e)
		}
	}
	var solved []*Equation
	for len(waiting) > 0 {
		e := heap.Pop(&waiting).(*Equation)
		if len(e.Entries) == 0 {
			result.Contradictory = result.Contradictory || e.Side.Sign() != 0
			continue
		}
		e.pivot, solved = e.choosePivot(holders), append(solved, e)
		for _, other := range holders[e.pivot] {
			if other.queued < 0 || other.Entries[e.pivot] == nil {
				continue
			}
			result.Effort += other.subtract(e, holders)
			if result.Effort > mostEffort {
				return result
			}
			heap.Fix(&waiting, other.queued)
		}
	}
	result.Values, result.Rank = make(map[int32]*big.Rat), len(solved)
	for _, e := range slices.Backward(solved) {
		rest := new(big.Rat).Set(e.Side)
		for unknown, entry := range e.Entries {
			if value := result.Values[unknown]; value != nil {
				rest.Sub(rest, new(big.Rat).Mul(entry, value))
			}
		}
		if rest.Sign() != 0 {
			result.Values[e.pivot] = rest.Quo(rest, e.Entries[e.pivot])
		}
	}
	return result
}

// subtract removes the pivot of another equation, and returns the effort.
func (e *Equation) subtract(other *Equation, holders map[int32][]*Equation) (effort int) {
	factor := new(big.Rat).Quo(e.Entries[other.pivot], other.Entries[other.pivot])
	factor.Neg(factor)
	delete(e.Entries, other.pivot)
	for unknown, entry := range other.Entries {
		effort += len(factor.Num().Bits()) + len(entry.Denom().Bits())
		if unknown == other.pivot {
			continue
		}
		value := new(big.Rat).Mul(factor, entry)
		if own := e.Entries[unknown]; own == nil {
			e.Entries[unknown], holders[unknown] = value, append(holders[unknown], e)
		} else if value.Add(value, own).Sign() == 0 {
			delete(e.Entries, unknown)
		} else {
			e.Entries[unknown] = value
		}
	}
	e.Side = factor.Add(e.Side, factor.Mul(factor, other.Side))
	return effort
}

// choosePivot takes the least used unknown among the large entries. With a small one, a small side could give a large solution.
func (e *Equation) choosePivot(holders map[int32][]*Equation) int32 {
	const smallBits = 7
	bits := func(unknown int32) int {
		return e.Entries[unknown].Num().BitLen() - e.Entries[unknown].Denom().BitLen()
	}
	unknowns, largest := slices.Sorted(maps.Keys(e.Entries)), math.MinInt
	for _, unknown := range unknowns {
		largest = max(largest, bits(unknown))
	}
	unknowns = slices.DeleteFunc(unknowns, func(unknown int32) bool { return bits(unknown) <= largest-smallBits })
	return slices.MinFunc(unknowns, func(u, v int32) int { return len(holders[u]) - len(holders[v]) })
}

type byLength []*Equation

func (q byLength) Len() int { return len(q) }

func (q byLength) Less(i, k int) bool {
	a, b := len(q[i].Entries), len(q[k].Entries)
	return a < b || a == b && q[i].number < q[k].number
}

func (q byLength) Swap(i, k int) {
	q[i], q[k] = q[k], q[i]
	q[i].queued, q[k].queued = i, k
}

func (q *byLength) Push(x any) {
	e := x.(*Equation)
	e.queued, *q = len(*q), append(*q, e)
}

func (q *byLength) Pop() any {
	e := (*q)[len(*q)-1]
	e.queued, *q = -1, (*q)[:len(*q)-1]
	return e
}

// CommonDenominator returns the least one of some values.
func CommonDenominator(values map[int32]*big.Rat) *big.Int {
	denominator := big.NewInt(1)
	for _, value := range values {
		shared := new(big.Int).GCD(nil, nil, denominator, value.Denom())
		denominator.Mul(denominator, shared.Quo(value.Denom(), shared))
	}
	return denominator
}
