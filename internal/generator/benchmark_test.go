package generator

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/judge"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/prlp"
	"github.com/highsvpc/highs-vpc/internal/strengthen"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/milp"
)

// cones returns those of 8 leaves, with their mean point as an objective.
func cones(b *testing.B, model *milp.Model) (c *tree.Cones, mean []float64) {
	r := tree.NewRelaxation(farkas.NewPremises(bounded.FromModel(model)), judge.Basis(b, judge.Solver(b, model)))
	r.Solve(b.Context())
	var root simplex.State
	r.LP.Save(&root)
	grown := tree.Grow(b.Context(), r, tree.Options{Leaves: 8, Work: 1e7, MaxWork: math.MaxInt64, Pseudocosts: tree.NewPseudocosts(r.N)})
	c, err := tree.BasisCones(b.Context(), r, &root, grown)
	judge.Must(b, err)
	mean = make([]float64, len(c.Core))
	for _, point := range c.Points {
		point.AddTo(mean, 1/float64(len(c.Points)))
	}
	return c, mean
}

// BenchmarkPRLP reads the rays and solves the PRLP once, from cold.
func BenchmarkPRLP(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		c, mean := cones(b, model)
		for b.Loop() {
			if prlp.New(c).Solve(b.Context(), mean, math.MaxInt64) == nil {
				b.Fatal("no cut")
			}
		}
	})
}

func BenchmarkStrengthen(b *testing.B) {
	judge.EachBenchmarkModel(b, func(b *testing.B, model *milp.Model) {
		c, mean := cones(b, model)
		certificate, rays := new(farkas.Certificate), c.RayTerms()
		c.Certificate(prlp.New(c).Solve(b.Context(), mean, math.MaxInt64), 1, certificate)
		scope := strengthen.Scope{Premises: c.Premises, Point: c.Root, Rows: true}
		b.Run("monoidal", func(b *testing.B) {
			for b.Loop() {
				strengthen.Monoidal(certificate, scope)
			}
		})
		b.Run("split", func(b *testing.B) {
			for b.Loop() {
				strengthen.PerSplit(certificate, rays, scope)
			}
		})
		b.Run("rebuild", func(b *testing.B) {
			for b.Loop() {
				_, _, err := c.Rebuild(certificate, nil, farkas.Form{Unit: 1, Range: 1e10})
				judge.Must(b, err)
			}
		})
	})
}
