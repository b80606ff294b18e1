package node

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/milp"
)

// remoteBound is the size from which a bound is dropped. Times a rounding error it would
// spoil a proof, and the rows may imply a nearer one in its place.
const remoteBound = 1e8

// Subproblem is a node's LP without the columns that the node has fixed, the rows
// that it has made redundant, and the cuts that are slack. Deep in a search that
// is a small part of the whole. It is a relaxation of the node, with the same
// optimal basis.
type Subproblem struct {
	*bounded.Problem
	Basis    []lp.Status
	Kept     []int // The node's column for each of the subproblem's.
	KeptRows []int // The same for rows.

	position []int     // The reverse, or −1.
	fixed    []float64 // The values of the columns that are gone.
	constant exactSum  // Their cost.
	offset   float64   // The model's.
}

// exactSum is a sum of products, with a bound on its error that is zero if no
// step was rounded.
type exactSum struct{ value, err float64 }

func (s *exactSum) add(a, b float64) {
	product := float64(a * b)
	sum := s.value + product
	part := sum - s.value
	s.err += 2 * (math.Abs(math.FMA(a, b, -product)) + math.Abs((s.value-(sum-part))+(product-part)))
	s.value = sum
}

// subtractFrom returns bound − s, rounded in the given direction.
func (s exactSum) subtractFrom(bound, direction float64) float64 {
	if math.IsInf(bound, 0) {
		return bound
	}
	s.add(bound, -1)
	if s.err == 0 {
		return -s.value
	}
	return math.Nextafter(direction*s.err-s.value, direction*math.Inf(1))
}

// NewSubproblem reduces a minimised model to a node with the local bounds.
// The rows from modelRows on are cuts.
func NewSubproblem(model *milp.Model, modelRows int, local bounded.Box, basis []lp.Status) *Subproblem {
	n := len(model.Columns)
	gone, rowGone := removable(model, local, basis)
	position := slices.Repeat([]int{-1}, n)
	s := &Subproblem{position: position, fixed: make([]float64, n), offset: model.Offset}
	reduced := &milp.Model{}
	for j, column := range model.Columns {
		if gone[j] {
			s.fixed[j] = local.Lower[j]
			s.constant.add(column.Cost, local.Lower[j])
			continue
		}
		// Other propagated bounds on continuous columns would only make the LP degenerate.
		if column.IsInteger() || local.IsFixed(j) {
			column.Lower, column.Upper = local.Lower[j], local.Upper[j]
		}
		if !column.IsInteger() && column.Lower < -remoteBound && basis[j] != lp.AtLower {
			column.Lower = math.Inf(-1)
		}
		if !column.IsInteger() && column.Upper > remoteBound && basis[j] != lp.AtUpper {
			column.Upper = math.Inf(1)
		}
		position[j] = len(s.Kept)
		reduced.Columns, s.Kept, s.Basis = append(reduced.Columns, column), append(s.Kept, j), append(s.Basis, basis[j])
	}
	entries := 0
	for i, row := range model.Rows {
		rowGone[i] = rowGone[i] || basis[n+i] == lp.Basic && i >= modelRows
		for _, j := range row.Index {
			if !rowGone[i] && !gone[j] {
				entries++
			}
		}
	}
	// The kept rows share these. If they grew, the early rows would keep each old copy alive.
	index, value := make([]int, 0, entries), make([]float64, 0, entries)
	for i, row := range model.Rows {
		if rowGone[i] {
			continue
		}
		var constant exactSum
		least, greatest, start := 0.0, 0.0, len(index)
		for k, j := range row.Index {
			a := row.Value[k]
			if gone[j] {
				if s.fixed[j] != 0 {
					constant.add(a, s.fixed[j])
				}
				continue
			}
			if column := &reduced.Columns[position[j]]; a > 0 {
				least, greatest = least+a*column.Lower, greatest+a*column.Upper
			} else {
				least, greatest = least+a*column.Upper, greatest+a*column.Lower
			}
			index, value = append(index, position[j]), append(value, a)
		}
		row.Index, row.Value = slices.Clip(index[start:]), slices.Clip(value[start:])
		row.Lower, row.Upper = constant.subtractFrom(row.Lower, -1), constant.subtractFrom(row.Upper, 1)
		if basis[n+i] != lp.Basic || least < row.Lower-BoundTolerance || greatest > row.Upper+BoundTolerance {
			reduced.Rows, s.Basis = append(reduced.Rows, row), append(s.Basis, basis[n+i])
			s.KeptRows = append(s.KeptRows, i)
		} else {
			index, value = index[:start], value[:start]
		}
	}
	s.Problem = bounded.FromModel(reduced)
	return s
}

// removable marks what can go without a change to the other duals: each fixed
// nonbasic column, and each fixed basic one together with a tight row that
// holds nothing else.
func removable(model *milp.Model, local bounded.Box, basis []lp.Status) (columns, rows []bool) {
	n := len(model.Columns)
	columns, rows = make([]bool, n), make([]bool, len(model.Rows))
	for j := range columns {
		columns[j] = local.IsFixed(j) && basis[j] != lp.Basic
	}
	stays := func(j int) bool { return !columns[j] }
	for i, row := range model.Rows {
		if basis[n+i] == lp.Basic {
			continue
		}
		if k := slices.IndexFunc(row.Index, stays); k >= 0 && local.IsFixed(row.Index[k]) && !slices.ContainsFunc(row.Index[k+1:], stays) {
			columns[row.Index[k]], rows[i] = true, true
		}
	}
	return columns, rows
}

// Cost returns the greatest cost in the subproblem that a cutoff admits.
func (s *Subproblem) Cost(cutoff Cutoff) float64 {
	return s.constant.subtractFrom(cutoff.Above(s.offset), 1)
}

// CutoffAt returns the level of a cost in the model.
func (s *Subproblem) CutoffAt(cost float64) Cutoff { return CutoffAt(cost, s.offset) }

// Level is the reverse of Cost, for a lower bound on the cost, and so is rounded down.
func (s *Subproblem) Level(bound float64) Cutoff {
	return CutoffAt(-s.constant.subtractFrom(-bound, 1), s.offset)
}

// Expand converts a point of the subproblem into one of the node.
func (s *Subproblem) Expand(x []float64) []float64 {
	whole := slices.Clone(s.fixed)
	for k, j := range s.Kept {
		whole[j] = x[k]
	}
	return whole
}

// Restrict converts a cut of the node into a row of the subproblem.
func (s *Subproblem) Restrict(cut milp.Cut) milp.Row {
	row, constant := milp.Row{Upper: math.Inf(1)}, exactSum{}
	for k, j := range cut.Index {
		if s.position[j] >= 0 {
			row.Index, row.Value = append(row.Index, s.position[j]), append(row.Value, cut.Value[k])
		} else if s.fixed[j] != 0 {
			constant.add(cut.Value[k], s.fixed[j])
		}
	}
	row.Lower = constant.subtractFrom(cut.RHS, -1)
	return row
}
