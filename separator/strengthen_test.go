package separator

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/strengthen"
)

func atLeast(rhs float64, values ...float64) (cut milp.Cut) {
	for j, value := range values {
		if value != 0 {
			cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, value)
		}
	}
	cut.RHS = rhs
	return cut
}

// cone is x = 0.5 − 1.25·y + 0.5·s with integers x and y. Its split on x gives
// 2.5·y + s ≥ 1, which Gomory's formula makes 0.5·y + s ≥ 1.
func cone() *milp.Model {
	return &milp.Model{
		Columns: []milp.Column{{Lower: -3, Upper: 4, Kind: milp.Integer}, {Cost: 1, Upper: 9, Kind: milp.Integer}, {Cost: 1, Upper: 50}},
		Rows:    []milp.Row{{Lower: 0.5, Upper: 0.5, Index: []int{0, 1, 2}, Value: []float64{1, 1.25, -0.5}}},
	}
}

var splitOnX = Disjunction{{atLeast(0, -1)}, {atLeast(1, 1)}}

func TestStrengthenGivesGomorysCut(t *testing.T) {
	result, err := Strengthen(t.Context(), cone(), splitOnX, atLeast(1, 0, 2.5, 1), Best)
	judge.Must(t, err)
	if cut := result.Cut; len(cut.Value) != 2 || !(math.Abs(cut.Value[0]-0.5)+math.Abs(cut.Value[1]-1)+math.Abs(cut.RHS-1) <= 1e-9) || result.Changed != 1 {
		t.Errorf("got %+v", result)
	}
	var stored bytes.Buffer
	judge.Must(t, result.WriteCertificate(&stored))
	_, err = certificate.Verify(t.Context(), cone(), &stored)
	judge.Must(t, err)
}

func TestInvalidCutIsRefusedWithAPoint(t *testing.T) {
	unbounded := cone()
	unbounded.Columns[0].Upper, unbounded.Columns[2].Upper = math.Inf(1), math.Inf(1)
	for _, c := range []struct {
		model *milp.Model
		cut   milp.Cut
	}{{cone(), atLeast(1.01, 0, 2.5, 1)}, {unbounded, atLeast(-100, 0, 0, -1)}} {
		_, err := Strengthen(t.Context(), c.model, splitOnX, c.cut, Best)
		invalid, ok := errors.AsType[*strengthen.InvalidCutError](err)
		if !ok {
			t.Fatalf("got %v", err)
		}
		if p := invalid.Point; !(c.cut.Violation(p) >= 1e-3) || !(splitOnX[invalid.Term][0].Violation(p) <= 1e-9) || !(math.Abs(p[0]+1.25*p[1]-0.5*p[2]-0.5) <= 1e-9) {
			t.Errorf("%+v does not show the cut to be invalid", invalid)
		}
	}
}

func TestDisjunctionThatIsNoTree(t *testing.T) {
	overlapping := Disjunction{{atLeast(-0.25, -1)}, {atLeast(0.75, 1)}}
	result, err := Strengthen(t.Context(), cone(), overlapping, atLeast(0.5, 0, 2.5, 1), Best)
	if err != nil || result.Proved || result.WriteCertificate(new(bytes.Buffer)) == nil {
		t.Errorf("got %+v, %v", result, err)
	}
	// x = 1, y = 0, s = 1 lies in neither term.
	_, err = Strengthen(t.Context(), cone(), Disjunction{{atLeast(0, -1)}, {atLeast(2, 1)}}, atLeast(3, 0, 7.5, 1), Best)
	if _, ok := errors.AsType[*strengthen.NotCoveredError](err); !ok {
		t.Errorf("got %v", err)
	}
}

// isRightRefusal asks HiGHS whether the LP relaxation is empty or, for an invalid
// cut, whether the cut's left side has no lower bound on the term.
func isRightRefusal(t *testing.T, model *milp.Model, disjunction Disjunction, cut milp.Cut, err error) bool {
	lp := milp.Model{Columns: make([]milp.Column, len(model.Columns)), Rows: slices.Clone(model.Rows)}
	for j, column := range model.Columns {
		lp.Columns[j].Lower, lp.Columns[j].Upper = column.Range()
	}
	want := highs.Infeasible
	if invalid, ok := errors.AsType[*strengthen.InvalidCutError](err); ok {
		want = highs.Unbounded
		for k, j := range cut.Index {
			lp.Columns[j].Cost = cut.Value[k]
		}
		for _, inequality := range disjunction[invalid.Term] {
			lp.Rows = append(lp.Rows, inequality.Row(""))
		}
	} else if !strings.Contains(err.Error(), "relaxation is infeasible") {
		return false
	}
	return judge.Run(t, judge.Solver(t, &lp, "presolve", "off")).Status == want
}

// Each cut is the weakest right side that a random tree allows a random normal.
func TestStrengthenedCutsHoldAtEveryFeasiblePoint(t *testing.T) {
	proved, changed := 0, 0
	for seed := range cases(600) {
		model, normal := models.Random(seed), make([]float64, 0)
		for j := range model.Columns {
			normal = append(normal, float64((seed+1)*uint64(j+3)*7%9)-4)
		}
		k := float64(seed%3) - 1
		disjunction := Disjunction{{atLeast(1, 1)}, {atLeast(k+1, 1, 1), atLeast(0, -1)}, {atLeast(0, -1), atLeast(-k, -1, -1)}}
		cut := atLeast(50, normal...)
		result, err := Strengthen(t.Context(), model, disjunction, cut, Best)
		for range disjunction {
			if invalid, ok := errors.AsType[*strengthen.InvalidCutError](err); ok {
				cut.RHS -= invalid.Violation
				result, err = Strengthen(t.Context(), model, disjunction, cut, Best)
			}
		}
		if err != nil {
			if !isRightRefusal(t, model, disjunction, cut, err) {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		for _, point := range judge.Enumerate(model) {
			if point.Violates(result.Cut) {
				t.Fatalf("seed %d: %v cuts off %v", seed, result.Cut, point.Rounded)
			}
		}
		changed += result.Changed
		if result.Proved {
			proved++
		}
	}
	if count := int(cases(600)); proved < count/2 || changed < count/20 {
		t.Errorf("%d proved, %d coefficients changed", proved, changed)
	}
}
