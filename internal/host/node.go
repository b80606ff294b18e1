package host

// #include "hooks/calls.h"
import "C"

import (
	"math"
	"unsafe"

	"github.com/highsvpc/highs-vpc/milp"
)

// Node is a fractional node of HiGHS's search. highs.Node describes its fields and methods.
type Node struct {
	LP
	LocalLower, LocalUpper      []float64
	GlobalLower, GlobalUpper    []float64
	Depth, Restarts, ModelRows  int
	Worker, Workers             int
	Nodes, Iterations, Work     int64
	Objective, Bound, Tolerance float64
	Space                       Space

	c *C.vpc_node
}

func nodeAt(c *C.vpc_node) Node {
	n := c.lp.columns
	return Node{lpAt(&c.lp), borrow[float64](c.local_lower, n), borrow[float64](c.local_upper, n),
		borrow[float64](c.global_lower, n), borrow[float64](c.global_upper, n),
		int(c.depth), int(c.restarts), int(c.model_rows), int(c.worker), int(c.workers),
		int64(c.nodes), int64(c.iterations), int64(c.work),
		float64(c.objective), float64(c.bound), float64(c.tolerance), Space(c.space), c}
}

// Cutoffs fall with each solution that HiGHS takes.
func (n *Node) Cutoffs() (cutoff, target float64) { return float64(n.c.cutoff), float64(n.c.target) }

// BestSolution is in so many of the user's columns, and may be nil.
func (n *Node) BestSolution(columns int) (x []float64, objective float64) {
	return borrow[float64](n.c.incumbent, C.int(columns)), float64(n.c.incumbent_objective)
}

// OfferPoint takes a solution in the LP's columns, and reports whether the search must now stop.
func (n *Node) OfferPoint(x []float64) (stop bool) { return C.vpc_node_offer(n.c, doubles(x)) != 0 }

// InverseRow returns nil unless the column is basic.
func (n *Node) InverseRow(column int) []float64 {
	row := make([]float64, n.Rows())
	if C.vpc_node_inverse_row(n.c, C.int(column), doubles(row)) != 0 {
		return nil
	}
	return row
}

func (n *Node) Pseudocosts() (down, up []float64) {
	down, up = make([]float64, n.Columns()), make([]float64, n.Columns())
	C.vpc_node_pseudocosts(n.c, doubles(down), doubles(up))
	return down, up
}

// Scales returns the factors from the values of the LP's columns and model rows to those of the user's.
func (n *Node) Scales() (columns, rows []float64, ok bool) {
	columns, rows = make([]float64, n.Columns()), make([]float64, n.ModelRows)
	return columns, rows, C.vpc_node_scales(n.c, doubles(columns), doubles(rows)) == 0
}

func (n *Node) AskForRounds() { C.vpc_node_ask_for_rounds(n.c) }

func (n *Node) TakeOverProbing(samples int) (columns []int) {
	found := make([]C.int, n.Columns())
	count := C.vpc_node_take_over_probing(n.c, C.int(min(samples, math.MaxInt32)), unsafe.SliceData(found))
	for _, j := range found[:count] {
		columns = append(columns, int(j))
	}
	return columns
}

func (n *Node) ObserveBranching(column int, up bool, unitGain float64) {
	C.vpc_node_observe_branching(n.c, C.int(column), flag(up), C.double(unitGain))
}

// SetCandidates, in Run.Choose, leaves HiGHS only these fractional columns.
func (n *Node) SetCandidates(columns ...int) {
	C.vpc_node_set_candidates(n.c, C.int(len(columns)), ints(columns))
}

// Round is a call for cuts.
type Round struct {
	Node
	Place  Place
	Number int // Of the earlier ones at this node.
}

// Place says where a Round is.
type Place C.int

const (
	RootEnd   Place = C.VPC_ROOT_END
	DiveStart Place = C.VPC_DIVE_START // After one of HiGHS's own rounds in its tree.
	AnyNode   Place = C.VPC_ANY_NODE
)

// AddCuts marks those that have entered the LP, and returns their number, or −1 after a failure.
// Unless they are forced in, HiGHS turns away those that are nearly parallel to one that it has.
func (r *Round) AddCuts(cuts []milp.Cut, force bool) (entered []bool, count int) {
	entered = make([]bool, len(cuts))
	send(C.vpc_node_rows(r.c), cuts)
	return entered, int(C.vpc_node_add_cuts(r.c, flag(force), (*C.uint8_t)(unsafe.Pointer(unsafe.SliceData(entered)))))
}

func send(to *C.vpc_rows, cuts []milp.Cut) {
	for _, cut := range cuts {
		C.vpc_rows_append(to, C.int(len(cut.Index)), ints(cut.Index), doubles(cut.Value), C.double(cut.RHS))
	}
}
