package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
)

func (r cutResults) seconds(column bench.Column, leaves int) float64 {
	return r.record(column, leaves).Seconds
}

func (a *analysis) timeTable(subsets []subset) document.Table {
	table := document.Table{
		Name: "table3", Title: "Table 3. Mean time (s) to generate the cuts",
		Note: "Wall time of a run. Time a cut is a mean over the instances with cuts. " +
			"÷ root divides the mean time by that of stock HiGHS's root node.",
		Header: []string{"Set", "Instances", "Column", "Statistic"}, Merged: []string{"Set", "Instances", "Column"},
	}
	for _, leaves := range a.Cuts.Leaves {
		table.Header = append(table.Header, fmt.Sprintf("%d leaves", leaves))
	}
	for _, set := range subsets {
		meanSeconds := func(column bench.Column, leaves int) float64 {
			return mean(set.members, func(r cutResults) float64 { return r.seconds(column, leaves) })
		}
		for _, column := range a.Cuts.Columns {
			add := func(statistic string, decimals int, value func(leaves int) float64) {
				row := []document.Cell{document.Text(set.name), document.Count(len(set.members)), document.Text(string(column)), document.Text(statistic)}
				for _, leaves := range a.Cuts.Leaves {
					row = append(row, document.Number(value(leaves), decimals))
				}
				table.AddShownIf(set.shown, row...)
			}
			add("Time", 3, func(leaves int) float64 { return meanSeconds(column, leaves) })
			strengthened := slices.Contains(a.strengthened(), column)
			if strengthened {
				add("Time a cut", 4, func(leaves int) float64 {
					return mean(set.members, func(r cutResults) float64 {
						return r.seconds(column, leaves) / float64(r.record(column, leaves).Cuts.Cuts)
					})
				})
			}
			if (column == bench.V || strengthened) && a.has(bench.Root) {
				add("Time ÷ root", 3, func(leaves int) float64 { return meanSeconds(column, leaves) / meanSeconds(bench.Root, leaves) })
			}
		}
	}
	return table
}

func (a *analysis) sharesTable(all []cutResults) document.Table {
	table := document.Table{
		Name: "shares", Title: "Shares strengthened (%)",
		Note: "Means over instances: the cuts with a strengthened coefficient, " +
			"the strengthened share of those cuts' coefficients, and the cuts from a tree of shifted splits.",
		Header: []string{"Column", "Leaves", "Terms", "Cuts", "Cuts strengthened", "Coefficients strengthened", "Cuts shifted"},
		Merged: []string{"Column"},
	}
	if len(all) == 0 {
		return table
	}
	for _, column := range a.strengthened() {
		for _, leaves := range a.Cuts.Leaves {
			table.Add(append([]document.Cell{document.Text(string(column)), document.Count(leaves)}, shares(all, column, leaves)...)...)
		}
	}
	return table
}

func shares(all []cutResults, column bench.Column, leaves int) []document.Cell {
	var rounds []bench.Round
	for _, r := range all {
		rounds = append(rounds, r.record(column, leaves).Cuts)
	}
	cell := func(value func(bench.Round) float64) document.Cell { return document.Number(mean(rounds, value), 1) }
	withCuts := slices.DeleteFunc(slices.Clone(rounds), func(r bench.Round) bool { return r.Cuts == 0 })
	shifted := every(withCuts, func(r bench.Round) float64 { return 100 * orNaN(r.Shifted) / float64(r.Cuts) })
	return []document.Cell{
		cell(func(r bench.Round) float64 { return float64(r.Terms) }),
		cell(func(r bench.Round) float64 { return float64(r.Cuts) }),
		cell(func(r bench.Round) float64 { return percent(r.Strengthened, r.Cuts) }),
		cell(func(r bench.Round) float64 { return percent(r.CoefficientsStrengthened, r.Coefficients) }),
		document.Number(stat.Mean(shifted, nil), 1),
	}
}

// percent is NaN for 0 of 0.
func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }
