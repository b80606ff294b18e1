package solver

import (
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// From remoteBound on, a bound's rounding error in a cut nears the usual tolerance. People write such numbers for "none".
	remoteBound = 1e9
	// A bound is taken for "none" only if it is remoteRatio times each value that the model asks for.
	remoteRatio = 1e3
	// An integer column's entry is worth shrinking from bigEntry on, if that divides it by leastShrinking.
	bigEntry, leastShrinking = 1e3, 10
)

// Taming says how far Tamed may go.
type Taming struct {
	Cutoff float64 // Solutions that cost more, as minimised and without the offset, may be lost.
	Bold   bool    // Remote bounds that only look idle may go too, which relaxes the model.
	// Tolerance, if raised, is written into the sides of rows that need it. See widening.
	Tolerance float64
}

// Tamed returns the model with its big Ms as small as the rows allow, and without the remote bounds that the rows imply.
// It has the same columns and rows.
func Tamed(model *milp.Model, how Taming) *milp.Model {
	p := bounded.FromModel(model)
	cut := p.WithRows(p.ObjectiveRow(how.Cutoff))
	known := cut.Clone()
	cut.Propagate(known)
	tamed := *model
	tamed.Columns, tamed.Rows = slices.Clone(model.Columns), slices.Clone(model.Rows)
	for i, row := range tamed.Rows {
		room := widening(p, i, how.Tolerance)
		row.Lower, row.Upper = row.Lower-room, row.Upper+room
		tamed.Rows[i] = shrunk(row, tamed.Columns, known)
	}
	idleFrom := math.Inf(1)
	if how.Bold {
		idleFrom = remoteRatio * largestDemand(&tamed)
	}
	for j := range tamed.Columns {
		column := &tamed.Columns[j]
		column.Lower = -nearer(-column.Lower, -known.Lower[j], idleFrom, p.Cost[j] > 0)
		column.Upper = nearer(column.Upper, known.Upper[j], idleFrom, p.Cost[j] < 0)
	}
	return &tamed
}

// widening returns by how much a row's sides should move, so that an integer point which meets it within a raised
// tolerance meets it exactly. Presolve, cuts and bounds from duals would otherwise lose some of those points.
// A row with a continuous column stays, as that would use the room to gain.
func widening(p *bounded.Problem, i int, tolerance float64) float64 {
	const usedShare = 0.95 // The rest is for rounding.
	row, largest := p.Rows[i], 0.0
	for k, j := range row.Index {
		largest = max(largest, math.Abs(row.Value[k]))
		if !p.Integer[j] {
			return 0
		}
	}
	whole := func(side float64) bool { return side == math.Round(side) }
	if tolerance <= node.FeasibilityMargin || p.Integer[p.N+i] && whole(p.Lower[p.N+i]) && whole(p.Upper[p.N+i]) {
		return 0
	}
	return usedShare * tolerance * min(1, largest)
}

// nearer returns what an upper bound becomes. If it is pressed, the cost falls towards it.
func nearer(bound, implied, idleFrom float64, pressed bool) float64 {
	switch {
	case bound < remoteBound || math.IsInf(bound, 1):
		return bound
	case implied < remoteBound:
		return implied
	case bound >= idleFrom && !pressed:
		return math.Inf(1)
	}
	return bound
}

// largestDemand returns the greatest distance from 0 that a column or a row must keep.
func largestDemand(model *milp.Model) (largest float64) {
	for _, column := range model.Columns {
		largest = max(largest, column.Lower, -column.Upper)
	}
	for _, row := range model.Rows {
		largest = max(largest, row.Lower, -row.Upper)
	}
	return largest
}

// shrunk cuts down each big entry of an inequality that a single step of its integer column makes redundant.
//
// In Σ a·x ≤ b with the greatest activity b + e, an entry a > e matters only at its column's upper bound u.
// So a and b may both fall by (a − e)·u without changing which integer points meet the row, if the column keeps that bound.
func shrunk(row milp.Row, columns []milp.Column, known bounded.Box) milp.Row {
	sign, side := 1.0, &row.Upper
	if math.IsInf(row.Upper, 1) {
		sign, side = -1, &row.Lower
	} else if !math.IsInf(row.Lower, -1) {
		return row
	}
	if math.IsInf(*side, 0) || !slices.ContainsFunc(row.Value, func(a float64) bool { return math.Abs(a) >= bigEntry }) {
		return row
	}
	excess := exactly(-sign * *side)
	for k, j := range row.Index {
		most := extreme(known, j, sign*row.Value[k])
		if math.IsInf(most, 0) {
			return row
		}
		excess.Add(excess, exactProduct(sign*row.Value[k], most))
	}
	needed, _ := excess.Float64()
	needed = math.Floor(max(0, needed)) + 1
	row.Value = slices.Clone(row.Value)
	for k, j := range row.Index {
		a := row.Value[k]
		if !columns[j].IsInteger() || math.Abs(a) < max(bigEntry, leastShrinking*needed) {
			continue
		}
		smaller, at := math.Copysign(needed, a), extreme(known, j, sign*a)
		moved := exactly(*side)
		moved.Add(moved, exactProduct(smaller, at)).Sub(moved, exactProduct(a, at))
		if value, accuracy := moved.Float64(); accuracy == big.Exact && at == math.Round(at) {
			row.Value[k], *side = smaller, value
			columns[j].Lower, columns[j].Upper = known.Lower[j], known.Upper[j]
		}
	}
	return row
}

// extreme returns the bound at which a column's term is greatest.
func extreme(box bounded.Box, j int, a float64) float64 {
	if a < 0 {
		return box.Lower[j]
	}
	return box.Upper[j]
}

func exactly(value float64) *big.Float { return new(big.Float).SetPrec(big.MaxPrec).SetFloat64(value) }

func exactProduct(a, b float64) *big.Float {
	product := exactly(a)
	return product.Mul(product, big.NewFloat(b))
}
