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
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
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

// attached is a plugin as package separator attaches it.
type attached struct{ *Plugin }

func (attached) AcceptsPresolvedModel()     {}
func (attached) IsOff(highs.Separator) bool { return false }

// faulty is an LP that fails in a given way.
type faulty struct {
	lp.Solver
	fault func() lp.Result
}

func (f faulty) Solve(context.Context, int, float64) lp.Result { return f.fault() }

// withFault has it in so many of the first LPs.
func withFault(mode string, lps int64, fault func() lp.Result) *Plugin {
	settings, made := settingsOf(mode), new(atomic.Int64)
	settings.Engine = node.Engine{Always: true, Library: &node.Library{New: func(p *bounded.Problem, meter *work.Meter) lp.Solver {
		if made.Add(1) > lps {
			return simplex.New(p, meter)
		}
		return faulty{simplex.New(p, meter), fault}
	}}}
	return New(settings)
}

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
	for reason, fault := range map[string]func() lp.Result{
		"lp_failure": func() lp.Result { return lp.Failed },
		"panic":      func() lp.Result { panic("injected") },
	} {
		p := withFault("nodes", math.MaxInt64, fault)
		solveRightly(t, models.Knapsack(25, 5, 1), attached{p})
		if got := p.Statistics(); got.Rejected[reason] != got.Calls || got.Calls == 0 || got.Generated != 0 {
			t.Errorf("%s: %+v", reason, got)
		}
	}
}

func TestAPanicInAJobCostsOnlyTheRace(t *testing.T) {
	p := withFault("auto", 1, func() lp.Result { panic("injected") })
	solveRightly(t, models.Knapsack(25, 5, 1), attached{p}, searching...)
	if got := p.Statistics(); got.Rejected["panic"] != 1 || got.Activities["rival_search"].Nodes != 0 || got.Activities["vpcs"].Nodes == 0 {
		t.Errorf("statistics: %+v", got)
	}
}

func TestTheActivitiesAddUpAndAreReported(t *testing.T) {
	s := New(settingsOf("auto"))
	solveRightly(t, models.Knapsack(35, 4, 0), attached{s})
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

// twice hands each cut over a second time, as a strengthened one, when HiGHS will not take it.
type twice struct{ attached }

func (s twice) Separate(ctx context.Context, at *highs.Node) ([]milp.Cut, error) {
	cuts, err := s.attached.Separate(ctx, at)
	s.handed = slices.Concat(s.handed, slices.Repeat([]pool.Cut{{Proof: &pool.Proof{Strengthened: true}}}, len(cuts)))
	return slices.Concat(cuts, cuts), err
}

func TestOnlyCutsThatEnterCountAsAppliedAndStrengthened(t *testing.T) {
	s := New(settingsOf("root"))
	for seed := range uint64(8) {
		solveRightly(t, models.Knapsack(15, 3, seed), twice{attached{s}}, searching...)
	}
	if got := s.Statistics(); got.AppliedStrengthened == 0 || got.AppliedStrengthened > min(got.Applied, got.Strengthened) || got.Rejected["exact_check_failed"] > 0 {
		t.Errorf("statistics: %+v", got)
	}
}

// lateRace holds all that the solver finds back until the last pause.
type lateRace struct {
	*scheduler
	last *int
}

func (r lateRace) Pause(ctx context.Context, at *host.Pause, rows []milp.Cut) host.Reply {
	if at.Last {
		*r.last++
		return r.scheduler.Pause(ctx, at, rows)
	}
	if r.hasWork() && len(r.queue.pending) == 0 {
		r.queue.submit(&job{news: r.newsAt(at), allowance: 2e7, cores: 1}, at.Work, 1)
		<-r.queue.pending[0].done
	}
	return host.Reply{Next: at.Work}
}

type late struct {
	attached
	last *int
}

func (l late) StartRace(ctx context.Context, terms highs.RaceTerms) (highs.Race, host.Savings) {
	_, savings := l.attached.StartRace(ctx, terms)
	return lateRace{l.race, l.last}, savings
}

func TestAtATimeLimitHiGHSGetsWhatIsStillQueued(t *testing.T) {
	settings := settingsOf("auto")
	settings.Exact, settings.without = false, string(subMIPs)
	p, last := New(settings), 0
	solver := judge.Solver(t, models.Knapsack(250, 30, 1), append([]any{"time_limit", 3.0}, searching...)...)
	solver.AddSeparator(late{attached{p}, &last})
	if got := judge.Run(t, solver); got.Status != highs.TimeLimit || last != 1 || p.Statistics().Activities["rival_search"].Calls == 0 {
		t.Errorf("got %+v after %d last pauses, with %+v", got, last, p.Statistics())
	}
}
