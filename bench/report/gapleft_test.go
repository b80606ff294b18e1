package report

import (
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/highs"
)

// Instance a has the optimum 100 and the LP bound 50. Instance b is maximised, and its best known objective is 60.
func TestTheGapsOfUnfinishedRunsAreToldApart(t *testing.T) {
	plan := bench.Plan{
		Instances: []bench.Instance{{Name: "a", Optimum: new(100.0), LPBound: new(50.0)}, {Name: "b", Maximise: true}},
		Solves:    &bench.Solves{Modes: []string{"auto"}, Seeds: []int{0}, Chance: true},
	}
	ends := map[string]bench.Solve{
		"a stock":    {Objective: new(125.0), DualBound: new(97.0)},
		"a solve":    {Objective: new(100.0), DualBound: new(100.0), Status: highs.Optimal},
		"a reseeded": {DualBound: new(95.0)},
		"b stock":    {Objective: new(30.0), DualBound: new(100.0)},
		"b solve":    {Objective: new(60.0), DualBound: new(75.0)},
		"b reseeded": {Objective: new(30.0), DualBound: new(100.0)},
	}
	r := reportOn(t, plan, func(r *bench.Record) {
		solver := string(r.Task.Kind)
		if slices.Contains(r.Task.Flags, "1000000") {
			solver = "reseeded"
		}
		r.Seconds, r.Solve = 1, ends[r.Task.Instance+" "+solver]
		r.Limited = r.Solve.Status == ""
	})
	wantText(t, r,
		"auto stock 2 whole 39.76 3.58 0.090", // √(23.4·71) − 1 and √(1·21) − 1
		"2 primal 31.73 0.00 0.000",           // √(21·51) − 1
		"2 dual 11.81 3.58 0.303",             // √(4·41) − 1
		"auto both 1 whole 70.00 20.00 0.286", "1 primal 50.00 0.00 0.000", "1 dual 40.00 20.00 0.500",
		"1 0 0 stock, other seeds", // It has solved a.
		"0 1 1 Gaps of the runs")   // One run has no solution, and its bound closes 90% where stock's closes 94%.
}
