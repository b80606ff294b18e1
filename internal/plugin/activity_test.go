package plugin

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// scene is a small knapsack at its root, with all of its solutions. No HiGHS search takes part.
type scene struct {
	t       *testing.T
	books   *books
	from    *snapshot
	points  []judge.Point
	optimum float64
}

// newScene has an incumbent that is worse than the optimum by the excess, which may be negative.
func newScene(t *testing.T, seed uint64, excess float64) *scene {
	model := models.Knapsack(12, 4, seed)
	model.Maximize = false
	for j := range model.Columns {
		model.Columns[j].Cost *= -1
	}
	r, settings := judge.Relax(t, model, node.Builtin), settingsOf("nodes")
	s := &scene{t: t, books: &books{Settings: &settings}, points: judge.Enumerate(model), optimum: math.Inf(1)}
	box, unknown := bounded.Box{Lower: r.Lower[:r.N], Upper: r.Upper[:r.N]}, slices.Repeat([]float64{-1}, r.N)
	s.from = &snapshot{model: model, modelRows: r.M, basis: r.Root.Basis, local: box, global: box, down: unknown, up: unknown}
	for _, point := range s.points {
		s.optimum = min(s.optimum, s.cost(point.Rounded))
	}
	s.from.moment = moment{size: size{12, 4, 48}, work: 2e8, workers: 1, objective: r.Root.Objective,
		cutoff: s.optimum + excess, target: s.optimum + excess}
	s.books.follow(1<<20, 0)
	return s
}

func (s *scene) cost(x []float64) (sum float64) {
	for j, column := range s.from.model.Columns {
		sum += column.Cost * x[j]
	}
	return sum
}

// play runs an activity, which must be due, and returns its findings and the cutoff after them.
func (s *scene) play(a *activity) (found findings, cutoff float64) {
	s.t.Helper()
	now, before := s.from.moment, fmt.Sprint(*s.from.model, *s.from)
	job := a.due(s.books, &now)
	if job == nil {
		s.t.Fatalf("%s is not due", a.name)
	}
	w := s.books.workspaceFor(s.from)
	w.solve, w.submit = (*node.Relaxation).Solve, func(x []float64) (cutoff, target float64) {
		isIt := func(p judge.Point) bool { return floats.EqualApprox(p.Rounded, x, 1e-5) }
		if !slices.ContainsFunc(s.points, isIt) {
			s.t.Errorf("%s offers %v, which is no solution", a.name, x)
		}
		now.cutoff = min(now.cutoff, math.Round(s.cost(x))-0.5)
		return now.cutoff, now.cutoff
	}
	w.as(a, func() { job.run(s.t.Context(), w) })
	found = w.found
	if after := fmt.Sprint(*s.from.model, *s.from); after != before || found.err != nil || found.rejected[screen.ExactCheck] > 0 {
		s.t.Errorf("%s has changed its snapshot, or failed: %+v", a.name, found)
	}
	return found, now.cutoff
}

func TestCutsKeepEverySolutionUpToTheCutoff(t *testing.T) {
	for _, a := range []*activity{singleSplits, vpcs} {
		cuts := 0
		for seed := range uint64(10) {
			s := newScene(t, seed, 20)
			s.from.rootDone = true
			found, cutoff := s.play(a)
			useful := slices.DeleteFunc(s.points, func(p judge.Point) bool { return s.cost(p.Rounded) > cutoff })
			for _, cut := range found.cuts {
				judge.Holds(t, a.name, cut, useful)
			}
			cuts += len(found.cuts)
		}
		if cuts == 0 {
			t.Errorf("%s made no cut", a.name)
		}
	}
}
