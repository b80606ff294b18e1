package stress

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

var (
	first    = flag.Uint64("first", 0, "the first seed")
	solves   = flag.Uint64("solves", 200, "the number of seeds")
	showLogs = flag.Bool("logs", false, "show HiGHS's log of each solve")
)

// patience is hundreds of times what a solve needs. It only tells a hang from an end.
const patience = 3 * time.Minute

// reach counts what the trials have exercised.
type reach struct{ cuts, pruned, userCuts, limited atomic.Int64 }

func eachSeed(t *testing.T, test func(*testing.T, uint64)) {
	t.Run("seed", func(t *testing.T) {
		for seed := *first; seed < *first+*solves; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				test(t, seed)
			})
		}
	})
}

func count(events map[*atomic.Int64]bool) {
	for counter, happened := range events {
		if happened {
			counter.Add(1)
		}
	}
}

func TestVariedSolvesAreRight(t *testing.T) {
	var reached reach
	eachSeed(t, func(t *testing.T, seed uint64) { try(t, newTrial(seed), &reached) })
	t.Logf("solves with cuts %d, with pruning %d, with a user's cuts %d, stopped at a limit %d",
		reached.cuts.Load(), reached.pruned.Load(), reached.userCuts.Load(), reached.limited.Load())
	if least := int64(*solves / 50); min(reached.cuts.Load(), reached.pruned.Load(), reached.userCuts.Load(), reached.limited.Load()) < least {
		t.Errorf("each kind of solve should occur at least %d times", least)
	}
}

// In these, a parallel worker prunes with a solution that HiGHS 1.15.1 takes only after it has raised its bound.
func TestTheShownBoundAllowsForWorkersSolutions(t *testing.T) {
	for _, seed := range []uint64{268, 1160, 1252, 1548} {
		try(t, newTrial(seed), new(reach))
	}
}

func try(t *testing.T, c trial, reached *reach) {
	truth := truthOf(t, c.model)
	if truth.point != nil && c.seed%25 == 0 {
		c.options["objective_target"] = truth.objective*sign(c.model) + 0.02*sign(c.model)*(1+math.Abs(truth.objective))
	}
	solver, own := c.solver(t), &user{model: c.model, optimum: truth.point, random: rand.New(rand.NewPCG(c.seed, 7))}
	vpc, err := separator.New(c.vpc)
	judge.Must(t, err)
	solver.AddSeparator(vpc)
	if c.user {
		solver.AddSeparator(own)
		judge.Must(t, solver.SetOption("mip_detect_symmetry", false)) // The user's cuts keep only one optimum.
	}
	result, fault := c.solve(t, solver, truth)
	statistics := vpc.Statistics()
	if fault = errors.Join(fault, faultOf(vpc), errors.Join(own.faults[:min(1, len(own.faults))]...)); fault != nil {
		t.Fatalf("%v: %v", c, fault)
	}
	count(map[*atomic.Int64]bool{&reached.cuts: statistics.Applied > 0, &reached.pruned: statistics.Pruned > 0,
		&reached.userCuts: own.applied > 0, &reached.limited: stoppedAtLimit(result.Status)})
}

// faultOf returns an error if a job of the separator has panicked, or the exact checker has refused one of its steps.
func faultOf(vpc *separator.Separator) error {
	if rejected := vpc.Statistics().Rejected; rejected["panic"]+rejected["exact_check_failed"] > 0 {
		return fmt.Errorf("the separator has rejected %v", rejected)
	}
	return nil
}

// solve runs the solver, and returns what is wrong with its result and its log.
func (c trial) solve(t *testing.T, solver *highs.Solver, truth truth) (highs.Result, error) {
	t.Helper()
	readLog := logOf(t, solver)
	judge.Must(t, solver.SetOption("mip_min_logging_interval", 0))
	ctx, cancel := context.WithTimeoutCause(t.Context(), patience, errors.New("the solve did not end"))
	defer cancel()
	result, err := solver.Run(ctx)
	if err != nil {
		return result, errors.Join(err, context.Cause(ctx))
	}
	solution, err := solver.Solution()
	judge.Must(t, err)
	faults := []error{c.checkResult(result, solution.Columns, truth)}
	for _, search := range nextSearch.Split(readLog(), -1) {
		faults = append(faults, c.checkLog(search, truth))
	}
	if err := errors.Join(faults...); err != nil {
		return result, fmt.Errorf("%+v, where the optimum is %v: %w", result, truth.objective*sign(c.model), err)
	}
	return result, nil
}

// logOf has a solver write its log to a file. The function that it returns closes the solver, and reads that.
func logOf(t *testing.T, solver *highs.Solver) func() string {
	t.Helper()
	logFile := filepath.Join(t.TempDir(), "log")
	for _, option := range [][2]string{{"log_to_console", "false"}, {"log_file", logFile}, {"output_flag", "true"}} {
		judge.Must(t, solver.SetOption(option[0], option[1]))
	}
	return func() string {
		judge.Must(t, solver.Close())
		log, err := os.ReadFile(logFile)
		judge.Must(t, err)
		if *showLogs {
			t.Log(string(log))
		}
		return string(log)
	}
}

