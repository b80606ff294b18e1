package vipr

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
)

// combination is the identity, in integers,
//
//	weight·(the goal's Value·x) = Σ term.weight·(the row's Value·x) + residual·x.
//
// The rows' sides and a box then bound its right side. With the weight 0, a positive bound is absurd.
type combination struct {
	goal     *Form
	weight   number.Int
	terms    []term
	residual *number.Sums

	// These are set by evaluate.
	value   number.Fraction
	open    []int32 // The columns that lack the bound which their residual needs.
	leaning []leaning

	places  map[*Row]int
	lighter []*leaning
}

type term struct {
	*Row
	weight number.Int
}

// leaning is a bound that the residual needs.
type leaning struct {
	slot     int32
	assumed  bool       // It is the box's, and not the proof's own.
	residual number.Int // Its size.
	gain     number.Int // Of the assumption.
}

// Implied is a bound that a column lacks, but which a row gives it by the bounds of its other columns.
// Without a row it is the objective that does, for the solutions up to a cutoff.
type Implied struct {
	Slot int32
	Row  *Row
}

// sum computes the residual.
func (c *combination) sum() {
	c.residual.Clear()
	if c.weight.Sign() != 0 {
		c.residual.Add(c.weight, c.goal.Index, c.goal.Value)
	}
	for _, t := range c.terms {
		c.residual.Add(t.weight.Neg(), t.Index, t.Value)
	}
	clear(c.places)
}

// shift adds to the weight of a row.
func (c *combination) shift(row *Row, more number.Int) {
	if len(c.places) == 0 {
		for k, t := range c.terms {
			c.places[t.Row] = k
		}
	}
	k, present := c.places[row]
	if !present {
		k, c.places[row], c.terms = len(c.terms), len(c.terms), append(c.terms, term{Row: row})
	}
	c.terms[k].weight = c.terms[k].weight.Add(more)
	c.residual.Add(more.Neg(), row.Index, row.Value)
}

// replaceImplied adds, in place of each implied bound that the residual needs, the row that implies it. That needs
// only earlier bounds, and so the latest comes first. The weights have so many digits.
func (d *Deriver) replaceImplied(implied []Implied, box Box, digits float64) {
	noise := 0.0
	for _, t := range d.terms {
		noise = max(noise, math.Abs(t.weight.Float())*t.reach)
	}
	noise *= math.Pow(10, 1-digits)
	for _, bound := range slices.Backward(implied) {
		j := bound.Slot / 2
		residual := d.residual.At(j)
		if residual.Sign() != signOf(bound.Slot) || box[bound.Slot] > d.given[bound.Slot] {
			continue
		}
		form := d.sought
		if bound.Row != nil {
			form = bound.Row.Form
		}
		entry := form.at(j)
		if entry.Sign() == 0 {
			continue
		}
		times := number.Whole(residual.Abs()).Over(entry.Abs()).Ceil()
		if bound.Row != nil {
			d.shift(bound.Row, signed(times, residual.Sign()*entry.Sign()))
		} else if d.goal == form && entry.Sign() != residual.Sign() {
			// Twice as much spares most other columns their turn. But if the sum really needs the bound, it halves what is shown.
			if residual.Abs().Float() < noise {
				times = times.Add(times)
			}
			d.weight = d.weight.Add(times)
			d.residual.Add(times, form.Index, form.Value)
		}
	}
}

// take adds the greatest multiple of a row of ±1 that turns no residual's sign.
func (c *combination) take(row *Row) {
	var least number.Int
	for k, j := range row.Index {
		if residual := c.residual.At(j).Mul(row.Value[k]); k == 0 || residual.Cmp(least) < 0 {
			least = residual
		}
	}
	c.terms = append(c.terms, term{row, least})
	c.residual.Add(least.Neg(), row.Index, row.Value)
}

// evaluate bounds the right side within a box, and reports whether it can.
func (d *Deriver) evaluate(box Box) bool {
	d.terms = slices.DeleteFunc(d.terms, func(t term) bool { return t.weight.Sign() == 0 })
	d.open, d.leaning = d.open[:0], d.leaning[:0]
	var whole number.Int
	d.value = number.Whole(whole)
	add := func(weight number.Int, value number.Fraction) {
		if value.Den != number.One {
			d.value = d.value.Add(value.Times(weight))
		} else if value.Num.Sign() != 0 {
			whole = whole.Add(weight.Mul(value.Num))
		}
	}
	for _, t := range d.terms {
		side := t.side(t.weight.Sign())
		if side == nil {
			return false
		}
		add(t.weight, side.value)
	}
	for _, j := range d.residual.Touched() {
		residual := d.residual.At(j)
		if residual.Sign() == 0 {
			continue
		}
		l := leaning{slot: Slot(int(j), residual.Sign() < 0), residual: residual.Abs()}
		if l.assumed = box[l.slot] > d.given[l.slot]; l.assumed {
			add(l.residual, number.Whole(number.Nearest(box[l.slot])))
		} else if own := d.bounds[l.slot]; own != nil {
			add(l.residual, own.value)
		} else {
			d.open = append(d.open, j)
		}
		d.leaning = append(d.leaning, l)
	}
	d.value = d.value.Add(number.Whole(whole))
	return len(d.open) == 0
}

// shows reports whether an evaluated combination is absurd, or bounds the goal by a value.
func (c *combination) shows(value number.Fraction) bool {
	if c.weight.Sign() == 0 {
		return c.value.Num.Sign() > 0
	}
	return c.value.Cmp(value.Times(c.weight)) >= 0
}

