package highs

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
)

// Node is the state of the search at one call of a Separator. It is valid only
// during that call, but what its methods return is the caller's to keep.
//
// The LP is always minimised: the costs of a maximisation are negated. For a
// PresolvedSeparator it is HiGHS's presolved model. For any other, its first
// columns and rows are the model's own, in the model's units, though HiGHS may
// have rounded their bounds. After them come the binaries and rows that stand for
// the model's disjunctions, a binary and two rows for each semi-continuous column, and then the cuts.
type Node struct {
	Depth int // 0 at the root.
	Round int // The number of earlier calls at this node.
	// RootDone is set once HiGHS's own cuts and heuristics at the root are
	// finished. The calls then repeat until no cut is applied.
	RootDone bool
	// Epoch changes when the model is replaced: by 1 at each of the Restarts, and by
	// far more at another Run.
	Epoch    uint64
	Restarts int
	// Worker says which of HiGHS's parallel searches is calling. There may be so many Workers.
	Worker, Workers int

	Objective float64 // Of the LP solution, without the offset.
	Cutoff    float64 // Only solutions with at most this objective are of use.
	// Target is at most Cutoff. HiGHS does not look for solutions above it, which
	// are within its optimality gap of the incumbent.
	Target float64
	// DualBound holds in the whole tree, for solutions better than the incumbent.
	DualBound float64

	Tolerance float64 // By which a solution may miss a row of the LP.

	ModelRows    int   // The LP's later rows are cuts.
	Nodes        int64 // Solved so far.
	LPIterations int64 // HiGHS's own, so far.
	// Work estimates HiGHS's time so far on all threads, in units of a few nanoseconds, from counts that repeat exactly.
	Work int64

	at         *host.Node // Nil once the call has returned.
	run        *run
	scales     *scales
	priorities []int
}

// canShow reports whether separators are to be called at a node.
func (r *run) canShow(at *host.Node) bool {
	if r.isOver() {
		return false
	}
	if r.scales != nil || !slices.ContainsFunc(r.separators, needsOriginalSpace) {
		return true
	}
	columns, rows, ok := at.Scales() // If not, the solve ends with an exception.
	if ok {
		r.scales = &scales{columns, rows}
	}
	return ok
}

func (r *run) scalesFor(separator Separator) *scales {
	if needsOriginalSpace(separator) {
		return r.scales
	}
	return &scales{}
}

// show lends a node for the length of a call.
func (r *run) show(at *host.Node, by *scales, call func(*Node) error) error {
	node := &Node{
		Depth: at.Depth, Epoch: r.begun*epochsPerSearch + uint64(at.Restarts), Restarts: at.Restarts,
		Worker: at.Worker, Workers: at.Workers,
		Objective: at.Objective, DualBound: at.Bound, Tolerance: at.Tolerance,
		ModelRows: at.ModelRows, Nodes: at.Nodes, LPIterations: at.Iterations, Work: at.Work,
		at: at, run: r, scales: by, priorities: r.ranking.priorities,
	}
	node.Cutoff, node.Target = at.Cutoffs()
	defer func() { node.at = nil }()
	return shielded(func() error { return call(node) })
}

func (n *Node) open() *host.Node {
	if n.at == nil {
		panic("highs: a Node was used after its call had returned")
	}
	return n.at
}

// LP returns the relaxation, with the node's bounds and the cuts so far.
func (n *Node) LP() *milp.Model { return n.scales.model(n.open().Model()) }

// Size returns the numbers of columns, rows and nonzeros of the LP.
func (n *Node) Size() (columns, rows, nonzeros int) {
	at := n.open()
	return at.Columns(), at.Rows(), len(at.Value)
}

// Solution returns the LP's optimal solution, which is fractional.
func (n *Node) Solution() Solution {
	x := copySolution(n.open().LP)
	// HiGHS's search keeps estimates of its own in the duals of basic columns.
	for j := range x.ColumnDuals {
		if BasisStatus(n.at.ColumnBasis[j]) == Basic {
			x.ColumnDuals[j] = 0
		}
	}
	return n.scales.solution(x)
}

// Basis returns the LP's optimal basis.
func (n *Node) Basis() Basis { return n.scales.basis(copyBasis(n.open().LP)) }

// LocalBounds returns the columns' bounds at this node. For continuous
// columns, propagation can make them tighter than the LP's.
func (n *Node) LocalBounds() (lower, upper []float64) {
	return n.perColumn(n.open().LocalLower), n.perColumn(n.at.LocalUpper)
}

// GlobalBounds returns the columns' bounds that hold in the whole tree.
func (n *Node) GlobalBounds() (lower, upper []float64) {
	return n.perColumn(n.open().GlobalLower), n.perColumn(n.at.GlobalUpper)
}

// Pseudocosts returns HiGHS's estimate, for each column, of the objective's
// rise per unit that a branch moves it down or up; it is negative if HiGHS has
// none.
func (n *Node) Pseudocosts() (down, up []float64) { return n.open().Pseudocosts() } // Integer columns are never scaled.

// BranchingPriorities returns the user's priority for each column of the LP, or nil if there are none.
func (n *Node) BranchingPriorities() []int { return slices.Clone(n.priorities) }

// OfferSolution hands HiGHS a value for each column of the LP, or of the model. If
// the point is feasible and better than the incumbent, Cutoff and Target fall.
func (n *Node) OfferSolution(x []float64) {
	at := n.open()
	if r := n.run; r.part != nil && n.scales.columns != nil && len(x) == r.columns {
		x = r.part.Extend(x)
	}
	x = n.scales.point(x, &at.LP)
	if len(x) != at.Columns() || slices.ContainsFunc(x, math.IsNaN) {
		return
	}
	if at.OfferPoint(x) {
		n.run.ctx.Cancel()
	}
	n.Cutoff, n.Target = at.Cutoffs()
}

func (n *Node) perColumn(values []float64) []float64 {
	return multiply(slices.Clone(values), n.scales.columns)
}
