package vipr

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
)

// Solved is the exact result of an LP.
type Solved struct {
	rational.Result
	Multipliers *Multipliers      // If it is Optimal or Infeasible.
	X           []number.Fraction // If it is Optimal.
}

// guess is a basis to start from.
type guess struct {
	columns []lp.Status
	tight   []term // Only the signs of the weights count.
}

// SolveLP minimises the objective within a box, whose bounds do not cross. It has the model's rows
// and those of the hint, which is also where it starts.
func (d *Deriver) SolveLP(ctx context.Context, box Box, hint *Multipliers, meter *work.Meter) Solved {
	start := guess{columns: make([]lp.Status, len(box)/2)}
	d.goal = d.sought
	if d.round(hint, allDigits) {
		d.sum()
		for _, j := range d.residual.Touched() {
			if d.residual.At(j).Sign() < 0 {
				start.columns[j] = lp.AtUpper
			}
		}
		for _, j := range d.nearlyCancelled(box) {
			start.columns[j] = lp.Basic
		}
		start.tight = d.terms
	}
	return d.solveFrom(ctx, box, start, meter)
}

// exactLP has only bounds that are doubles. Each other side is a row, with its number on a last column that is fixed at 1.
type exactLP struct {
	places []int        // Of each column, or −1 if it is fixed.
	fixed  []number.Int // The values of those.
	one    int
	lines  []rational.Line
	origin []term // Of each line: its row, if any, and the multiple of that.
	box    bounded.Box
	basis  []lp.Status
}

func (e *exactLP) addVariable(lower, upper float64, status lp.Status) {
	e.box.Lower, e.box.Upper, e.basis = append(e.box.Lower, lower), append(e.box.Upper, upper), append(e.basis, status)
}

// line returns Den·Value·x − Num, for a side Num/Den.
func (e *exactLP) line(form *Form, side number.Fraction) (line rational.Line) {
	constant := side.Num.Neg()
	for k, j := range form.Index {
		if value := form.Value[k].Mul(side.Den); e.places[j] >= 0 {
			line.Index, line.Value = append(line.Index, e.places[j]), append(line.Value, value.Big())
		} else {
			constant = constant.Add(value.Mul(e.fixed[j]))
		}
	}
	if constant.Sign() != 0 {
		line.Index, line.Value = append(line.Index, e.one), append(line.Value, constant.Big())
	}
	return line
}

// addRow takes the sign of the side that is tight, or 0.
func (e *exactLP) addRow(row *Row, tight int) {
	add := func(side *Side, lower, upper float64, isTight bool) {
		if side == nil {
			return
		}
		e.lines, e.origin = append(e.lines, e.line(row.Form, side.value)), append(e.origin, term{row, side.value.Den})
		e.addVariable(lower, upper, map[bool]lp.Status{true: lp.AtZero, false: lp.Basic}[isTight])
	}
	if row.lower == row.upper {
		add(row.lower, 0, 0, tight != 0)
		return
	}
	add(row.lower, 0, math.Inf(1), tight > 0)
	add(row.upper, math.Inf(-1), 0, tight < 0)
}

// wholeBound returns a box's bound if that is exactly a double, and otherwise −∞.
func (p *Proof) wholeBound(box Box, slot int32) float64 {
	if own := p.bounds[slot]; box[slot] <= p.given[slot] && own != nil && own.value != number.Whole(number.Nearest(box[slot])) {
		return math.Inf(-1)
	}
	return box[slot]
}

func (p *Proof) newExactLP(box Box, start guess) *exactLP {
	n := len(start.columns)
	e := &exactLP{places: slices.Repeat([]int{-1}, n), fixed: make([]number.Int, n)}
	var inexact []int32
	for j, status := range start.columns {
		lower, upper := p.wholeBound(box, Slot(j, false)), -p.wholeBound(box, Slot(j, true))
		if lower == upper {
			e.fixed[j] = number.Nearest(lower)
			continue
		}
		for _, slot := range []int32{Slot(j, false), Slot(j, true)} {
			if p.wholeBound(box, slot) != box[slot] {
				inexact = append(inexact, slot)
				if slot == Slot(j, start.columns[j] == lp.AtUpper) {
					status = lp.Basic
				}
			}
		}
		e.places[j] = len(e.basis)
		e.addVariable(lower, upper, status)
	}
	e.one = len(e.basis)
	e.addVariable(1, 1, lp.AtLower)
	for _, slot := range inexact {
		tight := 0
		if status := start.columns[slot/2]; status != lp.Basic && slot == Slot(int(slot/2), status == lp.AtUpper) {
			tight = 1
		}
		e.addRow(&Row{Form: BoundForm(slot), lower: p.bounds[slot]}, tight)
		e.origin[len(e.origin)-1].Row = nil // A sum finds its bounds by itself.
	}
	taken := make(map[*Row]bool)
	for _, t := range start.tight {
		e.addRow(t.Row, t.weight.Sign())
		taken[t.Row] = true
	}
	for _, row := range p.rows {
		if !taken[row] {
			e.addRow(row, 0)
		}
	}
	return e
}

func (p *Proof) solveFrom(ctx context.Context, box Box, start guess, meter *work.Meter) Solved {
	e := p.newExactLP(box, start)
	solver := rational.NewStrict(e.one+1, e.lines, e.line(p.sought, number.Whole(number.Int{})), meter)
	solved := Solved{Result: solver.Solve(ctx, e.box, e.basis)}
	if solved.Result != rational.Optimal && solved.Result != rational.Infeasible {
		return solved
	}
	solved.Multipliers = e.multipliers(solver.Multipliers(solved.Result))
	if solved.Result == rational.Optimal {
		solved.X = make([]number.Fraction, len(e.places))
		for j, place := range e.places {
			solved.X[j] = number.Whole(e.fixed[j])
			if place >= 0 {
				solved.X[j] = number.FromRat(solver.Exactly(place))
			}
		}
	}
	return solved
}

func (e *exactLP) multipliers(weight *big.Int, factors map[int]*big.Int) *Multipliers {
	m := &Multipliers{IsRay: weight.Sign() == 0, weight: number.FromBig(weight), weights: []number.Int{}}
	for k, origin := range e.origin {
		factor := factors[e.one+1+k]
		if factor == nil || origin.Row == nil {
			continue
		}
		more := number.FromBig(factor).Mul(origin.weight)
		if last := len(m.Rows) - 1; last >= 0 && m.Rows[last] == origin.Row {
			m.weights[last] = m.weights[last].Add(more)
		} else {
			m.Rows, m.weights = append(m.Rows, origin.Row), append(m.weights, more)
		}
	}
	return m
}
