// Package highs drives an unmodified HiGHS 1.16.1 or 1.15.1 from Go, and adds the
// callbacks that HiGHS lacks.
//
// A [Solver] reads, builds and writes models, solves LPs from a warm basis,
// gives tableau rows and Farkas rays, and runs the MIP solver. A [CutCallback] added
// to it gives cuts at the nodes of the search, and a [LazyCallback] checks each
// solution. A [Separator] works on the node's LP as HiGHS holds it. Any number of
// solvers may run at once, but each belongs to one goroutine at a time.
//
// The package needs cgo, and finds HiGHS through pkg-config: the script
// scripts/install-highs.sh installs it and writes its highs.pc. With cgo
// disabled, none of the names below exist.
package highs
