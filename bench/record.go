package bench

import (
	"math"

	"github.com/highsvpc/highs-vpc/highs"
)

// Record is the result of one task. Bounds are in the sense of the model as
// given. A pointer is nil where its value does not exist or was not recorded.
type Record struct {
	Task Task `json:"task"`
	// Error is why the task failed. Such a task is run again.
	Error string `json:"error,omitempty"`
	// Skipped is why there was nothing to measure.
	Skipped string `json:"skipped,omitempty"`
	// Limited says that the run ended at its time limit.
	Limited bool `json:"limited,omitempty"`
	// Missing says that the task has not run, and Wrong how its result contradicts
	// the optimum. Neither is stored, so a corrected optimum needs no new run.
	Missing bool   `json:"-"`
	Wrong   string `json:"-"`

	// Seconds is wall time. The other two are 0 unless the task had a process of its own.
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"`

	Cuts  Round `json:"cuts,omitzero"`  // For KindCuts.
	Solve Solve `json:"solve,omitzero"` // For the other kinds.
	Proof Proof `json:"proof,omitzero"` // Also, for KindProve and KindSCIP.
}

// Round is the outcome of one round of cuts, with the meanings of separator.Generated.
type Round struct {
	LPBound                  *float64 `json:"lp_bound"`
	DisjunctiveBound         *float64 `json:"disjunctive_bound"`
	Bound                    *float64 `json:"bound"`
	Terms                    int      `json:"terms"`
	Cuts                     int      `json:"cuts"`
	Strengthened             int      `json:"strengthened"`
	Shifted                  *int     `json:"shifted,omitempty"` // Cuts from a tree of shifted splits.
	Coefficients             int      `json:"coefficients"`
	CoefficientsStrengthened int      `json:"coefficients_strengthened"`
}

// Solve is the outcome of a solve. Its nodes and iterations are HiGHS's alone, but for the nodes of a proof.
type Solve struct {
	Status       highs.Status `json:"status"`
	Objective    *float64     `json:"objective"`
	DualBound    *float64     `json:"dual_bound"`
	Nodes        int64        `json:"nodes"`
	LPIterations int64        `json:"lp_iterations"`
	Threads      *int         `json:"threads,omitempty"` // As the log of stock HiGHS gives them.
	Separator    Separator    `json:"separator,omitzero"`
}

// Separator is the cost and yield of the separator in one solve.
type Separator struct {
	Calls   int     `json:"calls"`
	Applied int     `json:"applied"` // Cuts that entered HiGHS's LP.
	Seconds float64 `json:"seconds"`
	Nodes   *int64  `json:"nodes,omitempty"`   // Of its own trees.
	Shifted *int    `json:"shifted,omitempty"` // Cuts from a tree of shifted splits.

	// AppliedStrengthened counts the applied cuts that were strengthened.
	AppliedStrengthened *int `json:"applied_strengthened,omitempty"`
	// BackgroundSeconds is the part of Seconds that ran on spare cores, and
	// WaitedSeconds the time that HiGHS stood idle waiting for that work.
	BackgroundSeconds *float64 `json:"background_seconds,omitempty"`
	WaitedSeconds     *float64 `json:"waited_seconds,omitempty"`
	// Activities has the cost of each, by its name. The pointer keeps a Solve comparable.
	Activities *map[string]Cost `json:"activities,omitempty"`
}

// Cost is what one activity of the separator took in one solve.
type Cost struct {
	Calls        int     `json:"calls"`
	Seconds      float64 `json:"seconds"`
	Nodes        int64   `json:"nodes"`
	LPIterations int64   `json:"lp_iterations"`
}

// records holds records by the key of their task.
type records map[string]Record

// done reports whether the task need not run again.
func (r records) done(task Task) bool {
	record, stored := r[task.key()]
	return stored && record.Error == ""
}

func existing(value float64) *float64 {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return nil
	}
	return &value
}
