// Package presolved maps points, bounds and cuts between a model's columns and
// those that presolve leaves of them.
package presolved

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// TinyEntry is the size up to which HiGHS drops a matrix entry.
	TinyEntry = 1e-9
	// cancelled is the share of its terms' size below which a sum is rounding noise.
	cancelled = 1e-13
)

// Step is one reduction: x[Column] = Constant + Σ Value[k]·x[Index[k]], where the right
// side holds the columns as they are after it. Without entries it fixes the column. With
// Column itself as the only entry it rescales it. Otherwise it eliminates it.
type Step struct {
	Column   int32
	Constant float64
	Index    []int32
	Value    []float64
}

// Reduction is one presolve. Of so many outer columns it keeps some, within those bounds.
type Reduction struct {
	Outer        int
	Steps        []Step
	Kept         []int32
	Lower, Upper []float64
}

// Space is the set of columns that a sequence of steps leaves. It is not safe for
// concurrent use.
type Space struct {
	parent       *Space // Whose columns the steps start from. Nil for the model's.
	steps        []Step // Those with entries, in order.
	kept         []int32
	place        []int32   // Of each outer column among the kept, or −1.
	fixed        []float64 // The value of each outer column that a step fixes, or 0.
	lower, upper []float64 // Of the kept columns.

	point, sum, size []float64 // Workspaces, by outer column.
}

// New returns the space that a reduction leaves. It keeps its arguments.
func New(parent *Space, r Reduction) *Space {
	outer, kept := r.Outer, r.Kept
	s := &Space{parent: parent, kept: kept, lower: r.Lower, upper: r.Upper, place: slices.Repeat([]int32{-1}, outer),
		fixed: make([]float64, outer), point: make([]float64, outer), sum: make([]float64, outer), size: make([]float64, outer)}
	for k, j := range kept {
		s.place[j] = int32(k)
	}
	for _, step := range r.Steps {
		if len(step.Index) == 0 {
			s.fixed[step.Column] = step.Constant // No later step names it.
		} else {
			s.steps = append(s.steps, step)
		}
	}
	return s
}

// Expand returns the model's point for a point of the space. The next call overwrites it.
func (s *Space) Expand(y []float64) []float64 {
	x := s.point
	copy(x, s.fixed)
	for k, j := range s.kept {
		x[j] = y[k]
	}
	for _, step := range slices.Backward(s.steps) {
		value := step.Constant
		for k, j := range step.Index {
			value += step.Value[k] * x[j]
		}
		x[step.Column] = value
	}
	if s.parent != nil {
		return s.parent.Expand(x)
	}
	return x
}

// ExpandBounds returns a box, in the outer columns, around a box of the space.
func (s *Space) ExpandBounds(lower, upper []float64) (outerLower, outerUpper []float64) {
	outerLower, outerUpper = slices.Clone(s.fixed), slices.Clone(s.fixed)
	for k, j := range s.kept {
		outerLower[j], outerUpper[j] = lower[k], upper[k]
	}
	for _, step := range slices.Backward(s.steps) {
		least, most := step.Constant, step.Constant
		for k, j := range step.Index {
			a, b := step.Value[k]*outerLower[j], step.Value[k]*outerUpper[j]
			least, most = least+min(a, b), most+max(a, b)
		}
		outerLower[step.Column], outerUpper[step.Column] = least, most
	}
	return outerLower, outerUpper
}

// Origin says that a kept column y stands for the outer column x[Column] = Scale·y + Shift.
type Origin struct {
	Column       int
	Scale, Shift float64
}

// Origins returns the origin of each column of the space.
func (s *Space) Origins() []Origin {
	origins := make([]Origin, len(s.kept))
	for k, j := range s.kept {
		origins[k] = Origin{Column: int(j), Scale: 1}
	}
	for _, step := range slices.Backward(s.steps) {
		if k := s.place[step.Column]; k >= 0 {
			origins[k].Scale, origins[k].Shift = step.Value[0]*origins[k].Scale, step.Value[0]*origins[k].Shift+step.Constant
		}
	}
	return origins
}

// Proxies returns, for each outer column, the one column of the space that decides its value. It is
// negative for a column that is fixed, or that depends on several.
func (s *Space) Proxies() []int {
	const none, several = -1, -2
	proxies := make([]int, len(s.place))
	for j, k := range s.place {
		proxies[j] = int(k)
	}
	for _, step := range slices.Backward(s.steps) {
		proxy := none
		for _, j := range step.Index {
			if proxy == none {
				proxy = proxies[j]
			} else if proxies[j] != none && proxies[j] != proxy {
				proxy = several
			}
		}
		proxies[step.Column] = proxy
	}
	return proxies
}

// Reduce returns a cut of the model in the columns of the space. It may be empty.
func (s *Space) Reduce(cut milp.Cut) milp.Cut {
	if s.parent != nil {
		cut = s.parent.Reduce(cut)
	}
	rhs, touched := cut.RHS, make([]int32, 0, len(cut.Index))
	add := func(j int32, value, size float64) {
		if s.size[j] == 0 {
			touched = append(touched, j)
		}
		s.sum[j], s.size[j] = s.sum[j]+value, s.size[j]+size
	}
	for k, j := range cut.Index {
		add(int32(j), cut.Value[k], math.Abs(cut.Value[k]))
	}
	for _, step := range s.steps {
		if a, size := s.take(step.Column); a != 0 {
			rhs -= a * step.Constant
			for k, j := range step.Index {
				add(j, a*step.Value[k], size*math.Abs(step.Value[k]))
			}
		}
	}
	var reduced milp.Cut
	for _, j := range touched {
		switch a, _ := s.take(j); {
		case a == 0:
		case s.place[j] < 0:
			rhs -= a * s.fixed[j]
		case math.Abs(a) > TinyEntry:
			reduced.Index, reduced.Value = append(reduced.Index, int(s.place[j])), append(reduced.Value, a)
		default: // HiGHS would drop the term, so the right side makes up for it if it can.
			if most := max(a*s.lower[s.place[j]], a*s.upper[s.place[j]]); !math.IsInf(most, 0) {
				rhs -= most
			}
		}
	}
	reduced.RHS = rhs
	return reduced
}

// take removes a column from the cut that is being reduced.
func (s *Space) take(j int32) (coefficient, size float64) {
	coefficient, size, s.sum[j], s.size[j] = s.sum[j], s.size[j], 0, 0
	if math.Abs(coefficient) <= cancelled*size {
		return 0, 0
	}
	return coefficient, size
}
