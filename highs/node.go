package highs

// #include "shim.h"
import "C"

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Node is the state of the search at one call of a Separator. It is valid only
// during that call, but what its methods return is the caller's to keep.
//
// The LP is always minimised: the costs of a maximisation are negated. For a
// PresolvedSeparator it is HiGHS's presolved model. For any other, its first
// columns and rows are the model's own, in the model's units, though HiGHS may
// have rounded their bounds. After them come a
// binary and two rows for each semi-continuous column, and then the cuts.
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
	Worker   int // Which of HiGHS's parallel searches is calling.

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

	c      *C.vpc_node
	search *search
	scales *scales
}

func (n *Node) lp() *C.vpc_lp {
	if n.c == nil {
		panic("highs: a Node was used after its call had returned")
	}
	return &n.c.lp
}

// LP returns the relaxation, with the node's bounds and the cuts so far.
func (n *Node) LP() *milp.Model { return n.scales.model(copyModel(n.lp())) }

// Size returns the numbers of columns, rows and nonzeros of the LP.
func (n *Node) Size() (columns, rows, nonzeros int) {
	lp := n.lp()
	return int(lp.columns), int(lp.rows), int(borrow[int32](lp.start, lp.columns+1)[lp.columns])
}

// Solution returns the LP's optimal solution, which is fractional.
func (n *Node) Solution() Solution {
	x := copySolution(n.lp())
	// HiGHS's search keeps estimates of its own in the duals of basic columns.
	for j, status := range borrow[BasisStatus](n.c.lp.column_status, C.int(len(x.ColumnDuals))) {
		if status == Basic {
			x.ColumnDuals[j] = 0
		}
	}
	return n.scales.solution(x)
}

// Basis returns the LP's optimal basis.
func (n *Node) Basis() Basis { return n.scales.basis(copyBasis(n.lp())) }

// LocalBounds returns the columns' bounds at this node. For continuous
// columns, propagation can make them tighter than the LP's.
func (n *Node) LocalBounds() (lower, upper []float64) {
	n.lp()
	return n.perColumn(n.c.local_lower), n.perColumn(n.c.local_upper)
}

// GlobalBounds returns the columns' bounds that hold in the whole tree.
func (n *Node) GlobalBounds() (lower, upper []float64) {
	n.lp()
	return n.perColumn(n.c.global_lower), n.perColumn(n.c.global_upper)
}

// Pseudocosts returns HiGHS's estimate, for each column, of the objective's
// rise per unit that a branch moves it down or up; it is negative if HiGHS has
// none.
func (n *Node) Pseudocosts() (down, up []float64) {
	down, up = make([]float64, n.lp().columns), make([]float64, n.lp().columns)
	C.vpc_node_pseudocosts(n.c, doubles(down), doubles(up)) // Integer columns are never scaled.
	return down, up
}

// OfferSolution hands HiGHS a value for each column of the LP, or of the model. If
// the point is feasible and better than the incumbent, Cutoff and Target fall.
func (n *Node) OfferSolution(x []float64) {
	x = n.scales.point(x, n.lp())
	if len(x) != int(n.lp().columns) || slices.ContainsFunc(x, math.IsNaN) {
		return
	}
	if C.vpc_node_offer(n.c, doubles(x)) != 0 {
		n.search.ctx.cancel()
	}
	n.Cutoff, n.Target = float64(n.c.cutoff), float64(n.c.target)
}

func (n *Node) perColumn(values *C.double) []float64 {
	return multiply(slices.Clone(borrow[float64](values, n.lp().columns)), n.scales.columns)
}
