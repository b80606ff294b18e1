// Package treelog follows a search, and derives what it has shown as one fact of package vipr.
//
// Each bound in the search is an assumption. A closed node gives a fact: under some of its bounds, the objective is
// at least so much, or there is no point. A bound that the search has implied has a reason, which gives such a fact for
// its opposite, and the two resolve into one that needs neither. So do the two sides of a branching. At the root no
// assumption is left. The cutoff is never a premise. A reason is worked out only if some fact needs its bound.
//
// A log has three forms. A nil one is off, one without a spool checks each step, and one with a spool also keeps it.
package treelog

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

// Closeness is the share of the objective's size by which a closed range may still be open, unless the objective is integral.
const Closeness = 1e-9

// Log is shared by the searches of one problem, through all restarts.
type Log struct {
	*vipr.Proof
	// offset is the constant of the minimised objective. It is nil unless the log keeps the solutions.
	offset *big.Rat

	goal      atomic.Pointer[goal]
	offered   atomic.Pointer[offer] // The latest.
	globals   atomic.Int32          // The length of global.
	unbounded atomic.Bool
	mended    atomic.Int64

	mutex  sync.Mutex
	global []step // They hold in every tree.
	best   *vipr.Solution
	result *vipr.Fact
}

// goal says what closes a node. Without Claims, only an absurdity does.
type goal struct {
	vipr.Goal
	needed number.Fraction
}

func (g *goal) isMetBy(f *vipr.Fact) bool {
	return f.IsAbsurd() || len(g.Claims) > 0 && f.Reaches(g.needed)
}

// Checking returns a log that follows the cutoffs of its searches. It takes a valid, minimised model on trust.
func Checking(model *milp.Model) *Log {
	exact, err := model.Exact()
	if err != nil { // Then it has no premises, and nothing can be shown.
		exact = &milp.ExactModel{Rows: make([]milp.ExactRow, len(model.Rows))}
		for range model.Columns {
			exact.Columns = append(exact.Columns, milp.ExactColumn{Cost: new(big.Rat)})
		}
	}
	return Proving(vipr.New(exact, nil), nil)
}

// Proving returns a log that takes only exact solutions, and sets the cutoff by them.
func Proving(proof *vipr.Proof, offset *big.Rat) *Log {
	l := &Log{Proof: proof, offset: offset}
	l.goal.Store(&goal{Goal: vipr.Goal{Form: proof.Objective()}})
	return l
}

// KeepsSolutions reports whether it is Proving.
func (l *Log) KeepsSolutions() bool { return l != nil && l.offset != nil }

// IsUnbounded reports whether an exact LP has been.
func (l *Log) IsUnbounded() bool { return l.unbounded.Load() }

// Mended counts the reasons that have fallen short, so that an exact LP was asked.
func (l *Log) Mended() int64 { return l.mended.Load() }

// Result returns the best fact that has no assumption, and the best solution. Either may be nil.
func (l *Log) Result() (*vipr.Fact, *vipr.Solution) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.result, l.best
}

// IsProved reports whether the result leaves no solution up to the cutoff.
func (l *Log) IsProved() bool {
	result, _ := l.Result()
	return l.goal.Load().isMetBy(result)
}

func (l *Log) keepResult(f *vipr.Fact) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if f.IsUnconditional() && (f.IsAbsurd() || !l.result.Reaches(f.Value())) {
		l.result = f
	}
}

// aim takes a goal, if it asks for less than the present one.
func (l *Log) aim(needed number.Fraction, claims ...number.Fraction) {
	for {
		old := l.goal.Load()
		if len(old.Claims) > 0 && old.needed.Cmp(needed) <= 0 ||
			l.goal.CompareAndSwap(old, &goal{vipr.Goal{Form: old.Form, Claims: claims}, needed}) {
			return
		}
	}
}

// Aim asks for no more than to leave no solution up to a cost.
func (l *Log) Aim(cost float64) {
	if level := math.Nextafter(cost, math.Inf(1)); math.Abs(level) < math.MaxFloat64 {
		needed := number.FromRat(milp.Decimal(level)).Times(l.Objective().Scale)
		l.aim(needed, needed)
	}
}

// forgoTies gives up closing the range exactly, once a fact that the proof may need has met the goal only just.
func (l *Log) forgoTies(g *goal, f *vipr.Fact) {
	if last := len(g.Claims) - 1; last >= 0 && g.isMetBy(f) && !f.Reaches(g.Claims[last]) {
		l.goal.CompareAndSwap(g, &goal{vipr.Goal{Form: g.Form, Claims: []number.Fraction{g.Claims[0], g.needed}}, g.needed})
	}
}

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

// keep returns a cutoff that lies a little above what the goal needs, so that what passes it in doubles will do in decimals.
func (l *Log) keep(solution *vipr.Solution) (cutoff float64) {
	if solution == nil {
		return math.Inf(1)
	}
	l.mutex.Lock()
	if l.best == nil || solution.Cost.Cmp(l.best.Cost) < 0 {
		l.best = solution
	}
	l.mutex.Unlock()

	cost, scale := solution.Cost, l.Objective().Scale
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
