package models

import (
	"math"
	"math/rand/v2"

	"github.com/highsvpc/highs-vpc/milp"
)

// Random returns a model of a few columns, at most two of them continuous, with
// every kind of bound and row, either sense, and an offset. A point near the
// origin satisfies its LP relaxation, and often not integrality.
func Random(seed uint64) *milp.Model {
	random := rand.New(rand.NewPCG(seed, 3))
	model, inside := randomColumns(random)
	for range 2 + random.IntN(4) {
		model.Rows = append(model.Rows, randomRow(random, inside, func() float64 {
			if random.IntN(5) == 0 {
				return float64(random.IntN(99)-49) / 10
			}
			return float64(random.IntN(13) - 6)
		}))
	}
	return model
}

// Hard is Random with bad numerics: coefficients from 1e-6 to 1e9, big-M rows,
// and rows that repeat or meet in one vertex.
func Hard(seed uint64) *milp.Model {
	random := rand.New(rand.NewPCG(seed, 4))
	model, inside := randomColumns(random)
	wide := func() float64 {
		return math.Pow10(random.IntN(15)-6) * (1 + 9*random.Float64()) * float64(1-2*random.IntN(2))
	}
	small := func() float64 { return float64(random.IntN(7) - 3) }
	for range 2 + random.IntN(4) {
		row := randomRow(random, inside, small)
		switch random.IntN(4) {
		case 0:
			row = randomRow(random, inside, wide)
		case 1: // Column 0 switches the row off.
			row.Upper = math.Inf(1)
			row.Lower = max(row.Lower, -5)
			if len(row.Index) > 0 && row.Index[0] == 0 {
				row.Value[0] = math.Pow10(3 + random.IntN(7))
			}
		case 2:
			model.Rows = append(model.Rows, row, tight(randomRow(random, inside, small), inside))
		}
		model.Rows = append(model.Rows, row)
	}
	return model
}

func randomColumns(random *rand.Rand) (model *milp.Model, inside []float64) {
	model = &milp.Model{Maximize: random.IntN(2) == 0, Offset: float64(random.IntN(21) - 10)}
	integers := 2 + random.IntN(3)
	for j := range integers + random.IntN(3) {
		column := milp.Column{Cost: float64(random.IntN(15) - 7), Lower: float64(random.IntN(3) - 2)}
		column.Upper = column.Lower + float64(1+random.IntN(4))
		if j < integers {
			column.Kind = milp.Integer
		}
		if j == 0 || random.IntN(4) == 0 {
			column.Lower, column.Upper = 0, 1
		}
		inside = append(inside, column.Lower+(column.Upper-column.Lower)*float64(random.IntN(5))/4)
		switch kind := random.IntN(14); {
		case j == 0:
		case kind == 0:
			column.Lower, column.Upper = math.Inf(-1), math.Inf(1)
		case kind == 1:
			column.Lower = math.Inf(-1)
		case kind <= 3:
			column.Upper = math.Inf(1)
		case kind == 4:
			column.Upper, inside[j] = column.Lower, column.Lower
		case kind == 5:
			column.Upper += 0.5
		}
		model.Columns = append(model.Columns, column)
	}
	return model, inside
}

func randomRow(random *rand.Rand, inside []float64, coefficient func() float64) (row milp.Row) {
	for j := range inside {
		if a := coefficient(); a != 0 && random.IntN(5) > 0 {
			row.Index, row.Value = append(row.Index, j), append(row.Value, a)
		}
	}
	row = tight(row, inside)
	room := func() float64 { return float64(random.IntN(9)) / 2 }
	switch kind := random.IntN(10); {
	case kind == 0:
		row.Lower, row.Upper = math.Round(row.Lower), math.Round(row.Lower)
	case kind <= 3:
		row.Lower, row.Upper = row.Lower-room(), row.Lower+room()
	case kind <= 6:
		row.Lower, row.Upper = math.Inf(-1), math.Ceil(row.Lower+room())
	default:
		row.Lower -= room()
	}
	return row
}

// tight makes a row hold with equality, from above, at a point.
func tight(row milp.Row, point []float64) milp.Row {
	row.Lower, row.Upper = -milp.Cut{Index: row.Index, Value: row.Value}.Violation(point), math.Inf(1)
	return row
}
