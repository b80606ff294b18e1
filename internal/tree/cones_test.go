package tree

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/cglp"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/judge"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/models"
	"github.com/highsvpc/highs-vpc/internal/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// relax returns a model's solved relaxation, or nil if it has no optimum.
func relax(tb testing.TB, model *milp.Model) *Relaxation {
	basis := judge.Basis(tb, judge.Solver(tb, model))
	if basis == nil {
		return nil
	}
	r := NewRelaxation(farkas.NewPremises(bounded.FromModel(model)), basis)
	if r.Solve(tb.Context()) != simplex.Optimal {
		tb.Fatal("HiGHS's optimal basis is not ours")
	}
	return r
}

func grow(tb testing.TB, r *Relaxation, leaves int) *Cones {
	var root simplex.State
	r.LP.Save(&root)
	defer r.LP.Restore(&root)
	tree := Grow(tb.Context(), r, Options{Leaves: leaves, Work: 1e7, MaxWork: math.MaxInt64, Pseudocosts: NewPseudocosts(r.N)})
	cones, err := BasisCones(tb.Context(), r, &root, tree)
	judge.Must(tb, err)
	return cones
}

func eachCones(t *testing.T, visit func(name string, c *Cones)) {
	visit("fixed charge", grow(t, relax(t, models.FixedCharge(6, 1)), 16))
	visit("knapsack", grow(t, relax(t, models.Knapsack(20, 4, 1)), 16))
	for seed := range uint64(400) {
		if r := relax(t, models.Random(seed)); r != nil {
			visit(fmt.Sprint("seed ", seed), grow(t, r, 4))
		}
	}
}

func cobasis(c *Cones, leaf *cone) (nonbasic []int) {
	c.LP.Restore(leaf.State)
	for j, status := range c.LP.Basis() {
		if status != simplex.Basic {
			nonbasic = append(nonbasic, j)
		}
	}
	return nonbasic
}

func gradient(c *Cones, j int) []float64 {
	dense := make([]float64, c.N)
	c.AddVariable(dense, j, 1)
	return dense
}

// Lemma 3: the rays are the columns of the cobasis's inverse.
func TestRaysMatchTheInverseOfTheCobasis(t *testing.T) {
	checked := 0
	eachCones(t, func(name string, c *Cones) {
		for k := range c.cones {
			nonbasic, matrix := cobasis(c, &c.cones[k]), mat.NewDense(c.N, c.N, nil)
			for row, j := range nonbasic {
				matrix.SetRow(row, gradient(c, j))
			}
			var inverse mat.Dense
			judge.Must(t, inverse.Inverse(matrix))
			for column, j := range nonbasic {
				got := make([]float64, len(c.Core))
				c.ray(&c.cones[k], j, 1, new(sparse.Vector)).AddTo(got, 1)
				for coordinate, variable := range c.Core {
					want := c.side[variable] * mat.Dot(mat.NewVecDense(c.N, gradient(c, variable)), inverse.ColView(column))
					if checked++; math.Abs(got[coordinate]-want) > 1e-7*(1+math.Abs(want)) {
						t.Fatalf("%s, term %d, ray of z%d, coordinate z%d: got %v, want %v", name, k, j, variable, got[coordinate], want)
					}
				}
			}
		}
	})
	if checked < 10000 {
		t.Errorf("only %d entries were compared", checked)
	}
}

// On a basis cone the multipliers are unique, so the CGLP must find the same.
func TestMultipliersMatchTheCGLP(t *testing.T) {
	checked := 0
	eachCones(t, func(name string, c *Cones) {
		if len(c.cones) < 2 {
			return
		}
		var certificate farkas.Certificate
		c.Certificate(c.ReducedCosts(), 1, &certificate)
		cobases := make(map[int][]int)
		for k := range c.cones {
			cobases[c.cones[k].Leaf] = cobasis(c, &c.cones[k])
		}
		want, err := cglp.Certify(t.Context(), c.Problem, &c.Tree.Disjunction, certificate.Cut,
			func(leaf, j int) bool { return slices.Contains(cobases[leaf], j) })
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		// A variable that is fixed in a leaf may share its multiplier between a step and a bound.
		net := func(term farkas.LeafMultipliers) []float64 {
			total := slices.Clone(term.Bounds)
			for k, step := range c.Tree.Leaves[term.Leaf].Path {
				sign, _ := c.Tree.Splits[step.Split].Side(step.Up)
				total[c.Tree.Splits[step.Split].Variable] += sign * term.Path[k]
			}
			return total
		}
		for k, term := range certificate.Terms {
			checked++
			if !slices.EqualFunc(net(term), net(want[k]), func(a, b float64) bool { return math.Abs(a-b) <= 1e-4*(1+math.Abs(b)) }) {
				t.Fatalf("%s, term %d: got %v, want %v", name, k, net(term), net(want[k]))
			}
		}
	})
	if checked < 100 {
		t.Errorf("only %d terms were compared", checked)
	}
}

func TestTreeHasAtMostItsLeavesAndCoversTheModel(t *testing.T) {
	r := relax(t, models.Knapsack(40, 5, 3))
	bound := r.LP.Objective()
	for _, leaves := range []int{2, 3, 8, 64, 200} {
		tree := grow(t, r, leaves).Tree
		if len(tree.Terms) != leaves || tree.Bound() <= bound {
			t.Errorf("%d leaves: %d terms with bound %v, after %v", leaves, len(tree.Terms), tree.Bound(), bound)
		}
		judge.Must(t, r.Checker().Disjunction(t.Context(), &tree.Disjunction))
	}
}

// The LP optimum is x = 2.2 in the local box x ≤ 2.5, but x = 3 is feasible globally.
func TestLocalBoundRefutesNoLeaf(t *testing.T) {
	p := bounded.FromModel(&milp.Model{
		Columns: []milp.Column{{Cost: 1, Upper: 5, Kind: milp.Integer}},
		Rows:    []milp.Row{{Lower: 11, Upper: math.Inf(1), Index: []int{0}, Value: []float64{5}}},
	})
	r := NewNodeRelaxation(p, math.Inf(1), bounded.Box{Lower: []float64{0}, Upper: []float64{2.5}}, nil)
	r.Solve(t.Context())
	tree := grow(t, r, 2).Tree
	if judge.Must(t, r.Checker().Disjunction(t.Context(), &tree.Disjunction)); len(tree.Splits) != 1 || len(tree.Terms) != 1 {
		t.Errorf("%d splits and %d terms", len(tree.Splits), len(tree.Terms))
	}
}

func BenchmarkGrow(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		r := relax(b, model)
		for b.Loop() {
			grow(b, r, 8)
		}
	})
}

// BenchmarkCertificate sets Lemma 3 beside the CGLP, for one cut of 8 terms.
func BenchmarkCertificate(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		c, certificate := grow(b, relax(b, model), 8), new(farkas.Certificate)
		alpha := c.ReducedCosts()
		b.Run("lemma3", func(b *testing.B) {
			for b.Loop() {
				c.Certificate(alpha, 1, certificate)
			}
		})
		c.Certificate(alpha, 1, certificate)
		b.Run("cglp", func(b *testing.B) {
			for b.Loop() {
				_, err := cglp.Certify(b.Context(), c.Problem, &c.Tree.Disjunction, certificate.Cut, func(int, int) bool { return true })
				judge.Must(b, err)
			}
		})
	})
}
