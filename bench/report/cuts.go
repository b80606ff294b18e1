package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
	"github.com/highsvpc/highs-vpc/separator"
)

// The paper's thresholds, in per cent of the gap, and the length of its Table 2.
const (
	winMargin    = 1e-3
	strongVPCGap = 10
	topInstances = 10
)

// columnKey explains the columns that there are.
func (a *analysis) columnKey() string {
	var key []string
	for _, column := range a.Cuts.Columns {
		key = append(key, fmt.Sprintf("%s: %s.", column, a.describe(column)))
	}
	return strings.Join(key, " ")
}

func (a *analysis) describe(column bench.Column) string {
	if vpcs, ok := strings.CutPrefix(string(column), "G+"); ok && a.has(bench.Column(vpcs)) {
		return "GMICs and " + vpcs
	} else if ok {
		return "GMICs and " + a.describe(bench.Column(vpcs))
	}
	if column == bench.VPlusPlus && a.Cuts.Strengthen != separator.Best {
		return "VPCs with --strengthen " + string(a.Cuts.Strengthen)
	}
	return map[bench.Column]string{
		bench.G: "GMICs", bench.V: "unstrengthened VPCs", bench.VPlus: "VPCs strengthened by the paper's Theorem 1 alone",
		bench.VPlusPlus: "VPCs with our additions to Theorem 1", bench.Root: "stock HiGHS's root node",
	}[column]
}

// strengthened returns the columns of strengthened VPCs alone.
func (a *analysis) strengthened() []bench.Column {
	return slices.DeleteFunc([]bench.Column{bench.VPlus, bench.VPlusPlus}, func(c bench.Column) bool { return !a.has(c) })
}

// cutResults is a usable instance of the paper's experiment.
type cutResults struct {
	bench.Instance
	*analysis
}

func (r cutResults) record(column bench.Column, leaves int) bench.Record {
	return r.results.Cuts(r.Name, column, leaves)
}

func (r cutResults) bound(column bench.Column, leaves int) *float64 {
	if column == bench.Root {
		return r.record(column, leaves).Solve.DualBound
	}
	return r.record(column, leaves).Cuts.Bound
}

func (r cutResults) gap(column bench.Column, leaves int) float64 {
	return r.gapClosed(r.record(column, leaves))
}

// bestGap is the most that any size of tree closes.
func (r cutResults) bestGap(column bench.Column) float64 {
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
	// shown is false for a set that has every instance with a gap, and so repeats the one before.
	shown bool
}

func (a *analysis) has(column bench.Column) bool { return slices.Contains(a.Cuts.Columns, column) }

// treeless names the columns whose cells are the same for every size of tree.
func treeless(keys ...string) []string { return append(keys, string(bench.G), string(bench.Root)) }

func (a *analysis) cutReport() document.Document {
	var all, withGap, strong []cutResults
	for _, in := range a.usable {
		r := cutResults{Instance: in, analysis: a}
		all = append(all, r)
		if reason := a.whyNoGap(in); reason != nil {
			a.note(in, "bounds and times only, no gap closed: "+reason.Error())
			continue
		}
		withGap = append(withGap, r)
		if a.has(bench.V) && r.bestGap(bench.V) >= strongVPCGap {
			strong = append(strong, r)
		}
	}
	subsets := func(all []cutResults) []subset {
		return slices.DeleteFunc([]subset{{"All", all, true}, {"≥10%", strong, len(strong) < len(withGap)}},
			func(s subset) bool { return len(s.members) == 0 })
	}
	models := "as given"
	if a.Cuts.Presolve {
		models = "presolved by HiGHS"
	}
	return document.Document{
		Title:   "One round of V-polyhedral cuts",
		Finding: a.qualified(func() string { return a.cutFinding(withGap) }),
		Setting: []string{fmt.Sprintf("Models %s; one thread", models)},
		Tables: []document.Table{
			a.gapTable(subsets(withGap)), a.winsTable(subsets(withGap)), a.strengtheningTable(withGap), a.timeTable(subsets(all)),
			a.sharesTable(all), a.boundsTable(all, len(withGap) == 0), a.gapsByInstance(withGap),
		},
		Figures: []document.Figure{
			a.figureByLeaves("Gap closed", "Mean gap closed (%)", a.columnKey(), withGap, cutResults.gap),
			a.figureByLeaves("Time", "Mean seconds", "Wall time of a run.", all, cutResults.seconds),
		},
	}
}

func (a *analysis) header(before []string, after ...string) []string {
	for _, column := range a.Cuts.Columns {
		before = append(before, string(column))
	}
	return append(before, after...)
}

func (a *analysis) cells(cell func(bench.Column) document.Cell, before ...document.Cell) []document.Cell {
	for _, column := range a.Cuts.Columns {
		before = append(before, cell(column))
	}
	return before
}

