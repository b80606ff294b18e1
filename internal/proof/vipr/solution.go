package vipr

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/milp"
)

// near is the distance from a side, as a share of the numbers' size, up to which a point is taken to be on it.
const near = 1e-9

// Solution is exactly feasible.
type Solution struct {
	X    []number.Fraction
	Cost number.Fraction // The objective's Value·x.
}

// Rounded returns the point in doubles.
func (s *Solution) Rounded() []float64 {
	x := make([]float64, len(s.X))
	for j, value := range s.X {
		x[j] = value.Float()
	}
	return x
}

// At returns Value·x.
func (f *Form) At(x []number.Fraction) number.Fraction {
	sum := number.Whole(number.Int{})
	for k, j := range f.Index {
		if x[j].Num.Sign() != 0 {
			sum = sum.Add(x[j].Times(f.Value[k]))
		}
	}
	return sum
}

// Check returns nil unless a point is feasible.
func (p *Proof) Check(x []number.Fraction) *Solution {
	for j, column := range p.model.Columns {
		if column.Lower != nil && x[j].Cmp(number.FromRat(column.Lower)) < 0 ||
			column.Upper != nil && x[j].Cmp(number.FromRat(column.Upper)) > 0 ||
			column.Integer && x[j].Reduced().Den != number.One {
			return nil
		}
	}
	for _, row := range p.rows {
		activity := row.At(x)
		if row.lower != nil && activity.Cmp(row.lower.value) < 0 || row.upper != nil && activity.Cmp(row.upper.value) > 0 {
			return nil
		}
	}
	return &Solution{x, p.sought.At(x).Reduced()}
}

// Vertex returns the solution that a rounded point stands for, or nil. It is not tight if it is no vertex, and so may not be the best with its integers.
func (p *Proof) Vertex(rounded []float64) (solution *Solution, tight bool) {
	if slices.ContainsFunc(rounded, func(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }) {
		return nil, false
	}
	x, start := p.snap(rounded)
	tight = p.moveToRows(x, start)
	solution = p.Check(x)
	return solution, tight && solution != nil
}

// Complete returns the best solution that has the integers of a finite point, by an exact LP, or nil.
func (p *Proof) Complete(ctx context.Context, rounded []float64, meter *work.Meter) *Solution {
	_, start := p.snap(rounded)
	box := p.Box()
	for j, value := range rounded {
		if p.IsInteger(j) {
			at := Literal{Slot(j, false), math.Round(value)}
			if box[at.Slot] > at.Bound || -box[at.Slot+1] < at.Bound {
				return nil
			}
			box[at.Slot], box[at.Slot+1] = at.Bound, -at.Bound
		}
	}
	if solved := p.solveFrom(ctx, box, start, meter); solved.X != nil {
		return p.Check(solved.X)
	}
	return nil
}

// snap rounds the integers, moves the other columns onto the bounds that they are near, and guesses the basis.
func (p *Proof) snap(rounded []float64) (x []number.Fraction, start guess) {
	x, start.columns = make([]number.Fraction, len(rounded)), make([]lp.Status, len(rounded))
	for j, column := range p.model.Columns {
		value := rounded[j]
		isAt := func(bound *big.Rat) bool {
			return bound != nil && math.Abs(value-number.FromRat(bound).Float()) <= near*(1+math.Abs(value))
		}
		switch {
		case column.Integer:
			x[j] = number.Whole(number.Nearest(value))
		case isAt(column.Lower):
			x[j] = number.FromRat(column.Lower)
		case isAt(column.Upper):
			x[j], start.columns[j] = number.FromRat(column.Upper), lp.AtUpper
		default:
			x[j], start.columns[j] = number.FromRat(milp.Decimal(value)), lp.Basic
		}
	}
	for _, row := range p.rows {
		activity, size := 0.0, row.Scale.Float()
		for k, j := range row.Index {
			term := row.Value[k].Float() * rounded[j]
			activity, size = activity+term, size+math.Abs(term)
		}
		for _, sign := range []int{1, -1} {
			if side := row.side(sign); side != nil && float64(sign)*(activity-side.value.Float()) <= near*size {
				start.tight = append(start.tight, term{row, signed(number.One, sign)})
				break
			}
		}
	}
	return x, start
}

// moveToRows moves the basic columns of a point until the tight rows are exactly so, and reports whether that leaves them no choice.
func (p *Proof) moveToRows(x []number.Fraction, start guess) (determined bool) {
	const effort = 20 * repairEffort
	var equations []*rational.Equation
	for _, t := range start.tight {
		entries := make(map[int32]*big.Rat)
		for k, j := range t.Index {
			if start.columns[j] == lp.Basic {
				entries[j] = new(big.Rat).SetInt(t.Value[k].Big())
			}
		}
		if len(entries) > 0 {
			shortfall := t.side(t.weight.Sign()).value.Add(t.At(x).Neg())
			equations = append(equations, &rational.Equation{Entries: entries, Side: shortfall.Rat()})
		}
	}
	moves, basic := rational.Eliminate(equations, effort), 0
	for j, status := range start.columns {
		if move := moves.Values[int32(j)]; move != nil {
			x[j] = x[j].Add(number.FromRat(move)).Reduced()
		}
		if status == lp.Basic {
			basic++
		}
	}
	return moves.Rank == basic
}
