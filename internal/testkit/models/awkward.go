package models

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/milp"
)

// Rewriting is a tame model in the awkward numbers of a real one.
type Rewriting struct {
	Model    *milp.Model
	Factor   float64  // The optimum is the tame one times this.
	Constant float64  // And then this is added to it, as minimised.
	Changes  []string // What was done.
}

// largestCost is where costs and penalties end.
const largestCost = 1e10

const largestEntry = 9e14

// Awkward rewrites a model from Tame, and leaves that as it is.
func Awkward(tame *milp.Model, seed uint64) Rewriting {
	r := rewriter{variation: variation{Rand: rand.New(rand.NewPCG(seed, 11)), model: clone(tame)}, factor: 1}
	r.later = rand.New(rand.NewPCG(seed, 15))
	var changes []string
	for _, change := range []struct {
		percent int
		name    string
		apply   func()
	}{
		{25, "big-M rows", r.switches}, {35, "large costs", r.largeCosts}, {25, "penalties", r.penalties}, {25, "shifts", r.shifts},
		{55, "column units", r.columnUnits}, {15, "row units", r.rowUnits}, {35, "objective row", r.objectiveRow},
	} {
		if r.IntN(100) < change.percent {
			change.apply()
			changes = append(changes, change.name)
		}
	}
	for i, row := range r.model.Rows {
		for k, a := range row.Value { // Only a big M can have grown beyond what HiGHS takes.
			r.model.Rows[i].Value[k] = max(-largestEntry, min(a, largestEntry))
		}
	}
	if r.later.IntN(4) == 0 && (r.factor == 1 || !r.scaled) {
		r.remoteBounds()
		changes = append(changes, "remote bounds")
	}
	if r.later.IntN(5) == 0 {
		r.constant = math.Pow10(6+r.later.IntN(7)) * r.sense()
		r.model.Offset += r.constant
		changes = append(changes, "a large constant")
	}
	return Rewriting{r.model, r.factor, r.constant * r.sense(), changes}
}

type rewriter struct {
	variation
	factor, constant float64
	scaled           bool // The columns have other units.
	// A second stream, so that a seed keeps the rest of its model when a kind of change is added.
	later *rand.Rand
}

// switches lets a switch turn some inequalities off, and then forbids that by a row or by its cost.
func (r *rewriter) switches() {
	for i, row := range slices.Clone(r.model.Rows) {
		if side := openSide(row); side != 0 && r.IntN(4) == 0 {
			off := milp.Column{Upper: 1, Kind: milp.Integer}
			if r.IntN(2) == 0 {
				off.Cost = 1e4 * r.sense()
			} else {
				r.model.Rows = append(r.model.Rows, milp.Row{Lower: math.Inf(-1), Upper: 1, Index: []int{len(r.model.Columns)}, Value: []float64{2}})
			}
			r.extend(i, off, side*math.Pow10(3+r.IntN(4)+r.moreDigits()))
		}
	}
}

// moreDigits takes some big Ms up to 10⁹.
func (r *rewriter) moreDigits() int { return 3 * r.later.IntN(2) }

// largeCosts counts money in smaller units. So do the cost columns of a Benders master, and their rows.
func (r *rewriter) largeCosts() {
	largest := 1.0
	for _, column := range r.model.Columns {
		largest = max(largest, math.Abs(column.Cost))
	}
	r.factor = max(1, math.Floor(largestCost/largest/math.Pow(10, 5*r.Float64())))
	isMoney := func(j int) bool { return strings.HasPrefix(r.model.Columns[j].Name, moneyName) }
	for i, row := range r.model.Rows {
		if slices.ContainsFunc(row.Index, isMoney) {
			r.scaleRow(i, r.factor)
		}
	}
	for j := range r.model.Columns {
		r.model.Columns[j].Cost *= r.factor
		if isMoney(j) {
			r.scaleColumn(j, 1/r.factor)
		}
	}
}

// penalties lets some inequalities be missed, at a price that never pays.
func (r *rewriter) penalties() {
	price := math.Pow10(6+r.IntN(5)) * r.sense()
	if math.Abs(price) < 1e6*r.factor {
		return
	}
	for i, row := range r.model.Rows {
		if side := openSide(row); side != 0 && r.IntN(3) == 0 {
			r.extend(i, milp.Column{Cost: price, Upper: math.Inf(1)}, 1.5*side)
		}
	}
}

