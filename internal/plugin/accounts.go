package plugin

import "math"

// All work is in the units of work.Meter, a few nanoseconds each.

// mostWork leaves room to add an allowance to a meter.
const mostWork = math.MaxInt64 / 4

// size describes HiGHS's LP at one call.
type size struct{ columns, rows, nonzeros float64 }

// pass is the work of going once over the LP.
func (s size) pass() float64 { return s.nonzeros + 2*(s.columns+s.rows) }

// setUp is the work of copying the LP for one of our searches.
func (s size) setUp() float64 {
	return (setUpBase + setUpPerVariable*(s.columns+s.rows) + setUpPerNonzero*s.nonzeros) / 2
}

// highsWork is this worker's part of what HiGHS has done so far.
func (m *moment) highsWork() float64 { return m.work / m.workers }

// account keeps the work of one activity within a share of HiGHS's.
type account struct{ spent float64 }

// credit is the work that may be spent now. A thrifty account spends less on a large LP.
func (a *account) credit(now *moment, effort float64, thrifty bool) float64 {
	if thrifty {
		effort *= leastShare + (1-leastShare)*min(1, math.Pow(cheapPass/now.pass(), 2))
	}
	return min(mostWork, headStart+effort*now.highsWork()-a.spent)
}
