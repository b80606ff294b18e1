package lp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

var engines = map[string]lp.Engine{"builtin": simplex.New, "highs": highslp.New}

func eachEngine(t *testing.T, run func(*testing.T, lp.Engine)) {
	for name, engine := range engines {
		t.Run(name, func(t *testing.T) { run(t, engine) })
	}
}

// optimum holds an engine at the optimum of an LP, with both sides of each fractional column.
type optimum struct {
	*bounded.Problem
	solver lp.Solver
	meter  work.Meter
	root   lp.State
	probes []lp.Bound
}

func newOptimum(tb testing.TB, model *milp.Model, engine lp.Engine) *optimum {
	o := &optimum{Problem: bounded.FromModel(model)}
	basis := judge.Basis(tb, judge.Solver(tb, o.Model(o.Box), "presolve", "off"))
	if basis == nil {
		return nil
	}
	o.solver = engine(o.Problem, &o.meter)
	tb.Cleanup(o.solver.Close)
	o.solver.SetBasis(basis)
	if result := o.solver.Solve(tb.Context(), 1000, math.Inf(1)); result != lp.Optimal {
		tb.Fatalf("HiGHS's optimal basis ends with %v", result)
	}
	o.solver.Save(&o.root, 40)
	for j, x := range o.solver.Point(nil)[:o.N] {
		if o.Integer[j] && math.Abs(x-math.Round(x)) > 1e-3 && math.Ceil(x) <= o.Upper[j] {
			o.probes = append(o.probes, lp.Bound{Variable: j, Lower: o.Lower[j], Upper: math.Floor(x)}, lp.Bound{Variable: j, Lower: math.Ceil(x), Upper: o.Upper[j]})
		}
	}
	return o
}

func (o *optimum) probe(tb testing.TB, b lp.Bound, pivots int, cutoff float64) lp.Result {
	o.solver.Restore(&o.root)
	o.solver.SetBounds(b.Variable, b.Lower, b.Upper)
	return o.solver.Solve(tb.Context(), pivots, cutoff)
}

func (o *optimum) boxWith(b lp.Bound) bounded.Box {
	box := o.Clone()
	box.Lower[b.Variable], box.Upper[b.Variable] = b.Lower, b.Upper
	return box
}

// identity returns the coefficients, by variable, that row multipliers stand for, plus those given.
func (o *optimum) identity(w sparse.Vector, plus []float64) []float64 {
	sum := make([]float64, o.N+o.M)
	copy(sum, plus)
	for k, i := range w.Index {
		sum[o.N+int(i)] += w.Value[k]
		o.Rows[i].AddTo(sum, -w.Value[k])
	}
	return sum
}

// least returns the bound that the box gives to coefficients·z.
func least(coefficients []float64, box bounded.Box) (sum float64) {
	for j, a := range coefficients {
		if !(math.Abs(a) <= 1e-5) {
			sum += box.Least(j, a)
		}
	}
	return sum
}

func near(a, b float64) bool { return judge.Near(a, b, 1e-4) }

// minimax has one dear column among many whose costs only break ties, so its scaled reduced costs dwarf the tolerance.
func minimax(seed uint64) *milp.Model {
	const items, goals = 40, 20
	random, model := rand.New(rand.NewPCG(seed, 4)), &milp.Model{Columns: []milp.Column{{Cost: 1, Upper: math.Inf(1)}}}
	for range items {
		model.Columns = append(model.Columns, milp.Column{Cost: 1e-7, Upper: 1, Kind: milp.Integer})
	}
	for i := range goals + 1 {
		row := milp.Row{Lower: 1e5 + 3e4*random.Float64(), Upper: math.Inf(1), Index: []int{0}, Value: []float64{1}}
		if i == goals {
			row = milp.Row{Lower: math.Inf(-1), Upper: 6e4}
		}
		for j := range items {
			row.Index, row.Value = append(row.Index, j+1), append(row.Value, 1e4*random.Float64())
		}
		model.Rows = append(model.Rows, row)
	}
	return model
}

func eachOptimum(t *testing.T, engine lp.Engine, visit func(k int, o *optimum)) {
	all := []*milp.Model{models.FixedCharge(30, 1), models.Knapsack(60, 15, 1), minimax(1), minimax(2), minimax(3)}
	for seed := range uint64(400) {
		all = append(all, models.Random(seed))
	}
	for k, model := range all {
		if o := newOptimum(t, model, engine); o != nil {
			visit(k, o)
		}
	}
}

