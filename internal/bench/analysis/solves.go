package analysis

import (
	"fmt"
	"math"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/report"
	"github.com/highsvpc/highs-vpc/internal/bench/stats"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// The customary shifts of geometric means in MIP benchmarks.
const (
	secondsShift = 1
	nodesShift   = 100
)

func seconds(r store.Record) float64          { return r.Seconds }
func nodes(r store.Record) float64            { return float64(r.Solve.Nodes) }
func separatorSeconds(r store.Record) float64 { return r.Solve.Separator.Seconds }
func peakMebibytes(r store.Record) float64    { return float64(r.PeakBytes) / (1 << 20) }
func cutsApplied(r store.Record) float64      { return float64(r.Solve.Separator.Applied) }

// runs returns a solver's records on the instances, one for each seed.
func (a *analysis) runs(solver string, instances ...instance.Instance) []store.Record {
	var runs []store.Record
	for _, in := range instances {
		for _, seed := range a.Solves.Seeds {
			runs = append(runs, a.records[a.SolveTask(in, solver, seed).Key()])
		}
	}
	return runs
}

// overSeeds gives one value an instance: seeds of an instance are not
// independent, so it is instances that the bootstrap must draw.
func (a *analysis) overSeeds(solver string, value func(store.Record) float64, shift float64) []float64 {
	return collect(a.usable, func(in instance.Instance) float64 {
		return stats.ShiftedGeometricMean(collect(a.runs(solver, in), value), shift)
	})
}

func separatorShare(runs []store.Record) float64 {
	return 100 * mean(runs, separatorSeconds) / mean(runs, seconds)
}

func atTimeLimit(runs []store.Record) int {
	count := 0
	for _, run := range runs {
		if run.Limited {
			count++
		}
	}
	return count
}

func (a *analysis) solveReport() report.Report {
	setting := []string{"One thread; seeds " + strings.Trim(fmt.Sprint(a.Solves.Seeds), "[]")}
	for line := range strings.Lines(a.Solves.Options) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			setting = append(setting, "Option: "+line)
		}
	}
	for _, in := range a.usable {
		if reason := whyNoGap(in, a.lpBound(in)); a.Solves.RootOnly() && reason != "" {
			a.note(in, "no gap closed: "+reason)
		}
		if in.Optimum == nil && !in.Infeasible {
			a.note(in, "no optimum is known, so results are checked against stock HiGHS's")
		}
	}
	profileTable, profileFigure := a.profile()
	return report.Report{
		Title:   "Solves against stock HiGHS",
		Setting: setting,
		Tables:  []report.Table{a.meansTable(), a.rootTable(), a.costsTable(), profileTable, a.solvesByInstance()},
		Figures: []report.Figure{profileFigure},
	}
}

// solvers is empty when there is nothing to compare them on.
func (a *analysis) solvers() []string {
	if len(a.usable) == 0 {
		return nil
	}
	return a.Solves.Solvers()
}

func (a *analysis) meansTable() report.Table {
	table := report.Table{
		Name: "means", Title: "Time and nodes",
		Note: "Shifted geometric means (1 s, 100 nodes) of whole processes, and their ratios to stock HiGHS. " +
			"Low and high bound a 95% bootstrap interval over instances.",
		Header: []string{"Solver", "Runs", "At time limit", "Seconds", "Time ratio", "Time low", "Time high",
			"Nodes", "Node ratio", "Node low", "Node high"},
	}
	for _, solver := range a.solvers() {
		compare := func(value func(store.Record) float64, shift float64, decimals int) []report.Cell {
			own := a.overSeeds(solver, value, shift)
			ratio := stats.Ratio{Value: 1, Low: math.NaN(), High: math.NaN()}
			if solver != plan.StockSolver {
				ratio = stats.CompareMeans(own, a.overSeeds(plan.StockSolver, value, shift), shift)
			}
			return []report.Cell{report.Number(stats.ShiftedGeometricMean(own, shift), decimals),
				report.Number(ratio.Value, 3), report.Number(ratio.Low, 3), report.Number(ratio.High, 3)}
		}
		runs := a.runs(solver, a.usable...)
		row := []report.Cell{report.Text(solver), report.Count(len(runs)), report.Count(atTimeLimit(runs))}
		row = append(row, compare(seconds, secondsShift, 3)...)
		table.Add(append(row, compare(nodes, nodesShift, 1)...)...)
	}
	return table
}

