package judge

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/milp"
)

// LeastOverChoices returns the optimum of a model that may have disjunctions, as minimised and without the offset.
// It is infinite for an infeasible or unbounded one. Each value of the integer columns, which must be few,
// and each choice in the sets has its LP solved in rational arithmetic.
func LeastOverChoices(model *milp.Model) float64 {
	for j, column := range model.Columns {
		if !column.IsInteger() || column.Lower == column.Upper && column.Lower == math.Round(column.Lower) {
			continue
		}
		least := math.Inf(1)
		for value := math.Ceil(column.Lower); value <= column.Upper; value++ {
			fixed := *model
			fixed.Columns = slices.Clone(model.Columns)
			fixed.Columns[j].Lower, fixed.Columns[j].Upper = value, value
			least = min(least, LeastOverChoices(&fixed))
		}
		return least
	}
	p := bounded.FromModel(model)
	for _, indicator := range model.Indicators {
		if (model.Columns[indicator.Binary].Lower == 0) == indicator.IfZero {
			p = p.WithRows(indicator.Row)
		}
	}
	return leastOverSets(rational.New(p, 0, new(work.Meter)), p.Box, model.Sets)
}

func leastOverSets(lp *rational.Solver, box bounded.Box, sets []milp.SOS) float64 {
	if len(sets) == 0 {
		switch lp.Solve(context.Background(), box, nil) {
		case rational.Optimal:
			return lp.Objective()
		case rational.Unbounded:
			return math.Inf(-1)
		default:
			return math.Inf(1)
		}
	}
	least, set := math.Inf(1), sets[0]
	for first := range max(1, len(set.Columns)-set.Kind+1) {
		chosen := box.Clone()
		for k, j := range set.Columns {
			if k < first || k >= first+set.Kind {
				chosen.Lower[j], chosen.Upper[j] = max(0, box.Lower[j]), min(0, box.Upper[j])
			}
		}
		least = min(least, leastOverSets(lp, chosen, sets[1:]))
	}
	return least
}

// MeetsDisjunctions reports whether a point does so within a tolerance, and the rounding error of its terms.
func MeetsDisjunctions(model *milp.Model, x []float64, tolerance float64) bool {
	for _, indicator := range model.Indicators {
		activity, size := approximately(indicator.Row.Index, indicator.Row.Value, x)
		room := tolerance + 1e-13*size
		if (x[indicator.Binary] == 0) == indicator.IfZero && !(indicator.Row.Lower-room <= activity && activity <= indicator.Row.Upper+room) {
			return false
		}
	}
	for _, set := range model.Sets {
		isUsed := func(j int) bool { return math.Abs(x[j]) > tolerance }
		if first := slices.IndexFunc(set.Columns, isUsed); first >= 0 && slices.ContainsFunc(set.Columns[min(first+set.Kind, len(set.Columns)):], isUsed) {
			return false
		}
	}
	return true
}
