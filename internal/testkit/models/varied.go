package models

import (
	"math"
	"math/rand/v2"

	"github.com/highsvpc/highs-vpc/milp"
)

// Varied returns a model that needs a short search, of one of several shapes,
// with a random choice of what makes models awkward. Some are infeasible or unbounded.
func Varied(seed uint64) *milp.Model {
	v := variation{Rand: rand.New(rand.NewPCG(seed, 5))}
	switch v.IntN(8) {
	case 0, 1, 2:
		v.model = Knapsack(10+v.IntN(16), 2+v.IntN(4), seed)
	case 3:
		v.model = FixedCharge(3+v.IntN(4), seed)
	case 4, 5:
		v.model = v.equalities()
	case 6:
		v.model = v.covering()
	default:
		return Random(seed)
	}
	for _, change := range []struct {
		percent int
		apply   func()
	}{
		{25, v.generalIntegers}, {35, v.continuousColumns}, {20, v.semiContinuousColumns}, {15, v.freeColumn},
		{45, v.fractionalCosts}, {30, v.rescale}, {40, v.turnOver}, {40, v.offset}, {4, v.parityRow}, {3, v.ray},
	} {
		if v.IntN(100) < change.percent {
			change.apply()
		}
	}
	return v.model
}

type variation struct {
	*rand.Rand
	model *milp.Model
}

// equalities is a market split problem, which pays for each unit that a row misses.
func (v variation) equalities() *milp.Model {
	v.model = &milp.Model{Rows: make([]milp.Row, 2+v.IntN(2))}
	for range 8 + v.IntN(6) {
		column := milp.Column{Cost: float64(v.IntN(7) - 3), Upper: float64(1 + v.IntN(2)), Kind: milp.Integer}
		v.addColumn(column, func(i int) float64 {
			a := float64(1 + v.IntN(29))
			v.model.Rows[i].Lower += a / 2
			return a
		})
	}
	for i := range v.model.Rows {
		row := &v.model.Rows[i]
		row.Lower, row.Upper = math.Floor(row.Lower), math.Floor(row.Lower)
		for _, sign := range []float64{1, -1} {
			v.extend(i, milp.Column{Cost: float64(1 + v.IntN(4)), Upper: math.Inf(1), Kind: milp.Kind(v.IntN(2))}, sign)
		}
	}
	return v.model
}

func (v variation) covering() *milp.Model {
	v.model = &milp.Model{Rows: make([]milp.Row, 15+v.IntN(25))}
	for i := range v.model.Rows {
		v.model.Rows[i] = milp.Row{Lower: float64(1 + v.IntN(2)), Upper: math.Inf(1)}
	}
	for range 18 + v.IntN(12) {
		v.addColumn(milp.Column{Cost: float64(10 + v.IntN(4)), Upper: 1, Kind: milp.Integer}, func(int) float64 { return float64(v.IntN(3) / 2) })
	}
	return v.model
}

func (v variation) addColumn(column milp.Column, entry func(row int) float64) {
	for i := range v.model.Rows {
		if row, a := &v.model.Rows[i], entry(i); a != 0 {
			row.Index, row.Value = append(row.Index, len(v.model.Columns)), append(row.Value, a)
		}
	}
	v.model.Columns = append(v.model.Columns, column)
}

// some changes about a quarter of the columns that have both bounds.
func (v variation) some(change func(*milp.Column)) {
	for j := range v.model.Columns {
		if column := &v.model.Columns[j]; !math.IsInf(column.Upper-column.Lower, 0) && v.IntN(4) == 0 {
			change(column)
		}
	}
}

func (v variation) generalIntegers() {
	v.some(func(c *milp.Column) { c.Lower, c.Upper = c.Lower-float64(v.IntN(2)), c.Upper+float64(v.IntN(3)) })
}

func (v variation) continuousColumns() { v.some(func(c *milp.Column) { c.Kind = milp.Continuous }) }

func (v variation) semiContinuousColumns() {
	v.some(func(c *milp.Column) {
		c.Kind, c.Lower = milp.SemiContinuous, 0.3+0.5*v.Float64()
		if v.IntN(4) == 0 {
			c.Kind, c.Lower, c.Upper = milp.SemiInteger, 2, 3
		}
	})
}

// freeColumn adds a column that an equation ties to two others.
func (v variation) freeColumn() {
	n := len(v.model.Columns)
	v.model.Columns = append(v.model.Columns, milp.Column{Cost: float64(v.IntN(3)), Lower: math.Inf(-1), Upper: math.Inf(1), Kind: milp.Kind(v.IntN(2))})
	v.model.Rows = append(v.model.Rows, milp.Row{Index: []int{1, 3, n}, Value: []float64{2, -3, 1}})
}

func (v variation) fractionalCosts() {
	for j := range v.model.Columns {
		v.model.Columns[j].Cost *= 1 + v.Float64()/20
	}
}

// rescale changes the units of the continuous columns and of the rows.
func (v variation) rescale() {
	units := make([]float64, len(v.model.Columns))
	for j := range units {
		column := &v.model.Columns[j]
		units[j] = 1
		if !column.IsInteger() {
			units[j] = math.Pow10(v.IntN(6) - 1)
		}
		column.Cost, column.Lower, column.Upper = column.Cost/units[j], column.Lower*units[j], column.Upper*units[j]
	}
	for i := range v.model.Rows {
		row, unit := &v.model.Rows[i], math.Pow10(v.IntN(5)-1)
		row.Lower, row.Upper = row.Lower*unit, row.Upper*unit
		for k, j := range row.Index {
			row.Value[k] *= unit / units[j]
		}
	}
}

func (v variation) turnOver() {
	v.model.Maximize = !v.model.Maximize
	for j := range v.model.Columns {
		v.model.Columns[j].Cost *= -1
	}
}

func (v variation) offset() { v.model.Offset = float64(v.IntN(4001)-2000) / 2 }

// parityRow asks an even sum to be odd, which leaves the LP feasible.
func (v variation) parityRow() {
	row := milp.Row{Lower: 7, Upper: 7}
	for j, column := range v.model.Columns {
		if column.Kind == milp.Integer && len(row.Index) < 8 {
			row.Index, row.Value = append(row.Index, j), append(row.Value, float64(2+2*v.IntN(2)))
		}
	}
	v.model.Rows = append(v.model.Rows, row)
}

// ray adds a column that improves the objective without end.
func (v variation) ray() {
	column := milp.Column{Cost: -v.sense(), Upper: math.Inf(1), Kind: milp.Kind(v.IntN(2))}
	v.addColumn(column, func(i int) float64 {
		if math.IsInf(v.model.Rows[i].Upper, 1) {
			return 1
		}
		return 0
	})
}
