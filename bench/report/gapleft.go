package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
	"github.com/highsvpc/highs-vpc/bench/stats"
)

const (
	// gapShift, in per cent, keeps runs that are all but finished from deciding the mean.
	gapShift = 1
	// A bound is weaker if it closes weakerPoints less of the gap between the LP bound and the optimum.
	weakerPoints = 2
)

// gapBetween is in per cent of the larger value in size. It is 100 at most or if one is missing, and 0 for a run that has finished.
func gapBetween(r bench.Record, x, y float64) float64 {
	switch {
	case !r.Limited || x == y:
		return 0
	case math.IsNaN(x - y):
		return 100
	}
	return 100 * min(1, math.Abs(x-y)/max(math.Abs(x), math.Abs(y)))
}

func primalBound(r bench.Record) float64 { return orNaN(r.Solve.Objective) }
func dualBound(r bench.Record) float64   { return orNaN(r.Solve.DualBound) }
func gapLeft(r bench.Record) float64     { return gapBetween(r, primalBound(r), dualBound(r)) }

// reference is the optimum, or else the best objective of any run, or else the best bound of any.
func (a *analysis) reference(in bench.Instance) float64 {
	best, worst := slices.Min[[]float64], slices.Max[[]float64]
	if in.Maximise {
		best, worst = worst, best
	}
	runs := a.results.Records(in.Name)
	if in.Optimum != nil {
		return *in.Optimum
	} else if objectives := collect(runs, primalBound); len(objectives) > 0 {
		return best(objectives)
	} else if bounds := collect(runs, dualBound); len(bounds) > 0 && !in.Infeasible {
		return worst(bounds)
	}
	return math.NaN()
}

var gapNames = []string{"whole", "primal", "dual"}

// gapsOf returns the measures of an instance's runs that have the gapNames.
func (a *analysis) gapsOf(in bench.Instance) []measure {
	reference := a.reference(in)
	return []measure{gapLeft,
		func(r bench.Record) float64 { return gapBetween(r, primalBound(r), reference) },
		func(r bench.Record) float64 { return gapBetween(r, dualBound(r), reference) }}
}

func (a *analysis) metLimit() bool {
	return slices.ContainsFunc(a.solvers(), func(solver string) bool { return atTimeLimit(a.runs(solver, a.usable...)) > 0 })
}

func (a *analysis) gapLeftTable() document.Table {
	table := document.Table{
		Name: "left", Title: "Gap left at the time limit",
		Note: "The distance between the bounds, in per cent of the larger in size: 0 for a finished run, and 100 at most or without a solution. " +
			"Geometric means shifted by 1%, and their ratios to stock HiGHS with 95% intervals. An instance is solved if each seed's run has finished. " +
			"Its bound is weaker if that closes over 2 points less than stock's of the gap between the LP bound and the optimum, where both are known.",
		Header: []string{"Solver", "Gap left (%)", "Gap ratio", "Gap low", "Gap high", "Instances solved", "Runs without a solution", "Weaker bounds"},
	}
	if !a.metLimit() {
		return table
	}
	for _, solver := range a.solvers() {
		solved := howMany(a.usable, func(in bench.Instance) bool { return atTimeLimit(a.runs(solver, in)) == 0 })
		without := howMany(a.runs(solver, a.usable...), func(r bench.Record) bool { return r.Limited && r.Solve.Objective == nil })
		losses := collect(a.usable, func(in bench.Instance) float64 { return a.boundClosed(bench.Stock, in) - a.boundClosed(solver, in) })
		weaker := math.NaN()
		if len(losses) > 0 {
			weaker = float64(howMany(losses, func(points float64) bool { return points > weakerPoints }))
		}
		row := append([]document.Cell{document.Text(solver)}, a.comparison(solver, gapLeft, gapShift, 2)...)
		table.Add(append(row, document.Count(solved), document.Count(without), document.Number(weaker, 0))...)
	}
	return table
}

// boundClosed is the mean share of the gap that the runs' bounds close. A run that has finished closes all of it.
func (a *analysis) boundClosed(solver string, in bench.Instance) float64 {
	return mean(a.runs(solver, in), func(r bench.Record) float64 {
		closed := a.gapClosed(r)
		if !r.Limited && !math.IsNaN(closed) {
			return 100
		}
		return closed
	})
}

func (a *analysis) unfinishedTable() document.Table {
	table := document.Table{
		Name: "unfinished", Title: "Gaps of the runs that do not finish",
		Note: "Each run is paired with stock's on the same instance and seed. The primal gap is that of the solution, and the dual gap that of the bound, " +
			"to the optimum. Where that is not known, the best objective of any run takes its place, or else the best bound.",
		Header: []string{"Solver", "Unfinished by", "Instances", "Gap", "Stock (%)", "Own (%)", "Ratio", "Low", "High"},
		Merged: []string{"Solver", "Unfinished by"},
	}
	for _, solver := range a.solvers() {
		if solver == bench.Stock {
			continue
		}
		for _, by := range []string{"stock", "both"} {
			for kind, name := range gapNames {
				stock, own := a.unfinishedGaps(solver, kind, by == "both")
				if len(own) == 0 {
					continue
				}
				ratio := stats.CompareMeans(own, stock, gapShift)
				table.Add(document.Text(solver), document.Text(by), document.Count(len(own)), document.Text(name),
					document.Number(stats.ShiftedGeometricMean(stock, gapShift), 2), document.Number(stats.ShiftedGeometricMean(own, gapShift), 2),
					document.Number(ratio.Value, 3), document.Number(ratio.Low, 3), document.Number(ratio.High, 3))
			}
		}
	}
	return table
}

// unfinishedGaps gives each instance's mean gap of one kind, over the seeds with which stock has met the limit, and perhaps the solver too.
func (a *analysis) unfinishedGaps(solver string, kind int, byBoth bool) (stock, own []float64) {
	for _, in := range a.usable {
		gap, theirs := a.gapsOf(in)[kind], a.runs(bench.Stock, in)
		var stockGaps, ownGaps []float64
		for k, run := range a.runs(solver, in) {
			if theirs[k].Limited && (run.Limited || !byBoth) {
				stockGaps, ownGaps = append(stockGaps, gap(theirs[k])), append(ownGaps, gap(run))
			}
		}
		if len(ownGaps) > 0 {
			stock, own = append(stock, stats.ShiftedGeometricMean(stockGaps, gapShift)), append(own, stats.ShiftedGeometricMean(ownGaps, gapShift))
		}
	}
	return stock, own
}

// gapLeftFinding is empty unless both solvers have a gap to compare.
func (a *analysis) gapLeftFinding(solver string) string {
	if ratio := a.ratio(solver, gapLeft, gapShift).Value; ratio > 0 && !math.IsInf(ratio, 1) {
		return fmt.Sprintf(" It leaves %.2f times stock HiGHS's gap.", ratio)
	}
	return ""
}
