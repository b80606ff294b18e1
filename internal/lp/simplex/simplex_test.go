package simplex_test

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/judge"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/models"
	"github.com/highsvpc/highs-vpc/milp"
)

type probe struct {
	column       int
	lower, upper float64
}

// pair holds our solver and HiGHS at the optimum of one LP, with both sides of
// each fractional column.
type pair struct {
	problem *bounded.Problem
	ours    *simplex.Solver
	theirs  *highs.Solver
	root    simplex.State
	probes  []probe
}

func newPair(tb testing.TB, model *milp.Model) *pair {
	p := &pair{problem: bounded.FromModel(model)}
	p.theirs = judge.Solver(tb, p.problem.Model(p.problem.Box), "presolve", "off")
	basis := judge.Basis(tb, p.theirs)
	if basis == nil {
		return nil
	}
	p.ours = simplex.New(p.problem)
	p.ours.SetBasis(basis)
	if result := p.ours.Solve(tb.Context(), 1000, math.Inf(1)); result != simplex.Optimal {
		tb.Fatalf("HiGHS's optimal basis ends with %v", result)
	}
	p.ours.Save(&p.root)
	for j, x := range p.ours.Point(nil)[:p.problem.N] {
		lower, upper := p.problem.Lower[j], p.problem.Upper[j]
		if p.problem.Integer[j] && math.Abs(x-math.Round(x)) > 1e-3 && math.Ceil(x) <= upper {
			p.probes = append(p.probes, probe{j, lower, math.Floor(x)}, probe{j, math.Ceil(x), upper})
		}
	}
	return p
}

func (p *pair) solveOurs(tb testing.TB, q probe) simplex.Result {
	p.ours.Restore(&p.root)
	p.ours.SetBounds(q.column, q.lower, q.upper)
	return p.ours.Solve(tb.Context(), 1000, math.Inf(1))
}

func (p *pair) solveTheirs(tb testing.TB, q probe) highs.Result {
	judge.Must(tb, p.theirs.SetColumnBounds(q.column, q.lower, q.upper))
	result, err := p.theirs.SolveLP(tb.Context())
	judge.Must(tb, err)
	judge.Must(tb, p.theirs.SetColumnBounds(q.column, p.problem.Lower[q.column], p.problem.Upper[q.column]))
	return result
}

func TestProbesAgreeWithHiGHS(t *testing.T) {
	all := []*milp.Model{models.FixedCharge(30, 1), models.Knapsack(60, 15, 1)}
	for seed := range uint64(500) {
		all = append(all, models.Random(seed))
	}
	optimal, infeasible := 0, 0
	for k, model := range all {
		p := newPair(t, model)
		if p == nil {
			continue
		}
		for _, q := range p.probes {
			got, want := p.solveOurs(t, q), p.solveTheirs(t, q)
			switch {
			case got == simplex.Infeasible && want.Status == highs.Infeasible:
				infeasible++
			case got == simplex.Optimal && math.Abs(p.ours.Objective()-want.Objective) <= 1e-5*(1+math.Abs(want.Objective)):
				optimal++
			default:
				t.Errorf("model %d, probe %v: got %v at %v, HiGHS %v at %v", k, q, got, p.ours.Objective(), want.Status, want.Objective)
			}
		}
	}
	if optimal < 300 || infeasible < 50 {
		t.Errorf("only %d optimal and %d infeasible probes", optimal, infeasible)
	}
}

// Hundreds of pivots from the slack basis pass through several factorisations.
func TestColdStartAndSingularBasis(t *testing.T) {
	problem := bounded.FromModel(models.FixedCharge(100, 2))
	want, err := judge.Solver(t, problem.Model(problem.Box)).SolveLP(t.Context())
	judge.Must(t, err)
	tooMany := make([]simplex.Status, problem.N+problem.M)
	for j := range tooMany {
		if j < 3 || j >= problem.N {
			tooMany[j] = simplex.Basic
		}
	}
	for name, basis := range map[string][]simplex.Status{"slack": nil, "surplus": tooMany} {
		lp := simplex.New(problem)
		lp.SetBasis(basis)
		if got := lp.Solve(t.Context(), 10000, math.Inf(1)); got != simplex.Optimal || math.Abs(lp.Objective()/want.Objective-1) > 1e-6 {
			t.Errorf("%s basis: got %v at %v, want %v", name, got, lp.Objective(), want.Objective)
		}
	}
}

func BenchmarkProbe(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		p := newPair(b, model)
		b.Run("ours", func(b *testing.B) {
			for k := 0; b.Loop(); k++ {
				p.solveOurs(b, p.probes[k%len(p.probes)])
			}
		})
		basis, err := p.theirs.Basis()
		judge.Must(b, err)
		b.Run("highs", func(b *testing.B) {
			for k := 0; b.Loop(); k++ {
				judge.Must(b, p.theirs.SetBasis(basis))
				p.solveTheirs(b, p.probes[k%len(p.probes)])
			}
		})
	})
}
