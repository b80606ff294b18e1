package rational

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// dataRounding is the share of a sum's terms that rounding their factors to doubles may be worth.
const dataRounding = 0x1p-50

// makeFeasible is the dual simplex method. It returns Optimal at a feasible basis.
func (s *Solver) makeFeasible(ctx context.Context) Result {
	s.steering = &equation{variable: -1, divisor: s.optimum.divisor, terms: slices.DeleteFunc(slices.Clone(s.optimum.terms), s.improves)}
	defer func() { s.steering = nil }()
	for s.patience = len(s.point); !s.mustStop(ctx); {
		row, direction := s.violated()
		if row == nil {
			return Optimal
		}
		if entering := s.cheapest(row, direction); entering >= 0 {
			s.pivot(row, entering, *s.bound(row.variable, -direction))
		} else if s.problem == nil || !s.giveWay(row, direction) {
			return Infeasible
		}
	}
	return Stopped
}

func (s *Solver) improves(cost term) bool { return s.canMove(cost.variable, -cost.factor.Sign()) }

// violated returns an equation whose variable is beyond a bound, and the direction in which that must go.
func (s *Solver) violated() (row *equation, direction int) {
	worst := 0.0
	for _, e := range s.rows {
		for _, way := range []int{1, -1} {
			bound := *s.bound(e.variable, -way)
			if math.IsInf(bound, 0) || s.distance(e, bound).Sign() != way {
				continue
			}
			excess := math.Abs(s.Excess(e.variable, bound))
			if row == nil || s.patience > 0 && excess > worst || s.patience <= 0 && e.variable < row.variable {
				row, direction, worst = e, way, excess
			}
		}
	}
	return row, direction
}

// cheapest returns the variable that moves an equation's own in a direction at the least cost, or −1 if none does.
func (s *Solver) cheapest(row *equation, direction int) (entering int) {
	var best term
	var bestCost *big.Int
	var left, right big.Int
	for _, t := range row.terms {
		if !s.canMove(t.variable, direction*t.factor.Sign()) {
			continue
		}
		cost := s.steering.factorOf(t.variable)
		if cost == nil {
			return t.variable
		}
		if bestCost == nil || left.Mul(cost, best.factor).CmpAbs(right.Mul(bestCost, t.factor)) < 0 {
			best, bestCost = t, cost
		}
	}
	s.Work += row.work()
	if bestCost == nil {
		return -1
	}
	return best.variable
}

// giveWay widens one of the sides that keep an equation's variable from its bound. It reports
// false if all of them together lack the room.
func (s *Solver) giveWay(row *equation, direction int) bool {
	type side struct {
		variable, direction int
		weight, room        float64
	}
	lacking := math.Abs(s.Excess(row.variable, *s.bound(row.variable, -direction)))
	best := side{row.variable, -direction, 1, s.room(row.variable, -direction)}
	total := best.room
	for _, t := range row.terms {
		other := side{variable: t.variable, direction: direction * t.factor.Sign()}
		other.weight = math.Abs(quotient(dyadic().SetInt(t.factor), row.divisor, big.ToZero))
		other.room = s.room(other.variable, other.direction)
		total += other.weight * other.room
		if other.weight*other.room > best.weight*best.room {
			best = other
		}
	}
	s.Work += 4 * row.work()
	if !(total >= lacking && total > 0) {
		return false
	}
	// Each step at least doubles a side's way so far, so there are few.
	step := min(best.room, max(lacking/best.weight, s.wayGiven(best.variable, best.direction)))
	bound, outward := s.bound(best.variable, best.direction), float64(best.direction)
	*bound = math.Nextafter(*bound+outward*step, outward*math.Inf(1))
	if best.variable != row.variable {
		s.move(best.variable, *bound)
	}
	return true
}

func (s *Solver) wayGiven(j, direction int) float64 {
	if direction < 0 {
		return s.given.Lower[j] - s.box.Lower[j]
	}
	return s.box.Upper[j] - s.given.Upper[j]
}

