package host_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// claimant is a race that makes one claim, at the first pause with an incumbent, and counts the later pauses.
type claimant struct {
	ender
	level   func(at *host.Pause) float64
	claimed float64
	later   int
}

func (c *claimant) Pause(_ context.Context, at *host.Pause, _ []milp.Cut) host.Reply {
	if c.ended {
		c.later++
	} else if at.Search != nil && !math.IsInf(at.Target, 1) {
		c.claimed, c.ended = c.level(at)+at.Offset, true
		at.Search.Show(1e6)
		at.Search.Raise(c.level(at))
	}
	return host.Reply{}
}

func (c *claimant) solve(t *testing.T, model *milp.Model, options ...any) highs.Result {
	t.Helper()
	solver := judge.Bare(t, model, append(options, "threads", 1)...)
	solver.AddSeparator(c)
	result := judge.Run(t, solver)
	if !c.ended {
		t.Fatal("no claim was made")
	}
	return result
}

// minimisedKnapsack has costs that are multiples of the step, or of nothing for 0.
func minimisedKnapsack(step, offset float64) *milp.Model {
	model := models.Knapsack(40, 6, 2)
	model.Maximize, model.Offset = false, offset
	for j := range model.Columns {
		if cost := &model.Columns[j].Cost; step > 0 {
			*cost *= -step
		} else {
			*cost = -*cost - math.Sqrt(float64(j))
		}
	}
	return model
}

func TestALevelEndsTheSolveOnlyIfItReachesTheTarget(t *testing.T) {
	for _, offset := range []float64{0, 0.3, -1e4, 1e7 + 0.1, 1e15} {
		for _, step := range []float64{0, 1, 0.25} {
			model := minimisedKnapsack(step, offset)
			for short, ends := range map[float64]bool{0: true, -0.01: true, 0.01: false, 3: false} {
				c := &claimant{level: func(at *host.Pause) float64 { return at.Target - short }}
				result := c.solve(t, model, "mip_rel_gap", 0, "mip_abs_gap", 5, "mip_max_nodes", 20)
				if ended := c.later == 0; ended != ends || ended && result.Status != highs.Optimal {
					t.Errorf("offset %v, step %v: a level %v short of the target gave %+v after %d more pauses", offset, step, short, result, c.later)
				}
			}
		}
	}
}

// A level says that no better solution has at most that objective. The bound is then the next that one can have, and no more.
func TestTheFinalBoundIsWhatALevelProves(t *testing.T) {
	const offset = 1000.5
	for step, next := range map[float64]func(float64) float64{
		0: func(level float64) float64 { return level },
		1: func(level float64) float64 { return math.Floor(level-offset) + 1 + offset },
	} {
		c := &claimant{level: func(at *host.Pause) float64 { return at.Target + 1.5 }}
		result := c.solve(t, minimisedKnapsack(step, offset), "mip_rel_gap", 0, "mip_abs_gap", 10)
		if want := next(c.claimed); result.Status != highs.Optimal || !judge.Within(result.DualBound, want, 1e-9) || result.Nodes != result.HiGHSNodes+1e6 {
			t.Errorf("step %v: the level %v gave %+v, want the bound %v", step, c.claimed, result, want)
		}
	}
}

func TestALevelAtTheCutoffLeavesNoGap(t *testing.T) {
	c := &claimant{level: func(at *host.Pause) float64 { return at.Cutoff }}
	if result := c.solve(t, minimisedKnapsack(0, 0)); result.DualBound != result.Objective {
		t.Errorf("got %+v", result)
	}
}

// ender is a race that ends the solve at its first pause after a restart.
type ender struct {
	ended bool
}

func (*ender) Separate(context.Context, *highs.Node) ([]milp.Cut, error) { return nil, nil }
func (*ender) AcceptsPresolvedModel()                                    {}
func (*ender) IsOff(highs.Separator) bool                                { return false }
func (*ender) SeeRoot(*highs.Node, *host.Root)                           {}
func (*ender) End()                                                      {}

func (*ender) ProofGenerators() map[solver.Activity]solver.Generator { return nil }

var _ highs.Racer = (*ender)(nil)

func (e *ender) Pause(_ context.Context, at *host.Pause, _ []milp.Cut) host.Reply {
	if at.Restarts > 0 && at.Search != nil {
		at.Search.Raise(math.Inf(1))
		e.ended = true
	}
	return host.Reply{}
}

// Told to end within its set-up, HiGHS would go on without its list of integers, and take the LP's solution for one.
func TestASolveThatEndsAtARestartShowsNoFractionalPoint(t *testing.T) {
	ended := 0
	for seed := range uint64(10) {
		model, e := models.Knapsack(60, 3, seed), new(ender)
		solver := judge.Solver(t, model, "threads", 1)
		solver.AddSeparator(e)
		judge.Run(t, solver)
		if e.ended {
			ended++
		}
		solution, err := solver.Solution()
		judge.Must(t, err)
		if slices.ContainsFunc(solution.Columns, func(x float64) bool { return x != math.Round(x) }) {
			t.Errorf("seed %d: the solution is %v", seed, solution.Columns)
		}
	}
	if ended == 0 {
		t.Error("no solve has restarted")
	}
}

func (e *ender) StartRace(context.Context, highs.RaceTerms) (highs.Race, host.Savings) {
	return e, host.Savings{}
}

func (c *claimant) StartRace(context.Context, highs.RaceTerms) (highs.Race, host.Savings) {
	return c, host.Savings{}
}
