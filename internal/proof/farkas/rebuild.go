package farkas

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/exact"
	"github.com/highsvpc/highs-vpc/milp"
)

// ErrUnproved means that the multipliers prove no finite cut.
var ErrUnproved = errors.New("the multipliers prove no cut")

// Form says what a rebuilt cut should look like.
type Form struct {
	// Unit is about the violation that matters. Coefficients are rounded at a
	// small share of it.
	Unit float64
	// Range is the greatest ratio between two nonzero coefficients.
	Range float64
	// KeepScale leaves the scale alone. Otherwise the largest coefficient comes
	// near largestCoefficient.
	KeepScale bool
	Threads   int
}

const (
	// largestCoefficient keeps the smallest of a range of 1e10 above the 1e-9
	// at which HiGHS drops matrix entries.
	largestCoefficient = 128
	// repairRoom widens the error bounds of columns with one bound, so that the
	// exact repair of a free column does not upset them.
	repairRoom = 256
)

// Rebuild returns the cut that a certificate proves after the strengthening,
// which may be nil, with its proof.
func (s *Premises) Rebuild(c *Certificate, strengthening *Strengthening, form Form) (milp.Cut, *proof.Cut, error) {
	cut, rowChange, result := s.Strengthened(c.Cut, strengthening), make([]float64, s.M), &proof.Cut{Terms: make([]*proof.Multipliers, len(c.Leaves))}
	shifts := indexShifts(c.Disjunction, strengthening)
	if shifts != nil {
		for k, shift := range shifts.shifts {
			if shift.Variable >= s.N {
				rowChange[shift.Variable-s.N] += shift.Sign() * strengthening.Change[k]
			}
		}
		if shifts.monoidal {
			result.Monoid = shifts.shifts
		} else {
			result.SplitShifts = shifts.shifts
		}
	}
	largest := s.largestOf(cut)
	if !(largest < math.Inf(1)) || !s.raysHold(c.Disjunction, shifts) {
		return milp.Cut{}, nil, ErrUnproved
	}
	scale := 1.0
	if !form.KeepScale {
		scale = scaleFor(largest)
	}

	sums := s.newSums(c, form.Threads, func(sum *combination, term LeafMultipliers) {
		result.Terms[term.Leaf] = s.combine(sum, c, term, rowChange, scale, shifts)
	})
	s.chooseCoefficients(cut, sums, scale, rounding{unit: form.Unit * scale, largest: largest * scale, tiny: largest * scale / form.Range})

	published := milp.Cut{RHS: math.Inf(1)}
	for j, a := range cut {
		if a != 0 {
			published.Index, published.Value = append(published.Index, j), append(published.Value, a)
		}
	}
	proved, open := make([]float64, len(c.Terms)), make([][]int, len(c.Terms))
	sums.each(func(t int, sum *combination) { proved[t], open[t] = sum.prove(s, cut) })
	for t, term := range c.Terms {
		if len(open[t]) > 0 {
			claim := exact.Claim{Cut: published, Disjunction: c.Disjunction, Leaf: term.Leaf, Multipliers: result.Terms[term.Leaf], Shifts: result}
			proved[t] = s.repair(claim, open[t])
		}
		if published.RHS = min(published.RHS, proved[t]); !(published.RHS > math.Inf(-1)) {
			return milp.Cut{}, nil, ErrUnproved
		}
	}
	if len(c.Terms) == 0 {
		published.RHS = 1 // Every leaf is empty, so any inequality holds.
	}
	published.RHS = roundDecimal(published.RHS, -1)
	return published, result, nil
}

func (s *Premises) largestOf(cut []float64) (largest float64) {
	for j, a := range cut {
		if !s.Known.IsFixed(j) {
			largest = max(largest, math.Abs(a))
		}
	}
	return largest
}

// ScaleOf returns the power of two by which Rebuild multiplies a cut with these coefficients.
func (s *Premises) ScaleOf(cut []float64) float64 { return scaleFor(s.largestOf(cut)) }

func scaleFor(largest float64) float64 {
	if _, exponent := math.Frexp(largest); largest > 0 {
		return math.Ldexp(largestCoefficient, -exponent)
	}
	return 1
}

// combine clamps one term's multipliers and sums its inequality.
func (s *Premises) combine(sum *combination, c *Certificate, term LeafMultipliers, rowChange []float64, scale float64, shifts *shiftIndex) *proof.Multipliers {
	m := &proof.Multipliers{Path: make([]float64, len(term.Path))}
	for k, v := range term.Path {
		if v*scale > underflow {
			m.Path[k] = v * scale
		}
	}
	if shifts != nil && shifts.monoidal && len(shifts.actsOn[term.Leaf].Index) > 0 {
		m.Weight = s.Weight(c.Disjunction, term.Leaf, m.Path)
	}
	sum.reset(s.N + s.M)
	sum.addPath(c.Disjunction, term.Leaf, m, shifts)
	rows, largest, count := term.Bounds[s.N:], 0.0, 0
	for _, w := range rows {
		if w != 0 {
			largest, count = max(largest, math.Abs(w)), count+1
		}
	}
	m.Rows.Index, m.Rows.Value = make([]int32, 0, count), make([]float64, 0, count)
	for i, w := range rows {
		// What is left of a cancellation would only fill the proof.
		w += rowChange[i]
		if math.Abs(w) <= 64*epsilon*largest {
			w = 0
			if sum.magnitude[s.N+i] == 0 {
				continue
			}
		}
		if w = sum.clamp(s, i, w*scale); w != 0 {
			m.Rows.Append(i, w)
		}
	}
	sum.addRows(s, m.Rows)
	return m
}

// chooseCoefficients scales cut, and moves each coefficient to where the
// column's bounds can absorb its difference from every term's.
func (s *Premises) chooseCoefficients(cut []float64, sums *sums, scale float64, r rounding) {
	spare, wide := 2.0, []int(nil)
	for j := range cut {
		cut[j] *= scale
		if s.Known.Upper[j]-s.Known.Lower[j] > wideRange {
			wide = append(wide, j)
		}
		if math.IsInf(s.Known.Lower[j], 0) && math.IsInf(s.Known.Upper[j], 0) {
			spare = repairRoom
		}
	}
	lows, highs := slices.Clone(cut), slices.Clone(cut)
	if len(wide) > 0 {
		var turn sync.Mutex
		sums.each(func(_ int, sum *combination) {
			turn.Lock()
			defer turn.Unlock()
			for _, j := range wide {
				low, high := sum.interval(j, spare)
				lows[j], highs[j] = min(lows[j], low), max(highs[j], high)
			}
		})
	}
	for j, a := range cut {
		lower, upper, low, high := s.Known.Lower[j], s.Known.Upper[j], lows[j], highs[j]
		if math.Abs(lower) <= math.Abs(upper) {
			cut[j] = r.coefficient(a, high, lower, upper)
		} else {
			cut[j] = -r.coefficient(-a, -low, -upper, -lower)
		}
	}
	s.Work += int64(30 * len(cut))
}
