package plugin

import "math"

// All work is in the units of work.Meter, a few nanoseconds each.

// mostWork leaves room to add an allowance to a meter.
const mostWork = math.MaxInt64 / 4

// size describes HiGHS's LP at one call.
type size struct{ columns, rows, nonzeros float64 }

// pass is the work of going once over the LP.
func (s size) pass() float64 { return s.nonzeros + 2*(s.columns+s.rows) }

// nodeOverhead is what HiGHS spends on a node beside its simplex iterations.
func (s size) nodeOverhead() float64 {
	return nodeBase + nodePerVariable*(s.columns+s.rows) + nodePerNonzero*s.nonzeros
}

// setUp is the work of copying the LP for one of our searches.
func (s size) setUp() float64 { return s.nodeOverhead() / 2 }

// highsWork is this worker's part of what HiGHS has done so far.
func (m *moment) highsWork() float64 { return m.work / m.workers }

// highsNodeWork estimates what one more node will cost HiGHS.
func (m *moment) highsNodeWork() float64 {
	return max(m.nodeOverhead(), m.work/float64(m.nodes+2*rootNodes))
}

// account keeps the work of one activity within a share of HiGHS's.
type account struct {
	spent float64
	saved float64 // HiGHS's work that it is thought to have spared.
	// Of our own trees, where they are measured.
	nodes, nodeWork float64
}

func (a *account) measure(work, nodes float64) { a.nodeWork, a.nodes = a.nodeWork+work, a.nodes+nodes }

// cheapness falls from 1 to 0 as our nodes grow dear.
func (a *account) cheapness(now *moment) float64 {
	guess := passesPerNode * now.pass()
	// A few lucky nodes must not make a large LP look cheap.
	perNode := max((a.nodeWork+guess)/(a.nodes+1), guess/2)
	if a.nodes == 0 {
		perNode = guess
	}
	return min(1, cheapNode*cheapNode/(perNode*perNode))
}

// credit is the work that may be spent now. A thrifty account spends less where
// nodes are dear.
func (a *account) credit(now *moment, effort float64, thrifty bool) float64 {
	work, cheapness := now.highsWork(), a.cheapness(now)
	if thrifty {
		effort *= leastShare + (1-leastShare)*cheapness
	}
	return min(mostWork, headStart+effort*work+min(a.saved, maxLeverage*cheapness*work)-a.spent)
}
