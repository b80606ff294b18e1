package analysis

import (
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/bench/child"
	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/report"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

func wantRows(t *testing.T, p plan.Plan, records store.Records, rows ...string) {
	t.Helper()
	result, _ := Analyse(p, records)
	var text strings.Builder
	if err := result.WriteText(&text, report.FilesOnly); err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if !strings.Contains(strings.Join(strings.Fields(text.String()), " "), row) {
			t.Errorf("no row %q in:\n%s", row, &text)
		}
	}
}

func TestCutTimes(t *testing.T) {
	a, b := instance.Instance{Name: "a"}, instance.Instance{Name: "b"}
	p := plan.Plan{
		Instances: []instance.Instance{a, b},
		Cuts:      &plan.Cuts{Leaves: []int{2}, Columns: []plan.Column{plan.VPlus, plan.Root}, Strengthen: "best"},
	}
	wantRows(t, p, store.Records{
		p.CutTask(a, plan.VPlus, 2).Key(): {Usage: child.Usage{Seconds: 1}, Cuts: store.Cuts{Cuts: 4, Strengthened: 1}},
		p.CutTask(b, plan.VPlus, 2).Key(): {Usage: child.Usage{Seconds: 2}},
		p.CutTask(a, plan.Root, 2).Key():  {Usage: child.Usage{Seconds: 10}},
		p.CutTask(b, plan.Root, 2).Key():  {Usage: child.Usage{Seconds: 2}},
	}, "V+ Time 1.500", "V+ Time a cut 0.2500", "V+ Time ÷ root 0.250", "2 0.0 2.0 25.0 -")
}

func TestSolveTimes(t *testing.T) {
	a, b := instance.Instance{Name: "a"}, instance.Instance{Name: "b"}
	p := plan.Plan{Instances: []instance.Instance{a, b}, Solves: &plan.Solves{Modes: []string{"auto"}, Seeds: []int{0}}}
	run := func(seconds, separator float64, peak int64, limited bool) store.Record {
		return store.Record{
			Usage: child.Usage{Seconds: seconds, PeakBytes: peak}, Limited: limited,
			Solve: store.Solve{Separator: store.Separator{Seconds: separator}},
		}
	}
	wantRows(t, p, store.Records{
		p.SolveTask(a, plan.StockSolver, 0).Key(): run(3, 0, 100, false),
		p.SolveTask(b, plan.StockSolver, 0).Key(): run(8, 0, 100, true),
		p.SolveTask(a, "auto", 0).Key():           run(1, 0.6, 100, false),
		p.SolveTask(b, "auto", 0).Key():           run(7, 1.4, 400, false),
	},
		"stock 2 1 5.000 1.000",            // √(4·9) − 1
		"auto 2 0 3.000 0.600 0.333 0.875", // √(2·8) − 1; a alone and b alone bound the interval.
		"auto 25.0 60.0 0.0 2.00",
		"stock 0.0 0.0 0.0 0.0 0.0 50.0 50.0 auto 100.0")
}

func TestContradictions(t *testing.T) {
	cuts := func(result store.Cuts, limited bool) store.Record {
		return store.Record{Task: plan.Task{Kind: plan.KindCuts}, Cuts: result, Limited: limited}
	}
	solve := func(status string, objective, bound *float64) store.Record {
		return store.Record{Solve: store.Solve{Status: status, Objective: objective, DualBound: bound}}
	}
	hundred, infeasible := instance.Facts{Optimum: new(100.0)}, instance.Facts{Infeasible: true}
	for name, test := range map[string]struct {
		facts   instance.Facts
		record  store.Record
		options string
		wrong   bool
	}{
		"bound within rounding":      {hundred, cuts(store.Cuts{Bound: new(100.00005)}, false), "", false},
		"bound beyond":               {hundred, cuts(store.Cuts{Bound: new(100.001)}, false), "", true},
		"disjunctive bound beyond":   {hundred, cuts(store.Cuts{Bound: new(9.0), DisjunctiveBound: new(101.0)}, false), "", true},
		"cuts leave no point":        {hundred, cuts(store.Cuts{LPBound: new(9.0)}, false), "", true},
		"no bound in time":           {hundred, cuts(store.Cuts{LPBound: new(9.0)}, true), "", false},
		"cuts prove infeasibility":   {infeasible, cuts(store.Cuts{LPBound: new(9.0)}, false), "", false},
		"falsely infeasible":         {hundred, solve(store.StatusInfeasible, nil, nil), "", true},
		"truly infeasible":           {infeasible, solve(store.StatusInfeasible, nil, nil), "", false},
		"falsely feasible":           {infeasible, solve(store.StatusTimeLimit, new(5.0), nil), "", true},
		"unfinished":                 {hundred, solve(store.StatusTimeLimit, new(120.0), new(90.0)), "", false},
		"dual bound beyond":          {hundred, solve(store.StatusTimeLimit, nil, new(101.0)), "", true},
		"solution too good":          {hundred, solve(store.StatusTimeLimit, new(99.0), nil), "", true},
		"within the user's wide gap": {hundred, solve(store.StatusOptimal, new(104.0), nil), "mip_rel_gap=0.05", false},
	} {
		a := analysis{Plan: plan.Plan{Solves: &plan.Solves{Options: test.options}}}
		in := instance.Instance{Facts: test.facts}
		if got := a.contradiction(in, a.knownOptimum(in), test.record); (got != "") != test.wrong {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
