package cdcl_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/cdcl"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

var seeds = flag.Uint64("seeds", 300, "of each kind of model")

// relax solves the LP for an odd seed, so that it guides the search.
func relax(t *testing.T, p *bounded.Problem, cutoff float64, seed uint64) *node.Relaxation {
	r := node.InSearch(p, node.Builtin, cutoff, p.Box, judge.SlackBasis(p))
	if seed%2 == 1 {
		r.Solve(t.Context())
	}
	return r
}

// search returns the least cost that it finds up to a cutoff, and whether it has proved that nothing is better by over a step.
// It runs in short pieces.
func search(t *testing.T, model *milp.Model, cutoff, step float64, seed uint64, isTame bool) (best float64, proved bool) {
	t.Helper()
	p, best := bounded.FromModel(model), math.Inf(1)
	offer := func(x []float64) float64 {
		if isTame { // Otherwise an LP may miss a row by more than HiGHS would accept.
			judge.Feasible(t, model, x)
		}
		best = min(best, floats.Dot(p.Cost[:p.N], x))
		cutoff = min(cutoff, best-step)
		return cutoff
	}
	for {
		began := cutoff
		s := cdcl.New(relax(t, p, cutoff, seed), p.M, offer)
		for piece := 0; !s.Done() && piece < 1000; piece++ {
			s.Run(t.Context(), 2e4)
		}
		if !math.IsInf(began, 1) || began == cutoff { // Otherwise it has ended at its first solution.
			return best, s.IsProved()
		}
	}
}

func leastCost(model *milp.Model, solutions [][]float64) float64 {
	p, best := bounded.FromModel(model), math.Inf(1)
	for _, x := range solutions {
		best = min(best, floats.Dot(p.Cost[:p.N], x))
	}
	return best
}

func TestItSolvesPuzzles(t *testing.T) {
	empty := 0
	for seed := range *seeds {
		model, solutions := models.Puzzle(seed)
		optimum := leastCost(model, solutions)
		if best, proved := search(t, model, math.Inf(1), 0.5, seed, true); best != optimum || !proved {
			t.Errorf("seed %d: it ends at %v, proved %v, where the optimum is %v", seed, best, proved, optimum)
		}
		if len(solutions) == 0 {
			empty++
		}
	}
	if empty == 0 {
		t.Error("each had a solution")
	}
}

func TestItNeverProvesMoreThanEnumerationShows(t *testing.T) {
	for name, generate := range map[string]func(uint64) *milp.Model{"tame": models.Random, "hard": models.Hard} {
		proofs := uint64(0)
		for seed := range *seeds {
			model := generate(seed)
			if !judge.Boxed(model) {
				continue
			}
			var solutions [][]float64
			for _, point := range judge.Enumerate(model) {
				solutions = append(solutions, point.Rounded)
			}
			optimum := leastCost(model, solutions)
			step := 1e-4 * (1 + min(1e12, math.Abs(optimum)))
			for _, cutoff := range []float64{math.Inf(1), optimum + step} {
				if best, proved := search(t, model, cutoff, step, seed, name == "tame"); proved && best > optimum+2*step {
					t.Errorf("%s %d: it has proved %v, where the optimum is %v", name, seed, best, optimum)
				} else if proved {
					proofs++
				}
			}
		}
		if proofs < *seeds/3 {
			t.Errorf("%s: only %d searches ended in a proof", name, proofs)
		}
	}
}

// A search that may take no solution must not refute a cutoff that the optimum meets.
func TestAwkwardNumbersLoseNoOptimum(t *testing.T) {
	below := 0
	for seed := range *seeds {
		known := models.Solved(models.KnownKinds[seed%uint64(len(models.KnownKinds))], seed)
		if math.IsInf(known.Optimum, 1) {
			continue
		}
		p, noise := bounded.FromModel(known.Model), 1e-9*(1+math.Abs(known.Optimum))
		refutes := func(cutoff float64) bool {
			r, found := relax(t, p, cutoff, seed), false
			r.Tolerance = known.Tolerance
			s := cdcl.New(r, p.M, func([]float64) float64 { found = true; return cutoff })
			s.Run(t.Context(), 2e6)
			return s.IsProved() && !found
		}
		if refutes(known.Optimum + noise) {
			t.Errorf("%s %d: it has refuted the optimum", known.Kind, seed)
		}
		if refutes(known.Optimum - 1e7*noise) {
			below++
		}
	}
	if uint64(below) < *seeds/4 {
		t.Errorf("only %d cutoffs below the optimum were refuted", below)
	}
}

// Nine pigeons do not fit into eight holes. That takes enough conflicts for some clauses to be forgotten.
func TestALongSearchStaysRight(t *testing.T) {
	const pigeons = 9
	for _, holes := range []int{pigeons - 1, pigeons} {
		model := &milp.Model{Rows: slices.Concat(slices.Repeat([]milp.Row{{Lower: 1, Upper: math.Inf(1)}}, pigeons),
			slices.Repeat([]milp.Row{{Lower: math.Inf(-1), Upper: 1}}, holes))}
		for j := range pigeons * holes {
			model.Columns = append(model.Columns, milp.Column{Upper: 1, Kind: milp.Integer})
			for _, row := range []*milp.Row{&model.Rows[j/holes], &model.Rows[pigeons+j%holes]} {
				row.Index, row.Value = append(row.Index, j), append(row.Value, 1)
			}
		}
		p, found := bounded.FromModel(model), false
		s := cdcl.New(relax(t, p, 1, 0), p.M, func(x []float64) float64 { judge.Feasible(t, model, x); found = true; return -1 })
		s.Run(t.Context(), 1e10)
		if !s.IsProved() || found != (holes == pigeons) || !found && s.Nodes < 4000 {
			t.Errorf("with %d holes: proved %v, found %v, after %d conflicts", holes, s.IsProved(), found, s.Nodes)
		}
	}
}
