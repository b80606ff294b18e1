package branchbound_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	. "github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// hidden is a Source of rows that were taken out of a model. A shy one shows them only at integer points.
type hidden struct {
	rows []*Row
	shy  bool
}

func hide(model *milp.Model, count int, shy bool) *hidden {
	h := &hidden{shy: shy}
	for _, row := range model.Rows[:count] {
		h.rows = append(h.rows, &Row{Row: row, Key: uint64(len(h.rows))})
	}
	model.Rows = model.Rows[count:]
	return h
}

func (h *hidden) Check(x []float64) (accepted bool, violated []*Row) {
	for _, row := range h.rows {
		if activity := -(milp.Cut{Index: row.Index, Value: row.Value}).Violation(x); max(row.Lower-activity, activity-row.Upper) > 1e-6 {
			return false, []*Row{row}
		}
	}
	return true, nil
}

func (h *hidden) Recall([]float64) []*Row { return nil }

func (h *hidden) Separate(x []float64, _ Visit) (violated []*Row) {
	if !h.shy {
		_, violated = h.Check(x)
	}
	return violated
}

// Time runs fast here, so that rows leave the LP while waiting nodes still need them.
func TestRowsThatComeAndGoLoseNoSolution(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		departures := 0
		for seed := range map[bool]uint64{true: 300, false: 30}[engine == node.Builtin] {
			model, solutions := puzzle(seed)
			source := hide(model, 3+int(seed%6), seed%2 == 0)
			top := judge.Relax(t, model, engine)
			if top == nil {
				continue
			}
			best, found := leastCost(top, solutions), math.Inf(1)
			s := New(under(t, top, math.Inf(1)), seed%4 == 0, func(x []float64) float64 {
				if !slices.ContainsFunc(solutions, func(y []float64) bool { return slices.Equal(x, y) }) {
					t.Fatalf("seed %d: %v is no solution", seed, x)
				}
				found = min(found, floats.Dot(top.Cost[:top.N], x))
				return found - 0.5
			})
			s.KeepFrames(1 + int(seed%5))
			for s.Source = source; !s.Done(); {
				if s.StepAgeing(t.Context(), int64(1+seed%7)) {
					departures++
				}
				if best <= s.Cutoff && !(s.Bound() <= best) {
					t.Fatalf("seed %d: the bound %v passes the optimum %v", seed, s.Bound(), best)
				}
			}
			if found != best || !math.IsInf(s.Bound(), 1) || s.Refused > 0 {
				t.Errorf("seed %d: it found %v, with the bound %v and %d refusals; the optimum is %v", seed, found, s.Bound(), s.Refused, best)
			}
		}
		if departures == 0 {
			t.Error("no row has left an LP")
		}
	})
}

// mute rejects each point, and gives no reason, as after a callback's failure.
type mute struct{ hidden }

func (*mute) Check([]float64) (bool, []*Row) { return false, nil }

func TestARejectionWithoutRowsProvesNothing(t *testing.T) {
	model, solutions := puzzle(0)
	top := judge.Relax(t, model, node.Builtin)
	s := New(under(t, top, math.Inf(1)), false, func([]float64) float64 { t.Fatal("a rejected point was offered"); return 0 })
	s.Source = new(mute)
	if s.Explore(t.Context(), 1e9); len(solutions) == 0 || s.Lost == 0 || !(s.Bound() <= leastCost(top, solutions)) {
		t.Errorf("it claims the bound %v, having lost %d nodes", s.Bound(), s.Lost)
	}
}
