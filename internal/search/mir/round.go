package mir

import (
	"cmp"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// away is the least distance of a side from an integer that is worth rounding.
	away = 0.02
	// A sum is divided by at most mostDivisors of its entries. None may multiply a row by more than mostGrowth, and its tolerance with it.
	mostDivisors, mostGrowth = 6, 1e4
	// A cut's coefficients lie within widestRange of each other, and its side within largestSide of the largest.
	widestRange, largestSide = 1e5, 1e6
	// It has at most longestCut entries, and densestCut of the columns more.
	longestCut, densestCut = 100, 0.05
	// A coefficient that is snap from an integer becomes that.
	snap = 1e-9
	// sideTolerance keeps an integer side from being rounded away by a point that meets the rows only within their tolerance.
	sideTolerance = 1e-4
	// slip is far more than the relative rounding error of a few steps.
	slip = 0x1p-48
)

// entry is a variable's part in an inequality, as its distance y ≥ 0 from one of its bounds.
type entry struct {
	variable int32
	upper    bool // That bound.
	integer  bool
	a, y     float64
	width    float64
}

// inequality says Σ a·y ≤ side. The entries that have some distance at the point come first.
type inequality struct {
	entries []entry
	active  int
	side    tracked
}

// rounding divides an inequality by the entry that it splits on, or by a part of that.
type rounding struct {
	split        int
	scale, depth float64
}

// cutFromSum keeps the best cut that it finds for the sum, and reports whether there is one.
func (s *Separator) cutFromSum() (found bool) {
	for _, sign := range [...]float64{1, -1} {
		if s.state(sign) {
			if r := s.bestRounding(); r.depth > leastDepth {
				found = s.keep(r) || found
			}
		}
		if !s.hasTies { // The other sign would give the same cut.
			break
		}
	}
	return found
}

// state turns the sum, times a sign, into the inequality. A continuous column that is nearest to a bound which
// an integer column sets is replaced by that. It reports false if nothing there is fractional, or a bound is missing.
func (s *Separator) state(sign float64) bool {
	in, moved := &s.inequality, &s.scratch
	in.entries, in.active, in.side, s.hasTies = in.entries[:0], 0, tracked{}, false
	moved.reset()
	s.Work += int64(40 + 22*len(s.sum.columns) + 15*len(s.sum.multipliers.Index))
	for _, j := range s.sum.columns {
		t := tracked{sign * s.sum.by[j].value, s.sum.by[j].err}
		if t == (tracked{}) {
			continue
		}
		if bound := s.boundFor(j, t.value); bound != nil {
			factor := t.value / bound.own
			t.addProduct(-factor, bound.own)
			moved.at(bound.column).addProduct(-factor, bound.other)
			if !s.enter(int32(s.N)+bound.row, tracked{value: factor}) {
				return false
			}
		}
		if s.Integer[j] {
			at := moved.at(j)
			at.addProduct(t.value, 1)
			at.err += t.err
		} else if !s.enter(j, t) {
			return false
		}
	}
	fractional := false
	for _, j := range moved.columns {
		if !s.enter(j, moved.by[j]) {
			return false
		}
		fractional = fractional || s.isFractional[j] && math.Abs(moved.by[j].value) > tight
	}
	for k, i := range s.sum.multipliers.Index {
		if !s.enter(int32(s.N)+i, tracked{value: -sign * s.sum.multipliers.Value[k]}) {
			return false
		}
	}
	return fractional
}

// enter adds t times a variable to the inequality, and reports false if that has no bound.
func (s *Separator) enter(variable int32, t tracked) bool {
	in, lower, upper, z := &s.inequality, s.Lower[variable], s.Upper[variable], s.point[variable]
	if t == (tracked{}) {
		return true
	}
	e := entry{variable: variable, upper: upper-z < z-lower, integer: s.isInteger[variable], width: upper - lower}
	origin := lower
	if e.upper {
		origin = upper
	}
	if math.IsInf(origin, 0) {
		return false
	}
	in.side.addProduct(-t.value, origin)
	in.side.err += 2*t.err*math.Abs(origin) + math.Abs(t.value)*s.leeway(variable)
	if e.y = z - origin; e.upper {
		e.y, t.value = -e.y, -t.value
	}
	if e.a = t.below(); e.width == 0 {
		return true
	}
	if -tight*tight < e.a*e.width && e.a < 0 { // It is noise.
		in.side.err -= 2 * e.a * e.width
		return true
	}
	in.entries = append(in.entries, e)
	if last := len(in.entries) - 1; e.y > tight {
		in.entries[in.active], in.entries[last] = e, in.entries[in.active]
		in.active++
	}
	return true
}

