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
	names := map[bench.Column]string{
		bench.VPlus: "strengthened VPCs", bench.V: "unstrengthened VPCs", bench.G: "GMICs",
		bench.GVPlus: "GMICs with strengthened VPCs", bench.GV: "GMICs with unstrengthened VPCs",
	}
	var sentence string
	var others []string
	for _, column := range []bench.Column{bench.VPlus, bench.V, bench.GVPlus, bench.GV, bench.G} {
		switch {
		case !a.has(column) || column == bench.GV && a.has(bench.GVPlus):
		case sentence != "":
			others = append(others, names[column]+" "+closed(column))
		case column.HasTree():
			sentence = fmt.Sprintf("%s from %d leaves close %s of the gap", names[column], leaves, closed(column))
		default:
			sentence = fmt.Sprintf("%s close %s of the gap", names[column], closed(column))
		}
	}
	if len(others) > 0 {
		sentence += "; " + list(others)
	}
	return fmt.Sprintf("%s, %s.", over(len(withGap)), sentence)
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

func list(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