func (a *analysis) gapTable(subsets []subset) document.Table {
	table := document.Table{
		Name: "table1", Title: "Table 1. Mean gap closed (%)",
		Note:   a.columnKey(),
		Header: a.header([]string{"Set", "Instances", "Tree"}), Merged: treeless("Set", "Instances"),
	}
	if a.has(bench.G) || a.has(bench.Root) {
		table.Note += " G and root need no tree, so they hold for every size."
	}
	if len(a.Cuts.Leaves) > 1 {
		table.Note += " Best takes each instance's best tree."
	}
	if len(subsets) > 1 && subsets[1].shown {
		table.Note += " In the set ≥10%, the best V closes at least 10%."
	}
	for _, set := range subsets {
		add := func(shown bool, label string, value func(bench.Column) float64) {
			cell := func(column bench.Column) document.Cell { return document.Number(value(column), 2) }
			table.AddShownIf(set.shown && shown, a.cells(cell, document.Text(set.name), document.Count(len(set.members)), document.Text(label))...)
		}
		for _, leaves := range a.Cuts.Leaves {
			add(true, fmt.Sprintf("%d leaves", leaves), func(column bench.Column) float64 {
				return mean(set.members, func(r cutResults) float64 { return r.gap(column, leaves) })
			})
		}
		add(len(a.Cuts.Leaves) > 1, "Best", func(column bench.Column) float64 {
			return mean(set.members, func(r cutResults) float64 { return r.bestGap(column) })
		})
		if a.has(bench.G) {
			add(false, "Wins", func(column bench.Column) float64 { return wins(set.members, column) })
		}
	}
	return table
}

func (a *analysis) winsTable(subsets []subset) document.Table {
	table := document.Table{
		Name: "wins", Title: "Wins over GMICs (instances)",
		Note:   "The instances on which a column's best tree closes at least 0.001 points more than G.",
		Header: slices.DeleteFunc(a.header([]string{"Set", "Instances"}), func(title string) bool { return title == string(bench.G) }),
	}
	if !a.has(bench.G) || len(a.Cuts.Columns) == 1 {
		return table
	}
	for _, set := range subsets {
		row := []document.Cell{document.Text(set.name), document.Count(len(set.members))}
		for _, column := range a.Cuts.Columns {
			if column != bench.G {
				row = append(row, document.Number(wins(set.members, column), 0))
			}
		}
		table.AddShownIf(set.shown, row...)
	}
	return table
}

func wins(members []cutResults, column bench.Column) float64 {
	if column == bench.G {
		return math.NaN()
	}
	won := 0.0
	for _, r := range members {
		if r.bestGap(column) >= r.bestGap(bench.G)+winMargin {
			won++
		}
	}
	return won
}

func (a *analysis) strengtheningTable(withGap []cutResults) document.Table {
	table := document.Table{
		Name: "table2", Title: "Table 2. Gap closed (%) where strengthening adds most",
		Note: "Each column takes its best tree.", Header: a.header([]string{"Instance"}),
	}
	strengthened := a.strengthened()
	if !a.has(bench.V) || len(strengthened) == 0 {
		return table
	}
	for _, column := range strengthened {
		table.Header = append(table.Header, string(column)+" minus V")
	}
	gain := func(r cutResults) float64 { return r.bestGap(strengthened[0]) - r.bestGap(bench.V) }
	ranked := slices.SortedStableFunc(slices.Values(withGap), func(x, y cutResults) int { return cmp.Compare(gain(y), gain(x)) })
	for _, r := range ranked[:min(topInstances, len(ranked))] {
		cell := func(column bench.Column) document.Cell { return document.Number(r.bestGap(column), 2) }
		row := a.cells(cell, document.Text(r.Name))
		for _, column := range strengthened {
			row = append(row, document.Number(r.bestGap(column)-r.bestGap(bench.V), 2))
		}
		table.Add(row...)
	}
	return table
}

func (a *analysis) gapsByInstance(withGap []cutResults) document.Table {
	table := document.Table{
		Name: "gaps", Title: "Gap closed (%) by instance", Audience: document.FilesOnly,
		Header: a.header([]string{"Instance", "Leaves"}), Merged: treeless("Instance"),
	}
	for _, r := range withGap {
		for _, leaves := range a.Cuts.Leaves {
			cell := func(column bench.Column) document.Cell { return document.Number(r.gap(column, leaves), 2) }
			table.Add(a.cells(cell, document.Text(r.Name), document.Count(leaves))...)
		}
	}
	return table
}

// boundsTable is prominent when it is all there is to say of strength.
func (a *analysis) boundsTable(all []cutResults, prominent bool) document.Table {
	table := document.Table{
		Name: "bounds", Title: "Bounds by instance", Audience: document.FilesOnly,
		Header: a.header([]string{"Instance", "Leaves", "LP"}, "Optimum"), Merged: treeless("Instance", "LP", "Optimum"),
	}
	if prominent {
		table.Audience = document.Everywhere
	}
	for _, r := range all {
		for _, leaves := range a.Cuts.Leaves {
			cell := func(column bench.Column) document.Cell { return objective(r.bound(column, leaves)) }
			table.Add(append(a.cells(cell, document.Text(r.Name), document.Count(leaves), objective(a.results.LPBound(r.Name))), objective(r.Optimum))...)
		}
	}
	return table
}
