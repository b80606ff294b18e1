// Package judge gives tests their independent answers, and their models.
package judge

import (
	"math"
	"math/big"

	"github.com/highsvpc/highs-vpc/milp"
)

// An absent bound is replaced by one this far out.
const (
	integerWindow    = 5
	continuousWindow = 1e4
)

// Point is a feasible point, exactly and rounded.
type Point struct {
	Exact   []*big.Rat
	Rounded []float64
}

// Violates decides in exact arithmetic whether the cut cuts the point off.
// A cut with a NaN in it holds nowhere.
func (p Point) Violates(cut milp.Cut) bool {
	activity, size := approximately(cut.Index, cut.Value, p.Rounded)
	if math.IsNaN(activity - cut.RHS) {
		return true
	}
	return activity <= cut.RHS+1e-9*size && exactly(cut.Index, cut.Value, p.Exact).Cmp(asRat(cut.RHS)) < 0
}

// Enumerate returns, for each assignment of the integer columns, the vertices of
// what is left to the continuous ones, of which there may be two. A linear
// inequality that holds at all of these holds for the model, within the windows.
func Enumerate(model *milp.Model) []Point {
	e := enumeration{x: make([]float64, len(model.Columns)), constraints: append([]milp.Row{}, model.Rows...)}
	for j, column := range model.Columns {
		window := continuousWindow
		if column.IsInteger() {
			window, e.integers = integerWindow, append(e.integers, j)
		} else {
			e.continuous = append(e.continuous, j)
		}
		bounds := milp.Row{Lower: max(column.Lower, -window), Upper: min(column.Upper, window), Index: []int{j}, Value: []float64{1}}
		e.bounds, e.constraints = append(e.bounds, bounds), append(e.constraints, bounds)
	}
	for _, row := range e.constraints {
		var normal [2]float64
		for k, j := range row.Index {
			for c, column := range e.continuous {
				if j == column {
					normal[c] = row.Value[k]
				}
			}
		}
		for _, bound := range []float64{row.Lower, row.Upper} {
			if !math.IsInf(bound, 0) && normal != [2]float64{} {
				e.lines = append(e.lines, line{row, normal, bound})
			}
		}
	}
	e.assign(0)
	return e.points
}

type enumeration struct {
	constraints, bounds  []milp.Row
	integers, continuous []int
	lines                []line
	x                    []float64
	points               []Point
}

// line is a constraint held at one of its bounds.
type line struct {
	milp.Row
	normal [2]float64
	bound  float64
}

func (e *enumeration) assign(next int) {
	if next < len(e.integers) {
		j := e.integers[next]
		for e.x[j] = math.Ceil(e.bounds[j].Lower); e.x[j] <= e.bounds[j].Upper; e.x[j]++ {
			e.assign(next + 1)
		}
		return
	}
	first, second := line{normal: [2]float64{1, 0}}, line{normal: [2]float64{0, 1}}
	if len(e.continuous) == 0 {
		e.try(first, second)
	}
	for k, a := range e.lines {
		if len(e.continuous) == 1 {
			e.try(a, second)
			continue
		}
		for _, b := range e.lines[:k] {
			e.try(a, b)
		}
	}
}

// try intersects two lines by Cramer's rule, and keeps the point if it is
// feasible. Floating point only sets aside what is plainly infeasible.
func (e *enumeration) try(a, b line) {
	determinant := a.normal[0]*b.normal[1] - a.normal[1]*b.normal[0]
	if determinant == 0 {
		return
	}
	for _, j := range e.continuous {
		e.x[j] = 0
	}
	restA, _ := approximately(a.Index, a.Value, e.x)
	restB, _ := approximately(b.Index, b.Value, e.x)
	restA, restB = a.bound-restA, b.bound-restB
	values := [2]float64{(restA*b.normal[1] - a.normal[1]*restB) / determinant, (a.normal[0]*restB - restA*b.normal[0]) / determinant}
	for c, j := range e.continuous {
		e.x[j] = values[c]
	}
	for _, row := range e.constraints {
		if activity, size := approximately(row.Index, row.Value, e.x); max(row.Lower-activity, activity-row.Upper) > 1e-6*(1+size) {
			return
		}
	}
	e.confirm(a, b)
}

func (e *enumeration) confirm(a, b line) {
	point := Point{make([]*big.Rat, len(e.x)), make([]float64, len(e.x))}
	for j, value := range e.x {
		point.Exact[j] = asRat(value)
	}
	for _, j := range e.continuous {
		point.Exact[j] = new(big.Rat)
	}
	cross := func(p, q, r, s *big.Rat) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).Mul(p, s), new(big.Rat).Mul(q, r))
	}
	a0, a1, b0, b1 := asRat(a.normal[0]), asRat(a.normal[1]), asRat(b.normal[0]), asRat(b.normal[1])
	restA := new(big.Rat).Sub(asRat(a.bound), exactly(a.Index, a.Value, point.Exact))
	restB := new(big.Rat).Sub(asRat(b.bound), exactly(b.Index, b.Value, point.Exact))
	determinant, numerators := cross(a0, a1, b0, b1), [2]*big.Rat{cross(restA, a1, restB, b1), cross(a0, restA, b0, restB)}
	if determinant.Sign() == 0 {
		return
	}
	for c, j := range e.continuous {
		point.Exact[j].Quo(numerators[c], determinant)
	}
	for _, row := range e.constraints {
		activity := exactly(row.Index, row.Value, point.Exact)
		if !math.IsInf(row.Lower, 0) && activity.Cmp(asRat(row.Lower)) < 0 || !math.IsInf(row.Upper, 0) && activity.Cmp(asRat(row.Upper)) > 0 {
			return
		}
	}
	for j, value := range point.Exact {
		point.Rounded[j], _ = value.Float64()
	}
	e.points = append(e.points, point)
}

func asRat(value float64) *big.Rat { return new(big.Rat).SetFloat64(value) }

func approximately(index []int, value, x []float64) (sum, size float64) {
	for k, j := range index {
		sum, size = sum+value[k]*x[j], size+math.Abs(value[k]*x[j])
	}
	return sum, size
}

func exactly(index []int, value []float64, x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for k, j := range index {
		if x[j].Sign() != 0 {
			sum.Add(sum, new(big.Rat).Mul(asRat(value[k]), x[j]))
		}
	}
	return sum
}
