package branchbound_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// hidden knows rows that were taken out of a model.
type hidden []milp.Cut

func hide(model *milp.Model, count int) (h hidden) {
	for _, row := range model.Rows[:count] {
		negated := slices.Clone(row.Value)
		floats.Scale(-1, negated)
		h = append(h, milp.Cut{Index: row.Index, Value: row.Value, RHS: row.Lower}, milp.Cut{Index: row.Index, Value: negated, RHS: -row.Upper})
	}
	model.Rows = model.Rows[count:]
	return h
}

func (h hidden) Check(x []float64) (accepted bool, violated []milp.Cut, work int64) {
	if k := slices.IndexFunc(h, func(cut milp.Cut) bool { return cut.Violation(x) > 1e-6 }); k >= 0 {
		return false, h[k : k+1], 0
	}
	return true, nil, 0
}

func (h hidden) Separate(at *Visit) (violated []milp.Cut, work int64) {
	_, violated, work = h.Check(at.X)
	return violated, work
}

// outsideOf has an empty pool, in the columns of a relaxation.
func outsideOf(top *node.Relaxation, asked Judge) *Outside {
	whole := node.NewSubproblem(top.Model(top.Box), top.M, top.Box, top.Root.Basis)
	return &Outside{Subproblem: whole, Pool: pool.New(top.N), Judge: asked}
}

// Time runs fast here, so that rows leave the LP while waiting nodes still need them.
func TestRowsThatComeAndGoLoseNoSolution(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		departures := 0
		for seed := range map[bool]uint64{true: 300, false: 30}[engine == node.Builtin] {
			model, solutions := models.Puzzle(seed)
			source := hide(model, 3+int(seed%6))
			top := judge.Relax(t, model, engine)
			if top == nil {
				continue
			}
			best := leastCost(top, solutions)
			s, found := judgedSearch(t, seed, top, solutions)
			s.Outside = outsideOf(top, source)
			if seed%2 == 1 {
				s.Outside.Separator = source
			}
			for !s.Done() {
				if s.StepAgeing(t.Context(), int64(1+seed%7)) {
					departures++
				}
				if best <= s.Cutoff && !(s.Bound() <= best) {
					t.Fatalf("seed %d: the bound %v passes the optimum %v", seed, s.Bound(), best)
				}
			}
			if *found != best || !math.IsInf(s.Bound(), 1) || !s.IsConfirmed() || s.Mended() > 0 {
				t.Errorf("seed %d: it found %v, with the bound %v, %d refusals and %d mended steps; the optimum is %v",
					seed, *found, s.Bound(), s.Refused, s.Mended(), best)
			}
		}
		if departures == 0 {
			t.Error("no row has left an LP")
		}
	})
}

// mute rejects each point, and gives no reason, as after a callback's failure.
type mute struct{}

func (*mute) Check([]float64) (bool, []milp.Cut, int64) { return false, nil, 0 }

func TestARejectionWithoutRowsProvesNothing(t *testing.T) {
	model, solutions := models.Puzzle(0)
	top := judge.Relax(t, model, node.Builtin)
	s := New(under(t, top, math.Inf(1)), nil, func([]float64) float64 { t.Fatal("a rejected point was offered"); return 0 })
	s.Outside = outsideOf(top, new(mute))
	s.Explore(t.Context(), 1e9)
	if len(solutions) == 0 || s.Lost == 0 || !(s.Bound() <= leastCost(top, solutions)) {
		t.Errorf("it claims the bound %v, having lost %d nodes", s.Bound(), s.Lost)
	}
}

// Most of the knapsacks are only in the pool, so each member must take them from there, also at the nodes that it is dealt.
func TestATeamSharesOnePoolAndRepeats(t *testing.T) {
	for seed := range uint64(4) {
		model := models.Knapsack(16, 5, seed)
		solutions, rows := enumerated(model), hide(model, 4)
		top := judge.Relax(t, model, node.Builtin)
		search := func() (work int64) {
			team := teamOn(t, top, func() *treelog.Cursor { return nil })
			defer team.Close()
			team.Leader().Outside = outsideOf(top, nil)
			for _, cut := range rows {
				team.Leader().Outside.Pool.Add(pool.Cut{Cut: cut})
			}
			for !team.Done() {
				_, counts := team.Explore(t.Context(), 2e4, 3, nil)
				work += counts.Work
			}
			got, want := floats.Dot(top.Cost[:top.N], team.Solution), leastCost(top, solutions)
			if got != want || !math.IsInf(team.Bound(), 1) || team.Members() != 3 {
				t.Errorf("seed %d: %d members found %v with the bound %v, want %v", seed, team.Members(), got, team.Bound(), want)
			}
			return work
		}
		if first, second := search(), search(); first != second {
			t.Errorf("seed %d: the work is %d, and then %d", seed, first, second)
		}
	}
}