// room returns how much further a side may give way. Where its terms are small, so is the tolerance: to miss
// x ≤ 0 by 10⁻⁷ is to miss it wholly. The bounds of integer columns never give way.
func (s *Solver) room(j, direction int) float64 {
	const usedShare = 0.99 // The rest is for rounding the solution.
	p := s.problem
	if j < p.N && p.Integer[j] {
		return 0
	}
	size := math.Abs(*s.bound(j, direction)) - s.wayGiven(j, direction)
	if j >= p.N {
		row := p.Rows[j-p.N]
		for k, column := range row.Index {
			size += math.Abs(row.Value[k] * s.Value(int(column)))
		}
		s.Work += int64(300 * len(row.Index))
	}
	room := usedShare * s.tolerance * min(1, size)
	if !p.Integer[j] {
		room += dataRounding * size
	}
	return max(0, room-s.wayGiven(j, direction))
}

// makeOptimal is the primal simplex method.
func (s *Solver) makeOptimal(ctx context.Context) Result {
	level := make(map[int]bool) // The variables whose rays owe their gain to rounded data.
	for s.patience = len(s.point); !s.mustStop(ctx); {
		var best *term
		for k, t := range s.optimum.terms {
			if s.improves(t) && !level[t.variable] && (best == nil || s.patience > 0 && t.factor.CmpAbs(best.factor) > 0) {
				best = &s.optimum.terms[k]
			}
		}
		if best == nil {
			return Optimal
		}
		entering, direction := best.variable, -best.factor.Sign()
		switch row, bound := s.blocking(entering, direction); {
		case row != nil:
			s.pivot(row, entering, bound)
		case !math.IsInf(bound, 0):
			s.move(entering, bound)
		case s.problem != nil && s.isLevel(*best):
			level[entering] = true
		default:
			return Unbounded
		}
	}
	return Stopped
}

// blocking returns the equation whose variable first meets a bound as another moves, and that bound.
// It is nil if the moving variable's own bound comes first.
func (s *Solver) blocking(moving, direction int) (row *equation, bound float64) {
	var step *big.Float // Times the rate.
	rate := big.NewInt(1)
	if bound = *s.bound(moving, direction); !math.IsInf(bound, 0) {
		step = dyadic().Sub(big.NewFloat(bound), big.NewFloat(s.point[moving]))
	}
	for _, e := range s.rows {
		factor := e.factorOf(moving)
		if factor == nil {
			continue
		}
		limit := *s.bound(e.variable, direction*factor.Sign())
		if math.IsInf(limit, 0) {
			continue
		}
		way, order := s.distance(e, limit), -1
		if step != nil {
			order = sizeOfProduct(way, rate).Cmp(sizeOfProduct(step, factor))
		}
		if order < 0 || order == 0 && row != nil && e.variable < row.variable {
			row, bound, step, rate = e, limit, way, factor
		}
		s.Work += 600
	}
	return row, bound
}

func sizeOfProduct(a *big.Float, b *big.Int) *big.Float {
	result := dyadic().SetInt(b)
	return result.Abs(result.Mul(result, a))
}

// isLevel reports whether the costs along a variable's ray cancel but for their rounding, as 0.1 + 0.2 − 0.3 does.
func (s *Solver) isLevel(cost term) bool {
	size := 0.0
	for j, c := range s.problem.Cost {
		if e := s.rowOf[j]; j == cost.variable {
			size += math.Abs(c)
		} else if e != nil && e.factorOf(cost.variable) != nil {
			size += math.Abs(c * quotient(dyadic().SetInt(e.factorOf(cost.variable)), e.divisor, big.ToZero))
		}
	}
	return math.Abs(quotient(dyadic().SetInt(cost.factor), s.optimum.divisor, big.ToZero)) <= dataRounding*size
}
