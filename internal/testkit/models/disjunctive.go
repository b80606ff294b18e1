package models

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Disjunctive returns a small model with indicator constraints and sets. Its continuous columns have bounds up to
// 10⁹, or none, and its solutions may lie near 0 or far out. It may be infeasible or unbounded.
func Disjunctive(seed uint64) *milp.Model {
	v := variation{Rand: rand.New(rand.NewPCG(seed, 32)), model: &milp.Model{}}
	inf := math.Inf(1)
	pick := func(values ...float64) float64 { return values[v.IntN(len(values))] }
	unit, remote := pick(1, 1, 1, 1e3, 1e7), pick(30, 1e4, 1e6, 1e9, 1e9, inf)
	binaries := 1 + v.IntN(4)
	for range binaries {
		v.binary(v.between(-9, 9) * pick(1, unit))
	}
	if v.IntN(3) == 0 {
		v.column(v.between(-4, 4), -1, 2, milp.Integer)
	}
	for range 2 + v.IntN(4) {
		far, near := max(remote, 30*unit), v.between(1, 20)*unit
		v.column(v.between(-6, 9)/pick(1, 1, 10), pick(0, 0, 0, -near, -far), pick(near, far, far), milp.Continuous)
	}
	n := len(v.model.Columns)
	row := func(terms int) milp.Row {
		side := v.between(-30, 150) / 10 * unit
		r := milp.Row{Lower: -inf, Upper: side, Index: v.Perm(n)[:min(terms, n)]}
		for _, j := range r.Index {
			a := v.sign() * pick(1, 1, 2, 3, 0.7, 12.5)
			if v.model.Columns[j].IsInteger() {
				a *= unit
			}
			r.Value = append(r.Value, a)
		}
		switch v.IntN(8) {
		case 0:
			r.Lower = side
		case 1:
			r.Lower = side - v.between(1, 9)*unit
		case 2, 3:
			r.Lower, r.Upper = side-8*unit, inf
		}
		return r
	}
	for range v.IntN(4) {
		v.model.Rows = append(v.model.Rows, row(2+v.IntN(4)))
	}
	for range v.IntN(7) {
		indicator := milp.Indicator{Binary: v.IntN(binaries), IfZero: v.IntN(2) == 0, Row: row(1 + v.IntN(3))}
		v.model.Indicators = append(v.model.Indicators, indicator)
	}
	for len(v.model.Sets) < 2 && (v.IntN(2) == 0 || !v.model.HasDisjunctions()) {
		v.model.Sets = append(v.model.Sets, milp.SOS{Kind: 1 + v.IntN(2), Columns: v.Perm(n)[:2+v.IntN(n-1)]})
	}
	if v.IntN(4) == 0 {
		v.piecewise(n-1, unit)
	}
	if v.IntN(2) == 0 {
		v.model.Maximize, v.model.Offset = true, v.between(-50, 50)
		for j := range v.model.Columns {
			v.model.Columns[j].Cost *= -1
		}
	}
	return v.model
}

// piecewise gives a column a cost that is linear between a few points.
func (v variation) piecewise(j int, unit float64) {
	set, points := milp.SOS{Kind: 2}, []float64{}
	for point := -3.0; len(points) < 3 || v.IntN(4) > 0 && len(points) < 9; point += v.between(1, 4) {
		set.Columns = append(set.Columns, v.column(v.between(-20, 20)*unit, 0, math.Inf(1), milp.Continuous))
		points = append(points, point*unit)
	}
	v.row(1, 1, set.Columns, slices.Repeat([]float64{1}, len(points))...)
	v.row(0, 0, append([]int{j}, set.Columns...), append([]float64{-1}, points...)...)
	v.model.Sets = append(v.model.Sets, set)
}
