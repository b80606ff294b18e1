package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
)

// gapShift, in per cent, keeps runs that are all but finished from deciding the mean.
const gapShift = 1

// gapLeft is the distance between a run's bounds, in per cent of the larger in size, and
// at most 100. It is 0 for a run that ended before the time limit.
func gapLeft(r bench.Record) float64 {
	primal, dual := orNaN(r.Solve.Objective), orNaN(r.Solve.DualBound)
	switch {
	case !r.Limited || primal == dual:
		return 0
	case math.IsNaN(primal - dual):
		return 100
	}
	return 100 * min(1, math.Abs(primal-dual)/max(math.Abs(primal), math.Abs(dual)))
}

func (a *analysis) metLimit() bool {
	return slices.ContainsFunc(a.solvers(), func(solver string) bool { return atTimeLimit(a.runs(solver, a.usable...)) > 0 })
}

func (a *analysis) gapLeftTable() document.Table {
	table := document.Table{
		Name: "left", Title: "Gap left at the time limit",
		Note: "The distance between the bounds, in per cent of the larger in size: 0 for a finished run, and 100 at most or without a solution. " +
			"Geometric means shifted by 1%, and their ratios to stock HiGHS with 95% intervals.",
		Header: []string{"Solver", "Gap left (%)", "Gap ratio", "Gap low", "Gap high"},
	}
	if !a.metLimit() {
		return table
	}
	for _, solver := range a.solvers() {
		table.Add(append([]document.Cell{document.Text(solver)}, a.comparison(solver, gapLeft, gapShift, 2)...)...)
	}
	return table
}

// gapLeftFinding is empty unless both solvers have a gap to compare.
func (a *analysis) gapLeftFinding(solver string) string {
	if ratio := a.ratio(solver, gapLeft, gapShift).Value; ratio > 0 && !math.IsInf(ratio, 1) {
		return fmt.Sprintf(" It leaves %.2f times stock HiGHS's gap.", ratio)
	}
	return ""
}