// Each probe agrees with HiGHS solving from scratch, and its multipliers prove its result.
func TestProbesAreRightAndProved(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		seen := make(map[lp.Result]int)
		eachOptimum(t, engine, func(k int, o *optimum) {
			for _, b := range o.probes {
				box, got := o.boxWith(b), o.probe(t, b, 1000, math.Inf(1))
				want, err := judge.Solver(t, o.Model(box), "presolve", "off").SolveLP(t.Context())
				judge.Must(t, err)
				switch seen[got]++; {
				case got == lp.Infeasible && want.Status == highs.Infeasible && least(o.identity(o.solver.Ray(), nil), box) > 0:
				case got == lp.Optimal && near(o.solver.Objective(), want.Objective) && near(least(o.identity(o.solver.Duals(), o.Cost), box), want.Objective):
				default:
					t.Errorf("model %d, probe %v: got %v at %v, HiGHS %v at %v", k, b, got, o.solver.Objective(), want.Status, want.Objective)
				}
			}
		})
		if seen[lp.Optimal] < 250 || seen[lp.Infeasible] < 40 {
			t.Errorf("only %v probes", seen)
		}
	})
}

func TestInverseRowsGiveTheTableau(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		eachOptimum(t, engine, func(k int, o *optimum) {
			for j, status := range o.root.Basis {
				if status != lp.Basic {
					continue
				}
				for other, entry := range o.identity(o.solver.InverseRow(j), nil) {
					if other == j && !near(entry, 1) || other != j && o.root.Basis[other] == lp.Basic && !near(entry, 0) {
						t.Fatalf("model %d: the row of z%d has %v for z%d", k, j, entry, other)
					}
				}
			}
		})
	})
}

// A state comes back whole: with its factorisation, without, and in the other engine.
func TestStatesAreRestored(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		o := newOptimum(t, models.FixedCharge(30, 1), engine)
		for _, b := range o.probes {
			var state lp.State
			if o.probe(t, b, 1000, math.Inf(1)) != lp.Optimal {
				continue
			}
			o.solver.Save(&state, 0)
			want := o.solver.Point(nil)
			check := func(name string, solver lp.Solver, from *lp.State) {
				solver.Restore(from)
				if lower, upper := solver.Bounds(b.Variable); lower != b.Lower || upper != b.Upper || !slices.EqualFunc(solver.Point(nil), want, near) {
					t.Fatalf("%s: the state of probe %v is not restored", name, b)
				}
			}
			o.solver.Restore(&o.root)
			check("warm", o.solver, &state)
			check("cold", o.solver, state.Cold())
			check("in HiGHS", highslp.New(o.Problem, new(work.Meter)), &state)
		}
	})
}

func TestSolveStopsAtItsLimits(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		o := newOptimum(t, models.Knapsack(60, 15, 1), engine)
		root, long := o.solver.Objective(), 0
		for _, b := range o.probes {
			before := o.meter.Pivots
			o.probe(t, b, 1000, math.Inf(1))
			if o.meter.Pivots-before < 4 {
				continue
			}
			long++
			cutoff := (root + o.solver.Objective()) / 2
			if got := o.probe(t, b, 1000, cutoff); got != lp.CutOff || !(least(o.identity(o.solver.Duals(), o.Cost), o.boxWith(b)) >= cutoff-1e-3) {
				t.Errorf("probe %v: got %v at %v under the cutoff %v", b, got, o.solver.Objective(), cutoff)
			}
			before = o.meter.Pivots
			if got := o.probe(t, b, 1, math.Inf(1)); got != lp.Stopped || o.meter.Pivots != before+1 {
				t.Errorf("probe %v: got %v after %d pivots of 1", b, got, o.meter.Pivots-before)
			}
			release := o.meter.Limit(1)
			if got := o.probe(t, b, 1000, math.Inf(1)); got != lp.Stopped {
				t.Errorf("probe %v: got %v with no work allowed", b, got)
			}
			release()
		}
		if long == 0 {
			t.Error("no probe was long enough to stop")
		}
	})
}

