package analysis

import (
	"fmt"
	"math"

	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/report"
)

func (r cutResults) seconds(column plan.Column, leaves int) float64 {
	return r.record(column, leaves).Seconds
}

func (a *analysis) timeTable(subsets []subset) report.Table {
	table := report.Table{
		Name: "table3", Title: "Table 3. Mean time (s) to generate the cuts",
		Note: "Wall time of the whole process. Time a cut is a mean over the instances with cuts. " +
			"÷ root divides the mean time by that of stock HiGHS's root node.",
		Header: []string{"Set", "Instances", "Column", "Statistic"},
	}
	for _, leaves := range a.Cuts.Leaves {
		table.Header = append(table.Header, fmt.Sprintf("%d leaves", leaves))
	}
	for _, set := range subsets {
		meanSeconds := func(column plan.Column, leaves int) float64 {
			return mean(set.members, func(r cutResults) float64 { return r.seconds(column, leaves) })
		}
		for _, column := range a.Cuts.Columns {
			add := func(statistic string, decimals int, value func(leaves int) float64) {
				row := []report.Cell{report.Text(set.name), report.Count(len(set.members)), report.Text(string(column)), report.Text(statistic)}
				for _, leaves := range a.Cuts.Leaves {
					row = append(row, report.Number(value(leaves), decimals))
				}
				table.Add(row...)
			}
			add("Time", 3, func(leaves int) float64 { return meanSeconds(column, leaves) })
			if column == plan.VPlus {
				add("Time a cut", 4, func(leaves int) float64 {
					return mean(set.members, func(r cutResults) float64 {
						return r.seconds(column, leaves) / float64(r.record(column, leaves).Cuts.Cuts)
					})
				})
			}
			if (column == plan.V || column == plan.VPlus) && a.Cuts.Has(plan.Root) {
				add("Time ÷ root", 3, func(leaves int) float64 { return meanSeconds(column, leaves) / meanSeconds(plan.Root, leaves) })
			}
		}
	}
	return table
}

func (a *analysis) sharesTable(all []cutResults) report.Table {
	table := report.Table{
		Name: "shares", Title: "Shares strengthened (%)",
		Note: "Means over instances, for V+: the cuts with a strengthened coefficient, " +
			"and the strengthened share of those cuts' coefficients.",
		Header: []string{"Leaves", "Terms", "Cuts", "Cuts strengthened", "Coefficients strengthened"},
	}
	if !a.Cuts.Has(plan.VPlus) || len(all) == 0 {
		return table
	}
	for _, leaves := range a.Cuts.Leaves {
		var terms, cuts, cutShares, coefficientShares []float64
		for _, r := range all {
			result := r.record(plan.VPlus, leaves).Cuts
			terms, cuts = append(terms, float64(result.Terms)), append(cuts, float64(result.Cuts))
			cutShares = append(cutShares, percent(result.Strengthened, result.Cuts))
			coefficientShares = append(coefficientShares, percent(result.CoefficientsStrengthened, result.Coefficients))
		}
		row := []report.Cell{report.Count(leaves)}
		for _, values := range [][]float64{terms, cuts, cutShares, coefficientShares} {
			row = append(row, report.Number(mean(values, func(v float64) float64 { return v }), 1))
		}
		table.Add(row...)
	}
	return table
}

func percent(part, whole int) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return 100 * float64(part) / float64(whole)
}
