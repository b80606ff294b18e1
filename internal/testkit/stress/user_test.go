package stress

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// user is a separator that knows its model and an optimal point. It checks that each node
// is in the model's terms, and cuts the node's solution off without losing that point.
type user struct {
	model   *milp.Model
	optimum []float64 // Or nil.
	random  *rand.Rand
	faults  []error
	applied int
}

func (u *user) Observe(outcome highs.Outcome) {
	u.applied += outcome.Applied
	if outcome.Err != nil {
		u.faults = append(u.faults, outcome.Err)
	}
}

func (u *user) Separate(_ context.Context, node *highs.Node) ([]milp.Cut, error) {
	if err := u.check(node); err != nil || u.optimum == nil || node.Round > 2 {
		return nil, err
	}
	if u.random.IntN(40) == 0 {
		node.OfferSolution(u.optimum)
	}
	x := node.Solution().Columns
	var cut milp.Cut
	for j, best := range u.optimum {
		if away := best - x[j]; math.Abs(away) > 1e-3 && u.random.IntN(3) == 0 {
			a := math.Copysign(1/max(1, math.Abs(away)), away)
			cut.Index, cut.Value, cut.RHS = append(cut.Index, j), append(cut.Value, a), cut.RHS+a*(best-away/2)
		}
	}
	return []milp.Cut{cut}, nil
}

func (u *user) check(node *highs.Node) error {
	lp, x, basis := node.LP(), node.Solution(), node.Basis()
	lower, upper := node.LocalBounds()
	reduced, objective := make([]float64, len(lp.Columns)), 0.0
	for j, column := range lp.Columns {
		reduced[j], objective = column.Cost, objective+column.Cost*x.Columns[j]
	}
	for j, column := range u.model.Columns {
		least, slack := min(column.Lower, 0), 1e-5*(1+math.Abs(x.Columns[j]))
		if lp.Columns[j].Cost != column.Cost*sign(u.model) || !(lower[j] >= least-slack && upper[j] <= column.Upper+slack) {
			return fmt.Errorf("column %d is %+v within [%v, %v], not %+v", j, lp.Columns[j], lower[j], upper[j], column)
		}
	}
	for i, row := range lp.Rows {
		if i < len(u.model.Rows) {
			row = u.model.Rows[i]
		}
		activity, size := activityOf(row, x.Columns)
		seen, _ := activityOf(lp.Rows[i], x.Columns)
		// HiGHS rounds the bounds of a row whose activity is a multiple of something.
		own := lp.Rows[i]
		bound := map[highs.BasisStatus]float64{highs.AtLower: own.Lower, highs.AtUpper: own.Upper, highs.Basic: activity}[basis.Rows[i]]
		if !(own.Lower >= row.Lower-1e-5*(1+size) && own.Upper <= row.Upper+1e-5*(1+size)) {
			return fmt.Errorf("row %d is %+v, not %+v", i, own, row)
		}
		if !(max(math.Abs(activity-x.Rows[i]), math.Abs(activity-seen), math.Abs(activity-bound)) <= 1e-4*(1+size)) {
			return fmt.Errorf("row %d is at %v, and the node says %v and %v with status %v", i, activity, x.Rows[i], seen, basis.Rows[i])
		}
		for k, j := range row.Index {
			reduced[j] -= x.RowDuals[i] * row.Value[k]
		}
	}
	for j, dual := range x.ColumnDuals {
		if !judge.Within(dual, reduced[j], 1e-3*(1+math.Abs(dual)+math.Abs(lp.Columns[j].Cost))) {
			return fmt.Errorf("column %d has the reduced cost %v, and the node says %v", j, reduced[j], dual)
		}
	}
	if !judge.Within(objective, node.Objective, 1e-6*(1+math.Abs(objective))) {
		return fmt.Errorf("the objective is %v, and the node says %v", objective, node.Objective)
	}
	return nil
}

func activityOf(row milp.Row, x []float64) (sum, size float64) {
	for k, j := range row.Index {
		sum, size = sum+row.Value[k]*x[j], size+math.Abs(row.Value[k]*x[j])
	}
	return sum, size
}
