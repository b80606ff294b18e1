package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/report"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// The paper's thresholds, in per cent of the gap, and the length of its Table 2.
const (
	winMargin    = 1e-3
	strongVPCGap = 10
	topInstances = 10
)

// cutResults is a usable instance of the paper's experiment.
type cutResults struct {
	instance.Instance
	*analysis
	lpBound *float64
}

func (r cutResults) record(column plan.Column, leaves int) store.Record {
	return r.records[r.CutTask(r.Instance, column, leaves).Key()]
}

func (r cutResults) bound(column plan.Column, leaves int) *float64 {
	if column == plan.Root {
		return r.record(column, leaves).Solve.DualBound
	}
	return r.record(column, leaves).Cuts.Bound
}

func (r cutResults) gap(column plan.Column, leaves int) float64 {
	return gapClosed(r.Instance, r.lpBound, r.bound(column, leaves))
}

// bestGap is the most that any size of tree closes.
func (r cutResults) bestGap(column plan.Column) float64 {
	best := 0.0
	for _, leaves := range r.Cuts.Leaves {
		best = max(best, r.gap(column, leaves))
	}
	return best
}

// subset is a set of instances over which the paper averages.
type subset struct {
	name    string
	members []cutResults
}

func (a *analysis) cutReport() report.Report {
	var all, withGap, strong []cutResults
	for _, in := range a.usable {
		r := cutResults{Instance: in, analysis: a}
		for _, task := range a.Tasks(in) {
			r.lpBound = cmp.Or(r.lpBound, a.records[task.Key()].Cuts.LPBound)
		}
		all = append(all, r)
		if reason := whyNoGap(in, r.lpBound); reason != "" {
			a.note(in, "bounds and times only, no gap closed: "+reason)
			continue
		}
		withGap = append(withGap, r)
		if a.Cuts.Has(plan.V) && r.bestGap(plan.V) >= strongVPCGap {
			strong = append(strong, r)
		}
	}
	subsets := func(all []cutResults) []subset {
		return slices.DeleteFunc([]subset{{"All", all}, {"≥10%", strong}}, func(s subset) bool { return len(s.members) == 0 })
	}
	models := "as given"
	if a.Cuts.Presolve {
		models = "presolved by HiGHS"
	}
	return report.Report{
		Title:   "One round of V-polyhedral cuts",
		Setting: []string{fmt.Sprintf("Models %s; one thread; strengthening: %s", models, a.Cuts.Strengthen)},
		Tables: []report.Table{
			a.gapTable(subsets(withGap)), a.strengtheningTable(withGap), a.timeTable(subsets(all)),
			a.sharesTable(all), a.boundsTable(all, len(withGap) == 0), a.gapsByInstance(withGap),
		},
		Figures: []report.Figure{
			a.figureByLeaves("Gap closed", "Mean gap closed (%)", withGap, cutResults.gap),
			a.figureByLeaves("Time", "Mean seconds", all, cutResults.seconds),
		},
	}
}

func (a *analysis) header(before []string, after ...string) []string {
	for _, column := range a.Cuts.Columns {
		before = append(before, string(column))
	}
	return append(before, after...)
}

func (a *analysis) cells(cell func(plan.Column) report.Cell, before ...report.Cell) []report.Cell {
	for _, column := range a.Cuts.Columns {
		before = append(before, cell(column))
	}
	return before
}

