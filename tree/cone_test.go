package tree

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/cglp"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

func growFor(tb testing.TB, r *node.Relaxation, opts Options) *Disjunction {
	d, err := Grow(tb.Context(), (*Relaxation)(r.Handle()), opts)
	judge.Must(tb, err)
	return d
}

func eachDisjunction(t *testing.T, engine node.Engine, visit func(name string, d *Disjunction)) {
	visit("fixed charge", growFor(t, judge.Relax(t, models.FixedCharge(6, 1), engine), Options{Leaves: 16}))
	visit("knapsack", growFor(t, judge.Relax(t, models.Knapsack(20, 4, 1), engine), Options{Leaves: 16, ShiftSplits: true}))
	for seed := range uint64(400) {
		if r := judge.Relax(t, models.Random(seed), engine); r != nil {
			visit(fmt.Sprint("seed ", seed), growFor(t, r, Options{Leaves: 4}))
		}
	}
}

func cobasis(c *Cone) (nonbasic []int) {
	for j, basic := range c.basic {
		if !basic {
			nonbasic = append(nonbasic, j)
		}
	}
	return nonbasic
}

func near(a, b float64) bool { return judge.Near(a, b, 1e-6) }

// Lemma 3: the rays are the columns of the cobasis's inverse, and a multiplier is α times a ray.
func TestRaysMatchTheInverseOfTheCobasis(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		checked := 0
		eachDisjunction(t, engine, func(name string, d *Disjunction) {
			r := d.inside()
			for k, term := range d.Terms {
				cone := term.Cone()
				nonbasic, matrix := cobasis(cone), mat.NewDense(r.N, r.N, nil)
				for row, j := range nonbasic {
					r.AddVariable(matrix.RawRowView(row), j, 1)
				}
				var inverse mat.Dense
				judge.Must(t, inverse.Inverse(matrix))
				multipliers := cone.Multipliers(r.Cost, nil)
				for column, j := range nonbasic {
					want := mat.Col(nil, column, &inverse)
					if !near(multipliers[j], floats.Dot(r.Cost, want)) {
						t.Fatalf("%s, term %d: z%d has the multiplier %v and the ray %v", name, k, j, multipliers[j], want)
					}
					floats.Scale(float64(min(cone.Moves[j], Up)), want)
					if cone.Moves[j] != NoRay && !slices.EqualFunc(cone.Ray(j), want, near) {
						t.Fatalf("%s, term %d, ray of z%d: got %v, want %v", name, k, j, cone.Ray(j), want)
					}
					checked++
				}
				if cost := floats.Dot(r.Cost, cone.Vertex()[:r.N]); !judge.Within(r.InModelSense(cost), term.Bound(), 1e-4*(1+math.Abs(cost))) {
					t.Fatalf("%s, term %d: the vertex costs %v, and the bound is %v", name, k, cost, term.Bound())
				}
			}
		})
		if checked < 2000 {
			t.Errorf("only %d rays were compared", checked)
		}
	})
}

// On a basis cone the multipliers are unique, so the CGLP must find the same.
func TestMultipliersMatchTheCGLP(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		checked := 0
		eachDisjunction(t, engine, func(name string, d *Disjunction) {
			r, cones := d.inside(), make(map[int]*Cone)
			if len(d.Terms) < 2 {
				return
			}
			for _, term := range d.Terms {
				cones[term.leaf.Leaf] = term.Cone()
			}
			want, err := cglp.Certify(t.Context(), r.Problem, &r.Disjunction, r.Cost, func(leaf, j int) bool { return !cones[leaf].basic[j] })
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			for _, term := range want {
				// A variable that is fixed in a leaf may share its multiplier between a step and a bound.
				for k, step := range r.Leaves[term.Leaf].Path {
					sign, _ := r.Splits[step.Split].Side(step.Up)
					term.Bounds[r.Splits[step.Split].Variable] += sign * term.Path[k]
				}
				checked++
				if got := cones[term.Leaf].Multipliers(r.Cost, nil); !floats.EqualApprox(got, term.Bounds, 1e-4) {
					t.Fatalf("%s, leaf %d: got %v, want %v", name, term.Leaf, got, term.Bounds)
				}
			}
		})
		if checked < 100 {
			t.Errorf("only %d terms were compared", checked)
		}
	})
}

// BenchmarkCertificate sets Lemma 3 beside the CGLP, for one cut of 8 terms.
func BenchmarkCertificate(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		d := growFor(b, judge.Relax(b, model, node.Builtin), Options{})
		r, cones := d.inside(), []*Cone(nil)
		for _, term := range d.Terms {
			cones = append(cones, term.Cone())
		}
		b.Run("lemma3", func(b *testing.B) {
			for into := []float64(nil); b.Loop(); {
				for _, cone := range cones {
					into = cone.Multipliers(r.Cost, into)
				}
			}
		})
		b.Run("cglp", func(b *testing.B) {
			for b.Loop() {
				_, err := cglp.Certify(b.Context(), r.Problem, &r.Disjunction, r.Cost, func(int, int) bool { return true })
				judge.Must(b, err)
			}
		})
	})
}
