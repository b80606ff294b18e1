package highs

// #include "shim.h"
import "C"

import (
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// ownNode is a node of HiGHS's own tree, behind a NodeView.
type ownNode struct {
	c      *C.vpc_node
	search *search
}

func (s *search) viewOf(c *C.vpc_node) *NodeView {
	space, bound := s.spaces[uintptr(c.space)], float64(c.bound+c.lp.offset)
	if c.incumbent != nil { // The bound is that of better solutions.
		bound = min(bound, s.inModelSense(float64(c.incumbent_objective)))
	}
	return &NodeView{X: slices.Clone(space.Expand(borrow[float64](c.lp.column_value, c.lp.columns))[:s.columns]),
		Objective: s.inModelSense(float64(c.objective + c.lp.offset)), DualBound: s.inModelSense(bound),
		Depth: int(c.depth), Round: int(c.round), Nodes: int64(c.nodes), node: ownNode{c, s}, search: s, space: space}
}

func (n ownNode) Bounds() (lower, upper []float64) {
	return borrow[float64](n.c.local_lower, n.c.lp.columns), borrow[float64](n.c.local_upper, n.c.lp.columns)
}

func (n ownNode) GlobalBounds() (lower, upper []float64) {
	return borrow[float64](n.c.global_lower, n.c.lp.columns), borrow[float64](n.c.global_upper, n.c.lp.columns)
}

func (n ownNode) Rows() []milp.Row { return copyModel(&n.c.lp).Rows }

func (n ownNode) InverseRow(column int) []float64 {
	row := make([]float64, n.c.lp.rows)
	if C.vpc_node_inverse_row(n.c, C.int(column), doubles(row)) != 0 {
		return nil
	}
	return row
}

func (n ownNode) incumbent() (*C.double, C.double) { return n.c.incumbent, n.c.incumbent_objective }

func (n ownNode) offer(x []float64) {
	x = withSwitches(slices.Clone(x), &n.c.given, int(n.c.given.rows))
	y := make([]float64, n.c.lp.columns)
	for k, origin := range n.search.spaces[uintptr(n.c.space)].Origins() {
		y[k] = (x[origin.Column] - origin.Shift) / origin.Scale
	}
	if C.vpc_node_offer(n.c, doubles(y)) != 0 {
		n.search.ctx.cancel()
	}
}