// shifts counts some columns from elsewhere.
func (r *rewriter) shifts() {
	shift := make([]float64, len(r.model.Columns))
	for j := range shift {
		if column := &r.model.Columns[j]; r.IntN(3) == 0 && math.Abs(column.Cost) <= 1e3*r.factor {
			shift[j] = float64(r.IntN(2001) - 1000)
			if r.mayBeCutDown(j) {
				shift[j] = 0
			}
			column.Lower, column.Upper, r.model.Offset = column.Lower+shift[j], column.Upper+shift[j], r.model.Offset-column.Cost*shift[j]
		}
	}
	for i := range r.model.Rows {
		row := &r.model.Rows[i]
		for k, j := range row.Index {
			row.Lower, row.Upper = row.Lower+row.Value[k]*shift[j], row.Upper+row.Value[k]*shift[j]
		}
	}
}

// mayBeCutDown reports whether new units can take a column's entry beyond largestEntry. A shift would leave the whole entry in its row's side.
func (r *rewriter) mayBeCutDown(j int) bool {
	return slices.ContainsFunc(r.model.Rows, func(row milp.Row) bool {
		k := slices.Index(row.Index, j)
		return k >= 0 && math.Abs(row.Value[k]) > largestEntry/1e3
	})
}

// remoteBounds writes a large number for each absent bound, which the optimum stays far from.
func (r *rewriter) remoteBounds() {
	none := math.Pow10(9 + r.later.IntN(7))
	if r.factor > 1 || r.scaled {
		none = 1e15
	}
	for j := range r.model.Columns {
		column := &r.model.Columns[j]
		column.Lower, column.Upper = max(column.Lower, -none), min(column.Upper, none)
	}
}

func (r *rewriter) columnUnits() {
	r.scaled = true
	for j, column := range r.model.Columns {
		if !column.IsInteger() {
			r.scaleColumn(j, math.Ldexp(1, r.IntN(30)-21))
		}
	}
}

func (r *rewriter) rowUnits() {
	for i := range r.model.Rows {
		r.scaleRow(i, math.Pow10(r.IntN(4)))
	}
}

// objectiveRow moves the costs into a row that defines a free column.
func (r *rewriter) objectiveRow() {
	row := milp.Row{Index: []int{len(r.model.Columns)}, Value: []float64{1}}
	for j := range r.model.Columns {
		if column := &r.model.Columns[j]; column.Cost != 0 {
			row.Index, row.Value, column.Cost = append(row.Index, j), append(row.Value, -r.sense()*column.Cost), 0
		}
	}
	if r.IntN(3) == 0 {
		row.Upper = math.Inf(1)
	}
	r.model.Rows = append(r.model.Rows, row)
	r.model.Columns = append(r.model.Columns, milp.Column{Cost: r.sense(), Lower: math.Inf(-1), Upper: math.Inf(1)})
}

// sense is the sign of a cost that the model avoids.
func (v variation) sense() float64 {
	if v.model.Maximize {
		return -1
	}
	return 1
}

// openSide is the sign of a term that helps to meet an inequality, or 0 for a row with two sides.
func openSide(row milp.Row) float64 {
	switch {
	case math.IsInf(row.Upper, 1):
		return 1
	case math.IsInf(row.Lower, -1):
		return -1
	}
	return 0
}

// extend adds a column with one entry.
func (v variation) extend(i int, column milp.Column, entry float64) {
	row := &v.model.Rows[i]
	row.Index, row.Value = append(row.Index, len(v.model.Columns)), append(row.Value, entry)
	v.model.Columns = append(v.model.Columns, column)
}

// scaleColumn makes the column's 1 stand for so many of its old units.
func (r *rewriter) scaleColumn(j int, unit float64) {
	column := &r.model.Columns[j]
	column.Cost, column.Lower, column.Upper = column.Cost*unit, column.Lower/unit, column.Upper/unit
	for _, row := range r.model.Rows {
		if k := slices.Index(row.Index, j); k >= 0 {
			row.Value[k] *= unit
		}
	}
}

func (r *rewriter) scaleRow(i int, factor float64) {
	row := &r.model.Rows[i]
	row.Lower, row.Upper = row.Lower*factor, row.Upper*factor
	for k := range row.Value {
		row.Value[k] *= factor
	}
}
