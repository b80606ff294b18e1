package report

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
	"github.com/highsvpc/highs-vpc/bench/stats"
)

// The customary shifts of geometric means in MIP benchmarks.
const (
	secondsShift = 1
	nodesShift   = 100
)

// measure reads one figure of a run.
type measure = func(bench.Record) float64

func seconds(r bench.Record) float64          { return r.Seconds }
func processorSeconds(r bench.Record) float64 { return cmp.Or(r.CPUSeconds, r.Seconds) }
func nodes(r bench.Record) float64            { return float64(r.Solve.Nodes) }
func separatorNodes(r bench.Record) float64   { return orNaN(r.Solve.Separator.Nodes) }
func separatorSeconds(r bench.Record) float64 { return r.Solve.Separator.Seconds }
func peakMebibytes(r bench.Record) float64    { return float64(r.PeakBytes) / (1 << 20) }
func cutsApplied(r bench.Record) float64      { return float64(r.Solve.Separator.Applied) }
func cutsShifted(r bench.Record) float64      { return orNaN(r.Solve.Separator.Shifted) }

func strengthenedApplied(r bench.Record) float64 { return orNaN(r.Solve.Separator.AppliedStrengthened) }

func (a *analysis) seeds() []int {
	if a.Proofs != nil {
		return a.Proofs.Seeds
	}
	return a.Solves.Seeds
}

// runs returns a solver's or a prover's records on the instances, one for each seed.
func (a *analysis) runs(solver string, instances ...bench.Instance) (runs []bench.Record) {
	seeds, record := a.seeds(), a.results.Solve
	if a.Proofs != nil {
		record = a.results.Proof
	}
	for _, in := range instances {
		for _, seed := range seeds {
			runs = append(runs, record(in.Name, solver, seed))
		}
	}
	return runs
}

// overSeeds gives one value an instance: seeds of an instance are not
// independent, so it is instances that the bootstrap must draw.
func (a *analysis) overSeeds(solver string, instances []bench.Instance, value measure, shift float64) []float64 {
	return every(instances, func(in bench.Instance) float64 {
		return stats.ShiftedGeometricMean(every(a.runs(solver, in), value), shift)
	})
}

func (a *analysis) meanSeconds(solver string, instances ...bench.Instance) float64 {
	return stats.ShiftedGeometricMean(every(a.runs(solver, instances...), a.time), secondsShift)
}

// ratio compares a solver's shifted geometric mean with that of stock HiGHS.
func (a *analysis) ratio(solver string, value measure, shift float64) stats.Ratio {
	if solver == bench.Stock {
		return stats.Ratio{Value: 1, Low: math.NaN(), High: math.NaN()}
	}
	return stats.CompareMeans(a.overSeeds(solver, a.usable, value, shift), a.overSeeds(bench.Stock, a.usable, value, shift), shift)
}

// comparison gives a solver's shifted geometric mean, its ratio to stock HiGHS's, and that ratio's interval.
func (a *analysis) comparison(solver string, value measure, shift float64, decimals int) []document.Cell {
	own := stats.ShiftedGeometricMean(a.overSeeds(solver, a.usable, value, shift), shift)
	ratio := a.ratio(solver, value, shift)
	return []document.Cell{document.Number(own, decimals),
		document.Number(ratio.Value, 3), document.Number(ratio.Low, 3), document.Number(ratio.High, 3)}
}

func separatorShare(runs []bench.Record) float64 {
	return 100 * perWallSecond(runs, separatorSeconds)
}

// shareWith is the share of the runs, in per cent, in which a count is not 0.
func shareWith(runs []bench.Record, count measure) float64 {
	return stat.Mean(every(runs, func(r bench.Record) float64 { return 100 * min(1, count(r)) }), nil)
}

func atTimeLimit(runs []bench.Record) int {
	return howMany(runs, func(r bench.Record) bool { return r.Limited })
}

