package bench

import (
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/highs"
)

// parseStockLog reads the closing report of the highs program, which has no
// other output that gives the dual bound and the nodes.
func parseStockLog(log string) Solve {
	// The MIP that completes a partial start has a report too, which comes first.
	start := strings.LastIndex(log, "\nSolving report\n")
	if start < 0 {
		solve := Solve{Status: highs.Status(field(log, "Model status"))}
		if solve.Status == highs.Optimal {
			solve.Objective = finite(field(log, "Objective value"))
		}
		return solve
	}
	report := log[start:]
	solve := Solve{
		Status:    highs.Status(field(report, "Status")),
		Objective: finite(field(report, "Primal bound")),
		DualBound: finite(field(report, "Dual bound")),
		Threads:   threadCount(log[:start]),
	}
	// A count that the report omits is zero.
	solve.Nodes, _ = strconv.ParseInt(field(report, "Nodes"), 10, 64)
	solve.LPIterations, _ = strconv.ParseInt(field(report, "LP iterations"), 10, 64)
	return solve
}

// threadCount reads a line such as "Thread count: 2 available cores, …, using up to
// 2 workers across 2 threads." A model that presolve finishes has none.
func threadCount(log string) *int {
	_, rest, _ := strings.Cut(field(log, "Thread count:"), " across ")
	number, _, _ := strings.Cut(rest, " ")
	threads, err := strconv.Atoi(number)
	if err != nil {
		return nil
	}
	return &threads
}

func field(report, label string) string {
	for line := range strings.Lines(report) {
		if value, found := strings.CutPrefix(strings.TrimSpace(line), label+" "); found {
			return strings.TrimLeft(value, " :")
		}
	}
	return ""
}

func finite(text string) *float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil
	}
	return existing(value)
}

// presolveVerdict says why presolve has left nothing to measure, if its log does.
// HiGHS treats having no model to write as an error like any other.
func presolveVerdict(log string, in Instance) string {
	switch {
	case strings.Contains(log, "Presolve status: Reduced to empty"):
		return "presolve solves the model"
	case strings.Contains(log, "Presolve status: Infeasible") && in.Optimum == nil:
		return "presolve finds the model infeasible"
	}
	return ""
}
