package report

import (
	"slices"
	"strconv"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
)

// columnStyles keep a column's colour whichever others are measured.
var columnStyles = []bench.Column{bench.G, bench.V, bench.VPlus, bench.GV, bench.GVPlus, bench.Root, bench.GVPlusPlus, bench.VPlusPlus}

// figureByLeaves has a group of bars for each size of tree, after one for the columns that need none.
func (a *analysis) figureByLeaves(title, label, note string, members []cutResults, value func(cutResults, bench.Column, int) float64) document.Figure {
	figure := document.Figure{Title: title, Note: note, XLabel: "Leaves", YLabel: label}
	if a.has(bench.G) || a.has(bench.Root) {
		figure.Groups = []string{"none"}
	}
	first := len(figure.Groups)
	if slices.ContainsFunc(a.Cuts.Columns, bench.Column.HasTree) {
		for _, leaves := range a.Cuts.Leaves {
			figure.Groups = append(figure.Groups, strconv.Itoa(leaves))
		}
	}
	for _, column := range a.Cuts.Columns {
		series := document.Series{Name: string(column), Style: slices.Index(columnStyles, column)}
		for i, leaves := range a.Cuts.Leaves {
			height := mean(members, func(r cutResults) float64 { return value(r, column, leaves) })
			if !column.HasTree() {
				series.Add(0, height)
				break
			}
			series.Add(float64(first+i), height)
		}
		figure.Series = append(figure.Series, series)
	}
	return figure
}

// solverStyle gives the first solvers the colours and shapes that differ most.
func solverStyle(position int) int {
	return []int{0, 2, 4, 6, 5, 1, 3}[position%7]
}

func (a *analysis) timeScatter() document.Figure {
	figure := document.Figure{
		Title: "Time against time", Kind: document.Scatter, XLabel: "Stock HiGHS (s)", YLabel: "vpc (s)",
		Note: "A mark is an instance, with its mean over the seeds. Below the diagonal, vpc is faster.",
	}
	for i, mode := range a.Solves.Modes {
		series := document.Series{Name: mode, Style: solverStyle(i + 1)}
		for _, in := range a.usable {
			if stock, own := a.meanSeconds(bench.Stock, in), a.meanSeconds(mode, in); min(stock, own) > 0 {
				series.Add(stock, own)
			}
		}
		figure.Series = append(figure.Series, series)
	}
	return figure
}

func (a *analysis) rootFigure() document.Figure {
	figure := document.Figure{Title: "Gap closed at the root node", XLabel: "Solver", YLabel: "Mean gap closed (%)", Groups: []string{""}}
	if !a.Solves.RootOnly() {
		return figure
	}
	for i, solver := range a.solvers() {
		series := document.Series{Name: solver, Style: solverStyle(i)}
		series.Add(0, a.meanRootGap(solver))
		figure.Series = append(figure.Series, series)
	}
	return figure
}
