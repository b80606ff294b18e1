package disjunctive

import (
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

// Package stress judges whole solves by enumeration. These tests are of which way a model takes.

var inf = math.Inf(1)

// switched has a binary z and the free columns x and y, with x − y ≤ 1 if z is 1.
func switched(rows ...milp.Row) *milp.Model {
	free := milp.Column{Lower: -inf, Upper: inf}
	model := &milp.Model{Columns: []milp.Column{{Upper: 1, Kind: milp.Integer}, free, free}, Rows: rows}
	model.Indicators = []milp.Indicator{{Row: between(-inf, 1, 1, -1)}}
	return model
}

func between(lower, upper, x, y float64) milp.Row {
	return milp.Row{Lower: lower, Upper: upper, Index: []int{1, 2}, Value: []float64{x, y}}
}

// roles returns those of the parts up to the first that can end the search, and that part. The earlier ones get a solution.
func roles(t *testing.T, model *milp.Model, objective float64) (all []Role, last *Part) {
	s := NewSearch(model, Options{Tolerance: 1e-6})
	for last = s.Next(t.Context()); last.Role == Probe || last.Role == Confined; last = s.Next(t.Context()) {
		all = append(all, last.Role)
		s.Report(Outcome{Solution: []float64{0, 0, 0}, Objective: objective})
	}
	return append(all, last.Role), last
}

func TestTheBigMIsWhatTheModelImplies(t *testing.T) {
	byBothValues, byCost := switched(between(0, inf, 0, 1)), switched(between(0, inf, 0, 1))
	byBothValues.Indicators = append(byBothValues.Indicators, milp.Indicator{Row: between(-inf, 3, 1, 0)},
		milp.Indicator{IfZero: true, Row: between(-inf, 8, 1, 0)})
	byCost.Columns[1].Cost = 2
	for name, c := range map[string]struct {
		model *milp.Model
		roles []Role
	}{
		"single rows": {switched(between(-inf, 4, 1, 0), between(-4, inf, 0, 1)), []Role{Whole}},
		"both values": {byBothValues, []Role{Whole}},
		"an LP":       {switched(between(-inf, 5, 2, 1), between(-inf, 3, -1, -2)), []Role{Probe, Whole}},
		"a solution":  {byCost, []Role{Probe, Whole}},
	} {
		got, part := roles(t, c.model, 16)
		if m := -slices.Min(part.Rows[0].Value); !slices.Equal(got, c.roles) || !(7 <= m && m < 7.001) {
			t.Errorf("%s: the parts are %v, and the row is %v, where M should be 7", name, got, part.Rows[0])
		}
	}
}

func TestWithoutABigMItBranchesAndBlamesAColumn(t *testing.T) {
	got, part := roles(t, switched(between(-inf, 4, 1, 0)), 0)
	if !slices.Equal(got, []Role{Probe, Confined, Branch}) || part.Blamed != 2 {
		t.Errorf("the parts are %v, and column %d is blamed", got, part.Blamed)
	}
}

func TestAPiecewiseFunctionGetsFewBinariesAndRows(t *testing.T) {
	const points = 33
	set, sum := milp.SOS{Kind: 2}, milp.Row{Lower: 1, Upper: 1, Value: slices.Repeat([]float64{1}, points)}
	for j := range points {
		set.Columns, sum.Index = append(set.Columns, j), append(sum.Index, j)
	}
	model := &milp.Model{Columns: slices.Repeat([]milp.Column{{Upper: inf}}, points), Rows: []milp.Row{sum}}
	model.Sets = []milp.SOS{set}
	part := NewSearch(model, Options{}).Next(t.Context())
	if part.Role != Whole || part.Binaries() != 5 || len(part.Rows) != 10 {
		t.Fatalf("it has the role %d, %d binaries and %d rows", part.Role, part.Binaries(), len(part.Rows))
	}
	for pair := range points - 1 {
		x := make([]float64, points)
		x[pair], x[pair+1] = 0.25, 0.75
		if x = part.Extend(x); slices.ContainsFunc(part.Rows, func(row milp.Cut) bool { return row.Violation(x) > 0 }) {
			t.Errorf("%v violates a row", x)
		}
	}
}
