package plugin

import (
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

const offset = 1000.25

// rivalOn returns a rival, and the order that starts it on a scene without an incumbent.
func rivalOn(s *scene) (*rival, order) {
	settings := settingsOf("auto")
	s.from.rivalled, s.from.Root = true, &Root{Offset: offset, Tolerance: 1e-6, AbsoluteGap: 0.5}
	for j := range s.from.model.Columns {
		s.from.Origins = append(s.from.Origins, int32(2*j))
	}
	return newRival(settings.aside()), order{from: s.from, target: math.Inf(1), allowance: 1e4, cores: 2}
}

func (s *scene) advance(r *rival, o order) findings {
	w := &workspace{Settings: r.Settings, solve: (*node.Relaxation).Solve}
	r.advance(s.t.Context(), w, o)
	return w.found
}

func TestTheRivalEndsAtTheOptimumAndNeverClaimsMore(t *testing.T) {
	neighbours, beyondTarget := 0, 0
	for seed := range uint64(10) {
		s := newScene(t, seed, math.Inf(1))
		r, o := rivalOn(s)
		best, found := math.Inf(1), findings{}
		for ; !found.resting; o.from = nil {
			if found = s.advance(r, o); found.solution != nil {
				best = s.cost(found.solution.x)
			}
			if !(found.level < s.optimum+offset) || len(found.rejected) > 0 && found.rejected["exact_check_failed"] > 0 {
				t.Fatalf("seed %d: %+v, where the optimum is %v", seed, found, s.optimum+offset)
			}
			if slices.ContainsFunc(found.parts, func(p part) bool { return p.activity == neighbourhoods }) {
				neighbours++
			}
		}
		if !found.exhausted || !judge.Near(best, s.optimum, 1e-9) || found.level < s.optimum+offset-0.5-1e-4 {
			t.Errorf("seed %d: it ends with %+v at %v, where the optimum is %v", seed, found, best, s.optimum)
		}
		if found.level > s.optimum+offset-0.49 {
			beyondTarget++
		}
	}
	if beyondTarget == 0 {
		t.Error("the bound is always the target, and never that of a leaf")
	}
	if neighbours == 0 {
		t.Error("no neighbourhood was searched")
	}
}

func TestARefusedSolutionNoLongerCutsTheRivalsTree(t *testing.T) {
	s := newScene(t, 1, math.Inf(1))
	r, o := rivalOn(s)
	o.allowance = 1e12
	first := s.advance(r, o)
	o.from, o.refused = nil, true
	if second := s.advance(r, o); !first.exhausted || second.solution == nil || !judge.Near(s.cost(second.solution.x), s.optimum, 1e-9) {
		t.Errorf("first %+v, and then %+v", first, second)
	}
}

func TestTheRivalsCutsRestOnHiGHSsCutoffAlone(t *testing.T) {
	cuts := 0
	for seed := range uint64(10) {
		s := newScene(t, seed, 40)
		r, o := rivalOn(s)
		o.target, o.allowance = s.optimum+offset-1, 1
		s.advance(r, o)
		w := &workspace{Settings: r.Settings, solve: (*node.Relaxation).Solve}
		r.work, r.uncut = 1e9, s.from
		r.makeCuts(t.Context(), w)
		useful := slices.DeleteFunc(s.points, func(p judge.Point) bool { return s.cost(p.Rounded) > s.from.cutoff })
		for _, cut := range w.found.cuts {
			judge.Holds(t, seed, cut, useful)
		}
		cuts += len(w.found.cuts)
	}
	if cuts == 0 {
		t.Error("no cut was made")
	}
}
