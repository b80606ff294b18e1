package store

import (
	"github.com/highsvpc/highs-vpc/internal/bench/child"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
)

// Record is the result of one task. Bounds are in the sense of the model as
// given, and nil where they do not exist.
type Record struct {
	Task plan.Task `json:"task"`
	// Error is why the task failed. Such a task is run again.
	Error string `json:"error,omitempty"`
	// Skipped is why there was nothing to measure.
	Skipped string `json:"skipped,omitempty"`
	// Limited says that the run ended at its time limit.
	Limited bool `json:"limited,omitempty"`
	child.Usage
	Cuts  Cuts  `json:"cuts,omitzero"`
	Solve Solve `json:"solve,omitzero"`
}

// Cuts is what vpc cuts reports.
type Cuts struct {
	LPBound                  *float64 `json:"lp_bound"`
	DisjunctiveBound         *float64 `json:"disjunctive_bound"`
	Bound                    *float64 `json:"bound"`
	Terms                    int      `json:"terms"`
	Cuts                     int      `json:"cuts"`
	Strengthened             int      `json:"strengthened"`
	Coefficients             int      `json:"coefficients"`
	CoefficientsStrengthened int      `json:"coefficients_strengthened"`
}

// Solve is what vpc solve or the highs program reports.
type Solve struct {
	Status       string    `json:"status"`
	Objective    *float64  `json:"objective"`
	DualBound    *float64  `json:"dual_bound"`
	Nodes        int64     `json:"nodes"`
	LPIterations int64     `json:"lp_iterations"`
	Separator    Separator `json:"separator,omitzero"`
}

// Separator is the cost and yield of the separator in one solve.
type Separator struct {
	Calls   int     `json:"calls"`
	Applied int     `json:"applied"`
	Seconds float64 `json:"seconds"`
}

// HiGHS's words for the statuses that a benchmark tells apart.
const (
	StatusOptimal    = "Optimal"
	StatusInfeasible = "Infeasible"
	StatusTimeLimit  = "Time limit reached"
)

// Records holds records by the key of their task.
type Records map[string]Record

// Done reports whether the task need not run again.
func (r Records) Done(task plan.Task) bool {
	record, stored := r[task.Key()]
	return stored && record.Error == ""
}
