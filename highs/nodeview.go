package highs

// #include "shim.h"
import "C"

import (
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// NodeView shows a CutCallback or a BranchingRule a node of the search in the model's own columns, and with
// the model's sense and offset, whatever presolve has done. Its methods work only during
// the call, but what it gives is the caller's to keep.
type NodeView struct {
	X         []float64 // The LP's solution, which is fractional.
	Objective float64   // Of X.
	DualBound float64   // What no solution can beat, in the whole tree.
	Depth     int       // 0 at the root.
	Round     int       // The number of earlier calls at this node.
	Nodes     int64     // Solved so far.

	c       *C.vpc_node
	search  *search
	space   *presolved.Space
	columns int
}

func (s *search) viewOf(c *C.vpc_node) *NodeView {
	space, y := s.spaces[uintptr(c.space)], borrow[float64](c.lp.column_value, c.lp.columns)
	view := &NodeView{X: slices.Clone(space.Expand(y)[:s.columns]), Objective: float64(c.objective + c.lp.offset), DualBound: float64(c.bound + c.lp.offset),
		Depth: int(c.depth), Round: int(c.round), Nodes: int64(c.nodes), c: c, search: s, space: space, columns: s.columns}
	sense := 1.0
	if c.given.maximize != 0 {
		sense = -1
	}
	if c.incumbent != nil { // The bound is that of better solutions.
		view.DualBound = min(view.DualBound, sense*float64(c.incumbent_objective))
	}
	view.Objective, view.DualBound = sense*view.Objective+0, sense*view.DualBound+0
	return view
}

func (n *NodeView) node() *C.vpc_node {
	if n.c == nil {
		panic("highs: a NodeView was used after its call had returned")
	}
	return n.c
}

// Bounds returns the columns' bounds at this node. Presolve may have narrowed them to
// leave out feasible points that it does not need.
func (n *NodeView) Bounds() (lower, upper []float64) {
	return n.bounds(n.node().local_lower, n.c.local_upper)
}

// GlobalBounds returns the columns' bounds that hold in the whole tree. One that was found
// lately may be tighter than the node's own.
func (n *NodeView) GlobalBounds() (lower, upper []float64) {
	return n.bounds(n.node().global_lower, n.c.global_upper)
}

func (n *NodeView) bounds(least, most *C.double) (lower, upper []float64) {
	lower, upper = n.space.ExpandBounds(borrow[float64](least, n.c.lp.columns), borrow[float64](most, n.c.lp.columns))
	given := &n.c.given
	givenLower, givenUpper := borrow[float64](given.column_lower, given.columns), borrow[float64](given.column_upper, given.columns)
	for j := range n.columns {
		lower[j], upper[j] = max(lower[j], givenLower[j]), min(upper[j], givenUpper[j])
		if n.search.integer[j] {
			lower[j], upper[j] = math.Ceil(lower[j]-n.search.tolerance)+0, math.Floor(upper[j]+n.search.tolerance)
		}
	}
	return lower[:n.columns], upper[:n.columns]
}

// Incumbent returns the best solution so far and its objective, or nil and NaN.
func (n *NodeView) Incumbent() (x []float64, objective float64) {
	if n.node().incumbent == nil {
		return nil, math.NaN()
	}
	return slices.Clone(borrow[float64](n.c.incumbent, C.int(n.columns))), float64(n.c.incumbent_objective)
}

// Rows returns the rows of the node's LP: what presolve has left of the model's, and the
// cuts. A column that presolve has eliminated is in none. A row that holds a binary of
// HiGHS's own, made for a semi-continuous column, comes without entries or bounds.
func (n *NodeView) Rows() []milp.Row {
	rows, _ := n.rows()
	return rows
}

func (n *NodeView) rows() (rows []milp.Row, hidden []bool) {
	rows, origins := copyModel(&n.node().lp).Rows, n.space.Origins()
	hidden = make([]bool, len(rows))
	for i := range rows {
		row := &rows[i]
		for k, j := range row.Index {
			row.Index[k], row.Value[k] = origins[j].Column, row.Value[k]/origins[j].Scale
			shift := row.Value[k] * origins[j].Shift
			row.Lower, row.Upper, hidden[i] = row.Lower+shift, row.Upper+shift, hidden[i] || row.Index[k] >= n.columns
		}
		if hidden[i] {
			*row = milp.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
		}
	}
	return rows, hidden
}

// TableauRow returns a basic column's row of the simplex tableau: at every point x,
// Σ columns[j]·x[j] + Σ rows[i]·(activity of Rows()[i]) = 0. That column has 1, and the
// other basic columns and rows have 0, up to rounding. ok is false if the column is not
// basic in the presolved LP, or if its row needs one that Rows leaves empty.
func (n *NodeView) TableauRow(column int) (columns, rows []float64, ok bool) {
	rows = make([]float64, n.node().lp.rows)
	basic := slices.IndexFunc(n.space.Origins(), func(o presolved.Origin) bool { return o.Column == column })
	if basic < 0 || column >= n.columns || C.vpc_node_inverse_row(n.c, C.int(basic), doubles(rows)) != 0 {
		return nil, nil, false
	}
	columns = make([]float64, n.columns)
	lpRows, hidden := n.rows()
	for i, row := range lpRows {
		if hidden[i] && rows[i] != 0 {
			return nil, nil, false
		}
		for k, j := range row.Index {
			columns[j] -= rows[i] * row.Value[k]
		}
	}
	pivot := columns[column]
	for _, part := range [][]float64{columns, rows} {
		for k := range part {
			part[k] /= pivot
		}
	}
	return columns, rows, true
}

// OfferSolution hands HiGHS a value for each column. It becomes the incumbent if it is
// better, is feasible in the presolved model, and passes the lazy callbacks.
func (n *NodeView) OfferSolution(x []float64) error {
	given := &n.node().given
	if err := checkOffer(x, n.columns); err != nil {
		return err
	}
	x = withSwitches(slices.Clone(x), given, int(given.rows))
	y := make([]float64, n.c.lp.columns)
	for k, origin := range n.space.Origins() {
		y[k] = (x[origin.Column] - origin.Shift) / origin.Scale
	}
	if C.vpc_node_offer(n.c, doubles(y)) != 0 {
		n.search.ctx.cancel()
	}
	return nil
}

func checkOffer(x []float64, columns int) error {
	if len(x) != columns {
		return fmt.Errorf("%w: the solution has %d values for %d columns", milp.ErrInvalid, len(x), columns)
	}
	if j := slices.IndexFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); j >= 0 {
		return fmt.Errorf("%w: the solution has %v for column %d", milp.ErrInvalid, x[j], j)
	}
	return nil
}
