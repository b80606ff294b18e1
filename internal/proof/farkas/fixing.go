package farkas

import "github.com/highsvpc/highs-vpc/internal/lp/bounded"

// Tightening narrows an integer column: the points beyond Bound are proved away.
type Tightening struct {
	Column int
	Upper  bool
	Bound  float64
}

// Opposite returns the bound that holds for the integers which t excludes.
func (t Tightening) Opposite() Tightening {
	if t.Upper {
		return Tightening{Column: t.Column, Bound: t.Bound + 1}
	}
	return Tightening{Column: t.Column, Upper: true, Bound: t.Bound - 1}
}

// Apply narrows a box.
func (t Tightening) Apply(box bounded.Box) {
	if t.Upper {
		box.Upper[t.Column] = min(box.Upper[t.Column], t.Bound)
	} else {
		box.Lower[t.Column] = max(box.Lower[t.Column], t.Bound)
	}
}

// Holds reports whether a box is that narrow already. A copy of the box would cost more than the test.
func (t Tightening) Holds(box *bounded.Box) bool {
	if t.Upper {
		return box.Upper[t.Column] <= t.Bound
	}
	return box.Lower[t.Column] >= t.Bound
}