// Hundreds of pivots from the slack basis pass through several factorisations.
func TestColdStartAndSingularBasis(t *testing.T) {
	problem := bounded.FromModel(models.FixedCharge(100, 2))
	want, err := judge.Solver(t, problem.Model(problem.Box)).SolveLP(t.Context())
	judge.Must(t, err)
	tooMany := make([]lp.Status, problem.N+problem.M)
	for j := range tooMany {
		if j < 3 || j >= problem.N {
			tooMany[j] = lp.Basic
		}
	}
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		for name, basis := range map[string][]lp.Status{"slack": nil, "surplus": tooMany} {
			solver := engine(problem, new(work.Meter))
			solver.SetBasis(basis)
			if got := solver.Solve(t.Context(), 10000, math.Inf(1)); got != lp.Optimal || !(math.Abs(solver.Objective()/want.Objective-1) <= 1e-6) {
				t.Errorf("%s basis: got %v at %v, want %v", name, got, solver.Objective(), want.Objective)
			}
		}
	})
}

func BenchmarkProbe(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		for name, engine := range engines {
			o := newOptimum(b, model, engine)
			b.Run(name, func(b *testing.B) {
				for k := 0; b.Loop(); k++ {
					o.probe(b, o.probes[k%len(o.probes)], 40, math.Inf(1))
				}
			})
		}
	})
}

// An LP this wide is sifted, and the columns set aside must come back where they are needed.
func TestWideLPIsSolvedThroughItsSieve(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	model := &milp.Model{Rows: make([]milp.Row, 40)}
	for j := range 3000 {
		model.Columns = append(model.Columns, milp.Column{Cost: 1 + random.Float64(), Upper: 1, Kind: milp.Integer})
		for _, i := range random.Perm(len(model.Rows))[:8] {
			row := &model.Rows[i]
			row.Lower, row.Upper, row.Index, row.Value = 1, 1, append(row.Index, j), append(row.Value, 1)
		}
	}
	o := newOptimum(t, model, simplex.New)
	for _, b := range o.probes[:20] {
		want, err := judge.Solver(t, o.Model(o.boxWith(b))).SolveLP(t.Context())
		judge.Must(t, err)
		if got := o.probe(t, b, 5000, math.Inf(1)); got != lp.Optimal || !near(o.solver.Objective(), want.Objective) {
			t.Errorf("probe %v: got %v at %v, want %v", b, got, o.solver.Objective(), want.Objective)
		}
	}
}

// On a degenerate LP, a new factor must not move the solution that a state was saved with.
func TestSavingKeepsADegenerateSolution(t *testing.T) {
	o := newOptimum(t, judge.Instance(t, "10teams"), simplex.New)
	for _, b := range o.probes[:10] {
		o.probe(t, b, 5000, math.Inf(1))
		want, state := o.solver.Point(nil), new(lp.State)
		o.solver.Save(state, 1e6)
		o.solver.Restore(state.Cold())
		if !slices.EqualFunc(o.solver.Point(nil), want, near) {
			t.Fatalf("probe %v: the solution has moved", b)
		}
	}
}

// The two rows are nearly parallel, so their duals magnify any change of the costs.
func TestPerturbationLeavesAnIllConditionedOptimumOptimal(t *testing.T) {
	const smallDual = 2e-4
	for _, tilt := range []float64{1e-4, -1e-4, 2e-5, -2e-5} {
		p := bounded.FromModel(&milp.Model{
			Columns: []milp.Column{{Cost: 1 + smallDual, Upper: math.Inf(1)}, {Cost: 1 + smallDual*(1+tilt), Upper: math.Inf(1)}},
			Rows: []milp.Row{{Index: []int{0, 1}, Value: []float64{1, 1}, Lower: 2, Upper: 2},
				{Index: []int{0, 1}, Value: []float64{1, 1 + tilt}, Lower: 2 + tilt, Upper: 2 + tilt + math.Abs(tilt)/2}},
		})
		solver := simplex.New(p, new(work.Meter))
		solver.SetBasis([]lp.Status{lp.Basic, lp.Basic, lp.AtLower, lp.AtLower})
		if result := solver.Solve(t.Context(), 10, math.Inf(1)); result != lp.Optimal || solver.Basis()[3] != lp.AtLower {
			t.Errorf("tilt %v: %v at %v, where the optimum is at (1, 1)", tilt, result, solver.Point(nil)[:2])
		}
	}
}
