package models

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Puzzle has short rows of small integers, on binaries and general integers, and so many conflicts.
// It comes with all of its solutions.
func Puzzle(seed uint64) (model *milp.Model, solutions [][]float64) {
	random := rand.New(rand.NewPCG(seed, 3))
	model = new(milp.Model)
	var inside []float64
	for j := range 14 {
		lower, width := 0.0, 1
		if j%4 == 0 {
			lower, width = -1, 3
		}
		model.Columns = append(model.Columns, milp.Column{Cost: float64(random.IntN(9) - 4), Lower: lower, Upper: lower + float64(width), Kind: milp.Integer})
		inside = append(inside, lower+float64(random.IntN(width+1)))
	}
	for i := range 9 {
		row, activity := milp.Row{Index: random.Perm(len(inside))[:3+random.IntN(4)]}, float64(seed%5/4*uint64(i%2))
		slices.Sort(row.Index)
		for _, j := range row.Index {
			a := float64((1 + random.IntN(7)) * (1 - 2*random.IntN(2)))
			row.Value, activity = append(row.Value, a), activity+a*inside[j]
		}
		row.Lower, row.Upper = activity-float64(i/3*random.IntN(4)), activity+float64(i/3*random.IntN(4))
		model.Rows = append(model.Rows, row)
	}
	x := make([]float64, len(inside))
	var assign func(j int)
	assign = func(j int) {
		for _, row := range model.Rows {
			if activity := -(milp.Cut{Index: row.Index, Value: row.Value}).Violation(x); row.Index[len(row.Index)-1] == j-1 && (activity < row.Lower || activity > row.Upper) {
				return
			}
		}
		if j == len(x) {
			solutions = append(solutions, slices.Clone(x))
			return
		}
		for x[j] = model.Columns[j].Lower; x[j] <= model.Columns[j].Upper; x[j]++ {
			assign(j + 1)
		}
	}
	assign(0)
	return model, solutions
}

// Symmetric has four blocks of three columns, which can be rotated or, for an odd seed, put in any order. For each third seed,
// one number is then changed, which spoils some of that.
func Symmetric(seed uint64) *milp.Model {
	const blocks, size = 4, 3
	random, model := rand.New(rand.NewPCG(seed, 5)), new(milp.Model)
	for k := range size {
		model.Columns = append(model.Columns, milp.Column{Cost: float64(-1 - random.IntN(9)), Upper: float64(1 + k/2*random.IntN(2)), Kind: milp.Integer})
	}
	model.Columns = slices.Repeat(model.Columns, blocks)
	for range 3 {
		columns, values := random.Perm(2 * size)[:3+random.IntN(3)], make([]float64, 0, 2*size)
		side := 0.0
		for range columns {
			values = append(values, float64(2+random.IntN(7))*math.Copysign(1, random.Float64()-0.15))
			side += math.Floor(values[len(values)-1] / 2)
		}
		for first := range blocks {
			for step := 1; step < blocks && (step == 1 || seed%2 == 1); step++ {
				row := milp.Row{Value: slices.Clone(values), Lower: math.Inf(-1), Upper: side + 1}
				for _, j := range columns {
					row.Index = append(row.Index, (first+j/size*step)%blocks*size+j%size)
				}
				model.Rows = append(model.Rows, row)
			}
		}
	}
	switch row := &model.Rows[random.IntN(len(model.Rows))]; seed % 9 {
	case 0:
		row.Upper -= 2
	case 3:
		row.Value[0] += 3
	case 6:
		model.Columns[row.Index[0]].Cost -= 2
	}
	return model
}
