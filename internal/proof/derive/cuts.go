// Package derive states our cuts and our presolve in the rules of package vipr. It only proposes steps, and need not be trusted.
package derive

import (
	"maps"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

// Implied returns the bounds of continuous columns that are tighter than the proof's own. A nil row is the cutoff's.
func Implied(p *vipr.Proof, bounds []proof.Bound, rows []*vipr.Row) (implied []vipr.Implied) {
	own := p.Box()
	for _, bound := range bounds {
		slot, value := vipr.Slot(bound.Column, bound.Upper), bound.Value
		if bound.Upper {
			value = -value
		}
		if !p.IsInteger(bound.Column) && value > own[slot] {
			implied = append(implied, vipr.Implied{Slot: slot, Row: rows[bound.Row]})
		}
	}
	return implied
}

// Premises are those of the LP that cuts were made for.
type Premises struct {
	*vipr.Deriver
	Rows    []*vipr.Row
	Box     vipr.Box
	Implied []vipr.Implied
}

// cutting is the derivation of one cut.
type cutting struct {
	Premises
	*proof.Disjunction
	certificate *proof.Cut
	goal        vipr.Goal
	scale       float64 // From the cut that was given to the goal.
	splits      []vipr.Split
	// By leaf, for a monoid: the split of M_t at 0, and M_t ≥ 0, which holds if no other M is positive.
	elements    []vipr.Split
	nonnegative []*vipr.Row
}

// Cut derives about the given cut, in shorter numbers. It returns nil if it cannot, and an absurdity if all leaves are empty.
//
// Each leaf is one sum, and each split resolves its two sides. A monoid first splits on each M_t = Σ m_t·y. If one is
// at least 1, its term holds by the bounds alone. If none is, all are 0, since their sum is not negative, and the tree applies.
func (p Premises) Cut(cut milp.Cut, d *proof.Disjunction, certificate *proof.Cut) *vipr.Fact {
	c := &cutting{Premises: p, Disjunction: d, certificate: certificate}
	if !c.makeSplits() || !c.makeElements() {
		return nil
	}
	for _, lossless := range []bool{true, false} {
		var found bool
		if c.goal, c.scale, found = shortened(cut, p.Box, lossless); found {
			if f := c.all(); f.Reaches(c.goal.Claims[0]) {
				return f
			}
		}
	}
	return nil
}

func (c *cutting) all() *vipr.Fact {
	d := c.Disjunction
	leaves := make([]int, len(d.Leaves))
	for t := range leaves {
		leaves[t] = t
	}
	f := c.below(leaves, 0)
	for t, element := range c.elements {
		if element.Up != nil {
			f = c.Join(f, element, c.term(t, element.Up, false))
		}
	}
	return f
}

// shifted returns form + Σ m·y, and the constant that this moves to the side, for the entries at one place of some shifts.
func (c *cutting) shifted(form sparse.Vector, shifts []proof.Shift, place int) (_ *vipr.Form, moved number.Int, known bool) {
	entries := make(map[int32]number.Int)
	for k, j := range form.Index {
		entries[j] = entries[j].Add(number.Nearest(form.Value[k]))
	}
	for _, shift := range shifts {
		m := number.Nearest(shift.Sign() * entryAt(shift.M, place))
		if m.Sign() == 0 {
			continue
		}
		moved = moved.Add(m.Mul(number.Nearest(shift.Origin)))
		switch i := shift.Variable - len(c.Box)/2; {
		case i < 0:
			entries[int32(shift.Variable)] = entries[int32(shift.Variable)].Add(m)
		case i >= len(c.Rows):
			return nil, moved, false
		default:
			for k, j := range c.Rows[i].Index {
				entries[j] = entries[j].Add(m.Mul(c.Rows[i].Value[k].Quo(c.Rows[i].Scale)))
			}
		}
	}
	result := &vipr.Form{Scale: number.One}
	for _, j := range slices.Sorted(maps.Keys(entries)) {
		if entries[j].Sign() != 0 {
			result.Index, result.Value = append(result.Index, j), append(result.Value, entries[j])
		}
	}
	return result, moved, true
}

func entryAt(v sparse.Vector, index int) float64 {
	if k := slices.Index(v.Index, int32(index)); k >= 0 {
		return v.Value[k]
	}
	return 0
}

func (c *cutting) makeSplits() (ok bool) {
	c.splits = make([]vipr.Split, len(c.Splits))
	for k, split := range c.Splits {
		form, moved, known := c.shifted(split.Form, c.certificate.SplitShifts, k)
		if !known {
			return false
		}
		if c.splits[k], ok = c.Split(form, number.Nearest(split.Below).Add(moved)); !ok {
			return false
		}
	}
	return true
}

func (c *cutting) makeElements() (ok bool) {
	c.elements, c.nonnegative = make([]vipr.Split, len(c.Leaves)), make([]*vipr.Row, len(c.Leaves))
	goals, sums := make([]vipr.Goal, len(c.Leaves)), make(map[int]float64)
	for t := range c.Leaves {
		if !slices.ContainsFunc(c.certificate.Monoid, func(shift proof.Shift) bool { return entryAt(shift.M, t) != 0 }) {
			continue
		}
		form, origin, known := c.shifted(sparse.Vector{}, c.certificate.Monoid, t)
		if !known {
			return false
		}
		if c.elements[t], ok = c.Split(form, origin); !ok {
			return false
		}
		goals[t] = vipr.Goal{Form: form, Claims: []number.Fraction{number.Whole(origin)}}
		c.addRowShifts(sums, c.certificate.Monoid, t, 1)
	}
	for t, goal := range goals {
		if goal.Form == nil {
			continue
		}
		m := c.onRows(sums, 1)
		for other, element := range c.elements {
			if other != t && element.Down != nil {
				m.Rows, m.Values = append(m.Rows, element.Down), append(m.Values, -1)
			}
		}
		shown := c.Derive(m, goal, c.Box, nil)
		if shown == nil {
			return false
		}
		c.nonnegative[t] = c.Row(shown)
	}
	return true
}

// addRowShifts adds, by row, a multiple of the entries at one place of some shifts.
func (c *cutting) addRowShifts(byRow map[int]float64, shifts []proof.Shift, place int, factor float64) {
	for _, shift := range shifts {
		if i := shift.Variable - len(c.Box)/2; i >= 0 {
			byRow[i] += factor * shift.Sign() * entryAt(shift.M, place)
		}
	}
}

func (c *cutting) onRows(byRow map[int]float64, scale float64) *vipr.Multipliers {
	m := &vipr.Multipliers{Implied: c.Implied}
	for _, i := range slices.Sorted(maps.Keys(byRow)) {
		if i < len(c.Rows) {
			m.Rows, m.Values = append(m.Rows, c.Rows[i]), append(m.Values, scale*byRow[i])
		}
	}
	return m
}

// below derives the cut under the first steps of some leaves, in which they agree.
func (c *cutting) below(leaves []int, depth int) *vipr.Fact {
	if len(leaves) == 0 {
		return nil
	}
	path := c.Leaves[leaves[0]].Path
	if len(path) == depth {
		return c.term(leaves[0], c.nonnegative[leaves[0]], true)
	}
	sides := make(map[bool][]int)
	for _, t := range leaves {
		if own := c.Leaves[t].Path; len(own) > depth {
			sides[own[depth].Up] = append(sides[own[depth].Up], t)
		}
	}
	down := c.below(sides[false], depth+1)
	if down == nil {
		return nil
	}
	return c.Join(down, c.splits[path[depth].Split], c.below(sides[true], depth+1))
}

// term is the sum of one leaf, with its bound on M_t if it has one. Without its path, the columns' bounds take that one's place.
func (c *cutting) term(t int, element *vipr.Row, withPath bool) *vipr.Fact {
	leaf, given := c.Leaves[t], c.certificate.Terms[t]
	if leaf.Ray != nil {
		given = leaf.Ray
	}
	if given == nil {
		return nil
	}
	// A certificate's multiplier of a row includes what the shifts have put on that row's variable.
	byRow := make(map[int]float64)
	for k, i := range given.Rows.Index {
		byRow[int(i)] = given.Rows.Value[k]
	}
	var rows []*vipr.Row
	var values []float64
	for s, step := range leaf.Path {
		row, v := c.splits[step.Split].Down, -given.Path[s]
		if step.Up {
			row, v = c.splits[step.Split].Up, given.Path[s]
		}
		c.addRowShifts(byRow, c.certificate.SplitShifts, step.Split, -v)
		if withPath {
			rows, values = append(rows, row), append(values, c.scale*v)
		}
	}
	if element != nil {
		c.addRowShifts(byRow, c.certificate.Monoid, t, -given.Weight)
		rows, values = append(rows, element), append(values, c.scale*given.Weight)
	}
	m := c.onRows(byRow, c.scale)
	m.Rows, m.Values, m.IsRay = append(m.Rows, rows...), append(m.Values, values...), leaf.Ray != nil
	return c.Derive(m, c.goal, c.Box, nil)
}

func isFinite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
