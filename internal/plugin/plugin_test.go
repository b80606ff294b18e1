package plugin

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// searching switches off what would solve small models before any search.
var searching = []any{"mip_rel_gap", 0, "mip_heuristic_effort", 0, "mip_heuristic_run_rins", false, "mip_heuristic_run_rens", false,
	"mip_heuristic_run_root_reduced_cost", false, "mip_heuristic_run_feasibility_jump", false}

func settingsOf(mode string) Settings {
	return Settings{Mode: Modes[mode], MaxDepth: math.MaxInt, Techniques: technique.Best, Exact: true, Logger: zap.NewNop(),
		Schedule: highs.Schedule{DivesOnly: true}}
}

// accompanied is a scheduler as package separator attaches it.
type accompanied struct{ *Worker }

func (accompanied) IsOff(highs.Separator) bool { return false }

func accompany(s *Scheduler) accompanied { return accompanied{s.Worker(0)} }

// solveRightly fails the test unless a separator leaves the optimum as it is.
func solveRightly(t *testing.T, model *milp.Model, separator highs.Separator, options ...any) {
	t.Helper()
	solver := judge.Solver(t, model, options...)
	solver.AddSeparator(separator)
	if got, want := judge.Run(t, solver), judge.Run(t, judge.Solver(t, model, searching...)); !judge.Near(got.Objective, want.Objective, 1e-4) {
		t.Errorf("got %+v, and stock HiGHS %+v", got, want)
	}
}

func TestFailuresAreCountedAndTheSolveGoesOn(t *testing.T) {
	for reason, fault := range map[string]func(*node.Relaxation, context.Context) lp.Result{
		"lp_failure": func(r *node.Relaxation, _ context.Context) lp.Result { r.Failures++; return lp.Failed },
		"panic":      func(*node.Relaxation, context.Context) lp.Result { panic("injected") },
	} {
		s := New(settingsOf("nodes"))
		s.solve = fault
		solveRightly(t, models.Knapsack(25, 5, 1), s.Worker(0))
		if got := s.Statistics(); got.Rejected[reason] != got.Calls || got.Calls == 0 || got.Generated+got.Pruned != 0 {
			t.Errorf("%s: %+v", reason, got)
		}
	}
}

func TestAPanicBesideHiGHSCostsOnlyTheRival(t *testing.T) {
	for _, threads := range []int{1, 2} {
		s, solves := New(settingsOf("auto")), atomic.Int64{}
		s.Exact, s.solve = false, func(r *node.Relaxation, ctx context.Context) lp.Result {
			if solves.Add(1) == 1 {
				panic("injected")
			}
			return r.Solve(ctx)
		}
		solveRightly(t, models.Knapsack(25, 5, 1), accompany(s), append([]any{"threads", threads}, searching...)...)
		if got := s.Statistics(); got.Rejected["panic"] != 1 || got.Activities["rival_search"].Nodes != 0 || got.Nodes == 0 {
			t.Errorf("%d threads: %+v", threads, got)
		}
	}
}

func TestTheActivitiesAddUpAndAreReported(t *testing.T) {
	s := New(settingsOf("auto"))
	solveRightly(t, models.Knapsack(35, 4, 0), accompany(s))
	got, sum, report := s.Statistics(), Cost{}, Report(s.Statistics(), highs.Result{}, 1)
	for name, cost := range got.Activities {
		sum = Cost{sum.Calls + cost.Calls, sum.Seconds + cost.Seconds, sum.Nodes + cost.Nodes, sum.LPIterations + cost.LPIterations}
		if strings.Contains(report, " "+name+" ") != (cost.Calls > 0) {
			t.Errorf("%s has %+v, and the report is %s", name, cost, report)
		}
	}
	if sum.Calls != got.Calls || sum.Nodes != got.Nodes || sum.LPIterations != got.LPIterations || !judge.Near(sum.Seconds, got.Seconds, 1e-9) || sum.Nodes == 0 {
		t.Errorf("they add up to %+v, in %+v", sum, got)
	}
}

// splitsAlone leaves out the bound cuts, which would close a small root first. Each of its
// cuts comes a second time, when HiGHS will not take it.
type splitsAlone struct{ *Worker }

func (s splitsAlone) Separate(ctx context.Context, at *highs.Node) ([]milp.Cut, error) {
	found := s.serve(ctx, at, s.enter(at), singleSplits)
	s.marks = slices.Concat(found.marks, slices.Repeat([]marks{{strengthened: true}}, len(found.cuts)))
	return slices.Concat(found.cuts, found.cuts), found.err
}

func TestOnlyCutsThatEnterCountAsAppliedAndStrengthened(t *testing.T) {
	s := New(settingsOf("root"))
	for seed := range uint64(8) {
		solveRightly(t, models.Knapsack(15, 3, seed), splitsAlone{s.Worker(0)}, searching...)
	}
	if got := s.Statistics(); got.AppliedStrengthened == 0 || got.AppliedStrengthened > min(got.Applied, got.Strengthened) || got.Rejected["exact_check_failed"] > 0 {
		t.Errorf("statistics: %+v", got)
	}
}