// leeway is how far a solution may take a variable beyond its bounds.
func (s *Separator) leeway(variable int32) float64 {
	return s.Tolerance * oneIf(int(variable) >= s.N && !s.isInteger[variable])
}

// complement measures an integer entry from its other bound.
func (in *inequality) complement(k int) {
	e := &in.entries[k]
	in.side.addProduct(-e.a, e.width)
	e.a, e.y, e.upper = -e.a, e.width-e.y, !e.upper
}

// rounded returns the coefficient of entry k in the cut Σ coefficient·y ≤ ⌊side⌋, where a is its own after the scaling and f the side's fraction.
// That of a continuous variable is the intersection cut's. Shifting the split by whole multiples of an integer one strengthens it.
func (s *Separator) rounded(k int, r rounding, a, f float64) float64 {
	if s.inequality.entries[k].integer && (s.Strengthens || k == r.split) {
		whole := math.Floor(a)
		return whole + max(0, a-whole-f)/(1-f)
	}
	return min(0, a) / (1 - f)
}

// try returns a rounding with an estimate of its cut's distance from the point.
func (s *Separator) try(split int, scale float64) rounding {
	in, r := &s.inequality, rounding{split: split, scale: scale}
	side := scale * in.side.value
	f := side - math.Floor(side)
	if !(away < f && f < 1-away) || scale > s.mostScale {
		return r
	}
	violation, squares := -math.Floor(side), 0.0
	s.Work += int64(10 + 6*in.active)
	for k := range in.entries {
		if k == in.active {
			if violation < leastDepth {
				return r
			}
			s.Work += int64(6 * (len(in.entries) - k))
		}
		e := &in.entries[k]
		c := s.rounded(k, r, scale*e.a, f)
		violation, squares = violation+c*e.y, squares+c*c*s.squares[e.variable]
	}
	r.depth = violation / math.Sqrt(squares+tight)
	return r
}

// bestRounding follows Marchand and Wolsey (2001). It may complement some entries.
func (s *Separator) bestRounding() (best rounding) {
	in, tried := &s.inequality, make([]float64, 0, mostDivisors)
	s.mostScale = mostGrowth / math.Abs(slices.MaxFunc(s.sum.multipliers.Value, func(a, b float64) int { return cmp.Compare(a*a, b*b) }))
	improves := func(r rounding) bool {
		if r.depth > best.depth {
			best = r
			return true
		}
		return false
	}
	largest := -1
	for k, e := range in.entries {
		if !e.integer {
			continue
		}
		if largest < 0 || math.Abs(e.a) > math.Abs(in.entries[largest].a) {
			largest = k
		}
		if size := math.Abs(e.a); k < in.active && len(tried) < mostDivisors && !slices.Contains(tried, size) {
			tried = append(tried, size)
			improves(s.try(k, 1/size))
		}
	}
	if largest >= 0 && !slices.Contains(tried, math.Abs(in.entries[largest].a)) {
		improves(s.try(largest, 1/math.Abs(in.entries[largest].a)))
	}
	if largest >= 0 && s.natural > 0 {
		improves(s.try(largest, s.natural))
	}
	if best.depth == 0 {
		return best
	}
	first := best
	for _, times := range [...]float64{2, 4, 8} {
		improves(s.try(first.split, times*first.scale))
	}
	for k, left := 0, 2*mostDivisors; k < in.active && left > 0; k++ {
		if e, side := in.entries[k], in.side; e.integer && e.width < largestSide {
			left--
			if in.complement(k); !improves(s.try(best.split, best.scale)) {
				in.entries[k], in.side = e, side
			}
		}
	}
	return best
}

