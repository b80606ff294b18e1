package derive

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// Bounds are tightened in at most so many passes over the rows.
	passes = 12
	// A continuous column's bound must gain notableShare of its range, and none is beyond widestBound.
	notableShare, widestBound = 0.05, 1e12
	// A bound from a row is worked out to within this share of the row's terms.
	boundError = 1e-12
)

// Presolved is a model that has the same feasible points, and a stronger LP.
type Presolved struct {
	Model *milp.Model
	Rows  []*vipr.Row // The proof of each.
	// Absurd is set, and nothing else, if it has none.
	Absurd *vipr.Fact
}

type presolver struct {
	*vipr.Deriver
	box  vipr.Box
	rows []*vipr.Row
}

// Presolve rounds the sides of integer rows, tightens bounds by single rows, and cuts down coefficients. Those are
// the steps that take a line or a few. It must be alone on the proof, whose model is given in doubles.
func Presolve(ctx context.Context, proof *vipr.Proof, model *milp.Model) Presolved {
	p := &presolver{Deriver: proof.NewDeriver(), box: proof.Box()}
	for _, row := range proof.Rows() {
		p.rows = append(p.rows, p.roundSides(row)...)
	}
	for pass, changed := 0, true; pass < passes && changed && ctx.Err() == nil; pass++ {
		if absurd := p.Crossed(); absurd != nil {
			return Presolved{Absurd: absurd}
		}
		changed = false
		for _, row := range p.rows {
			for _, sign := range []int{1, -1} {
				changed = p.tightenBounds(row, sign) || changed
			}
		}
	}
	if absurd := p.Crossed(); absurd != nil {
		return Presolved{Absurd: absurd}
	}
	stronger := &milp.Model{Maximize: model.Maximize, Offset: model.Offset, Columns: slices.Clone(model.Columns)}
	// Other bounds on continuous columns would only make the LP degenerate.
	takeBounds := func(j int) {
		stronger.Columns[j].Lower, stronger.Columns[j].Upper = p.box[vipr.Slot(j, false)], -p.box[vipr.Slot(j, true)]
	}
	for j, column := range model.Columns {
		if column.IsInteger() || p.box[vipr.Slot(j, false)] == -p.box[vipr.Slot(j, true)] {
			takeBounds(j)
		}
	}
	for i, row := range p.rows {
		if ctx.Err() == nil {
			p.rows[i] = p.cutDown(row)
		}
		if p.rows[i] != row {
			for _, j := range row.Index {
				takeBounds(int(j))
			}
		}
		stronger.Rows = append(stronger.Rows, p.rows[i].Rounded())
	}
	return Presolved{Model: stronger, Rows: p.rows}
}

// roundSides returns the row or, if its integers cannot meet a side exactly, a row for each side.
func (p *presolver) roundSides(row *vipr.Row) (rounded []*vipr.Row) {
	step := p.Step(row.Form)
	isLoose := func(sign int) bool {
		side, exists := row.Side(sign)
		return exists && step.Sign() != 0 && side.Over(step).Reduced().Den != number.One
	}
	if !isLoose(1) && !isLoose(-1) {
		return []*vipr.Row{row}
	}
	for _, sign := range []int{1, -1} {
		if f := p.Round(row, sign); f != nil {
			rounded = append(rounded, p.Row(f))
		}
	}
	return rounded
}

// slotOfMost returns that of the bound at which a term is greatest.
func slotOfMost(j int32, a float64) int32 { return vipr.Slot(int(j), a > 0) }

