package farkas

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
)

// LeafMultipliers holds one leaf's multipliers in full. They stand for
//
//	cut·x = Bounds·z + Σ Path[s]·(the signed form of step s).
type LeafMultipliers struct {
	Leaf   int
	Bounds []float64 // Positive on a variable's lower bound, negative on its upper.
	Path   []float64
}

// Certificate is a cut with its Farkas certificate, before rounding is
// accounted for.
type Certificate struct {
	*proof.Disjunction
	Cut   []float64         // By column.
	Terms []LeafMultipliers // One for each leaf without a ray.
}

// Strengthening changes the coefficient of each shift's y by its Change.
type Strengthening struct {
	Monoidal bool // The shifts are monoid elements, not shifts of splits.
	Shifts   []proof.Shift
	Change   []float64
}

// Strengthened returns a cut's coefficients after a strengthening, which may be nil.
func (s *Premises) Strengthened(cut []float64, strengthening *Strengthening) []float64 {
	cut = slices.Clone(cut)
	if strengthening != nil {
		for k, shift := range strengthening.Shifts {
			s.AddVariable(cut, shift.Variable, shift.Sign()*strengthening.Change[k])
		}
	}
	return cut
}

// Changes returns the number of nonzeros in plain, and the number of
// coefficients in which cut, after the strengthening, differs from it.
func (s *Premises) Changes(plain, cut []float64, strengthening *Strengthening) (nonzeros, changed int) {
	final := s.Strengthened(cut, strengthening)
	noise := 1e-6 * max(slices.Max(plain), -slices.Min(plain))
	for j, a := range plain {
		if s.Known.IsFixed(j) {
			continue
		}
		if math.Abs(a) > noise {
			nonzeros++
		}
		if math.Abs(final[j]-a) > noise {
			changed++
		}
	}
	return nonzeros, changed
}

// Complete extends row multipliers to a term for cut, which may be nil for a ray.
func (s *Premises) Complete(d *proof.Disjunction, leaf int, cut []float64, rows sparse.Vector) LeafMultipliers {
	term := LeafMultipliers{Leaf: leaf, Bounds: make([]float64, s.N+s.M)}
	copy(term.Bounds, cut)
	s.AddRows(term.Bounds, rows, 1)
	term.AssignPath(d)
	return term
}

// AddRows adds to bounds the identity that factor·rows stands for.
func (s *Premises) AddRows(bounds []float64, rows sparse.Vector, factor float64) {
	for k, i := range rows.Index {
		bounds[s.N+int(i)] += factor * rows.Value[k]
		s.Rows[i].AddTo(bounds, -factor*rows.Value[k])
	}
}

// AssignPath moves each multiplier of a bound that the leaf has tightened onto
// the deepest step that tightened it. Each split must have its Variable.
func (t *LeafMultipliers) AssignPath(d *proof.Disjunction) {
	path := d.Leaves[t.Leaf].Path
	t.Path = slices.Grow(t.Path[:0], len(path))[:len(path)]
	for s, step := range slices.Backward(path) {
		split := &d.Splits[step.Split]
		sign, _ := split.Side(step.Up)
		j := split.Variable
		if t.Path[s] = max(0, sign*t.Bounds[j]); t.Path[s] > 0 {
			t.Bounds[j] = 0
		}
	}
}

// Value estimates the right side that the term proves within box. It takes a
// multiplier up to noise on an absent bound for zero.
func (t *LeafMultipliers) Value(d *proof.Disjunction, box bounded.Box, noise float64) (sum float64) {
	for j, multiplier := range t.Bounds {
		if math.Abs(multiplier) > noise {
			sum += box.Least(j, multiplier)
		}
	}
	for s, step := range d.Leaves[t.Leaf].Path {
		sign, bound := d.Splits[step.Split].Side(step.Up)
		sum += t.Path[s] * sign * bound
	}
	return sum
}

// Values returns each term's Value, and the least of them: the cut's right side.
func (c *Certificate) Values(box bounded.Box, noise float64) (values []float64, rhs float64) {
	values, rhs = make([]float64, len(c.Terms)), math.Inf(1)
	for t := range c.Terms {
		values[t] = c.Terms[t].Value(c.Disjunction, box, noise)
		rhs = min(rhs, values[t])
	}
	return values, rhs
}

// Blend replaces t by share·t + (1−share)·other. An absent Path counts as zero.
func (t *LeafMultipliers) Blend(other LeafMultipliers, share float64) {
	for j, multiplier := range other.Bounds {
		t.Bounds[j] = share*t.Bounds[j] + (1-share)*multiplier
	}
	for s := range t.Path {
		t.Path[s] *= share
		if other.Path != nil {
			t.Path[s] += (1 - share) * other.Path[s]
		}
	}
}

// Weight returns u₀ᵗΔᵗ, rounded up: the most by which a point within the bounds
// can violate the sum of a leaf's steps. It may be infinite.
func (s *Premises) Weight(d *proof.Disjunction, leaf int, multipliers []float64) (weight float64) {
	path := d.Leaves[leaf].Path
	for k, step := range path {
		if multipliers[k] == 0 {
			continue
		}
		split := &d.Splits[step.Split]
		sign, bound := split.Side(step.Up)
		delta, magnitude := sign*bound, math.Abs(bound)
		for e, j := range split.Form.Index {
			least := s.Known.Least(int(j), sign*split.Form.Value[e])
			delta, magnitude = delta-least, magnitude+math.Abs(least)
		}
		weight += multipliers[k] * max(0, delta+sumError(len(split.Form.Index))*magnitude)
	}
	return weight * (1 + sumError(len(path)))
}
