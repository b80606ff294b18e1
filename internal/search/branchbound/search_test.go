package branchbound_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// under returns a solved relaxation again, under a cutoff.
func under(t testing.TB, top *node.Relaxation, cutoff float64) *node.Relaxation {
	r := node.InSearch(top.Problem, top.Engine, cutoff, top.Box, top.Root.Basis)
	t.Cleanup(r.Close)
	if r.Solve(t.Context()) != lp.Optimal {
		t.Error("the LP has no optimum")
	}
	return r
}

// checking returns a log of a relaxation's problem, and a maker of cursors for it.
func checking(top *node.Relaxation) (*treelog.Log, func() *treelog.Cursor) {
	whole := &node.Subproblem{Problem: top.Problem}
	for j := range top.N {
		whole.Kept = append(whole.Kept, j)
	}
	for i := range top.M {
		whole.KeptRows = append(whole.KeptRows, i)
	}
	log := treelog.Checking(top.Model(top.Box))
	return log, func() *treelog.Cursor { return log.Follow(whole, log.Rows()) }
}

func cursorOf(top *node.Relaxation) *treelog.Cursor {
	_, follow := checking(top)
	return follow()
}

func leastCost(r *node.Relaxation, solutions [][]float64) float64 {
	best := math.Inf(1)
	for _, x := range solutions {
		best = min(best, floats.Dot(r.Cost[:r.N], x))
	}
	return best
}

func enumerated(model *milp.Model) (solutions [][]float64) {
	for _, point := range judge.Enumerate(model) {
		solutions = append(solutions, point.Rounded)
	}
	return solutions
}

func TestTheSearchProvesJustWhatEnumerationShows(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		for seed := range uint64(20) {
			model := models.Knapsack(12, 4, seed)
			top := judge.Relax(t, model, engine)
			best := leastCost(top, enumerated(model))
			for _, cutoff := range []float64{best - 0.5, best + 0.5} {
				s := New(under(t, top, cutoff), cursorOf(top), func([]float64) float64 { return cutoff })
				s.Explore(t.Context(), 1e10)
				if math.IsInf(s.Bound(), 1) != (cutoff < best) || s.IsConfirmed() != (cutoff < best) {
					t.Errorf("seed %d: the verdict at %v is wrong or unproved, as the optimum is %v", seed, cutoff, best)
				}
			}
		}
	})
}

// judgedSearch fails the test at any point that is not among the solutions. It keeps the least cost that it has found.
func judgedSearch(t *testing.T, seed uint64, top *node.Relaxation, solutions [][]float64) (s *Search, found *float64) {
	found = new(math.Inf(1))
	s = New(under(t, top, math.Inf(1)), cursorOf(top), func(x []float64) float64 {
		if !slices.ContainsFunc(solutions, func(y []float64) bool { return slices.Equal(x, y) }) {
			t.Fatalf("seed %d: %v is no solution", seed, x)
		}
		*found = min(*found, floats.Dot(top.Cost[:top.N], x))
		return *found - 0.5
	})
	s.KeepFrames(1 + int(seed%5))
	return s, found
}

// It stops after each step, and shelves its dive every few.
func TestNothingThatItLearnsOrClaimsLosesASolution(t *testing.T) {
	clauses, served, empty := 0, 0, 0
	for seed := range uint64(1200) {
		model, solutions := models.Puzzle(seed)
		top := judge.Relax(t, model, node.Builtin)
		if top == nil {
			continue
		}
		best := leastCost(top, solutions)
		s, found := judgedSearch(t, seed, top, solutions)
		for s.Reach = float64(seed%3) / 10; !s.Done(); {
			s.Step(t.Context(), int64(1+seed%7))
			if best <= s.Cutoff && !(s.Bound() <= best) {
				t.Fatalf("seed %d: the bound %v passes the optimum %v", seed, s.Bound(), best)
			}
			for _, x := range solutions {
				if s.RulesOut(x) && floats.Dot(top.Cost[:top.N], x) <= s.Cutoff {
					t.Fatalf("seed %d: a clause or a fixing rules out %v", seed, x)
				}
			}
		}
		if *found != best || !math.IsInf(s.Bound(), 1) || !s.IsConfirmed() || s.Mended() > 0 {
			t.Errorf("seed %d: it found %v, with the bound %v, %d refusals and %d mended steps; the optimum is %v",
				seed, *found, s.Bound(), s.Refused, s.Mended(), best)
		}
		learnt, uses := s.Clauses()
		clauses, served = clauses+learnt, served+uses
		if len(solutions) == 0 {
			empty++
		}
	}
	if clauses < 400 || served < 100 || empty < 5 {
		t.Errorf("only %d clauses, %d uses of them and %d empty models were judged", clauses, served, empty)
	}
}

