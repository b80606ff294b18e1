package separator

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// counts returns the statistics that do not depend on a clock.
func counts(s *Separator) Statistics {
	statistics := s.Statistics()
	statistics.Seconds, statistics.BackgroundSeconds, statistics.WaitedSeconds = 0, 0, 0
	for name, cost := range statistics.Activities {
		cost.Seconds = 0
		statistics.Activities[name] = cost
	}
	return statistics
}

// The second solve has one core for all of Go's work, which changes who waits for whom.
func TestSolvesRepeatOnAnyThreads(t *testing.T) {
	model := models.Knapsack(32, 6, 1)
	want := solveWith(t, model, nil, searching...)
	for _, threads := range []int{1, 2, 8} {
		run := func(cores int) (highs.Result, Statistics) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
			separator := newSeparator(t, Options{})
			return solveWith(t, model, separator, "threads", threads, "mip_rel_gap", 0), counts(separator)
		}
		first, firstCounts := run(8)
		sameOptimum(t, fmt.Sprint(threads, " threads"), first, want)
		if second, secondCounts := run(1); first != second || !reflect.DeepEqual(firstCounts, secondCounts) || firstCounts.Activities["rival_search"].Nodes == 0 {
			t.Errorf("%d threads: first %+v %+v, then %+v %+v", threads, first, firstCounts, second, secondCounts)
		}
	}
}

func TestOnlySpareThreadsWorkInTheBackground(t *testing.T) {
	for _, threads := range []int{1, 2} {
		separator := newSeparator(t, Options{})
		solveWith(t, models.Knapsack(25, 5, 1), separator, "threads", threads)
		if s := separator.Statistics(); s.BackgroundSeconds > 0 != (threads > 1) || s.BackgroundSeconds > s.Seconds+1e-9 || threads == 1 && s.WaitedSeconds > 0 {
			t.Errorf("%d threads: %+v", threads, s)
		}
	}
}

// This mode has no race, and leaves the tree to HiGHS's workers.
func TestParallelWorkersRepeat(t *testing.T) {
	model, options := models.Knapsack(32, 6, 2), append([]any{"threads", 8, "parallel", "on"}, searching...)
	var results []highs.Result
	for range 2 {
		separator := newSeparator(t, Options{Mode: Nodes, Effort: 1e-3, Leaves: 2, Rounds: 1})
		results = append(results, solveWith(t, model, separator, options...))
		if s := separator.Statistics(); s.NodeCalls < 8 || s.Rejected["panic"] > 0 {
			t.Errorf("statistics: %+v", s)
		}
	}
	sameOptimum(t, model.Name, results[0], solveWith(t, model, nil, searching...))
	if results[0] != results[1] {
		t.Errorf("first %+v, then %+v", results[0], results[1])
	}
}

func TestNoWorkOutlivesASolveWithAnEndedContext(t *testing.T) {
	for _, abort := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		solver, separator := judge.Solver(t, models.Knapsack(120, 20, 1), "threads", 4), newSeparator(t, Options{})
		solver.AddSeparator(separator)
		judge.Must(t, solver.AddCutCallback(func(context.Context, *highs.NodeView) ([]milp.Cut, error) {
			switch {
			case separator.Statistics().BackgroundSeconds == 0:
			case abort:
				return nil, highs.ErrAbort
			default:
				cancel()
			}
			return nil, nil
		}, highs.Schedule{}))
		_, err := solver.Run(ctx)
		cancel()
		stacks := make([]byte, 1<<20)
		running := string(stacks[:runtime.Stack(stacks, true)])
		if errors.Is(err, highs.ErrAbort) != abort || err == nil || strings.Contains(running, "solver.(*Solver)") || strings.Contains(running, "branchbound.") {
			t.Errorf("the solve ends with %v, and these are running: %s", err, running)
		}
	}
}
