// Package vipr derives the lines of a proof in exact arithmetic, by the rules of the VIPR format, and can write them.
//
// Only this package can make a Fact or a Side, and it does so only by those rules. So each is true of the model,
// whatever multipliers it was offered. Without a spool the steps are thus checked, and with one they are also kept.
package vipr

import (
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/spool"
	"github.com/highsvpc/highs-vpc/milp"
)

// Form is Value·x/Scale. Its indices increase, and no value is 0.
type Form struct {
	Index []int32
	Value []number.Int
	Scale number.Int
}

// Side is a line that bounds Value·x, which is a form times its scale.
type Side struct {
	line    int64
	value   number.Fraction
	assumed []Literal // In order.
}

// Row is a form with the sides that it is known to have.
type Row struct {
	*Form
	lower, upper *Side
	// reach is about how far Value·x moves within the bounds, and digits its logarithm.
	reach, digits float64
}

// Proof holds the lines so far. Each goroutine adds to it through a Deriver of its own.
type Proof struct {
	model     *milp.ExactModel
	objective *Form // As minimised.
	sought    *Form // The same, or 0 after DropObjective.
	rows      []*Row
	bounds    []*Side // By slot, each on sign·x. Those of integer columns are whole.
	given     Box     // The same, rounded.
	stated    int64   // The lines of the model.

	mutex    sync.Mutex
	spool    *spool.Spool // Or nil.
	traced   bool
	trace    [][]int64 // If so, the lines that each derived one uses.
	lines    int64
	literals map[Literal]int64
}

// New states a valid model. The spool may be nil.
func New(model *milp.ExactModel, to *spool.Spool) *Proof {
	return (&Proof{model: model, spool: to}).stateModel()
}

func (p *Proof) stateModel() *Proof {
	model, n := p.model, len(p.model.Columns)
	p.literals = make(map[Literal]int64)
	p.bounds, p.given = make([]*Side, 2*n), slices.Repeat(Box{math.Inf(-1)}, 2*n)
	state := func(value number.Fraction) *Side {
		p.lines++
		return &Side{line: p.lines - 1, value: value.Reduced()}
	}
	index, costs := make([]int, n), make([]*big.Rat, n)
	for j, column := range model.Columns {
		index[j], costs[j] = j, column.Cost
		if column.Lower != nil {
			p.setBound(Slot(j, false), state(number.FromRat(column.Lower)))
		}
		if column.Upper != nil {
			p.setBound(Slot(j, true), state(number.FromRat(column.Upper).Neg()))
		}
	}
	p.objective = NewForm(index, costs)
	if model.Maximize {
		p.objective = p.objective.Neg()
	}
	p.sought = p.objective
	for _, stated := range model.Rows {
		p.rows = append(p.rows, p.newRow(stated, state))
	}
	p.stated = p.lines
	d := p.NewDeriver()
	for slot, bound := range p.bounds {
		if bound != nil && p.IsInteger(slot/2) && bound.value.Den != number.One {
			d.roundBound(int32(slot))
		}
	}
	return p
}

func (p *Proof) newRow(stated milp.ExactRow, state func(number.Fraction) *Side) *Row {
	row := p.rowOf(NewForm(stated.Index, stated.Value))
	if stated.Lower != nil {
		row.lower = state(number.FromRat(stated.Lower).Times(row.Scale))
	}
	if stated.Lower != nil && stated.Upper != nil && stated.Lower.Cmp(stated.Upper) == 0 {
		row.upper = row.lower
	} else if stated.Upper != nil {
		row.upper = state(number.FromRat(stated.Upper).Times(row.Scale))
	}
	return row
}

// Trust takes a row on trust, such as a lazy constraint. A proof that is to be written cannot.
func (p *Proof) Trust(stated milp.ExactRow) *Row {
	if p.spool != nil {
		return p.rowOf(NewForm(stated.Index, stated.Value))
	}
	return p.newRow(stated, func(value number.Fraction) *Side { return &Side{value: value} })
}

