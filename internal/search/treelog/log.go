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
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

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
	exactWork atomic.Int64
	mostExact int64 // Or 0.

	mutex  sync.Mutex
	global []step // They hold in every tree.
	best   *vipr.Solution
	cutoff float64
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
	l := &Log{Proof: proof, offset: offset, cutoff: math.Inf(1)}
	l.goal.Store(&goal{Goal: vipr.Goal{Form: proof.Objective()}})
	return l
}

// KeepsSolutions reports whether it is Proving.
func (l *Log) KeepsSolutions() bool { return l != nil && l.offset != nil }

// IsUnbounded reports whether an exact LP has been.
func (l *Log) IsUnbounded() bool { return l.unbounded.Load() }

// Mended counts the reasons that have fallen short, so that an exact LP was asked.
func (l *Log) Mended() int64 { return l.mended.Load() }

// ExactWork is that of its exact LPs. No search counts it as its own.
func (l *Log) ExactWork() int64 { return l.exactWork.Load() }

// LimitExactWork leaves unsolved the exact LPs that would take that beyond a limit.
func (l *Log) LimitExactWork(most int64) { l.mostExact = most }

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
