package vipr

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/spool"
)

// Fact says that Value·x is at least a value, for each feasible point that meets its assumptions. Without a
// form it is absurd: there is no such point. A nil fact is one that could not be derived, and all that rests on it is nil too.
type Fact struct {
	Side
	form *Form
}

// The tags of the lines that are counted.
const (
	PlainCut spool.Tag = iota + 1
	StrengthenedCut
)

// IsAbsurd reports whether no point meets its assumptions.
func (f *Fact) IsAbsurd() bool { return f != nil && f.form == nil }

// IsUnconditional reports whether it has no assumption.
func (f *Fact) IsUnconditional() bool { return f != nil && len(f.assumed) == 0 }

// Value is the bound of a fact that is not absurd.
func (f *Fact) Value() number.Fraction { return f.value }

// Reaches reports whether it shows that much.
func (f *Fact) Reaches(value number.Fraction) bool {
	return f != nil && (f.form == nil || f.value.Cmp(value) >= 0)
}

// Deriver adds lines to a proof, from one goroutine.
type Deriver struct {
	*Proof
	combination
	precision
	latest []knownLiteral // By slot.
	text   []byte
	uses   []int64
}

// NewDeriver returns one more.
func (p *Proof) NewDeriver() *Deriver {
	n := len(p.model.Columns)
	return &Deriver{Proof: p, latest: make([]knownLiteral, 2*n), precision: firstPrecision,
		combination: combination{residual: number.NewSums(n), places: make(map[*Row]int)}}
}

// Unsplit is resolution. From a fact under a literal and one under its opposite, it derives the weaker without either.
// They must have the same form, unless one is absurd.
func (d *Deriver) Unsplit(f *Fact, l Literal, other *Fact) *Fact {
	if !d.IsInteger(int(l.Slot/2)) || l.Bound != math.Trunc(l.Bound) || math.Abs(l.Bound) >= 1<<53 {
		return nil
	}
	return d.unsplit(f, l, other, l.Opposite())
}

func (d *Deriver) unsplit(f *Fact, l Literal, other *Fact, opposite Literal) *Fact {
	if f == nil || other == nil || f.form != nil && other.form != nil && f.form != other.form {
		return nil
	}
	joined := *f
	if f.form == nil || other.form != nil && other.value.Cmp(f.value) < 0 {
		joined = *other
	}
	joined.assumed = union(f.assumed, l, other.assumed, opposite)
	if d.keepsLines() {
		lines := [...]int64{f.line, d.lineOf(l), other.line, d.lineOf(opposite)}
		d.begin(joined.form, joined.value, "uns")
		for _, line := range lines {
			d.refer(line)
		}
	}
	joined.line = d.end(0)
	return &joined
}

// Split is Value·x ≤ k or Value·x ≥ k + 1. Each side is a row that assumes itself.
type Split struct{ Down, Up *Row }

// Split returns that of a form with the scale 1, or reports false if it could leave out a feasible point.
func (d *Deriver) Split(form *Form, below number.Int) (Split, bool) {
	if form.Scale != number.One || slices.ContainsFunc(form.Index, func(j int32) bool { return !d.IsInteger(int(j)) }) {
		return Split{}, false
	}
	assume := func(sense byte, value number.Int) *Side {
		if d.keepsLines() {
			d.text, d.uses = append(appendConstraint(d.text[:0], sense, number.Whole(value), form), " { asm"...), d.uses[:0]
		}
		line := d.end(0)
		return &Side{line, number.Whole(value), []Literal{{-1, float64(line)}}}
	}
	down := d.rowOf(form)
	up := *down
	down.upper, up.lower = assume('L', below), assume('G', below.Add(number.One))
	return Split{down, &up}, true
}

// Join is Unsplit for such a split.
func (d *Deriver) Join(down *Fact, s Split, up *Fact) *Fact {
	return d.unsplit(down, s.Down.upper.assumed[0], up, s.Up.lower.assumed[0])
}

