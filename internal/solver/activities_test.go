package solver_test

import (
	"flag"
	"maps"
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/search/mir"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

var agedSeeds = flag.Uint64("aged", 18, "seeds for the activities of a long solve")

// solveAged starts with the activities of a long solve, but for one.
func (r *trial) solveAged(without solver.Activity, cores int) {
	s := solver.New(solver.Options{Without: without, Roundings: &mir.Options{Strengthens: true, IntegerRows: true}})
	defer s.Close()
	s.Age(6e8)
	s.Give(r.problem)
	r.advance(s, cores)
}

func TestEachActivityLeavesTheOptimum(t *testing.T) {
	did := make(map[solver.Activity]int)
	for seed := range *agedSeeds {
		for _, model := range []*milp.Model{models.Knapsack(10, 4, seed), models.Symmetric(seed)} {
			r := trialOf(t, model)
			for _, without := range []solver.Activity{"", solver.ClauseLearning} {
				r.best = math.Inf(1)
				r.solveAged(without, 1+int(seed%3))
				if !r.isSolved() {
					t.Errorf("seed %d, without %q: it ends at %v with %+v, where the optimum is %v", seed, without, r.best, r.last, r.optimum)
				}
			}
			maps.Copy(did, r.did)
		}
	}
	for _, a := range []solver.Activity{solver.ClauseLearning, solver.LocalSearch, solver.Symmetries, solver.Roundings} {
		if did[a] == 0 {
			t.Errorf("%s has never run", a)
		}
	}
}

// With a gap of a tenth, a search beyond the cutoff would take only solutions that are a tenth better than the last.
func TestUnderAWideGapItAlsoTakesShortSteps(t *testing.T) {
	short := 0
	for seed := range uint64(5) {
		p, s := solver.ProblemOf(models.FixedCharge(30, seed)), solver.New(solver.Options{Without: solver.ClauseLearning})
		p.RelativeGap = 0.1
		s.Give(p)
		last := node.NoCutoff
		for piece := 0; piece < 100; piece++ {
			progress := s.Advance(t.Context(), 1e5, 1, nil)
			if found := progress.Solution; found != nil {
				if last.Less(found.Better) {
					short++
				}
				last = found.Cutoff
			}
		}
		s.Close()
	}
	if short == 0 {
		t.Error("each solution was a whole gap better than the last")
	}
}
