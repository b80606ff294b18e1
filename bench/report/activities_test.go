package report

import (
	"testing"

	"github.com/highsvpc/highs-vpc/bench"
)

func TestActivitiesAndStrengthenedCuts(t *testing.T) {
	recorded := map[string]bench.Separator{
		"a": {Applied: 9, AppliedStrengthened: new(4), Activities: &map[string]bench.Cost{
			"search": {Calls: 1, Seconds: 1, Nodes: 10, LPIterations: 100}, "cuts": {Calls: 3, Seconds: 1}, "idle": {},
		}},
		"b": {Applied: 2, AppliedStrengthened: new(0), Activities: &map[string]bench.Cost{
			"search": {Calls: 4, Seconds: 2, Nodes: 30, LPIterations: 500},
		}},
	}
	r := reportOn(t, solve, func(r *bench.Record) {
		r.Seconds = 5
		if r.Task.Kind == bench.KindSolve {
			r.Solve.Separator = recorded[r.Task.Instance]
		}
	})
	wantText(t, r, "100 1.00 50 Use of the cores",
		"LP iterations auto cuts 25.0 0.500 1.5 0 0 auto search 75.0 1.500 2.5 20 300 Performance profile")
}
