package stress

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// mostProofs bounds the solves that one cutter spends on the right sides of its cuts.
const mostProofs = 4

// cutter is a cut callback that checks what it is shown. Its cuts hold for the whole model,
// since stock HiGHS finds their right sides.
type cutter struct {
	t       *testing.T
	model   *milp.Model
	optimum []float64 // Or nil.
	random  *rand.Rand
	proofs  int
}

func (c *cutter) separate(ctx context.Context, node *highs.NodeView) ([]milp.Cut, error) {
	if err := c.check(node); err != nil || c.optimum == nil {
		return nil, err
	}
	if c.random.IntN(60) == 0 {
		return nil, node.OfferSolution(c.optimum)
	}
	if c.proofs == mostProofs || c.random.IntN(4) > 0 {
		return nil, nil
	}
	c.proofs++
	// The objective, bent towards the optimum, is likely to cut the node's solution off.
	aim, cut := milp.Model{Columns: slices.Clone(c.model.Columns), Rows: c.model.Rows}, milp.Cut{}
	for j := range aim.Columns {
		cost := &aim.Columns[j].Cost
		*cost *= sign(c.model)
		if math.Abs(c.optimum[j]-node.X[j]) > 1e-3 && c.random.IntN(3) == 0 {
			*cost *= 1 + math.Copysign(0.2, *cost*(c.optimum[j]-node.X[j]))
		}
		cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, *cost)
	}
	result, err := judge.Solver(c.t, &aim, "presolve", "off", "mip_max_nodes", 50, "mip_heuristic_effort", 0, "mip_heuristic_run_rins", false,
		"mip_heuristic_run_rens", false, "mip_heuristic_run_root_reduced_cost", false, "mip_heuristic_run_feasibility_jump", false).Run(ctx)
	cut.RHS = result.DualBound - tolerance(result.DualBound)
	if err != nil || !(cut.Violation(c.optimum) <= 0) {
		return nil, ctx.Err()
	}
	return []milp.Cut{cut}, nil
}

func (c *cutter) check(node *highs.NodeView) error {
	lower, upper := node.Bounds()
	objective := c.model.Offset
	for j, column := range c.model.Columns {
		objective += column.Cost * node.X[j]
		least, most := column.Range()
		if !(lower[j] >= least && upper[j] <= most) {
			return fmt.Errorf("column %d is %+v, and within [%v, %v] at the node", j, column, lower[j], upper[j])
		}
	}
	if !judge.Within(objective, node.Objective, tolerance(objective)) {
		return fmt.Errorf("the objective is %v, and the node says %v", objective, node.Objective)
	}
	if best, value := node.Incumbent(); best != nil {
		if own, feasible := assess(c.model, best); !feasible || !judge.Within(own*sign(c.model), value, tolerance(value)) {
			return fmt.Errorf("the incumbent has the objective %v, not %v, and feasible is %v", own*sign(c.model), value, feasible)
		}
	}
	for i, row := range node.Rows() {
		if activity, size := activityOf(row, node.X); !(max(row.Lower-activity, activity-row.Upper) <= 1e-4*(1+size)) {
			return fmt.Errorf("row %d is %+v, and at %v", i, row, activity)
		}
	}
	return nil
}

// checkTableau asks that a fractional column's row hold at any point, and that its other terms be at their bounds.
func checkTableau(node *highs.NodeView) (checked bool, err error) {
	j := slices.IndexFunc(node.X, func(x float64) bool { return math.Abs(x-math.Round(x)) > 1e-3 })
	columns, multipliers, basic := node.TableauRow(max(0, j))
	if !basic {
		return false, nil
	}
	lower, upper := node.Bounds()
	rest := slices.Clone(columns)
	for i, row := range node.Rows() {
		for k, column := range row.Index {
			rest[column] += multipliers[i] * row.Value[k]
		}
		if activity, size := activityOf(row, node.X); math.Abs(multipliers[i]) > 1e-7 && min(activity-row.Lower, row.Upper-activity) > 1e-5*(1+size) {
			return true, fmt.Errorf("row %d is slack, and has %v in the tableau", i, multipliers[i])
		}
	}
	for k, x := range node.X {
		isBetween := lower[k]+1e-5 < x && x < upper[k]-1e-5
		if math.Abs(rest[k]) > 1e-6 || k != max(0, j) && isBetween && math.Abs(columns[k]) > 1e-6 {
			return true, fmt.Errorf("column %d, at %v, has %v in the tableau, which leaves %v", k, x, columns[k], rest[k])
		}
	}
	return true, nil
}
