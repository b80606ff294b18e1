// Package beside lends the user's callbacks to our own search.
package beside

import "github.com/highsvpc/highs-vpc/milp"

// Callbacks are the user's, for a search of ours under lazy constraints. Points are in the columns of one Root.
// They may be used only during a Pause that has a Host, and only on its thread.
type Callbacks interface {
	// Check shows an integer point to the lazy callbacks. One that has failed leaves it unaccepted, without rows.
	Check(x []float64) Answer
	// Recall returns those of the lately useful rows that a point clearly violates. It calls nobody.
	Recall(x []float64) Answer
	// Separate calls the cut callbacks that are due at a node.
	Separate(at *Node) Answer
	// Reduce restates a row in the Root's columns.
	Reduce(row Row) milp.Cut
	// Forget drops the rows that Recall has. A cut may rest on a cutoff that has turned out wrong.
	Forget()
}

// Answer holds violated rows, the farthest from the point first.
type Answer struct {
	Accepted bool
	Rows     []Row
	Work     int64 // A user's code is taken to cost the same at each call, so that a solve repeats.
}

// Row is a lazy constraint or a cut, in the user's columns.
type Row struct {
	Key uint64 // The same for equal rows.
	milp.Cut
}

// Node is a fractional one of our tree.
type Node struct {
	LP
	X            []float64
	Objective    float64 // Minimised, with the offset.
	Depth, Round int
	StartsDive   bool
}

// LP is what a cut callback may ask of a node, in the columns that presolve has left. The caller may change the rows alone.
type LP interface {
	Bounds() (lower, upper []float64)
	GlobalBounds() (lower, upper []float64)
	Rows() []milp.Row
	// InverseRow returns the multipliers of the Rows that give a column's row of the tableau, or nil if it is not basic.
	InverseRow(column int) []float64
}
