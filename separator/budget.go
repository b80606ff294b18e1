package separator

import (
	"math"

	"github.com/highsvpc/highs-vpc/highs"
)

// All work is in the units of work.Meter, a few nanoseconds each.

const (
	// headStart lets the smallest models have a round at all.
	headStart = 5e6
	// passesPerNode guesses the work of one of our nodes, until it is measured.
	passesPerNode = 40
	// cheapNode is the work of a node up to which ours is far cheaper than HiGHS's.
	// Beyond it the LP is large, its pivots cost both about the same, and little is to be won.
	cheapNode = 2e6
	// leastShare of the effort is spent even where nodes are dear.
	leastShare = 0.05
	// rootNodes is about what HiGHS's root costs beside its LP iterations.
	rootNodes = 300
	// maxLeverage bounds our work as a multiple of HiGHS's, whatever it seems to save.
	maxLeverage = 3
	// mostWork leaves room to add an allowance to a meter.
	mostWork = math.MaxInt64 / 4
)

// size describes HiGHS's LP at one call.
type size struct{ columns, rows, nonzeros float64 }

func sizeOf(node *highs.Node) size {
	columns, rows, nonzeros := node.Size()
	return size{float64(columns), float64(rows), float64(nonzeros)}
}

// pass is the work of going once over the LP.
func (s size) pass() float64 { return s.nonzeros + 2*(s.columns+s.rows) }

// nodeOverhead is what HiGHS spends on a node beside its simplex iterations.
func (s size) nodeOverhead() float64 { return 1e5 + 100*(s.columns+s.rows) + 10*s.nonzeros }

// setUp is the work of copying the LP for one of our searches.
func (s size) setUp() float64 { return s.nodeOverhead() / 2 }

// highsWork estimates what HiGHS has done so far, from counts that repeat exactly.
// An iteration stands also for the sub-MIPs and separators that go with it.
func highsWork(node *highs.Node) float64 {
	s := sizeOf(node)
	return float64(node.LPIterations)*(2e4+10*(s.columns+s.rows)+s.nonzeros) + float64(node.Nodes+rootNodes)*s.nodeOverhead()
}

// highsNodeWork estimates what one more node will cost HiGHS.
func highsNodeWork(node *highs.Node) float64 {
	return max(sizeOf(node).nodeOverhead(), highsWork(node)/float64(node.Nodes+2*rootNodes))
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
func (a *account) cheapness(node *highs.Node) float64 {
	guess := passesPerNode * sizeOf(node).pass()
	// A few lucky nodes must not make a large LP look cheap.
	perNode := max((a.nodeWork+guess)/(a.nodes+1), guess/2)
	if a.nodes == 0 {
		perNode = guess
	}
	return min(1, cheapNode*cheapNode/(perNode*perNode))
}

// credit is the work that may be spent now. A thrifty account spends less where
// nodes are dear.
func (a *account) credit(node *highs.Node, effort float64, thrifty bool) float64 {
	work, cheapness := highsWork(node), a.cheapness(node)
	if thrifty {
		effort *= leastShare + (1-leastShare)*cheapness
	}
	return min(mostWork, headStart+effort*work+min(a.saved, maxLeverage*cheapness*work)-a.spent)
}
