package report

import (
	"fmt"
	"math"

	"github.com/highsvpc/highs-vpc/bench/internal/document"
	"github.com/highsvpc/highs-vpc/bench/stats"
)

// profile gives the performance profile of time. A problem is an instance with
// a seed, and a run that met the time limit has not solved it.
func (a *analysis) profile() (document.Table, document.Figure) {
	solvers := a.solvers()
	costs := make([][]float64, len(solvers))
	for i, solver := range solvers {
		for _, run := range a.runs(solver, a.usable...) {
			cost := a.time(run)
			if run.Limited {
				cost = math.Inf(1)
			}
			costs[i] = append(costs[i], cost)
		}
	}
	profiles := stats.Profiles(costs)
	widest := 2.0
	for _, profile := range profiles {
		for _, factor := range profile {
			if !math.IsInf(factor, 1) {
				widest = max(widest, 1.05*factor) // Shows the last step.
			}
		}
	}

	table := document.Table{
		Name: "profile", Title: "Performance profile",
		Note: "Runs (%) that finish within a factor of the fastest solver's time.", Header: []string{"Solver"},
	}
	tabulated := []float64{1, 1.1, 1.25, 1.5, 2, 4, 10}
	for _, factor := range tabulated {
		table.Header = append(table.Header, fmt.Sprintf("%gx", factor))
	}
	figure := document.Figure{
		Title: table.Title, Kind: document.Steps, XLabel: "Time ÷ the fastest solver's", YLabel: "Runs (%)",
		Note: "The runs that finish within a factor of the fastest solver's time. Higher is better.",
	}
	for i, profile := range profiles {
		row := []document.Cell{document.Text(solvers[i])}
		for _, factor := range tabulated {
			row = append(row, document.Number(100*profile.Within(factor), 1))
		}
		table.Add(row...)

		series := document.Series{Name: solvers[i], Style: solverStyle(i)}
		for _, factor := range append(append([]float64{1}, profile...), widest) {
			factor = min(factor, widest)
			series.Add(factor, 100*profile.Within(factor))
		}
		figure.Series = append(figure.Series, series)
	}
	return table, figure
}