// rowOf returns a row without sides.
func (p *Proof) rowOf(form *Form) *Row {
	const widest = 1e4 // A basic column seldom comes near a bound that is farther off.
	squares := 0.0
	for k, j := range form.Index {
		move := form.Value[k].Float() * min(widest, max(1, -p.given[2*j+1]-p.given[2*j]))
		squares += move * move
	}
	reach := min(max(1, math.Sqrt(squares)), math.MaxFloat64)
	return &Row{Form: form, reach: reach, digits: math.Log10(reach)}
}

func (p *Proof) setBound(slot int32, side *Side) {
	p.bounds[slot], p.given[slot] = side, side.value.Float()
}

// NewForm has a power of ten as its scale if the values are decimals, so that a short multiplier stays short.
func NewForm(index []int, values []*big.Rat) *Form {
	var order []int
	form := &Form{Scale: number.One}
	for k, value := range values {
		if value.Sign() != 0 {
			order, form.Scale = append(order, k), number.LCM(form.Scale, number.FromRat(value).Den)
		}
	}
	if places, finite := new(big.Rat).SetFrac(big.NewInt(1), form.Scale.Big()).FloatPrec(); finite {
		form.Scale = number.PowerOfTen(places)
	}
	slices.SortFunc(order, func(a, b int) int { return index[a] - index[b] })
	for _, k := range order {
		value := number.FromRat(values[k])
		form.Index, form.Value = append(form.Index, int32(index[k])), append(form.Value, value.Num.Mul(form.Scale.Quo(value.Den)))
	}
	return form
}

// Neg returns the opposite form.
func (f *Form) Neg() *Form {
	opposite := &Form{f.Index, make([]number.Int, len(f.Value)), f.Scale}
	for k, value := range f.Value {
		opposite.Value[k] = value.Neg()
	}
	return opposite
}

// at returns a column's value.
func (f *Form) at(column int32) number.Int {
	if k, found := slices.BinarySearch(f.Index, column); found {
		return f.Value[k]
	}
	return number.Int{}
}

// side returns the one that a multiplier of that sign leans on, or nil.
func (r *Row) side(sign int) *Side {
	if sign > 0 {
		return r.lower
	}
	return r.upper
}

// Side returns the bound on Value·x that a multiplier of that sign leans on.
func (r *Row) Side(sign int) (value number.Fraction, exists bool) {
	if side := r.side(sign); side != nil {
		return side.value, true
	}
	return value, false
}

// Bound returns that of a slot, on sign·x.
func (p *Proof) Bound(slot int32) (value number.Fraction, exists bool) {
	if side := p.bounds[slot]; side != nil {
		return side.value, true
	}
	return value, false
}

// Rounded returns it in doubles.
func (r *Row) Rounded() milp.Row {
	row := milp.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	for k, j := range r.Index {
		row.Index, row.Value = append(row.Index, int(j)), append(row.Value, number.Whole(r.Value[k]).Over(r.Scale).Float())
	}
	if r.lower != nil {
		row.Lower = r.lower.value.Over(r.Scale).Float()
	}
	if r.upper != nil {
		row.Upper = r.upper.value.Over(r.Scale).Float()
	}
	return row
}

// Rows returns those of the model.
func (p *Proof) Rows() []*Row { return p.rows }

// Objective is minimised, and lacks the model's constant.
func (p *Proof) Objective() *Form { return p.sought }

// DropObjective makes that 0, to find out whether there is any solution. Only an absurdity can then be written.
func (p *Proof) DropObjective() { p.sought = &Form{Scale: number.One} }

// IsInteger reports whether a column is.
func (p *Proof) IsInteger(column int) bool { return p.model.Columns[column].Integer }

// Box returns the bounds that hold without an assumption.
func (p *Proof) Box() Box { return slices.Clone(p.given) }

// Spooled returns the bytes of the lines so far, and the failure that has ended their keeping, if any.
func (p *Proof) Spooled() (int64, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.spool == nil {
		return 0, nil
	}
	return p.spool.Size(), p.spool.Err()
}

// Steps counts the derived lines.
func (p *Proof) Steps() int64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.lines - p.stated
}
