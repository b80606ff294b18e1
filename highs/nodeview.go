package highs

import (
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// NodeView shows a CutCallback or a BranchingRule a node of the search in the model's own columns, and with
// the model's sense and offset, whatever presolve has done. Its methods work only during
// the call, but what it gives is the caller's to keep. Under lazy constraints, the node
// may be one of the tree that package separator searches beside HiGHS's.
type NodeView struct {
	X         []float64 // The LP's solution, which is fractional.
	Objective float64   // Of X.
	DualBound float64   // What no solution can beat, in the whole tree.
	Depth     int       // 0 at the root.
	Round     int       // The number of earlier calls at this node.
	Nodes     int64     // Solved so far by HiGHS.

	node  viewed // Nil once the call has returned.
	run   *run
	space *presolved.Space
}

// viewed is the node behind a NodeView: one of HiGHS's tree, or of our solver's.
type viewed interface {
	Bounds() (lower, upper []float64)
	GlobalBounds() (lower, upper []float64)
	Rows() []milp.Row
	InverseRow(column int) []float64
	incumbent() (x []float64, objective float64)
	// offer takes a solution in the user's columns.
	offer(x []float64)
}

func (n *NodeView) open() viewed {
	if n.node == nil {
		panic("highs: a NodeView was used after its call had returned")
	}
	return n.node
}

// Bounds returns the columns' bounds at this node. Presolve may have narrowed them to
// leave out feasible points that it does not need.
func (n *NodeView) Bounds() (lower, upper []float64) { return n.expanded(n.open().Bounds()) }

// GlobalBounds returns the columns' bounds that hold in the whole tree. One that was found
// lately may be tighter than the node's own.
func (n *NodeView) GlobalBounds() (lower, upper []float64) {
	return n.expanded(n.open().GlobalBounds())
}

func (n *NodeView) expanded(least, most []float64) (lower, upper []float64) {
	r := n.run
	lower, upper = n.space.ExpandBounds(least, most)
	for j := range r.columns {
		lower[j], upper[j] = max(lower[j], r.Given.Lower[j]), min(upper[j], r.Given.Upper[j])
		if r.integer[j] {
			lower[j], upper[j] = math.Ceil(lower[j]-r.tolerance)+0, math.Floor(upper[j]+r.tolerance)
		}
	}
	return lower[:r.columns], upper[:r.columns]
}

// Incumbent returns the best solution so far and its objective, or nil and NaN.
func (n *NodeView) Incumbent() (x []float64, objective float64) {
	return n.run.copyIncumbent(n.open().incumbent())
}

func (r *run) copyIncumbent(x []float64, objective float64) ([]float64, float64) {
	if x == nil {
		return nil, math.NaN()
	}
	return slices.Clone(x[:r.columns]), objective
}

// Rows returns the rows of the node's LP: what presolve has left of the model's, and the
// cuts. A column that presolve has eliminated is in none. A row that holds a binary which
// was made for a semi-continuous column or a disjunction comes without entries or bounds.
func (n *NodeView) Rows() []milp.Row {
	rows, _ := n.rowsAndHidden()
	return rows
}

func (n *NodeView) rowsAndHidden() (rows []milp.Row, hidden []bool) {
	rows, origins := n.open().Rows(), n.space.Origins()
	hidden = make([]bool, len(rows))
	for i := range rows {
		row := &rows[i]
		for k, j := range row.Index {
			row.Index[k], row.Value[k] = origins[j].Column, row.Value[k]/origins[j].Scale
			shift := row.Value[k] * origins[j].Shift
			row.Lower, row.Upper, hidden[i] = row.Lower+shift, row.Upper+shift, hidden[i] || row.Index[k] >= n.run.columns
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
	node := n.open()
	basic := slices.IndexFunc(n.space.Origins(), func(o presolved.Origin) bool { return o.Column == column })
	if basic >= 0 && column < n.run.columns {
		rows = node.InverseRow(basic)
	}
	if rows == nil {
		return nil, nil, false
	}
	columns = make([]float64, n.run.columns)
	lpRows, hidden := n.rowsAndHidden()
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
	node := n.open()
	if err := checkOffer(x, n.run.columns); err != nil {
		return err
	}
	node.offer(x)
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

// ownNode is a node of HiGHS's own tree, behind a NodeView.
type ownNode struct {
	*host.Node
	run *run
}

func (r *run) viewOf(at *host.Node) *NodeView {
	node, space, bound := ownNode{at, r}, r.spaces[at.Space], at.Bound+at.Offset
	if x, objective := node.incumbent(); x != nil { // The bound is that of better solutions.
		bound = min(bound, r.inModelSense(objective))
	}
	return &NodeView{X: slices.Clone(space.Expand(at.X)[:r.columns]), Objective: r.inModelSense(at.Objective + at.Offset),
		DualBound: r.inModelSense(bound), Depth: at.Depth, Nodes: at.Nodes, node: node, run: r, space: space}
}

func (n ownNode) Bounds() (lower, upper []float64)       { return n.LocalLower, n.LocalUpper }
func (n ownNode) GlobalBounds() (lower, upper []float64) { return n.GlobalLower, n.GlobalUpper }
func (n ownNode) Rows() []milp.Row                       { return n.Model().Rows }
func (n ownNode) incumbent() ([]float64, float64)        { return n.BestSolution(n.run.columns) }

func (n ownNode) offer(x []float64) {
	x = n.run.withOwnColumns(slices.Clone(x))
	y := make([]float64, n.Columns())
	for k, origin := range n.run.spaces[n.Space].Origins() {
		y[k] = (x[origin.Column] - origin.Shift) / origin.Scale
	}
	if n.OfferPoint(y) {
		n.run.ctx.Cancel()
	}
}
