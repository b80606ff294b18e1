// Package work counts what the method does. Unlike a clock the counts repeat
// exactly, so every budget is stated in them.
package work

import (
	"math"
	"sync/atomic"
)

// Meter is shared by all that works on one relaxation, in one goroutine.
type Meter struct {
	Work     int64 // Arithmetic, in rough nanoseconds.
	Pivots   int64
	Nodes    int64 // Of trees.
	Failures int64 // LPs that no engine could solve.

	stopAt int64
	gauge  *atomic.Int64
	shown  int64 // The work that the gauge has been told of.
}

// Show adds the work from now on to a gauge that another goroutine may read. The gauge lags, but never leads.
func (m *Meter) Show(gauge *atomic.Int64) { m.gauge, m.shown = gauge, m.Work }

// Limit stops LP solves after that much more work, until release is called.
func (m *Meter) Limit(work int64) (release func()) {
	before := m.stopAt
	m.stopAt = m.Work + max(1, min(work, math.MaxInt64/2))
	return func() { m.stopAt = before }
}

// Exceeded reports whether the work has passed the limit.
func (m *Meter) Exceeded() bool {
	const step = 20000
	if m.gauge != nil && m.Work-m.shown > step {
		m.gauge.Add(m.Work - m.shown)
		m.shown = m.Work
	}
	return m.stopAt > 0 && m.Work > m.stopAt
}

// Left returns the work that may still be done.
func (m *Meter) Left() int64 {
	if m.stopAt == 0 {
		return math.MaxInt64
	}
	return max(0, m.stopAt-m.Work)
}

// Since returns the counts beyond those of an earlier copy.
func (m *Meter) Since(before Meter) Meter {
	return Meter{Work: m.Work - before.Work, Pivots: m.Pivots - before.Pivots, Nodes: m.Nodes - before.Nodes, Failures: m.Failures - before.Failures}
}

// Take moves the counts of another goroutine's meter to m.
func (m *Meter) Take(other *Meter) {
	m.Work, m.Pivots, m.Nodes, m.Failures = m.Work+other.Work, m.Pivots+other.Pivots, m.Nodes+other.Nodes, m.Failures+other.Failures
	*other = Meter{}
}
