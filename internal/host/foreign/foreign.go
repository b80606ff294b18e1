// Package foreign lets the shared library attach separators and callbacks to solves
// that a C, C++ or Python program starts.
package foreign

import (
	"context"

	"github.com/highsvpc/highs-vpc/milp"
)

// Solve is what the shared library makes of one. A result is a highs.Result: the types
// are any because package highs imports this one.
type Solve struct {
	Context context.Context // Its end interrupts the search.
	// The branching priorities of the first columns, and the lazy constraints of earlier solves.
	Priorities []int
	Kept       []milp.Cut
	// Report returns the lines that are to follow HiGHS's report.
	Report func(result any) string
	// End gets what made the solve fail or go without separators. Of its result only the callbacks' fields count.
	End func(result any, err error)
}

// Begin, once set, is called at the start of each such solve, on its thread. solver is a
// *highs.Solver that serves only to attach to. log writes to HiGHS's log, from a separator's call.
var Begin func(solver any, log func(line string)) Solve
