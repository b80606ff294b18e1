package report

import (
	"maps"
	"slices"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
)

// totalCosts adds up each activity that ran. It is empty unless every run recorded them.
func totalCosts(runs []bench.Record) (totals map[string]bench.Cost, seconds float64) {
	totals = map[string]bench.Cost{}
	for _, run := range runs {
		if run.Solve.Separator.Activities == nil {
			return nil, 0
		}
		for name, cost := range *run.Solve.Separator.Activities {
			if cost == (bench.Cost{}) {
				continue
			}
			total := totals[name]
			total.Calls += cost.Calls
			total.Seconds += cost.Seconds
			total.Nodes += cost.Nodes
			total.LPIterations += cost.LPIterations
			totals[name] = total
		}
	}
	for _, name := range slices.Sorted(maps.Keys(totals)) { // A fixed order gives the same rounding.
		seconds += totals[name].Seconds
	}
	return totals, seconds
}

func (a *analysis) activitiesTable() document.Table {
	table := document.Table{
		Name: "activities", Title: "Activities of the separator",
		Note:   "Each one's share of the separator's seconds, and its arithmetic means over the runs.",
		Header: []string{"Solver", "Activity", "Share (%)", "Seconds", "Calls", "Nodes", "LP iterations"},
		Merged: []string{"Solver"},
	}
	for _, mode := range a.Solves.Modes {
		runs := a.runs(mode, a.usable...)
		totals, allSeconds := totalCosts(runs)
		for _, name := range slices.Sorted(maps.Keys(totals)) {
			total, n := totals[name], float64(len(runs))
			table.Add(document.Text(mode), document.Text(name), document.Number(100*total.Seconds/allSeconds, 1),
				document.Number(total.Seconds/n, 3), document.Number(float64(total.Calls)/n, 1),
				document.Number(float64(total.Nodes)/n, 0), document.Number(float64(total.LPIterations)/n, 0))
		}
	}
	return table
}
