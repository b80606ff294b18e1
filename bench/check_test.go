package bench

import (
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
)

func TestContradictions(t *testing.T) {
	cuts := func(result Round, limited bool) Record {
		return Record{Task: Task{Kind: KindCuts}, Cuts: result, Limited: limited}
	}
	solve := func(status highs.Status, objective, bound *float64) Record {
		return Record{Solve: Solve{Status: status, Objective: objective, DualBound: bound}}
	}
	hundred, infeasible := Instance{Optimum: new(100.0)}, Instance{Infeasible: true}
	for name, test := range map[string]struct {
		in      Instance
		record  Record
		options string
		wrong   bool
	}{
		"bound within rounding":      {hundred, cuts(Round{Bound: new(100.00005)}, false), "", false},
		"bound beyond":               {hundred, cuts(Round{Bound: new(100.001)}, false), "", true},
		"disjunctive bound beyond":   {hundred, cuts(Round{Bound: new(9.0), DisjunctiveBound: new(101.0)}, false), "", true},
		"cuts leave no point":        {hundred, cuts(Round{LPBound: new(9.0)}, false), "", true},
		"no bound in time":           {hundred, cuts(Round{LPBound: new(9.0)}, true), "", false},
		"cuts prove infeasibility":   {infeasible, cuts(Round{LPBound: new(9.0)}, false), "", false},
		"falsely infeasible":         {hundred, solve(highs.Infeasible, nil, nil), "", true},
		"truly infeasible":           {infeasible, solve(highs.Infeasible, nil, nil), "", false},
		"falsely feasible":           {infeasible, solve(highs.TimeLimit, new(5.0), nil), "", true},
		"unfinished":                 {hundred, solve(highs.TimeLimit, new(120.0), new(90.0)), "", false},
		"dual bound beyond":          {hundred, solve(highs.TimeLimit, nil, new(101.0)), "", true},
		"solution too good":          {hundred, solve(highs.TimeLimit, new(99.0), nil), "", true},
		"within the user's wide gap": {hundred, solve(highs.Optimal, new(104.0), nil), "mip_rel_gap=0.05", false},
	} {
		p := Plan{Solves: &Solves{Options: test.options}}
		if got := p.contradiction(test.in, knownOptimum(test.in, nil), test.record); (got != "") != test.wrong {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