// Row lets later sums use a fact, which must not be nil. An absurd one is 0 ≥ 1.
func (d *Deriver) Row(f *Fact) *Row {
	form, side := f.form, f.Side
	if form == nil {
		form, side.value = &Form{Scale: number.One}, number.Whole(number.One)
	}
	row := d.rowOf(form)
	side.value = side.value.Reduced()
	row.lower = &side
	return row
}

// Counted restates a fact in a line that has a tag.
func (d *Deriver) Counted(f *Fact, tag spool.Tag) *Fact {
	counted := *f
	if d.keepsLines() {
		d.begin(f.form, f.value, "lin 1")
		d.multiply(f.line, number.Whole(number.One))
	}
	counted.line = d.end(tag)
	return &counted
}

// Step returns the greatest common divisor of a form's values if its columns are integers, and otherwise 0.
func (p *Proof) Step(form *Form) (step number.Int) {
	for k, j := range form.Index {
		if !p.IsInteger(int(j)) {
			return number.Int{}
		}
		step = number.GCD(step, form.Value[k])
	}
	return step
}

// Round divides a side of a row by its Step, and rounds it. It returns nil if there is no such side or step.
// The sign is that of a multiplier which leans on the side.
func (d *Deriver) Round(row *Row, sign int) *Fact {
	side, step := row.side(sign), d.Step(row.Form)
	if side == nil || step.Sign() == 0 {
		return nil
	}
	rounded := &Fact{Side{assumed: side.assumed}, &Form{Index: row.Index, Scale: number.One}}
	for _, value := range row.Value {
		rounded.form.Value = append(rounded.form.Value, signed(value.Quo(step), sign))
	}
	value := side.value.Times(signed(number.One, sign)).Over(step)
	rounded.value = number.Whole(value.Ceil())
	if d.keepsLines() {
		line, multiplier := side.line, number.Fraction{Num: signed(row.Scale, sign*d.orientation(row.Form)), Den: step}
		if row.lower == row.upper { // Only an inequality can be rounded.
			d.begin(rounded.form, value, "lin 1")
			d.multiply(line, multiplier)
			line, multiplier = d.end(0), number.Whole(number.One)
		}
		d.begin(rounded.form, rounded.value, "rnd 1")
		d.multiply(line, multiplier)
	}
	rounded.line = d.end(0)
	return rounded
}

func signed(value number.Int, sign int) number.Int {
	if sign < 0 {
		return value.Neg()
	}
	return value
}

// BoundForm returns sign·x for a slot.
func BoundForm(slot int32) *Form {
	return &Form{[]int32{slot / 2}, []number.Int{signed(number.One, signOf(slot))}, number.One}
}

// Tighten makes an unconditional fact of a BoundForm the column's own bound. No other goroutine may be at work.
func (d *Deriver) Tighten(f *Fact) {
	if !f.IsUnconditional() || f.form == nil || len(f.form.Index) != 1 || f.form.Value[0].Abs() != number.One || f.form.Scale != number.One {
		return
	}
	slot := Slot(int(f.form.Index[0]), f.form.Value[0].Sign() < 0)
	bound := &Side{value: f.value.Reduced()}
	if d.keepsLines() { // A bound's line has +1 for its column.
		d.text, d.uses = append(appendBound(d.text[:0], slot, f.value), " { lin 1"...), d.uses[:0]
		d.multiply(f.line, number.Whole(f.form.Value[0]))
	}
	bound.line = d.end(0)
	d.setBound(slot, bound)
	if d.IsInteger(int(slot/2)) && bound.value.Den != number.One {
		d.roundBound(slot)
	}
}

func (d *Deriver) roundBound(slot int32) {
	rounded := &Side{value: number.Whole(d.bounds[slot].value.Ceil())}
	if d.keepsLines() {
		d.text, d.uses = append(appendBound(d.text[:0], slot, rounded.value), " { rnd 1"...), d.uses[:0]
		d.multiply(d.bounds[slot].line, number.Whole(number.One))
	}
	rounded.line = d.end(0)
	d.setBound(slot, rounded)
}
