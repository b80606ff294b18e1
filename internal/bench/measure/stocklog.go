package measure

import (
	"math"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// parseStockLog reads the closing report of the highs program, which has no
// other output that gives the dual bound and the nodes.
func parseStockLog(log string) store.Solve {
	_, report, isMIP := strings.Cut(log, "\nSolving report\n")
	if !isMIP {
		solve := store.Solve{Status: field(log, "Model status")}
		if solve.Status == store.StatusOptimal {
			solve.Objective = finite(field(log, "Objective value"))
		}
		return solve
	}
	solve := store.Solve{
		Status:    field(report, "Status"),
		Objective: finite(field(report, "Primal bound")),
		DualBound: finite(field(report, "Dual bound")),
	}
	// A count that the report omits is zero.
	solve.Nodes, _ = strconv.ParseInt(field(report, "Nodes"), 10, 64)
	solve.LPIterations, _ = strconv.ParseInt(field(report, "LP iterations"), 10, 64)
	return solve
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
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		return nil
	}
	return &value
}
