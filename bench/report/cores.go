package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
	"github.com/highsvpc/highs-vpc/bench/stats"
)

func waitedSeconds(r bench.Record) float64     { return orNaN(r.Solve.Separator.WaitedSeconds) }
func backgroundSeconds(r bench.Record) float64 { return orNaN(r.Solve.Separator.BackgroundSeconds) }
func foregroundSeconds(r bench.Record) float64 { return separatorSeconds(r) - backgroundSeconds(r) }

func (a *analysis) oneThread() bool { return a.Solves.ThreadsOption() == 1 }

// time is what solvers are compared by. Processor time is the steadier, but on
// several threads it is not what a user waits for.
func (a *analysis) time(r bench.Record) float64 {
	if a.oneThread() {
		return processorSeconds(r)
	}
	return seconds(r)
}

// clock names what time measures.
func (a *analysis) clock() string {
	if a.oneThread() {
		return "processor"
	}
	return "wall"
}

// threads is the plan's number or else the one that stock HiGHS chose. It is NaN
// if no log gave one, or if they differ, as they may between the machines of shards.
func (a *analysis) threads() float64 {
	if planned := a.Solves.ThreadsOption(); planned > 0 {
		return float64(planned)
	}
	chosen := collect(a.runs(bench.Stock, a.usable...), func(r bench.Record) float64 { return orNaN(r.Solve.Threads) })
	if chosen = slices.Compact(chosen); len(chosen) != 1 {
		return math.NaN()
	}
	return chosen[0]
}

func (a *analysis) describeThreads() string {
	switch threads := a.threads(); {
	case a.oneThread():
		return "One thread"
	case math.IsNaN(threads):
		return "HiGHS's default threads"
	case a.Solves.ThreadsOption() == 0:
		return count(int(threads), "thread") + ", HiGHS's default"
	default:
		return count(int(threads), "thread")
	}
}

// perWallSecond divides the runs' total of a value by their total wall time.
func perWallSecond(runs []bench.Record, value measure) float64 {
	return stat.Mean(every(runs, value), nil) / mean(runs, seconds)
}

func coresBusy(runs []bench.Record) float64 { return perWallSecond(runs, processorSeconds) }

func (a *analysis) coresTable() document.Table {
	table := document.Table{
		Name: "cores", Title: "Use of the cores",
		Note: "Seconds are shifted geometric means. Cores busy is total processor time over total wall time. The shares are of that wall time: " +
			"the separator's work on HiGHS's own threads, its work on spare cores, and the time that HiGHS stood idle waiting for the latter.",
		Header: []string{"Solver", "Wall seconds", "Processor seconds", "Cores busy", "Foreground (%)", "Background (%)", "Waited (%)"},
	}
	for _, solver := range a.solvers() {
		runs := a.runs(solver, a.usable...)
		typical := func(value measure) document.Cell {
			return document.Number(stats.ShiftedGeometricMean(every(runs, value), secondsShift), 3)
		}
		share := func(value measure) document.Cell {
			return document.Number(100*perWallSecond(runs, value), 1)
		}
		table.Add(document.Text(solver), typical(seconds), typical(processorSeconds), document.Number(coresBusy(runs), 2),
			share(foregroundSeconds), share(backgroundSeconds), share(waitedSeconds))
	}
	return table
}

// coresFinding is empty for one thread.
func (a *analysis) coresFinding(solver string) string {
	if a.oneThread() {
		return ""
	}
	return fmt.Sprintf(" That is wall time, in which it keeps %.2f cores busy and stock HiGHS %.2f.",
		coresBusy(a.runs(solver, a.usable...)), coresBusy(a.runs(bench.Stock, a.usable...)))
}