// dropAssumptions does without the lightest for as long as the combination shows the value. Each that goes
// saves the proof its reason, and perhaps a whole subtree.
func (d *Deriver) dropAssumptions(value number.Fraction, box Box) {
	spare := d.value.Ceil().Add(number.One.Neg())
	if d.weight.Sign() != 0 {
		spare = value.Times(d.weight).Add(d.value.Neg()).Ceil().Neg()
	}
	d.lighter = d.lighter[:0]
	for k := range d.leaning {
		if l := &d.leaning[k]; l.assumed && d.bounds[l.slot] != nil {
			l.gain = l.residual.Mul(number.Nearest(box[l.slot]).Add(d.bounds[l.slot].value.Num.Neg()))
			if l.gain.Cmp(spare) <= 0 {
				d.lighter = append(d.lighter, l)
			}
		}
	}
	slices.SortFunc(d.lighter, func(a, b *leaning) int { return a.gain.Cmp(b.gain) })
	for _, l := range d.lighter {
		if spare = spare.Add(l.gain.Neg()); spare.Sign() < 0 {
			break
		}
		l.assumed = false
	}
}

// conclude makes the line of an evaluated combination, or returns nil if it does not show the value.
func (d *Deriver) conclude(value number.Fraction, box Box) *Fact {
	if !d.shows(value) {
		return nil
	}
	d.dropAssumptions(value, box)
	fact := &Fact{Side{value: value}, d.goal}
	if d.weight.Sign() == 0 {
		fact.form = nil
	}
	for _, l := range d.leaning {
		if l.assumed {
			fact.assumed = append(fact.assumed, Literal{l.slot, box[l.slot]})
		}
	}
	for _, t := range d.terms {
		fact.assumed = append(fact.assumed, t.side(t.weight.Sign()).assumed...)
	}
	slices.SortFunc(fact.assumed, Literal.compare)
	fact.assumed = slices.Compact(fact.assumed)
	if d.keepsLines() {
		d.writeSum(fact, box)
	}
	fact.line = d.end(0)
	return fact
}

func (d *Deriver) writeSum(fact *Fact, box Box) {
	var divisor number.Int
	if fact.form != nil {
		divisor = d.weight.Mul(d.goal.Scale)
	} else {
		for k := 0; k < len(d.terms) && divisor != number.One; k++ {
			divisor = number.GCD(divisor, d.terms[k].weight)
		}
	}
	sign := d.orientation(fact.form)
	d.begin(fact.form, fact.value, "lin")
	d.text = appendIndex(d.text, len(d.terms)+len(d.leaning))
	for _, t := range d.terms {
		multiplier := signed(t.weight.Mul(t.Scale), sign*d.orientation(t.Form))
		d.multiply(t.side(t.weight.Sign()).line, number.Fraction{Num: multiplier, Den: divisor})
	}
	for _, l := range d.leaning {
		multiplier := number.Fraction{Num: signed(l.residual, sign*signOf(l.slot)), Den: divisor}
		if l.assumed {
			d.multiply(d.lineOf(Literal{l.slot, box[l.slot]}), multiplier)
		} else {
			d.multiply(d.bounds[l.slot].line, multiplier)
		}
	}
}

// Contradict returns the absurdity of a literal and a tighter bound on the other side, or nil if they leave a value.
// The second is an assumption too, unless the column has it of its own.
func (d *Deriver) Contradict(l Literal, other float64) *Fact {
	fact := new(Fact)
	var lines [2]int64
	total := number.Int{}
	for k, bound := range [2]Literal{l, {l.Slot ^ 1, other}} {
		if d.given.Holds(bound) {
			lines[k], total = d.bounds[bound.Slot].line, total.Add(d.bounds[bound.Slot].value.Num)
			continue
		}
		fact.assumed, total = append(fact.assumed, bound), total.Add(number.Nearest(bound.Bound))
		if d.keepsLines() {
			lines[k] = d.lineOf(bound)
		}
	}
	if total.Sign() <= 0 || !d.IsInteger(int(l.Slot/2)) {
		return nil
	}
	slices.SortFunc(fact.assumed, Literal.compare)
	if d.keepsLines() {
		d.begin(nil, fact.value, "lin 2")
		d.multiply(lines[0], number.Whole(signed(number.One, signOf(l.Slot))))
		d.multiply(lines[1], number.Whole(signed(number.One, -signOf(l.Slot))))
	}
	fact.line = d.end(0)
	return fact
}

// Crossed returns the absurdity of a column or a row whose own sides leave it no value, or nil if there is none.
func (d *Deriver) Crossed() *Fact {
	absurdity := func(lower, upper *Side) *Fact {
		if d.keepsLines() {
			d.begin(nil, lower.value, "lin 2")
			d.multiply(lower.line, number.Whole(number.One))
			d.multiply(upper.line, number.Whole(number.One.Neg()))
		}
		return &Fact{Side: Side{line: d.end(0)}}
	}
	for slot := 0; slot < len(d.bounds); slot += 2 {
		if lower, upper := d.bounds[slot], d.bounds[slot+1]; lower != nil && upper != nil && lower.value.Cmp(upper.value.Neg()) > 0 {
			return absurdity(lower, upper)
		}
	}
	for _, row := range d.rows {
		if row.lower != nil && row.upper != nil && row.lower.value.Cmp(row.upper.value) > 0 {
			return absurdity(row.lower, row.upper)
		}
	}
	return nil
}