func (a *analysis) solveReport() document.Document {
	setting := []string{fmt.Sprintf("%s; seeds %s; %s time", a.describeThreads(), strings.Trim(fmt.Sprint(a.Solves.Seeds), "[]"), a.clock())}
	for line := range strings.Lines(a.Solves.Options) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			if value, found := strings.CutPrefix(line, "threads = "); found && value != strconv.Itoa(a.Solves.ThreadsOption()) {
				line += " (overridden by --threads)"
			}
			setting = append(setting, "Option: "+line)
		}
	}
	for _, in := range a.usable {
		if reason := a.whyNoGap(in); a.Solves.RootOnly() && reason != nil {
			a.note(in, "no gap closed: "+reason.Error())
		}
		if in.Optimum == nil && !in.Infeasible {
			a.note(in, "no optimum is known, so results are checked against stock HiGHS's")
		}
	}
	profileTable, profileFigure := a.profile()
	return document.Document{
		Title:   "Solves against stock HiGHS",
		Finding: a.qualified(a.solveFinding),
		Setting: setting,
		Tables: []document.Table{
			a.meansTable(), a.gapLeftTable(), a.unfinishedTable(), a.rootTable(), a.costsTable(), a.coresTable(), a.activitiesTable(),
			profileTable, a.solvesByInstance(),
		},
		Figures: []document.Figure{a.rootFigure(), profileFigure, a.timeScatter()},
	}
}

// solvers is empty when there is nothing to compare them on.
func (a *analysis) solvers() []string {
	if len(a.usable) == 0 {
		return nil
	}
	return a.Solves.Solvers()
}

func (a *analysis) meansTable() document.Table {
	table := document.Table{
		Name: "means", Title: "Time and nodes",
		Note: "Shifted geometric means (1 s, 100 nodes) of whole processes, and their ratios to stock HiGHS. Seconds are " + a.clock() + " time. " +
			"Low and high bound a 95% bootstrap interval over instances. " +
			"Nodes are HiGHS's; separator nodes are those of the separator's own trees, which come on top.",
		Header: []string{"Solver", "Runs", "At time limit", "Seconds", "Time ratio", "Time low", "Time high",
			"Nodes", "Node ratio", "Node low", "Node high", "Separator nodes", "Clock", "Threads"},
	}
	for _, solver := range a.solvers() {
		runs := a.runs(solver, a.usable...)
		row := []document.Cell{document.Text(solver), document.Count(len(runs)), document.Count(atTimeLimit(runs))}
		row = append(row, a.comparison(solver, a.time, secondsShift, 3)...)
		row = append(row, a.comparison(solver, nodes, nodesShift, 1)...)
		table.Add(append(row, document.Number(stats.ShiftedGeometricMean(every(runs, separatorNodes), nodesShift), 1),
			document.Text(a.clock()), document.Number(a.threads(), 0))...)
	}
	return table
}

func (a *analysis) costsTable() document.Table {
	table := document.Table{
		Name: "costs", Title: "Cost of the separator",
		Note: "Its seconds, on whichever core, as a share of the total wall time, and of that of the instance where the share is greatest. " +
			"The memory ratio is the geometric mean over instances of peak memory against stock HiGHS. " +
			"Shifted cuts come from a tree of shifted splits. The worst time ratio is that of one instance, over its seeds.",
		Header: []string{"Solver", "Share of time (%)", "Greatest share (%)", "Mean cuts applied", "Memory ratio", "Mean cuts shifted",
			"Runs with cuts (%)", "Worst time ratio", "Runs with strengthened cuts (%)"},
	}
	for _, solver := range a.solvers() {
		if solver == bench.Stock {
			continue
		}
		greatest, worst := 0.0, 0.0
		for _, in := range a.usable {
			greatest = max(greatest, separatorShare(a.runs(solver, in)))
			worst = max(worst, a.meanSeconds(solver, in)/a.meanSeconds(bench.Stock, in))
		}
		memory := math.Exp(mean(a.usable, func(in bench.Instance) float64 {
			return math.Log(mean(a.runs(solver, in), peakMebibytes) / mean(a.runs(bench.Stock, in), peakMebibytes))
		}))
		runs := a.runs(solver, a.usable...)
		table.Add(document.Text(solver), document.Number(separatorShare(runs), 1), document.Number(greatest, 1),
			document.Number(mean(runs, cutsApplied), 1), document.Number(memory, 2), document.Number(stat.Mean(every(runs, cutsShifted), nil), 1),
			document.Number(shareWith(runs, cutsApplied), 0), document.Number(worst, 2), document.Number(shareWith(runs, strengthenedApplied), 0))
	}
	return table
}

