package stress

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// awkwardTrial is a model in awkward numbers, a way to solve it, and the right answer.
type awkwardTrial struct {
	Seed    uint64
	Kind    string
	Model   *milp.Model
	Options []any

	Optimum   float64 // As minimised, with the offset.
	Slack     float64 // What the tolerance and rounding may be worth in the objective.
	Gap       float64 // Relative.
	Tolerance float64

	random   *rand.Rand
	patience time.Duration
}

func (c awkwardTrial) String() string {
	return fmt.Sprintf("seed %d, %s, options %v", c.Seed, c.Kind, c.Options)
}

// newAwkwardTrial takes half of its models from those that are solved without a solver.
func newAwkwardTrial(t *testing.T, seed uint64) awkwardTrial {
	t.Helper()
	if seed%2 == 0 {
		return rewrittenTrial(t, seed/2)
	}
	known, random := models.Solved(models.KnownKinds[int(seed/2)%len(models.KnownKinds)], seed), rand.New(rand.NewPCG(seed, 12))
	c := awkwardTrial{Seed: seed, Kind: known.Kind, Model: known.Model, random: random, patience: patience / 3}
	c.Tolerance = cmp.Or(known.Tolerance, oneOf(random, 1e-6, 1e-6, 1e-6, 1e-6, 1e-6, 1e-4, 1e-5, 1e-8))
	c.Optimum = known.Optimum + sign(c.Model)*c.Model.Offset
	c.Slack = 1e-15*math.Abs(c.Model.Offset) + 200*max(c.Tolerance, 1e-6)
	c.chooseOptions()
	return c
}

// rewrittenTrial takes a tame model, whose optimum is known, and gives it awkward numbers.
func rewrittenTrial(t *testing.T, seed uint64) awkwardTrial {
	t.Helper()
	tame, random := models.Tame(seed), rand.New(rand.NewPCG(seed, 12))
	rewriting := models.Awkward(tame, seed)
	c := awkwardTrial{Seed: 2 * seed, Kind: strings.Join(rewriting.Changes, ", "), Model: rewriting.Model, random: random, patience: patience / 3}
	c.Tolerance = oneOf(random, 1e-6, 1e-6, 1e-6, 1e-6, 1e-5, 1e-7, 1e-8, 1e-4)
	// One in ten is an LP, but not where that has another optimum than the tame one's.
	if seed%10 == 0 && !slices.Contains(rewriting.Changes, "big-M rows") {
		relax(tame)
		relax(c.Model)
	}
	optimum := rewriting.Factor * truthOf(t, tame).objective
	c.Optimum = optimum + rewriting.Constant
	c.Slack = 1e-15*math.Abs(c.Model.Offset) + max(c.Tolerance, 1e-6)*(math.Abs(optimum)+1000*rewriting.Factor)
	c.chooseOptions()
	return c
}

func (c *awkwardTrial) chooseOptions() {
	c.Gap = oneOf(c.random, 0, 0, 1e-4)
	c.Options = []any{"mip_rel_gap", c.Gap, "mip_feasibility_tolerance", c.Tolerance,
		"threads", oneOf(c.random, 1, 1, 2, 2, 8), "random_seed", c.random.IntN(100)}
	if c.random.IntN(8) == 0 {
		c.Options = append(c.Options, "threads", oneOf(c.random, 2, 4), "parallel", "on")
	}
	if c.random.IntN(10) == 0 {
		c.Options = append(c.Options, "presolve", "off")
	}
}

func relax(model *milp.Model) {
	for j := range model.Columns {
		model.Columns[j].Kind = milp.Continuous
	}
}

// tryEfforts fails the test if a solve is wrong, with the default effort or with much.
func (c awkwardTrial) tryEfforts(t *testing.T) {
	t.Helper()
	for _, effort := range []float64{0, 5} {
		solver := judge.Solver(t, c.Model, c.Options...)
		vpc, err := separator.New(separator.Options{Effort: effort})
		judge.Must(t, err)
		solver.AddSeparator(vpc)
		if _, _, fault := c.solve(t, solver); fault != nil {
			t.Errorf("effort %v: %v", effort, fault)
		}
	}
}

// tryLazily hides some rows behind a callback, and fails the test if the solve is wrong.
func (c awkwardTrial) tryLazily(t *testing.T) highs.Result {
	t.Helper()
	hidden := &hiddenRows{random: c.random, tolerance: c.Tolerance}
	solver := judge.Solver(t, hidden.hide(c.Model), c.Options...)
	solver.AddLazyConstraints(hidden.violated)
	vpc, err := separator.New(separator.Options{})
	judge.Must(t, err)
	if c.random.IntN(4) > 0 {
		solver.AddSeparator(vpc)
	}
	result, _, fault := c.solve(t, solver)
	if fault = errors.Join(fault, faultOf(vpc)); fault != nil {
		t.Errorf("%v: %v", c, fault)
	}
	return result
}

// solve returns a solver's result and log, and what is wrong with them.
func (c awkwardTrial) solve(t *testing.T, solver *highs.Solver) (highs.Result, string, error) {
	t.Helper()
	readLog := logOf(t, solver)
	ctx, cancel := context.WithTimeoutCause(t.Context(), c.patience, errors.New("the solve did not end"))
	defer cancel()
	result, err := solver.Run(ctx)
	if err != nil {
		return result, readLog(), errors.Join(err, context.Cause(ctx))
	}
	solution, err := solver.Solution()
	judge.Must(t, err)
	return result, readLog(), c.check(result, solution.Columns)
}

func (c awkwardTrial) check(result highs.Result, x []float64) error {
	found, bound := result.Objective*sign(c.Model), result.DualBound*sign(c.Model)
	gap := c.Gap * math.Abs(found)
	switch {
	case math.IsInf(c.Optimum, 1) && result.Status == highs.Infeasible:
		return nil
	case result.Status != highs.Optimal:
		return fmt.Errorf("the status is %q", result.Status)
	case !(found >= c.Optimum-c.Slack && found <= c.Optimum+c.Slack+gap):
		return fmt.Errorf("the objective, as minimised, is %v and not %v", found, c.Optimum)
	case !(bound <= c.Optimum+c.Slack && bound >= found-c.Slack-gap):
		return fmt.Errorf("the bound, as minimised, is %v, with the objective %v and the optimum %v", bound, found, c.Optimum)
	}
	rounded := slices.Clone(x)
	for j, column := range c.Model.Columns {
		if column.IsInteger() {
			rounded[j] = math.Round(x[j])
		}
	}
	for i, row := range c.Model.Rows {
		// A row is met as closely as its terms can be added up.
		if activity, size := activityOf(row, rounded); !(max(row.Lower-activity, activity-row.Upper) <= 2*c.Tolerance+2e-11*size) {
			return fmt.Errorf("row %d is at %v, outside [%v, %v]", i, activity, row.Lower, row.Upper)
		}
	}
	return nil
}
