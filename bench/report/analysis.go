package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
)

// analysis sorts the instances. Throughout, NaN stands for a value that does not exist.
type analysis struct {
	bench.Plan
	results *bench.Results
	// usable instances have every result, all of them right. Only they enter
	// the means, so that all columns cover the same models.
	usable          []bench.Instance
	failed          int
	problems, notes document.Table
}

func newAnalysis(results *bench.Results) *analysis {
	a := &analysis{
		Plan: results.Plan, results: results,
		problems: document.Table{
			Name: "problems", Title: "Problems", Note: "These instances are left out of all means.",
			Header: []string{"Instance", "Problem", "Run"}, Merged: []string{"Instance"},
		},
		notes: document.Table{Name: "notes", Title: "Notes", Header: []string{"Instance", "Note"}},
	}
	for _, in := range a.Instances {
		a.screen(in)
	}
	return a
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
	if a.LP != "" {
		lines = append(lines, "LPs of the trees: "+a.LP)
	}
	return lines
}

// screen admits an instance to the means or reports why not.
func (a *analysis) screen(in bench.Instance) {
	records := a.results.Records(in.Name)
	var problems []string
	affected := map[string][]bench.Task{}
	var skipped string
	for _, record := range records {
		var problem string
		switch {
		case record.Missing:
			problem = "missing"
		case record.Error != "":
			problem = "failed: " + record.Error
		case record.Wrong != "":
			problem = "wrong: " + record.Wrong
		default:
			skipped = cmp.Or(record.Skipped, skipped)
			continue
		}
		if affected[problem] == nil {
			problems = append(problems, problem)
		}
		affected[problem] = append(affected[problem], record.Task)
	}
	for _, problem := range problems {
		run := affected[problem][0].String()
		if more := len(affected[problem]) - 1; more > 0 {
			run += fmt.Sprintf(", and %d more", more)
		}
		a.problems.Add(document.Text(in.Name), document.Text(problem), document.Text(run))
	}
	switch {
	case len(problems) > 0:
		a.failed++
	case skipped != "":
		a.note(in, "not measured: "+skipped)
	default:
		a.usable = append(a.usable, in)
		if limited := atTimeLimit(records); limited > 0 {
			a.note(in, fmt.Sprintf("%d of %d runs ended at the time limit", limited, len(records)))
		}
	}
}

func (a *analysis) note(in bench.Instance, note string) {
	a.notes.Add(document.Text(in.Name), document.Text(note))
}

// runsTable gives every record, for analyses of the user's own.
func (a *analysis) runsTable() document.Table {
	table := document.Table{Name: "runs", Audience: document.CSVOnly, Header: []string{
		"Instance", "Run", "Error", "Seconds", "CPU seconds", "Peak bytes",
		"LP bound", "Disjunctive bound", "Bound", "Terms", "Cuts", "Strengthened",
		"Status", "Objective", "Dual bound", "Nodes", "LP iterations", "Cuts applied", "Separator seconds",
		"Separator nodes", "Shifted", "Strengthened applied", "Background seconds", "Waited seconds",
	}}
	for _, in := range a.Instances {
		for _, r := range a.results.Records(in.Name) {
			if r.Missing {
				continue
			}
			table.Add(document.Text(in.Name), document.Text(r.Task.String()), document.Text(r.Error),
				document.Number(r.Seconds, 3), document.Number(cmp.Or(r.CPUSeconds, math.NaN()), 3),
				document.Number(cmp.Or(float64(r.PeakBytes), math.NaN()), 0),
				objective(r.Cuts.LPBound), objective(r.Cuts.DisjunctiveBound), objective(r.Cuts.Bound),
				document.Count(r.Cuts.Terms), document.Count(r.Cuts.Cuts), document.Count(r.Cuts.Strengthened),
				document.Text(string(r.Solve.Status)), objective(r.Solve.Objective), objective(r.Solve.DualBound),
				document.Count(r.Solve.Nodes), document.Count(r.Solve.LPIterations),
				document.Count(r.Solve.Separator.Applied), document.Number(r.Solve.Separator.Seconds, 3),
				document.Number(separatorNodes(r), 0), document.Number(orNaN(cmp.Or(r.Cuts.Shifted, r.Solve.Separator.Shifted)), 0),
				document.Number(strengthenedApplied(r), 0), document.Number(backgroundSeconds(r), 3), document.Number(waitedSeconds(r), 3))
		}
	}
	return table
}

func objective(value *float64) document.Cell { return document.Objective(orNaN(value)) }

func orNaN[T int | int64 | float64](value *T) float64 {
	if value == nil {
		return math.NaN()
	}
	return float64(*value)
}

// gapClosed is NaN where there is no gap, which whyNoGap explains.
func (a *analysis) gapClosed(record bench.Record) float64 {
	closed, _ := a.results.GapClosed(record)
	return closed
}

func (a *analysis) whyNoGap(usable bench.Instance) error {
	_, err := a.results.GapClosed(a.results.Records(usable.Name)[0])
	return err
}

// collect returns the values that exist.
func collect[T any](items []T, value func(T) float64) []float64 {
	return slices.DeleteFunc(every(items, value), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func howMany[T any](items []T, is func(T) bool) (n int) {
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return n
}

// mean averages the values that exist.
func mean[T any](items []T, value func(T) float64) float64 {
	return stat.Mean(collect(items, value), nil)
}

// every returns a value for each item, so that one that is missing makes their mean missing.
func every[T any](items []T, value func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}
