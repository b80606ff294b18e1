package highs_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// ender is a companion that ends the solve at its first pause after a restart.
type ender struct {
	beside.Anchor
	ended bool
}

func (*ender) Separate(context.Context, *highs.Node) ([]milp.Cut, error) { return nil, nil }
func (*ender) AcceptsPresolvedModel()                                    {}
func (e *ender) Worker(int) highs.Separator                              { return e }
func (*ender) IsRival() bool                                             { return true }
func (*ender) SeeRoot(*highs.Node, *beside.Root)                         {}
func (*ender) End()                                                      {}

func (e *ender) Pause(_ context.Context, at *beside.Pause) beside.Reply {
	if at.Restarts > 0 && at.Host != nil {
		at.Host.Raise(math.Inf(1))
		e.ended = true
	}
	return beside.Reply{}
}

// Told to end within its set-up, HiGHS would go on without its list of integers, and take the LP's solution for one.
func TestASolveThatEndsAtARestartShowsNoFractionalPoint(t *testing.T) {
	ended := 0
	for seed := range uint64(10) {
		model, e := models.Knapsack(60, 3, seed), new(ender)
		e.Anchor = beside.Anchored(e, func(context.Context, beside.Terms) any { return e })
		solver := judge.Solver(t, model, "threads", 1)
		solver.AddSeparator(e)
		if judge.Run(t, solver); e.ended {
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
