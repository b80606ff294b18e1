package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/bench"
)

// cutFinding reads Table 1 at the largest tree, not at the one that flatters most.
func (a *analysis) cutFinding(withGap []cutResults) string {
	if len(withGap) == 0 {
		return fmt.Sprintf("Gap closed is undefined on the %s measured, so there are only bounds and times; Notes says why.", count(len(a.usable), "instance"))
	}
	leaves := slices.Max(a.Cuts.Leaves)
	closed := func(column bench.Column) string {
		return fmt.Sprintf("%.1f%%", mean(withGap, func(r cutResults) float64 { return r.gap(column, leaves) }))
	}
	var clauses []string
	for _, column := range []bench.Column{bench.VPlus, bench.VPlusPlus, bench.V, bench.GVPlus, bench.GVPlusPlus, bench.GV, bench.G} {
		if !a.has(column) || column == bench.GV && (a.has(bench.GVPlus) || a.has(bench.GVPlusPlus)) {
			continue
		}
		name := a.describe(column)
		if !strings.HasPrefix(string(column), "G") {
			name += fmt.Sprintf(" (%s)", column)
		}
		if len(clauses) == 0 {
			clauses = append(clauses, fmt.Sprintf("%s close %s of the gap", name, closed(column)))
		} else {
			clauses = append(clauses, name+" "+closed(column))
		}
	}
	setting := over(len(withGap))
	if slices.ContainsFunc(a.Cuts.Columns, bench.Column.HasTree) {
		setting += fmt.Sprintf(" at %d leaves", leaves)
	}
	return fmt.Sprintf("%s, %s.", setting, strings.Join(clauses, "; "))
}

// solveFinding speaks of the best mode, and calls it faster only if its interval does.
func (a *analysis) solveFinding() string {
	stockGap := a.meanRootGap(bench.Stock)
	byGap := a.Solves.RootOnly() && !math.IsNaN(stockGap)
	best := slices.MinFunc(a.Solves.Modes, func(x, y string) int {
		if byGap {
			return cmp.Compare(a.meanRootGap(y), a.meanRootGap(x))
		}
		return cmp.Compare(a.meanSeconds(x, a.usable...), a.meanSeconds(y, a.usable...))
	})
	name := "--vpc " + best
	if modes := len(a.Solves.Modes); modes > 1 {
		name += fmt.Sprintf(", the best of %d modes,", modes)
	}
	ratio := a.ratio(best, a.time, secondsShift)
	if byGap {
		withGap := collect(a.usable, func(in bench.Instance) float64 { return a.rootGap(best, in) })
		return fmt.Sprintf("%s, %s closes %.1f%% of the gap at the root against stock HiGHS's %.1f%%, in %.2f times the time.",
			over(len(withGap)), name, a.meanRootGap(best), stockGap, ratio.Value) + a.coresFinding(best)
	}
	verdict := "shows no clear difference from stock HiGHS: it takes"
	switch {
	case ratio.High < 1:
		verdict = "is faster than stock HiGHS: it takes"
	case ratio.Low > 1:
		verdict = "is slower than stock HiGHS: it takes"
	}
	finding := fmt.Sprintf("%s, %s %s %.2f times as long (95%% interval %.2f to %.2f).", over(len(a.usable)), name, verdict, ratio.Value, ratio.Low, ratio.High)
	if len(a.usable) == 1 {
		finding = fmt.Sprintf("%s, %s takes %.2f times as long as stock HiGHS; one instance gives no interval.", over(1), name, ratio.Value)
	}
	finding += a.coresFinding(best)
	runs := append(a.runs(best, a.usable...), a.runs(bench.Stock, a.usable...)...)
	if limited := atTimeLimit(runs); limited > 0 {
		finding += fmt.Sprintf(" The time limit ended %d of their %d runs.", limited, len(runs)) + a.gapLeftFinding(best)
	}
	return finding
}

// qualified adds what a finding leaves out, or replaces one that rests on nothing.
func (a *analysis) qualified(finding func() string) string {
	switch {
	case len(a.Instances) == 0:
		return "There is no instance to measure."
	case len(a.usable) == 0 && a.failed == 0:
		return "There was nothing to measure; Notes says why."
	case len(a.usable) == 0:
		return fmt.Sprintf("There is no finding: results are failed, wrong or missing for %d of %s.", a.failed, count(len(a.Instances), "instance"))
	case a.failed > 0:
		return fmt.Sprintf("%s This leaves out %s with failed, wrong or missing results.", finding(), count(a.failed, "instance"))
	}
	return finding()
}

func over(instances int) string {
	if instances == 1 {
		return "On 1 instance"
	}
	return fmt.Sprintf("On average over %d instances", instances)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
