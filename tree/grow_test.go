package tree

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

func TestTreeHasAtMostItsLeavesAndCoversTheModel(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		r := judge.Relax(t, models.Knapsack(40, 5, 3), engine)
		for _, leaves := range []int{2, 3, 8, 64, 200} {
			before := r.Nodes
			tree := growFor(t, r, Options{Leaves: leaves}).inside()
			if len(tree.Open) != leaves || !(tree.Bound() > r.Root.Objective) || r.Nodes-before < int64(2*len(tree.Leaves)-1) {
				t.Errorf("%d leaves: %d terms of %d nodes with bound %v, after %v", leaves, len(tree.Open), r.Nodes-before, tree.Bound(), r.Root.Objective)
			}
			judge.Must(t, r.Checker().Disjunction(t.Context(), &tree.Disjunction))
		}
	})
}

// The LP optimum is x = 2.2 in the local box x ≤ 2.5, but x = 3 is feasible globally.
func TestLocalBoundRefutesNoLeaf(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		p := bounded.FromModel(&milp.Model{
			Columns: []milp.Column{{Cost: 1, Upper: 5, Kind: milp.Integer}},
			Rows:    []milp.Row{{Lower: 11, Upper: math.Inf(1), Index: []int{0}, Value: []float64{5}}},
		})
		r := node.InSearch(p, engine, math.Inf(1), bounded.Box{Lower: []float64{0}, Upper: []float64{2.5}}, nil)
		r.Solve(t.Context())
		tree := growFor(t, r, Options{Leaves: 2}).inside()
		judge.Must(t, r.Checker().Disjunction(t.Context(), &tree.Disjunction))
		if len(tree.Splits) != 1 || len(tree.Open) != 1 {
			t.Errorf("%d splits and %d terms", len(tree.Splits), len(tree.Open))
		}
	})
}

// failing is an engine whose numerics give way after some solves.
type failing struct {
	lp.Solver
	left int
}

func (f *failing) Solve(ctx context.Context, limit int, cutoff float64) lp.Result {
	f.left--
	if f.left < 0 {
		return lp.Failed
	}
	return f.Solver.Solve(ctx, limit, cutoff)
}

func TestAutoFallsBackToHiGHSAndBuiltinCountsItsFailures(t *testing.T) {
	for _, engine := range []node.Engine{highslp.Fallback, node.Builtin} {
		r := judge.Relax(t, models.Knapsack(40, 5, 3), engine)
		r.LP = &failing{r.LP, 15}
		d := growFor(t, r, Options{Leaves: 16})
		if rescued := engine == highslp.Fallback; rescued != (r.Engine == highslp.Always) || rescued != (r.Failures == 0) || rescued != (len(d.Terms) == 16) {
			t.Errorf("%v: %d terms on %v, with %d failures", engine, len(d.Terms), r.Engine, r.Failures)
		}
	}
}

// A grown disjunction, supplied again with its empty terms, has the same terms and bounds.
func TestSuppliedTermsAreSolvedLikeGrownOnes(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		eachDisjunction(t, engine, func(name string, d *Disjunction) {
			grown, terms := d.inside(), [][]milp.Cut(nil)
			for leaf := range grown.Leaves {
				terms = append(terms, grown.Inequalities(leaf))
			}
			r, err := Relax(t.Context(), grown.Source, map[bool]Engine{true: HiGHS, false: Builtin}[engine.Always])
			judge.Must(t, err)
			supplied, err := Supply(t.Context(), r, terms)
			judge.Must(t, err)
			sameBound := func(a, b Term) bool { return judge.Near(a.Bound(), b.Bound(), 1e-4) }
			if !supplied.inside().Covers || !slices.EqualFunc(supplied.Terms, d.Terms, sameBound) {
				t.Errorf("%s: %d terms with bound %v, for %d with %v", name, len(supplied.Terms), supplied.Bound(), len(d.Terms), d.Bound())
			}
		})
	})
}

func TestBadInputIsRefused(t *testing.T) {
	model := models.Knapsack(10, 2, 1)
	r, err := Relax(t.Context(), model, Auto)
	judge.Must(t, err)
	_, engine := Relax(t.Context(), model, "cplex")
	_, leaves := Grow(t.Context(), r, Options{Leaves: 1})
	_, none := Supply(t.Context(), r, nil)
	_, column := Supply(t.Context(), r, [][]milp.Cut{{{Index: []int{10}, Value: []float64{1}}}})
	for want, err := range map[string]error{"cplex": engine, "2 leaves": leaves, "no term": none, "term 0": column} {
		if !errors.Is(err, milp.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want it to name %q", err, want)
		}
	}
	if _, err := Relax(t.Context(), &milp.Model{Columns: []milp.Column{{Cost: -1, Upper: math.Inf(1)}}}, Auto); !errors.Is(err, ErrNoOptimum) {
		t.Errorf("an unbounded LP gives %v", err)
	}
}

func BenchmarkGrow(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		for name, engine := range map[string]node.Engine{"builtin": node.Builtin, "highs": highslp.Always} {
			r := judge.Relax(b, model, engine)
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					r.Pseudocosts = nil
					growFor(b, r, Options{})
				}
			})
		}
	})
}