// keep works a rounding's cut out, with each error on the safe side, and reports whether it is fit.
func (s *Separator) keep(r rounding) bool {
	in, cut, proof := &s.inequality, &s.scratch, new(pool.Proof)
	var side tracked
	side.addProduct(in.side.above(), r.scale)
	side = tracked{value: side.above()}
	f := side.value - math.Floor(side.value)
	if !(away/2 < f && f < 1-away/2) {
		return false
	}
	f += slip // It is rounded if the side is negative and small.
	side.value = math.Floor(side.value)
	cut.reset()
	for k, e := range in.entries {
		var scaled tracked
		scaled.addProduct(e.a, r.scale)
		a := scaled.below()
		c := s.rounded(k, r, a, f)
		if c != math.Floor(a) || !e.integer || !s.Strengthens && k != r.split {
			c -= slip * (math.Abs(c) + oneIf(c != 0 && e.integer)/away)
		}
		if c == 0 {
			continue
		}
		proof.Strengthened = proof.Strengthened || k != r.split && c > min(0, a)/(1-f)+tight
		origin := s.Lower[e.variable]
		if e.upper {
			c, origin = -c, s.Upper[e.variable]
		}
		side.addProduct(c, origin)
		side.err += math.Abs(c) * s.leeway(e.variable)
		if i := int(e.variable) - s.N; i >= 0 {
			cut.add(s.Rows[i], c)
			s.Work += int64(6 * len(s.Rows[i].Index))
		} else {
			cut.at(e.variable).addProduct(c, 1)
		}
	}
	s.Work += int64(200 + 20*len(in.entries) + 40*len(cut.columns))
	tidied, fit := s.tidy(side)
	if fit {
		fit = s.offer(pool.Cut{Cut: tidied, Proof: proof})
	}
	return fit
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// tidy returns the cut scratch·x ≤ side as a ≥ row, without errors, tiny coefficients or fixed columns. The bounds make up for those.
func (s *Separator) tidy(side tracked) (cut milp.Cut, fit bool) {
	form, largest := &s.scratch, 0.0
	for _, j := range form.columns {
		if !s.IsFixed(int(j)) {
			largest = max(largest, math.Abs(form.by[j].value))
		}
	}
	slices.Sort(form.columns)
	integral := true
	for _, j := range form.columns {
		t, c := form.by[j], form.by[j].value
		switch {
		case math.Abs(c)*widestRange < largest || s.IsFixed(int(j)):
			c = 0
		case math.Abs(c-math.Round(c)) < snap && !math.IsInf(s.Upper[j]-s.Lower[j], 1):
			c = math.Round(c)
		case math.IsInf(s.Upper[j], 1):
			c = t.below()
		case math.IsInf(s.Lower[j], -1):
			c = t.above()
		}
		t.addProduct(c, -1)
		least := min(s.Least(int(j), t.below()), s.Least(int(j), t.above()))
		side.addProduct(least, -1)
		side.err += slip * math.Abs(least)
		if c != 0 {
			cut.Index, cut.Value, integral = append(cut.Index, int(j)), append(cut.Value, -c), integral && s.Integer[j] && c == math.Round(c)
		}
		if len(cut.Index) > int(longestCut+densestCut*float64(s.N)) {
			return cut, false
		}
	}
	cut.RHS = -side.above()
	if integral {
		cut.RHS = math.Ceil(cut.RHS - sideTolerance)
	}
	if !(math.Abs(cut.RHS) <= largestSide*largest) || len(cut.Index) == 0 {
		return cut, false
	}
	s.shrink(&cut)
	if _, exponent := math.Frexp(largest); !integral {
		cut.RHS = math.Ldexp(cut.RHS, -exponent)
		for k, c := range cut.Value {
			cut.Value[k] = math.Ldexp(c, -exponent)
		}
	}
	return cut, true
}

// shrink lowers each coefficient of an integer column that is more than enough for one step of it to meet the cut.
func (s *Separator) shrink(cut *milp.Cut) {
	missing := tracked{value: cut.RHS}
	bound := func(k int) float64 {
		if cut.Value[k] > 0 {
			return s.Lower[cut.Index[k]]
		}
		return s.Upper[cut.Index[k]]
	}
	for k, c := range cut.Value {
		missing.addProduct(-c, bound(k))
	}
	enough, side := missing.above(), tracked{value: cut.RHS}
	for k, c := range cut.Value {
		if s.Integer[cut.Index[k]] && math.Abs(c) > enough && enough*widestRange > math.Abs(c) {
			side.addProduct(-c, bound(k))
			cut.Value[k] = math.Copysign(enough, c)
			side.addProduct(cut.Value[k], bound(k))
		}
	}
	cut.RHS = side.below()
}
