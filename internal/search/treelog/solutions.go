package treelog

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

// Closeness is the share of the objective's size by which a closed range may still be open, unless the objective is integral.
const Closeness = 1e-9

// Offer makes a rounded point exact, and returns the cost that a better solution has at most, or +∞ if it cannot.
// Cuts may have moved the point off its vertex. So polish is asked for the optimum that has its integers, or nil.
func (l *Log) Offer(x []float64, polish func(x []float64) []float64) (cutoff float64) {
	if last := l.offered.Load(); last != nil && slices.Equal(last.x, x) {
		return last.cutoff
	}
	solution, tight := l.Vertex(x)
	cutoff = l.keep(solution)
	if !tight {
		if polished := polish(x); polished != nil {
			if solution, _ = l.Vertex(polished); solution == nil {
				var meter work.Meter
				meter.Limit(mostExactWork)
				solution = l.Complete(context.Background(), polished, &meter)
			}
			cutoff = min(cutoff, l.keep(solution))
		}
	}
	l.offered.Store(&offer{x, cutoff})
	return cutoff
}

type offer struct {
	x      []float64
	cutoff float64
}

// keep returns the cutoff after a solution, which may be nil.
func (l *Log) keep(solution *vipr.Solution) (cutoff float64) {
	if solution == nil {
		return math.Inf(1)
	}
	cutoff = l.aimBelow(solution.Cost)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.best == nil || solution.Cost.Cmp(l.best.Cost) < 0 {
		l.best, l.cutoff = solution, cutoff
	}
	return cutoff
}

// Cutoff is that of the best solution, or +∞.
func (l *Log) Cutoff() float64 {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.cutoff
}

// aimBelow returns a cutoff that lies a little above what the goal needs, so that what passes it in doubles will do in decimals.
func (l *Log) aimBelow(cost number.Fraction) (cutoff float64) {
	scale := l.Objective().Scale
	var level number.Fraction
	if len(l.Objective().Index) == 0 { // Any solution is the best.
		l.aim(cost, cost)
		return -1
	}
	if step := l.Step(l.Objective()); step.Sign() != 0 {
		// Any bound beyond the next lower multiple of the step is rounded up in the end.
		beyond := func(places int) number.Fraction {
			return cost.Add(number.Whole(step.Neg())).Add(number.Fraction{Num: step, Den: number.PowerOfTen(places)})
		}
		l.aim(beyond(4), beyond(1), beyond(4))
		level = beyond(3)
	} else {
		size := min(math.Abs(cost.Float()), math.Abs(cost.Add(number.FromRat(l.offset).Times(scale)).Float()))
		moved := func(share float64) number.Fraction {
			return cost.Add(number.FromRat(milp.Decimal(min(size, math.MaxFloat64) * share)))
		}
		l.aim(number.Shortest(moved(-0.9*Closeness), moved(-0.8*Closeness)), number.Shortest(cost, moved(1e3*Closeness)), cost)
		level = moved(-0.5 * Closeness)
	}
	cutoff, _ = new(big.Float).SetPrec(53).SetMode(big.ToPositiveInf).SetRat(level.Over(scale).Rat()).Float64()
	return cutoff
}