func (a *analysis) rootGap(solver string, in bench.Instance) float64 {
	return mean(a.runs(solver, in), a.gapClosed)
}

func (a *analysis) meanRootGap(solver string) float64 {
	return mean(a.usable, func(in bench.Instance) float64 { return a.rootGap(solver, in) })
}

func (a *analysis) rootTable() document.Table {
	table := document.Table{
		Name: "root", Title: "Gap closed at the root node", Note: "Arithmetic means over instances and seeds.",
		Header: []string{"Solver", "Instances with a gap", "Gap closed (%)", "Points over stock", "Seconds", "Seconds ÷ stock"},
	}
	if !a.Solves.RootOnly() {
		return table
	}
	for _, solver := range a.solvers() {
		gap := func(in bench.Instance) float64 { return a.rootGap(solver, in) }
		gain := func(in bench.Instance) float64 { return gap(in) - a.rootGap(bench.Stock, in) }
		time := mean(a.runs(solver, a.usable...), a.time)
		table.Add(document.Text(solver), document.Count(len(collect(a.usable, gap))),
			document.Number(a.meanRootGap(solver), 2), document.Number(mean(a.usable, gain), 2),
			document.Number(time, 3), document.Number(time/mean(a.runs(bench.Stock, a.usable...), a.time), 3))
	}
	return table
}

func (a *analysis) solvesByInstance() document.Table {
	table := document.Table{
		Name: "solves", Title: "By instance", Note: "Means over seeds; shifted geometric for seconds and nodes.",
		Header: []string{"Instance", "Solver", "Seconds", "Time ratio", "Nodes", "Separator nodes", "Cuts applied", "Separator (%)", "Peak MiB"},
		Merged: []string{"Instance"},
	}
	if a.Solves.RootOnly() {
		table.Header = append(table.Header, "Gap closed (%)")
	}
	showsGapLeft := a.metLimit()
	if showsGapLeft {
		table.Header = append(table.Header, "Gap left (%)", "Primal gap (%)", "Dual gap (%)")
	}
	if !a.oneThread() {
		table.Header = append(table.Header, "Cores busy", "Waited (%)")
	}
	for _, in := range a.usable {
		stockTime := a.meanSeconds(bench.Stock, in)
		for _, solver := range a.solvers() {
			runs := a.runs(solver, in)
			time := a.meanSeconds(solver, in)
			row := []document.Cell{
				document.Text(in.Name), document.Text(solver), document.Number(time, 3), document.Number(time/stockTime, 2),
				document.Number(stats.ShiftedGeometricMean(collect(runs, nodes), nodesShift), 0),
				document.Number(stats.ShiftedGeometricMean(every(runs, separatorNodes), nodesShift), 0),
				document.Number(mean(runs, cutsApplied), 0), document.Number(separatorShare(runs), 1),
				document.Number(mean(runs, peakMebibytes), 0),
			}
			if a.Solves.RootOnly() {
				row = append(row, document.Number(a.rootGap(solver, in), 2))
			}
			if showsGapLeft {
				for _, gap := range a.gapsOf(in) {
					row = append(row, document.Number(stats.ShiftedGeometricMean(every(runs, gap), gapShift), 2))
				}
			}
			if !a.oneThread() {
				row = append(row, document.Number(coresBusy(runs), 2), document.Number(100*perWallSecond(runs, waitedSeconds), 1))
			}
			table.Add(row...)
		}
	}
	return table
}
