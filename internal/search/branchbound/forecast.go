package branchbound

import "math"

// Forecast estimates the work that a tree has left, from how it has got on over the latter half of its work so far.
type Forecast struct{ marks []mark }

type mark struct{ work, closed, bound float64 }

// Note takes the total work, the closed share of the tree, and its bound.
func (f *Forecast) Note(work, closed, bound float64) {
	f.marks = append(f.marks, mark{work, closed, bound})
	for len(f.marks) > 2 && f.marks[1].work <= work/2 {
		f.marks = f.marks[1:]
	}
}

// Rest returns the lesser of two extrapolations, or +∞. The closed share grows in proportion to the work. The bound
// grows with its logarithm, as a tree is exponential in the gap that it closes.
func (f *Forecast) Rest(cutoff float64) float64 {
	if len(f.marks) < 2 {
		return math.Inf(1)
	}
	then, now, rest := f.marks[0], f.marks[len(f.marks)-1], math.Inf(1)
	if now.closed > then.closed {
		rest = (now.work - then.work) * max(0, 1-now.closed) / (now.closed - then.closed)
	}
	if now.bound > then.bound && now.work > then.work && then.work > 0 {
		rest = min(rest, now.work*(math.Pow(now.work/then.work, max(0, cutoff-now.bound)/(now.bound-then.bound))-1))
	}
	return rest
}
