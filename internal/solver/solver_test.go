package solver_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"go.uber.org/zap"
	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/cuts/rounds"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// withCuts has a solver make cuts, and checks all that it does exactly.
func withCuts() solver.Options {
	cuts := rounds.Options{Limit: 10, Density: 1, Exact: true, Techniques: technique.Best, Logger: zap.NewNop()}
	return solver.Options{Exact: true, Generators: cuts.Generators()}
}

// trial is a model with all of its solutions. Its objectives are minimised, and have the offset.
type trial struct {
	*testing.T
	model   milp.Model
	problem *solver.Problem
	points  []judge.Point
	optimum float64

	best float64
	last solver.Progress
	did  map[solver.Activity]int
}

func trialOf(t *testing.T, model *milp.Model) *trial {
	r := &trial{T: t, model: *model, problem: solver.ProblemOf(model), points: judge.Enumerate(model), optimum: math.Inf(1), best: math.Inf(1),
		did: make(map[solver.Activity]int)}
	for _, point := range r.points {
		r.optimum = min(r.optimum, r.objective(point.Rounded))
	}
	return r
}

func (r *trial) objective(x []float64) float64 {
	return costOf(r.problem.Model, x) + r.problem.Model.Offset
}

func (r *trial) slack() float64 { return 1e-5 * (1 + math.Min(1e12, math.Abs(r.optimum))) }

// advance goes on in short pieces, and judges each solution, bound and cut, until the solver is idle.
func (r *trial) advance(s *solver.Solver, cores int) {
	r.Helper()
	r.last.Idle = false
	for pieces := 0; !r.last.Idle && pieces < 1e4; pieces++ {
		r.last = s.Advance(r.Context(), 2e4, cores, nil)
		if found := r.last.Solution; found != nil {
			r.best = r.objective(found.X)
			judge.Feasible(r, &r.model, found.X)
		}
		if r.last.Proved.Value() > r.optimum+r.slack() || r.last.Refused > 0 {
			r.Fatalf("in %+v it has found %v, and reports %+v, where the optimum is %v", r.problem.Model, r.best, r.last, r.optimum)
		}
		for _, cut := range r.last.Cuts.List {
			judge.Holds(r, "a cut", cut.Cut, r.points)
			if cut.Proof.Multipliers == nil && s.Roundings == nil {
				r.Errorf("%v has no proof", cut.Cut)
			}
		}
		for _, cost := range r.last.Costs {
			r.did[cost.Activity]++
		}
	}
}

func (r *trial) solve(opts solver.Options, cores int) *solver.Solver {
	r.Helper()
	s := solver.New(opts)
	r.Cleanup(s.Close)
	s.Give(r.problem)
	r.advance(s, cores)
	return s
}

func (r *trial) isSolved() bool {
	step := 0.0
	if r.problem.Scale > 0 {
		step = 1 / r.problem.Scale
	}
	return r.last.Finished && r.best <= r.optimum+r.slack() && r.last.Proved.Value() >= r.optimum-step-r.slack()
}

func TestItSolvesKnapsacksAloneOnAnyCores(t *testing.T) {
	for seed := range uint64(12) {
		model := models.Knapsack(12, 4, seed)
		model.Offset = 1000.25
		r := trialOf(t, model)
		r.solve(withCuts(), 1+int(seed%3))
		if !r.isSolved() {
			t.Errorf("seed %d: it ends at %v with %+v, where the optimum is %v", seed, r.best, r.last, r.optimum)
		}
	}
}

// These have each kind of bound and row, either sense and an offset, and some have no solution.
func TestItNeverClaimsMoreThanEnumerationShows(t *testing.T) {
	solved, empty := 0, 0
	for seed := range uint64(600) {
		model := models.Random(seed)
		if !judge.Boxed(model) {
			continue
		}
		r := trialOf(t, model)
		r.solve(withCuts(), 1)
		if r.last.Finished && r.best > r.optimum+r.slack() {
			t.Errorf("seed %d: it has finished at %v, where the optimum is %v", seed, r.best, r.optimum)
		}
		if r.last.Finished {
			solved++
		}
		if r.last.Finished && len(r.points) == 0 {
			empty++
		}
	}
	if solved < 100 || empty < 3 {
		t.Errorf("only %d models were solved, of which %d are empty", solved, empty)
	}
}

func TestAnInfeasibleLPIsProvedSo(t *testing.T) {
	model := models.Textbook()
	model.Columns[0].Upper, model.Rows[1].Lower, model.Rows[1].Upper = 9, 20, 30
	r := trialOf(t, model)
	r.solve(solver.Options{Exact: true}, 1)
	if !r.last.Finished || r.last.Proved != node.NoCutoff || len(r.points) > 0 {
		t.Errorf("got %+v", r.last)
	}
}

// Cuts get a share of the work so far, so the solver is made to repeat its search.
func TestItsCutsKeepTheSolutionsBeyondItsOwnCutoff(t *testing.T) {
	did := make(map[solver.Activity]int)
	for seed := range uint64(4) {
		r := trialOf(t, models.Knapsack(11, 6, seed))
		s := r.solve(withCuts(), 1)
		for range 30 {
			s.Retract(node.NoCutoff)
			s.Give(r.problem)
			r.best = math.Inf(1)
			r.advance(s, 1)
			if !r.isSolved() {
				t.Fatalf("seed %d: after a retraction it ends at %v with %+v, where the optimum is %v", seed, r.best, r.last, r.optimum)
			}
		}
		maps.Copy(did, r.did)
	}
	if len(did) != 4 {
		t.Errorf("it has only done %v", did)
	}
}

func TestACutoffBelowTheOptimumIsProvedWithoutASolution(t *testing.T) {
	beyond := 0
	for seed := range uint64(10) {
		r, s := trialOf(t, models.Knapsack(12, 4, seed)), solver.New(solver.Options{})
		cutoff := node.CutoffAt(r.optimum-3, 0)
		s.Give(r.problem)
		s.Lower(cutoff)
		r.advance(s, 1)
		if !r.last.Finished || r.last.Proved.Less(cutoff) || !math.IsInf(r.best, 1) {
			t.Errorf("seed %d: it has found %v, and ends with %+v", seed, r.best, r.last)
		}
		if cutoff.IsClearlyLess(r.last.Proved) {
			beyond++
		}
	}
	if beyond == 0 {
		t.Error("the bound is always the cutoff, and never that of a leaf")
	}
}

// lazyRows is a Judge that knows rows which the problem lacks.
type lazyRows []milp.Cut

func (rows lazyRows) Check(x []float64) (accepted bool, violated []milp.Cut, work int64) {
	violated = slices.DeleteFunc(slices.Clone(rows), func(row milp.Cut) bool { return row.Violation(x) < 1e-6 })
	return len(violated) == 0, violated, 100
}

func TestAJudgeHasTheLastWord(t *testing.T) {
	for seed := range uint64(10) {
		model := models.Knapsack(12, 5, seed)
		r, opts := trialOf(t, model), withCuts()
		var hidden lazyRows
		for _, row := range model.Rows[1:] {
			hidden = append(hidden, milp.Cut{Index: row.Index, Value: floats.ScaleTo(slices.Clone(row.Value), -1, row.Value), RHS: -row.Upper})
		}
		model.Rows, opts.Judge = model.Rows[:1], hidden
		r.problem = solver.ProblemOf(model)
		r.solve(opts, 2)
		if !r.isSolved() {
			t.Errorf("seed %d: it ends at %v with %+v, where the optimum is %v", seed, r.best, r.last, r.optimum)
		}
	}
}
