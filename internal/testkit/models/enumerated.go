package models

import (
	"math"

	"github.com/highsvpc/highs-vpc/milp"
)

// The kinds of Solved whose optimum comes from trying each integer point of a small box.

// leastOver returns the least cost of the integer points from 0 to the given bounds. complete returns what
// the other columns add, or +Inf, from the rows' activities.
func (v variation) leastOver(upper []float64, complete func(activity []float64) float64) float64 {
	entries := make([][]float64, len(upper))
	for j := range entries {
		entries[j] = make([]float64, len(v.model.Rows))
	}
	for i, row := range v.model.Rows {
		for k, j := range row.Index {
			if j < len(upper) {
				entries[j][i] = row.Value[k]
			}
		}
	}
	activities := make([][]float64, len(upper)+1)
	for j := range activities {
		activities[j] = make([]float64, len(v.model.Rows))
	}
	var from func(j int) float64
	from = func(j int) float64 {
		if j == len(upper) {
			return complete(activities[j])
		}
		least := math.Inf(1)
		for x := 0.0; x <= upper[j]; x++ {
			for i, a := range entries[j] {
				activities[j+1][i] = activities[j][i] + a*x
			}
			least = min(least, v.model.Columns[j].Cost*x+from(j+1))
		}
		return least
	}
	return from(0)
}

// within returns a function for leastOver that takes only the points which meet each row.
func (v variation) within(tolerance float64) func([]float64) float64 {
	return func(activity []float64) float64 {
		for i, row := range v.model.Rows {
			if activity[i] < row.Lower-tolerance || activity[i] > row.Upper+tolerance {
				return math.Inf(1)
			}
		}
		return 0
	}
}

// integers adds columns from 0 to the bound, and returns their numbers, their bounds and a random point.
func (v variation) integers(count int, bound float64, cost func() float64) (index []int, upper, point []float64) {
	for range count {
		index = append(index, v.column(cost(), 0, bound, milp.Integer))
		upper, point = append(upper, bound), append(point, v.between(0, int(bound)))
	}
	return index, upper, point
}

// nearEquations has large and nearly equal entries, which a fraction of 10⁻⁷ can make up for. A few have no solution.
func (v variation) nearEquations() float64 {
	index, upper, planted := v.integers(4+v.IntN(3), v.between(2, 4), func() float64 { return v.between(-20, 20) })
	for range 1 + v.IntN(2) {
		size, side, value := v.bigM(), float64(v.IntN(8)/7), []float64(nil)
		for _, x := range planted {
			a := v.sign() * (size + v.between(0, 12))
			side, value = side+a*x, append(value, a)
		}
		v.row(side, side, index, value...)
	}
	return v.leastOver(upper, v.within(0))
}

// noisyEquations are met by some points within the tolerance, and exactly by none.
func (v variation) noisyEquations(tolerance float64) float64 {
	index, upper, planted := v.integers(12+v.IntN(5), 1, func() float64 { return v.between(1, 9) })
	for range 2 + v.IntN(2) {
		side, value := 0.0, []float64(nil)
		for _, x := range planted {
			a := v.between(1, 99)
			side, value = side+a*x, append(value, a+tolerance*(0.01+0.04*v.Float64()))
		}
		v.row(side, side, index, value...)
	}
	return v.leastOver(upper, v.within(tolerance))
}

// remoteBounds asks for amounts of general integers, and pays for each unit too many or too few. Only the costs keep the columns small.
func (v variation) remoteBounds() float64 {
	index, upper, _ := v.integers(3+v.IntN(2), 0, func() float64 { return v.between(5, 50) })
	none := math.Pow10(9 + v.IntN(7))
	var over, under []float64
	for i := range 2 + v.IntN(2) {
		side, value := v.between(40, 150), []float64(nil)
		for j := range index {
			value = append(value, v.between(7, 25))
			// Beyond this each row has too much.
			upper[j], v.model.Columns[j].Upper = max(upper[j], math.Ceil(side/value[j])), none
		}
		v.row(side, side, index, value...)
		v.model.Rows[i].Index = append([]int(nil), index...)
		over, under = append(over, v.between(1, 6)), append(under, []float64{math.Inf(1), v.between(5, 30)}[v.IntN(2)])
		kind := milp.Kind(v.IntN(2))
		if v.IntN(2) == 0 {
			v.extend(i, milp.Column{Cost: over[i], Upper: none, Kind: kind}, -1)
		} else {
			v.extend(i, milp.Column{Cost: -over[i], Lower: -none, Kind: kind}, 1)
		}
		if !math.IsInf(under[i], 1) {
			v.extend(i, milp.Column{Cost: under[i], Upper: none, Kind: kind}, 1)
		}
	}
	return v.leastOver(upper, func(activity []float64) (cost float64) {
		for i, row := range v.model.Rows {
			if excess := activity[i] - row.Lower; excess > 0 {
				cost += over[i] * excess
			} else if excess < 0 {
				cost -= under[i] * excess
			}
		}
		return cost
	})
}

// fractionalItems is a knapsack in which a few small items cost a fraction. Once a restart has
// fixed those, the objective is integral, and an earlier solution's may not be.
func (v variation) fractionalItems() float64 {
	index, upper, _ := v.integers(17, 1, func() float64 { return 0 })
	const small = 4
	for range 3 + v.IntN(3) {
		total, value := 0.0, []float64(nil)
		for j := range index {
			a := v.between(10, 99)
			if j < small {
				a = v.between(0, 1)
			}
			total, value = total+a, append(value, a)
			v.model.Columns[j].Cost -= math.Ceil(a / 12)
		}
		v.atMost(math.Floor(total/2), index, value...)
	}
	for j := range small {
		v.model.Columns[j].Cost = v.sign() * v.between(1, 39) / 10
	}
	return v.leastOver(upper, v.within(0))
}
