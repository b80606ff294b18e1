package plugin

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/highs"
)

// Report returns the lines that follow HiGHS's own report, on each route.
func Report(s Statistics, result highs.Result, seconds float64) string {
	var text strings.Builder
	line := func(name, format string, values ...any) {
		fmt.Fprintf(&text, "  %-17s %s\n", name, fmt.Sprintf(format, values...))
	}
	rootBound := "none"
	if !math.IsNaN(result.RootBound) {
		rootBound = fmt.Sprintf("%.10g", result.RootBound+0) // −0 becomes 0.
	}
	text.WriteString("\nVPC separator\n")
	line("Calls", "%d (%d at nodes)", s.Calls, s.NodeCalls)
	line("Cost", "%.2f s of %.2f s, %d pivots", s.Seconds, seconds, s.LPIterations)
	if s.BackgroundSeconds > 0 {
		line("Beside HiGHS", "%.2f s of that, for which HiGHS waited %.2f s", s.BackgroundSeconds, s.WaitedSeconds)
	}
	line("Nodes", "%d in its own trees, beside HiGHS's %d", s.Nodes, result.HiGHSNodes)
	line("Cuts", "%d generated, %d strengthened, %d applied (%d strengthened), %d from shifted splits",
		s.Generated, s.Strengthened, s.Applied, s.AppliedStrengthened, s.Shifted)
	line("Root bound", "%s (%.6g from the cuts)", rootBound, s.BoundGain)
	line("Given back", "%d nodes pruned, %d solutions, %d sub-MIPs searched", s.Pruned, s.Solutions, s.SubMIPs)
	line("Rejected", "%s", DescribeCounts(s.Rejected))
	if s.Exact && s.CheckedTrees > 0 {
		line("Checked exactly", "each of its cuts, and the tree that has ended the search (%d steps)", s.CheckedSteps)
		line("Rests on HiGHS", "the presolved model, HiGHS's cuts and the solution; vpc prove needs none of them")
	} else if s.Exact {
		line("Checked exactly", "each of its cuts, and the nodes that it has pruned (%d steps)", s.CheckedSteps)
		line("Rests on HiGHS", "the whole search, the bound and the solution; vpc prove needs none of them")
	}
	if c := result.Callbacks; c.LazyChecks > 0 {
		line("Lazy constraints", "%d, from %d rejections in %d checks", c.LazyConstraints, c.LazyRejections, c.LazyChecks)
	}
	if c := result.Callbacks; c.CutCalls > 0 {
		line("User cuts", "%d applied, from %d calls", c.CutsApplied, c.CutCalls)
	}
	if s.Calls > 0 {
		line("Activity", "%7s %9s %10s %11s", "Calls", "Seconds", "Nodes", "Pivots")
	}
	for _, a := range activities {
		if cost := s.Activities[string(a)]; cost.Calls > 0 {
			fmt.Fprintf(&text, "    %-16s%7d %9.2f %10d %11d\n", a, cost.Calls, cost.Seconds, cost.Nodes, cost.LPIterations)
		}
	}
	return text.String()
}

// DescribeCounts lists counts by their reasons.
func DescribeCounts(counts map[string]int) string {
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[reason], reason))
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}