// tightenBounds draws them from sign·row ≥ its side.
func (p *presolver) tightenBounds(row *vipr.Row, sign int) (changed bool) {
	side, exists := row.Side(sign)
	if !exists {
		return false
	}
	entry := func(k int) float64 { return float64(sign) * row.Value[k].Float() }
	most := func(k int) float64 { return -math.Abs(entry(k)) * p.box[slotOfMost(row.Index[k], entry(k))] }
	slack, size, unbounded := -float64(sign)*side.Float(), math.Abs(side.Float()), -1
	for k := range row.Index {
		switch {
		case isFinite(most(k)):
			slack, size = slack+most(k), size+math.Abs(most(k))
		case unbounded >= 0:
			return false
		default:
			unbounded = k
		}
	}
	for k, j := range row.Index {
		a, slot := math.Abs(entry(k)), slotOfMost(j, entry(k))^1
		bound := -slack / a
		if unbounded < 0 {
			bound += most(k) / a
		} else if k != unbounded {
			continue
		}
		if err := boundError * size / a; math.Abs(bound)+err < widestBound && p.isNotable(slot, bound-err) {
			goal := vipr.Goal{Form: vipr.BoundForm(slot), Claims: []number.Fraction{number.Near(bound-err, bound+err)}}
			if !p.IsInteger(int(j)) {
				goal.Claims = append(goal.Claims, number.Near(bound-1e3*err, bound-err))
			}
			p.Tighten(p.Derive(vipr.Exactly(row.Value[k].Abs(), row, number.Nearest(float64(sign))), goal, p.box, nil))
			if tightened, exists := p.Bound(slot); exists {
				p.box[slot], changed = tightened.Float(), true
			}
		}
	}
	return changed
}

func (p *presolver) isNotable(slot int32, bound float64) bool {
	present, width := p.box[slot], -p.box[slot^1]-p.box[slot]
	switch {
	case p.IsInteger(int(slot/2)) || math.IsInf(present, -1):
		return bound > present
	case math.IsInf(width, 1):
		return bound > present+notableShare*(1+math.Abs(present))
	}
	return bound > present+notableShare*width && width > 1e-6*(1+math.Abs(present))
}

// cutDown returns an inequality with its big entries made smaller, or else the row.
//
// Let a·x ≥ b be missed by at most e within the bounds. An integer column with a greater entry meets the row
// with one step from its worst bound, and so does the entry e. The proof splits on whether any takes that step.
func (p *presolver) cutDown(row *vipr.Row) *vipr.Row {
	lower, hasLower := row.Side(1)
	upper, hasUpper := row.Side(-1)
	form, sign, side := row.Form, 1.0, lower
	if hasLower == hasUpper {
		return row
	} else if hasUpper {
		form, sign, side = form.Neg(), -1, upper.Neg()
	}
	worst, miss := make([]number.Fraction, len(form.Index)), side
	for k, j := range form.Index {
		var exists bool
		if worst[k], exists = p.Bound(vipr.Slot(int(j), form.Value[k].Sign() < 0)); !exists {
			return row
		}
		miss = miss.Add(worst[k].Times(form.Value[k].Abs()).Neg())
	}
	if miss.Num.Sign() <= 0 {
		return row
	}
	miss = number.Shortest(miss.Add(miss.Over(number.PowerOfTen(9))).Neg(), miss.Neg()).Neg()
	steps, index, values := &vipr.Form{Scale: number.One}, make([]int, len(form.Index)), make([]*big.Rat, len(form.Index))
	var start number.Int
	most := 0.0 // That an entry loses.
	for k, j := range form.Index {
		value, size := number.Whole(form.Value[k]), number.Whole(form.Value[k].Abs())
		if p.IsInteger(int(j)) && size.Float() > (1+notableShare/100)*miss.Float() {
			unit := number.Nearest(float64(value.Num.Sign()))
			steps.Index, steps.Value, start = append(steps.Index, j), append(steps.Value, unit), start.Add(worst[k].Num)
			value, side = miss.Times(unit), side.Add(miss.Add(size.Neg()).Times(worst[k].Num))
			most = max(most, size.Float())
		}
		index[k], values[k] = int(j), value.Over(row.Scale).Rat()
	}
	if len(steps.Index) == 0 {
		return row
	}
	goal := vipr.Goal{Form: vipr.NewForm(index, values)}
	goal.Claims = []number.Fraction{side.Times(goal.Scale).Over(row.Scale)}
	split, _ := p.Split(steps, start) // Its columns are integers.
	none := &vipr.Multipliers{Rows: []*vipr.Row{row, split.Down}, Values: []float64{sign, -2 * math.Ceil(most/row.Scale.Float())}}
	some := vipr.Exactly(number.One, split.Up, miss.Times(goal.Scale).Over(row.Scale).Reduced().Num)
	if f := p.Join(p.Derive(none, goal, p.box, nil), split, p.Derive(some, goal, p.box, nil)); f.Reaches(goal.Claims[0]) {
		return p.Row(f)
	}
	return row
}
