package solver_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/internal/cuts/rounds"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// alone returns a task that has no help from HiGHS.
func alone(model *milp.Model) solver.Task {
	return solver.Task{
		Model: model, Tolerance: 1e-6, AbsoluteGap: 1e-6, Work: 1e11,
		Basis:    func(context.Context, *bounded.Problem) []lp.Status { return nil },
		Accepts:  func([]float64) bool { return true },
		Progress: func(float64, int64) {},
	}
}

// lastWord returns one for the solver of a proof.
func lastWord(model *milp.Model) solver.Task {
	task := alone(model)
	task.LastWord, task.Generators = true, rounds.ForProofs(technique.Best, 0, zap.NewNop()).Generators()
	task.Basis = func(ctx context.Context, p *bounded.Problem) []lp.Status {
		solved, _ := highslp.SolveWhole(ctx, p, nil)
		return solved.Basis
	}
	return task
}

func TestTheLastWordSettlesWhatOnlyCutsCan(t *testing.T) {
	model, optimum := models.ManyLotSizings(10, 1500)
	for withProof, task := range map[bool]solver.Task{false: alone(model), true: lastWord(model)} {
		task.RelativeGap, task.Work = 1e-4, 3e8
		got := solver.Confirm(t.Context(), task)
		if finished := got.Ending == solver.Finished; finished != withProof || got.Bound > optimum ||
			finished && !judge.Near(costOf(model, got.Solution), optimum, 1e-4) {
			t.Errorf("with a proof %v, it ends with %v and the bound %v; the optimum is %v", withProof, got.Ending, got.Bound, optimum)
		}
	}
}

func costOf(model *milp.Model, x []float64) (cost float64) {
	for j, c := range bounded.FromModel(model).Cost {
		cost += c * x[j]
	}
	return cost
}

func TestItFindsAndProvesEachKnownOptimum(t *testing.T) {
	for _, kind := range models.KnownKinds {
		for seed := range uint64(40) {
			known := models.Solved(kind, seed)
			task := []func(*milp.Model) solver.Task{alone, lastWord}[seed/25](known.Model)
			task.Tolerance = max(task.Tolerance, known.Tolerance)
			task.Progress = func(bound float64, _ int64) {
				if bound > known.Optimum+1e-4 {
					t.Errorf("%s %d: the bound %v passes the optimum %v", kind, seed, bound, known.Optimum)
				}
			}
			got, found := solver.Confirm(t.Context(), task), math.Inf(1)
			if got.Solution != nil {
				found = costOf(known.Model, got.Solution)
			}
			if got.Ending != solver.Finished || found != known.Optimum && !judge.Within(found, known.Optimum, 1e-4) || got.Bound < found-1e-4 {
				t.Errorf("%s %d: it ends with %v at %v and the bound %v, want %v", kind, seed, got.Ending, found, got.Bound, known.Optimum)
			}
		}
	}
}

// These have free columns and awkward numbers, and some have no solution.
func TestItAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(400) {
		model := []func(uint64) *milp.Model{models.Random, models.Hard}[seed%2](seed)
		for j := range model.Columns {
			column := &model.Columns[j]
			column.Lower, column.Upper = max(column.Lower, -5), min(column.Upper, 5)
		}
		best := math.Inf(1)
		for _, point := range judge.Enumerate(model) {
			best = min(best, costOf(model, point.Rounded))
		}
		task := []func(*milp.Model) solver.Task{alone, lastWord}[seed/300](model)
		task.Tolerance = 1e-12
		if got := solver.Confirm(t.Context(), task); got.Ending != solver.Finished || got.Bound != best && !judge.Near(got.Bound, best, 1e-5) {
			t.Errorf("seed %d: it ends with %v and the bound %v, want %v", seed, got.Ending, got.Bound, best)
		}
	}
}

