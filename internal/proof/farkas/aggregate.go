package farkas

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/exact"
	"github.com/highsvpc/highs-vpc/milp"
)

// Aggregate is a sum of rows, to be held against the boxes of a search. With multipliers w,
//
//	cost·x = (cost − Aᵀw)·x + w·Ax ≥ Rate·x + a constant,
//
// so an LP's duals bound the cost in any box. Without the cost, a positive bound shows that the box is empty.
type Aggregate struct {
	Rate []float64 // By column.

	premises               *Premises
	rows                   sparse.Vector
	withCost               bool
	size                   []float64 // Of what was added up for each rate.
	constant, constantSize float64
	open                   []int
}

// NewAggregate returns one that awaits Set.
func (s *Premises) NewAggregate() *Aggregate {
	return &Aggregate{premises: s, Rate: make([]float64, s.N), size: make([]float64, s.N)}
}

// Set takes the multipliers, but for those that lean on a bound which their row lacks.
func (a *Aggregate) Set(rows sparse.Vector, withCost bool) {
	s, rate, size := a.premises, a.Rate, a.size[:len(a.Rate)]
	clear(size)
	clear(rate)
	if withCost {
		copy(rate, s.Cost)
	}
	a.rows.Reset()
	a.withCost, a.constant, a.constantSize, a.open = withCost, 0, 0, a.open[:0]
	for e, i := range rows.Index {
		w := rows.Value[e]
		least := s.Known.Least(s.N+int(i), w)
		if !(math.Abs(w) >= underflow) || math.IsInf(least, 0) {
			continue
		}
		a.rows.Append(int(i), w)
		a.constant, a.constantSize = a.constant+least, a.constantSize+math.Abs(least)
		row := s.Rows[i]
		value := row.Value[:len(row.Index)]
		for k, j := range row.Index {
			product := w * value[k]
			rate[j] -= product
			size[j] += math.Abs(product)
		}
		s.Work += int64(15 + 2*len(value))
	}
	s.Work += int64(s.N / 2)
}

// rateError bounds that of a rate whose terms from the rows have the given size. The cost
// is at most the rate and that size together.
func (a *Aggregate) rateError(rate, size float64) float64 {
	return sumError(len(a.rows.Index)) * (2*size + math.Abs(rate))
}

// LeastRate returns what the size of a column's rate is at least, in spite of all rounding.
func (a *Aggregate) LeastRate(j int) float64 {
	return math.Abs(a.Rate[j]) - a.rateError(a.Rate[j], a.size[j])
}

// Rows returns the multipliers, until the next Set.
func (a *Aggregate) Rows() sparse.Vector { return a.rows }

// BoundsCost is false for a sum that can only show a box to be empty.
func (a *Aggregate) BoundsCost() bool { return a.withCost }

// Least returns the bound that holds in a box, in spite of all rounding. It is −∞ if that takes a bound which the box lacks.
func (a *Aggregate) Least(box bounded.Box) float64 {
	s := a.premises
	total, size, slip := a.constant, a.constantSize, 0.0
	lower, upper, sizes := box.Lower[:len(a.Rate)], box.Upper[:len(a.Rate)], a.size[:len(a.Rate)]
	a.open = a.open[:0]
	for j, rate := range a.Rate {
		bound, other := lower[j], upper[j]
		if rate < 0 {
			bound, other = other, bound
		}
		err, reach := a.rateError(rate, sizes[j]), math.Abs(bound)
		if !(math.Abs(rate) > err) { // Its sign is in doubt.
			if err == 0 {
				continue
			}
			reach += 2 * math.Abs(other)
		}
		if reach > math.MaxFloat64 {
			a.open = append(a.open, j)
			continue
		}
		total, size, slip = total+rate*bound, size+math.Abs(rate*bound), slip+err*reach
	}
	s.Work += int64(3 * s.N)
	if len(a.open) == 0 {
		return total - 2*slip - sumError(s.N+s.M)*size
	}
	for _, j := range a.open {
		if math.Abs(a.Rate[j]) > cancelled*a.size[j] {
			return math.Inf(-1)
		}
	}
	return a.Exactly(box)
}

// LacksBounds reports whether the last Least has lacked one, so that it does not rest on the rates as they are.
func (a *Aggregate) LacksBounds() bool { return len(a.open) > 0 }

// Exactly is Least in rational arithmetic. It first changes the multipliers so that those columns have no
// rate for which the last Least has lacked a bound.
func (a *Aggregate) Exactly(box bounded.Box) float64 {
	s := a.premises
	claim := exact.Claim{Multipliers: &proof.Multipliers{Rows: a.rows}}
	if a.withCost {
		cost := s.ObjectiveRow(0)
		claim.Cut = milp.Cut{Index: cost.Index, Value: cost.Value}
	}
	defer s.Checker().Assume(box)()
	return s.repair(claim, a.open)
}

// Tighten appends the bounds on integer columns beyond which the aggregate's bound in
// the box would rise by more than the gap. With an LP's duals, this is reduced-cost fixing.
func (a *Aggregate) Tighten(box bounded.Box, gap float64, found []Tightening) []Tightening {
	s := a.premises
	s.Work += int64(2 * s.N)
	if len(a.open) > 0 || !(gap >= 0) {
		return found
	}
	for j, rate := range a.Rate {
		width := box.Upper[j] - box.Lower[j]
		if !(math.Abs(rate)*width > gap) || !s.Integer[j] {
			continue
		}
		// Each unit that x_j moves off its best bound adds at least this much.
		least := a.LeastRate(j)
		steps := math.Floor(gap / least * (1 + cancelled))
		if !(least > 0 && steps < width) {
			continue
		}
		tightening := Tightening{j, true, math.Ceil(box.Lower[j]) + steps}
		if rate < 0 {
			tightening = Tightening{j, false, math.Floor(box.Upper[j]) - steps}
		}
		if math.Abs(tightening.Bound) <= widestBound {
			found = append(found, tightening)
		}
	}
	return found
}