func (a *analysis) gapTable(subsets []subset) report.Table {
	table := report.Table{
		Name: "table1", Title: "Table 1. Mean gap closed (%)",
		Note: "G: GMICs. V: VPCs. V+: strengthened VPCs. root: stock HiGHS's root node. " +
			"Best takes each instance's best tree, and Wins counts where that beats G by 0.001. " +
			"In the set ≥10%, the best V closes at least 10%.",
		Header: a.header([]string{"Set", "Instances", "Tree"}),
	}
	for _, set := range subsets {
		add := func(label string, decimals int, value func(plan.Column) float64) {
			cell := func(column plan.Column) report.Cell { return report.Number(value(column), decimals) }
			table.Add(a.cells(cell, report.Text(set.name), report.Count(len(set.members)), report.Text(label))...)
		}
		for _, leaves := range a.Cuts.Leaves {
			add(fmt.Sprintf("%d leaves", leaves), 2, func(column plan.Column) float64 {
				return mean(set.members, func(r cutResults) float64 { return r.gap(column, leaves) })
			})
		}
		add("Best", 2, func(column plan.Column) float64 {
			return mean(set.members, func(r cutResults) float64 { return r.bestGap(column) })
		})
		if a.Cuts.Has(plan.G) {
			add("Wins", 0, func(column plan.Column) float64 { return wins(set.members, column) })
		}
	}
	return table
}

func wins(members []cutResults, column plan.Column) float64 {
	if column == plan.G {
		return math.NaN()
	}
	count := 0.0
	for _, r := range members {
		if r.bestGap(column) >= r.bestGap(plan.G)+winMargin {
			count++
		}
	}
	return count
}

func (a *analysis) strengtheningTable(withGap []cutResults) report.Table {
	table := report.Table{
		Name: "table2", Title: "Table 2. Gap closed (%) where strengthening adds most",
		Note: "Each column takes its best tree.", Header: a.header([]string{"Instance"}, "V+ minus V"),
	}
	if !a.Cuts.Has(plan.V) || !a.Cuts.Has(plan.VPlus) {
		return table
	}
	gain := func(r cutResults) float64 { return r.bestGap(plan.VPlus) - r.bestGap(plan.V) }
	ranked := slices.SortedStableFunc(slices.Values(withGap), func(x, y cutResults) int { return cmp.Compare(gain(y), gain(x)) })
	for _, r := range ranked[:min(topInstances, len(ranked))] {
		cell := func(column plan.Column) report.Cell { return report.Number(r.bestGap(column), 2) }
		table.Add(append(a.cells(cell, report.Text(r.Name)), report.Number(gain(r), 2))...)
	}
	return table
}

func (a *analysis) gapsByInstance(withGap []cutResults) report.Table {
	table := report.Table{
		Name: "gaps", Title: "Gap closed (%) by instance", Audience: report.FilesOnly,
		Header: a.header([]string{"Instance", "Leaves"}),
	}
	for _, r := range withGap {
		for _, leaves := range a.Cuts.Leaves {
			cell := func(column plan.Column) report.Cell { return report.Number(r.gap(column, leaves), 2) }
			table.Add(a.cells(cell, report.Text(r.Name), report.Count(leaves))...)
		}
	}
	return table
}

// boundsTable is prominent when it is all there is to say of strength.
func (a *analysis) boundsTable(all []cutResults, prominent bool) report.Table {
	table := report.Table{
		Name: "bounds", Title: "Bounds by instance", Audience: report.FilesOnly,
		Header: a.header([]string{"Instance", "Leaves", "LP"}, "Optimum"),
	}
	if prominent {
		table.Audience = report.Everywhere
	}
	for _, r := range all {
		for _, leaves := range a.Cuts.Leaves {
			cell := func(column plan.Column) report.Cell { return objective(r.bound(column, leaves)) }
			table.Add(append(a.cells(cell, report.Text(r.Name), report.Count(leaves), objective(r.lpBound)), objective(r.Optimum))...)
		}
	}
	return table
}

func (a *analysis) figureByLeaves(title, label string, members []cutResults, value func(cutResults, plan.Column, int) float64) report.Figure {
	figure := report.Figure{Title: title, XLabel: "Leaves", YLabel: label}
	for _, column := range a.Cuts.Columns {
		series := report.Series{Name: string(column)}
		for _, leaves := range a.Cuts.Leaves {
			series.Add(float64(leaves), mean(members, func(r cutResults) float64 { return value(r, column, leaves) }))
		}
		figure.Series = append(figure.Series, series)
	}
	return figure
}
