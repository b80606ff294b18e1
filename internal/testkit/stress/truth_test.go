package stress

import (
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// mostPoints is the size of the largest box that is enumerated.
const mostPoints = 1 << 16

// mostNodes is far more than a model needs whose search ends.
const mostNodes = 30000

// truth is the least objective of a model, as minimised: +Inf if it is infeasible, and -Inf if unbounded.
type truth struct {
	objective float64
	point     []float64
}

// truthOf enumerates a small integer model, and leaves any other to HiGHS without a separator.
func truthOf(t *testing.T, model *milp.Model) truth {
	t.Helper()
	points := 1.0
	for _, column := range model.Columns {
		points *= column.Upper - column.Lower + 1
		if column.Kind != milp.Integer {
			points = math.Inf(1)
		}
	}
	best := truth{objective: math.Inf(1)}
	if points <= mostPoints {
		best.enumerate(model, make([]float64, 0, len(model.Columns)))
		return best
	}
	// HiGHS is sometimes wrong, and seldom both with presolve and without.
	for _, presolve := range []string{"off", "on"} {
		solver := judge.Solver(t, model, "threads", 1, "presolve", presolve, "mip_rel_gap", 0, "mip_heuristic_effort", 0,
			"mip_heuristic_run_rins", false, "mip_heuristic_run_rens", false, "mip_heuristic_run_root_reduced_cost", false,
			"mip_heuristic_run_feasibility_jump", false, "mip_max_nodes", mostNodes,
			"time_limit", patience.Seconds()) // HiGHS can stall at the root, where no node is counted.
		result, err := solver.Run(t.Context())
		if stoppedAtLimit(result.Status) {
			t.Skip("stock HiGHS does not finish this model, as with some of unbounded integers")
		}
		if result.Status == highs.Unbounded || result.Status == highs.UnboundedOrInfeasible {
			return unboundedIfFeasible(t, model)
		}
		if err == nil && result.Status == highs.Optimal {
			solution, err := solver.Solution()
			judge.Must(t, err)
			best.consider(model, solution.Columns)
		}
		judge.Must(t, solver.Close())
	}
	return best
}

func unboundedIfFeasible(t *testing.T, model *milp.Model) truth {
	t.Helper()
	level := milp.Model{Columns: slices.Clone(model.Columns), Rows: model.Rows}
	for j := range level.Columns {
		level.Columns[j].Cost = 0
	}
	if judge.Run(t, judge.Solver(t, &level, "threads", 1)).Status == highs.Optimal {
		return truth{objective: math.Inf(-1)}
	}
	return truth{objective: math.Inf(1)}
}

func (best *truth) enumerate(model *milp.Model, x []float64) {
	if len(x) == len(model.Columns) {
		best.consider(model, x)
		return
	}
	for value := math.Ceil(model.Columns[len(x)].Lower); value <= model.Columns[len(x)].Upper; value++ {
		best.enumerate(model, append(x, value))
	}
}

func (best *truth) consider(model *milp.Model, x []float64) {
	if objective, feasible := assess(model, x); feasible && objective < best.objective {
		*best = truth{objective, slices.Clone(x)}
	}
}

// assess returns a point's objective, as minimised, and whether the point is feasible.
func assess(model *milp.Model, x []float64) (objective float64, feasible bool) {
	return assessWithin(model, x, 1e-5)
}

func assessWithin(model *milp.Model, x []float64, slack float64) (objective float64, feasible bool) {
	for _, row := range model.Rows {
		if activity, _ := activityOf(row, x); !(activity >= row.Lower-slack && activity <= row.Upper+slack) {
			return 0, false
		}
	}
	objective = model.Offset
	for j, column := range model.Columns {
		switchedOff := column.Kind >= milp.SemiContinuous && math.Abs(x[j]) <= slack
		if !switchedOff && !(x[j] >= column.Lower-slack && x[j] <= column.Upper+slack) || column.IsInteger() && !judge.Within(x[j], math.Round(x[j]), slack) {
			return 0, false
		}
		objective += column.Cost * x[j]
	}
	return objective * sign(model), true
}
