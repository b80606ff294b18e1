// Package analysis checks a benchmark's records and makes its report. It runs
// nothing, so a corrected optimum needs no new measurement. Throughout, NaN
// stands for a value that does not exist.
package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/report"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

type analysis struct {
	plan.Plan
	records store.Records
	// usable instances have every result, all of them right. Only they enter
	// the means, so that all columns cover the same models.
	usable          []instance.Instance
	failed          int
	problems, notes report.Table
}

// Analyse returns the report, and the number of instances with a result that
// is missing, failed or wrong.
func Analyse(p plan.Plan, records store.Records) (result report.Report, failed int) {
	a := &analysis{
		Plan: p, records: records,
		problems: report.Table{
			Name: "problems", Title: "Problems", Note: "These instances are left out of all means.",
			Header: []string{"Instance", "Problem", "Run"},
		},
		notes: report.Table{Name: "notes", Title: "Notes", Header: []string{"Instance", "Note"}},
	}
	for _, in := range p.Instances {
		a.screen(in)
	}
	if p.Solves != nil {
		result = a.solveReport()
	} else {
		result = a.cutReport()
	}
	result.Setting = append(a.setting(), result.Setting...)
	result.Tables = append(result.Tables, a.notes, a.problems, a.runsTable())
	return result, a.failed
}

func (a *analysis) setting() []string {
	lines := []string{"Program: " + a.VPC.Version}
	if a.Stock.Version != "" {
		lines = append(lines, "Stock: "+a.Stock.Version)
	}
	lines = append(lines, fmt.Sprintf("Instances: %d, of which %d measured and %d failed or unfinished",
		len(a.Instances), len(a.usable), a.failed))
	if a.TimeLimit > 0 {
		lines = append(lines, fmt.Sprintf("Time limit: %g s a run", a.TimeLimit))
	}
	return lines
}

// screen admits an instance to the means or reports why not.
func (a *analysis) screen(in instance.Instance) {
	tasks := a.Tasks(in)
	optimum := a.knownOptimum(in)
	var problems []string
	affected := map[string][]plan.Task{}
	var skipped string
	limited := 0
	for _, task := range tasks {
		record, stored := a.records[task.Key()]
		var problem string
		switch {
		case !stored:
			problem = "missing"
		case record.Error != "":
			problem = "failed: " + record.Error
		case record.Skipped != "":
			skipped = record.Skipped
		default:
			problem = a.contradiction(in, optimum, record)
		}
		if problem != "" {
			if affected[problem] = append(affected[problem], task); !slices.Contains(problems, problem) {
				problems = append(problems, problem)
			}
		}
		if record.Limited {
			limited++
		}
	}
	for _, problem := range problems {
		run := affected[problem][0].String()
		if more := len(affected[problem]) - 1; more > 0 {
			run += fmt.Sprintf(", and %d more", more)
		}
		a.problems.Add(report.Text(in.Name), report.Text(problem), report.Text(run))
	}
	switch {
	case len(problems) > 0:
		a.failed++
	case skipped != "":
		a.note(in, "not measured: "+skipped)
	default:
		a.usable = append(a.usable, in)
		if limited > 0 {
			a.note(in, fmt.Sprintf("%d of %d runs ended at the time limit", limited, len(tasks)))
		}
	}
}

func (a *analysis) note(in instance.Instance, note string) {
	a.notes.Add(report.Text(in.Name), report.Text(note))
}

// runsTable gives every record, for analyses of the user's own.
func (a *analysis) runsTable() report.Table {
	table := report.Table{Name: "runs", Audience: report.CSVOnly, Header: []string{
		"Instance", "Run", "Error", "Seconds", "CPU seconds", "Peak bytes",
		"LP bound", "Disjunctive bound", "Bound", "Terms", "Cuts", "Strengthened",
		"Status", "Objective", "Dual bound", "Nodes", "LP iterations", "Cuts applied", "Separator seconds",
	}}
	for _, in := range a.Instances {
		for _, task := range a.Tasks(in) {
			r, stored := a.records[task.Key()]
			if !stored {
				continue
			}
			table.Add(report.Text(in.Name), report.Text(task.String()), report.Text(r.Error),
				report.Number(r.Seconds, 3), report.Number(r.CPUSeconds, 3), report.Count(r.PeakBytes),
				objective(r.Cuts.LPBound), objective(r.Cuts.DisjunctiveBound), objective(r.Cuts.Bound),
				report.Count(r.Cuts.Terms), report.Count(r.Cuts.Cuts), report.Count(r.Cuts.Strengthened),
				report.Text(r.Solve.Status), objective(r.Solve.Objective), objective(r.Solve.DualBound),
				report.Count(r.Solve.Nodes), report.Count(r.Solve.LPIterations),
				report.Count(r.Solve.Separator.Applied), report.Number(r.Solve.Separator.Seconds, 3))
		}
	}
	return table
}

func objective(value *float64) report.Cell {
	if value == nil {
		return report.Objective(math.NaN())
	}
	return report.Objective(*value)
}

// collect returns the values that exist.
func collect[T any](items []T, value func(T) float64) []float64 {
	var values []float64
	for _, item := range items {
		if v := value(item); !math.IsNaN(v) && !math.IsInf(v, 0) {
			values = append(values, v)
		}
	}
	return values
}

// mean averages the values that exist.
func mean[T any](items []T, value func(T) float64) float64 {
	return stat.Mean(collect(items, value), nil)
}