func (a *analysis) costsTable() report.Table {
	table := report.Table{
		Name: "costs", Title: "Cost of the separator",
		Note: "Its share of the total time, and of the time of the instance where that is greatest. " +
			"The memory ratio is the geometric mean over instances of peak memory against stock HiGHS.",
		Header: []string{"Solver", "Share of time (%)", "Greatest share (%)", "Mean cuts applied", "Memory ratio"},
	}
	for _, solver := range a.solvers() {
		if solver == plan.StockSolver {
			continue
		}
		greatest := 0.0
		for _, in := range a.usable {
			greatest = max(greatest, separatorShare(a.runs(solver, in)))
		}
		memory := math.Exp(mean(a.usable, func(in instance.Instance) float64 {
			return math.Log(mean(a.runs(solver, in), peakMebibytes) / mean(a.runs(plan.StockSolver, in), peakMebibytes))
		}))
		runs := a.runs(solver, a.usable...)
		table.Add(report.Text(solver), report.Number(separatorShare(runs), 1), report.Number(greatest, 1),
			report.Number(mean(runs, cutsApplied), 1), report.Number(memory, 2))
	}
	return table
}

func (a *analysis) lpBound(in instance.Instance) *float64 {
	if task, needed := a.LPTask(in); needed {
		return a.records[task.Key()].Cuts.LPBound
	}
	return in.LPBound
}

func (a *analysis) rootGap(solver string, in instance.Instance) float64 {
	return mean(a.runs(solver, in), func(r store.Record) float64 { return gapClosed(in, a.lpBound(in), r.Solve.DualBound) })
}

func (a *analysis) rootTable() report.Table {
	table := report.Table{
		Name: "root", Title: "Gap closed at the root node", Note: "Arithmetic means over instances and seeds.",
		Header: []string{"Solver", "Instances with a gap", "Gap closed (%)", "Points over stock", "Seconds", "Seconds ÷ stock"},
	}
	if !a.Solves.RootOnly() {
		return table
	}
	for _, solver := range a.solvers() {
		gap := func(in instance.Instance) float64 { return a.rootGap(solver, in) }
		gain := func(in instance.Instance) float64 { return gap(in) - a.rootGap(plan.StockSolver, in) }
		time := mean(a.runs(solver, a.usable...), seconds)
		table.Add(report.Text(solver), report.Count(len(collect(a.usable, gap))),
			report.Number(mean(a.usable, gap), 2), report.Number(mean(a.usable, gain), 2),
			report.Number(time, 3), report.Number(time/mean(a.runs(plan.StockSolver, a.usable...), seconds), 3))
	}
	return table
}

func (a *analysis) solvesByInstance() report.Table {
	table := report.Table{
		Name: "solves", Title: "By instance", Note: "Means over seeds; shifted geometric for seconds and nodes.",
		Header: []string{"Instance", "Solver", "Seconds", "Time ratio", "Nodes", "Cuts applied", "Separator (%)", "Peak MiB"},
	}
	if a.Solves.RootOnly() {
		table.Header = append(table.Header, "Gap closed (%)")
	}
	for _, in := range a.usable {
		stockTime := stats.ShiftedGeometricMean(collect(a.runs(plan.StockSolver, in), seconds), secondsShift)
		for _, solver := range a.solvers() {
			runs := a.runs(solver, in)
			time := stats.ShiftedGeometricMean(collect(runs, seconds), secondsShift)
			row := []report.Cell{
				report.Text(in.Name), report.Text(solver), report.Number(time, 3), report.Number(time/stockTime, 2),
				report.Number(stats.ShiftedGeometricMean(collect(runs, nodes), nodesShift), 0),
				report.Number(mean(runs, cutsApplied), 0), report.Number(separatorShare(runs), 1),
				report.Number(mean(runs, peakMebibytes), 0),
			}
			if a.Solves.RootOnly() {
				row = append(row, report.Number(a.rootGap(solver, in), 2))
			}
			table.Add(row...)
		}
	}
	return table
}