func (c trial) number(option string, otherwise float64) float64 {
	if value, err := strconv.ParseFloat(fmt.Sprint(c.options[option]), 64); err == nil {
		return value
	}
	return otherwise
}

// scaledUnit is what 1 in HiGHS's scaled objective is worth.
func (c trial) scaledUnit() float64 {
	return math.Exp2(-c.number("user_bound_scale", 0) - c.number("user_objective_scale", 0))
}

func (c trial) checkResult(result highs.Result, x []float64, truth truth) error {
	objective, bound := result.Objective*sign(c.model), result.DualBound*sign(c.model)
	noise := tolerance(truth.objective)
	if hasSolution(result) {
		if value, feasible := assess(c.model, x); !feasible || !judge.Within(value, objective, tolerance(value)) {
			return fmt.Errorf("the solution has the objective %v, and feasible is %v", value, feasible)
		}
	}
	unit := c.scaledUnit() // HiGHS's gap is in its scaled objective.
	if c.callbacks {
		unit = max(1, unit) // They turn the scales off, which the run of stock HiGHS keeps.
	}
	switch gap := max(c.number("mip_abs_gap", 1e-6)*unit, c.number("mip_rel_gap", 1e-4)*math.Abs(objective)); {
	case result.Status == highs.Unbounded || result.Status == highs.UnboundedOrInfeasible:
		if truth.point != nil || result.Status == highs.Unbounded && math.IsInf(truth.objective, 1) {
			return errors.New("the model is bounded")
		}
	case result.Status == highs.Infeasible:
		if !math.IsInf(truth.objective, 1) {
			return errors.New("the model is feasible")
		}
	case bound > truth.objective+noise:
		return errors.New("the dual bound passes the optimum")
	case result.RootBound*sign(c.model) > min(bound, objective)+noise:
		return errors.New("the dual bound is weaker than the root's")
	case result.Status == highs.Optimal:
		if !(objective-bound <= gap+noise) {
			return errors.New("the gap is above the tolerance")
		}
	case !stoppedAtLimit(result.Status):
		return errors.New("the status is a failure")
	}
	if c.options["threads"] == 1 && float64(result.Nodes) > c.number("mip_max_nodes", math.Inf(1))+1 {
		return errors.New("the node limit was passed")
	}
	return nil
}

// A run may make several searches.
var nextSearch = regexp.MustCompile(`Solving MIP model with|Solving again|Checking the answer`)

// A line of the search's log: the source of a solution, three counts, a share, and then the dual and primal bounds.
var progress = regexp.MustCompile(`(?m)^ (.) +\w+ +\w+ +\w+ +[\d.]+% +(\S+) +(\S+) `)

func (c trial) checkLog(log string, truth truth) error {
	best, ours, unit := math.Inf(-1), 0.0, c.scaledUnit()
	if c.user || c.callbacks { // They turn the scales off.
		unit = 1
	}
	lines := progress.FindAllStringSubmatch(log, -1)
	if len(lines) == 0 && strings.Contains(log, "BestBound") {
		return errors.New("the lines of the log are not understood")
	}
	for _, line := range lines {
		if explored, _ := strconv.ParseFloat(strings.TrimSuffix(strings.Fields(line[0][2:])[3], "%"), 64); explored > 100 {
			return fmt.Errorf("the log has explored %v%% of the tree", explored)
		}
		if found, err := strconv.ParseFloat(line[3], 64); err == nil && unit*found*sign(c.model) < truth.objective-tolerance(truth.objective) {
			return fmt.Errorf("the log has a solution of %v", found)
		}
		bound, err := strconv.ParseFloat(line[2], 64)
		if err != nil {
			continue // A bound too large to print.
		}
		bound *= sign(c.model)
		if bound < best-tolerance(best) {
			return fmt.Errorf("the dual bound fell from %v to %v", best, bound)
		}
		best = max(best, bound)
		if line[1] == "H" {
			ours++
		}
	}
	if c.options["threads"] == 1 && ours > c.number("mip_max_improving_sols", math.Inf(1)) {
		return fmt.Errorf("separators found %v solutions", ours)
	}
	return nil
}

func stoppedAtLimit(status highs.Status) bool {
	return status == highs.TimeLimit || status == "Solution limit reached" || status == "Target for objective reached"
}

func hasSolution(result highs.Result) bool { return !math.IsNaN(result.Objective) }

// sign turns the model's objective into one to minimise.
func sign(model *milp.Model) float64 {
	if model.Maximize {
		return -1
	}
	return 1
}

// tolerance allows for what HiGHS's feasibility tolerance is worth in the objective.
func tolerance(objective float64) float64 {
	if math.IsInf(objective, 0) {
		return 0
	}
	return 1e-3 + 2e-6*math.Abs(objective)
}