func TestWhatEndsItEarlyLeavesItUnfinished(t *testing.T) {
	known := models.Schedule(8, 1e9, 4)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	short, refused := alone(known.Model), alone(known.Model)
	short.Work, refused.Accepts = 1e6, func([]float64) bool { return false }
	for name, got := range map[string]solver.Outcome{
		"the allowance": solver.Confirm(t.Context(), short),
		"a refusal":     solver.Confirm(t.Context(), refused),
		"the context":   solver.Confirm(ended, alone(known.Model)),
	} {
		if got.Ending != solver.Unfinished || got.Bound > known.Optimum {
			t.Errorf("after %s it ends with %v and the bound %v, where the optimum is %v", name, got.Ending, got.Bound, known.Optimum)
		}
	}
}

func TestAnUnboundedLPIsNamed(t *testing.T) {
	model := models.Knapsack(8, 2, 1)
	model.Columns = append(model.Columns, milp.Column{Cost: 1, Upper: math.Inf(1)})
	if got := solver.Confirm(t.Context(), alone(model)); got.Ending != solver.Unbounded {
		t.Errorf("it ends with %v", got.Ending)
	}
}

// Each row of a random model gets a switch with a big M, and enumeration must find the same points before and after.
func TestTamingKeepsEachSolutionUpToTheCutoffAndAddsNone(t *testing.T) {
	shrunk := 0
	for seed := range uint64(300) {
		model := models.Knapsack(4, 3, seed)
		for i := range model.Rows {
			row, bigM := &model.Rows[i], math.Pow10(4+int(seed%6))+float64(seed%3)/4
			off := milp.Column{Cost: -float64(seed % 50), Upper: float64(1 + seed%2), Kind: milp.Integer}
			if i == 1 { // This one is on at its upper bound.
				row.Upper, bigM, off.Cost = row.Upper+bigM*off.Upper, -bigM, -off.Cost
			}
			row.Index, row.Value = append(row.Index, len(model.Columns)), append(row.Value, -bigM)
			model.Columns = append(model.Columns, off)
		}
		cutoff := []float64{math.Inf(1), -60, -150}[seed/2%3]
		tamed := solver.Tamed(model, solver.Taming{Cutoff: cutoff})
		before, after := judge.Enumerate(model), judge.Enumerate(tamed)
		lacks := func(points []judge.Point, p judge.Point) bool {
			return !slices.ContainsFunc(points, func(q judge.Point) bool { return slices.Equal(p.Rounded, q.Rounded) })
		}
		if slices.ContainsFunc(before, func(p judge.Point) bool { return costOf(model, p.Rounded) <= cutoff && lacks(after, p) }) ||
			slices.ContainsFunc(after, func(p judge.Point) bool { return lacks(before, p) }) {
			t.Errorf("seed %d: %+v has become %+v", seed, model, tamed)
		}
		if math.Abs(tamed.Rows[0].Value[4]) < 1e3 && math.Abs(tamed.Rows[1].Value[4]) < 1e3 {
			shrunk++
		}
	}
	if shrunk < 200 {
		t.Errorf("only %d models have lost their big Ms", shrunk)
	}
}

func TestOnlyABoldTamingDropsABoundThatNoRowImplies(t *testing.T) {
	model := &milp.Model{
		Columns: []milp.Column{{Cost: -1, Upper: 1e15}, {Cost: 1, Upper: 1e12}, {Cost: -1, Upper: 1e12}},
		Rows:    []milp.Row{{Lower: math.Inf(-1), Upper: 7, Index: []int{0}, Value: []float64{1}}},
	}
	for bold, idle := range map[bool]float64{true: math.Inf(1), false: 1e12} {
		got := solver.Tamed(model, solver.Taming{Cutoff: math.Inf(1), Bold: bold}).Columns
		if !judge.Within(got[0].Upper, 7, 1e-6) || got[1].Upper != idle || got[2].Upper != 1e12 {
			t.Errorf("with bold %v the columns are %+v", bold, got)
		}
	}
}