// These have continuous and free columns, and awkward numbers.
func TestBoundsHoldOnAwkwardModels(t *testing.T) {
	closed := 0
	for seed := range uint64(600) {
		model := []func(uint64) *milp.Model{models.Random, models.Hard}[seed%2](seed)
		top := judge.Relax(t, model, node.Builtin)
		if top == nil {
			continue
		}
		best := leastCost(top, enumerated(model))
		for _, excess := range []float64{-0.01, 0.01} {
			cutoff := best + excess*(1+math.Abs(best))
			if math.IsNaN(cutoff) {
				continue
			}
			s := New(under(t, top, cutoff), cursorOf(top), func([]float64) float64 { return cutoff })
			s.Explore(t.Context(), 3e6)
			if best <= cutoff && !(s.Bound() <= best+1e-9*(1+math.Abs(best))) || s.Refused > 0 {
				t.Errorf("seed %d: the bound is %v with %d refusals, and a solution costs %v", seed, s.Bound(), s.Refused, best)
			}
			if math.IsInf(s.Bound(), 1) && !s.IsConfirmed() {
				t.Errorf("seed %d: the log does not confirm the closed tree", seed)
			} else if math.IsInf(s.Bound(), 1) {
				closed++
			}
		}
	}
	if closed < 200 {
		t.Errorf("only %d trees were closed", closed)
	}
}

// With a cutoff below the optimum no solution is found, so all are among what the search has discarded.
func TestWhatIsDiscardedCostsAtLeastItsBound(t *testing.T) {
	beyondCutoff := 0
	for seed := range uint64(1200) {
		model, solutions := models.Puzzle(seed)
		top := judge.Relax(t, model, node.Builtin)
		if top == nil || len(solutions) == 0 {
			continue
		}
		best := leastCost(top, solutions)
		cutoff := best - 0.3*float64(1+seed%9)
		s := New(under(t, top, cutoff), nil, func([]float64) float64 { return cutoff })
		s.Explore(t.Context(), 1e9)
		if !math.IsInf(s.Bound(), 1) || s.Discarded() < cutoff || s.Discarded() > best+1e-9 {
			t.Errorf("seed %d: under the cutoff %v it has discarded from %v on, and the optimum is %v", seed, cutoff, s.Discarded(), best)
		}
		if s.Discarded() > cutoff+0.01 {
			beyondCutoff++
		}
	}
	if beyondCutoff < 100 {
		t.Errorf("only %d bounds were better than the cutoff", beyondCutoff)
	}
}

func TestAStepThatTheExactCheckRefusesVoidsTheProof(t *testing.T) {
	top := judge.Relax(t, models.Knapsack(12, 4, 1), node.Builtin)
	for _, log := range []*treelog.Cursor{nil, cursorOf(top)} {
		r := under(t, top, top.Root.Objective+200)
		s := New(r, log, func([]float64) float64 { return r.Cutoff })
		s.Overtighten()
		s.Explore(t.Context(), 1e9)
		if closed := math.IsInf(s.Bound(), 1) && s.IsConfirmed(); closed != (log == nil) || s.Refused > 0 == closed {
			t.Errorf("with the log %v, it has closed the tree: %v, with %d refusals", log != nil, closed, s.Refused)
		}
	}
}

func TestANodeThatGoesAstrayVoidsTheProof(t *testing.T) {
	top := judge.Relax(t, models.Knapsack(20, 4, 1), node.Builtin)
	s := New(under(t, top, math.Inf(1)), nil, func(x []float64) float64 { return floats.Dot(top.Cost[:top.N], x) - 0.5 })
	for s.Step(t.Context(), 1); !s.DropANode(); {
		s.Step(t.Context(), 1)
	}
	s.Explore(t.Context(), 1e9)
	if !math.IsInf(s.Bound(), -1) || s.Refused != 1 {
		t.Errorf("the bound is %v, with %d refusals", s.Bound(), s.Refused)
	}
}
