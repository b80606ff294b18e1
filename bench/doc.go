// Package bench measures the cuts: the experiment of Kazachkov and Balas,
// "Monoidal Strengthening of Simple V-Polyhedral Disjunctive Cuts", whole
// solves against stock HiGHS, and their proofs against exact SCIP.
//
// A [Plan] names the instances and the experiment. [Run] turns it into tasks and
// gives [Results], with a [Record] for each task. [Merge] joins the results of
// shards, and package [github.com/highsvpc/highs-vpc/bench/report] turns
// results into tables and pages.
//
// # Gap closed
//
// Let z_LP be the bound of the LP relaxation, z* the optimum, and z the bound of
// the LP with one round of cuts. The cuts close
//
//	100 · (z − z_LP) / (z* − z_LP)
//
// per cent of the integrality gap. The experiment [Cuts] measures this for
// disjunctions of several sizes, in the columns of the paper's Table 1:
//
//	G      Gomory mixed-integer cuts (GMICs), which need no tree
//	V      V-polyhedral cuts (VPCs) from the leaves of a partial search tree
//	V+     VPCs, strengthened by the paper's Theorem 1
//	V++    VPCs, strengthened by that and by our additions
//	G+V    GMICs and VPCs together, and likewise G+V+ and G+V++
//
// V+ − V is what the paper's strengthening adds, and G+V+ − G is what its method
// adds to the cuts that every solver has.
//
// # Solves
//
// The experiment [Solves] compares times t₁, …, tₙ by their shifted geometric mean
//
//	((t₁ + s) ··· (tₙ + s))^(1/n) − s.
//
// The product keeps the hardest instances from deciding the mean, and the shift
// s, which is 1 second or 100 nodes, does the same for the easiest. A time is
// processor time on one thread, and otherwise wall time.
//
// A solver's performance profile is the function
//
//	ρ(τ) = the share of problems p with t(p) ≤ τ · (the least time of any solver on p),
//
// where a run that meets its time limit has t = ∞. So ρ(1) is how often the solver
// is fastest, and ρ rises to the share that it solves at all.
package bench
