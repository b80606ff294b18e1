package rational_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

var inf = math.Inf(1)

// One solver takes each assignment of the integers in turn, and its optimum must be the best vertex that enumeration finds.
func TestEachBoxHasTheOptimumOfItsVertices(t *testing.T) {
	solved := 0
	for seed := range uint64(300) {
		model := []func(uint64) *milp.Model{models.Random, models.Hard}[seed%2](seed)
		for j := range model.Columns {
			column := &model.Columns[j]
			column.Lower, column.Upper = max(column.Lower, -5), min(column.Upper, 5)
		}
		p, points := bounded.FromModel(model), judge.Enumerate(model)
		s := rational.New(p, 0, new(work.Meter))
		for _, point := range points[:min(len(points), 12)] {
			box, best := p.Clone(), inf
			for j, value := range point.Rounded {
				if p.Integer[j] {
					box.Lower[j], box.Upper[j] = value, value
				}
			}
			for _, other := range points {
				if isWithin(box, p, other.Rounded) {
					best = min(best, floats.Dot(p.Cost, other.Rounded))
				}
			}
			if result := s.Solve(t.Context(), box, nil); result != rational.Optimal || !judge.Near(s.Objective(), best, 1e-12) {
				t.Fatalf("seed %d: got %v at %v, want %v", seed, result, s.Objective(), best)
			}
			solved++
		}
	}
	if solved < 1000 {
		t.Errorf("only %d boxes were solved", solved)
	}
}

func isWithin(box bounded.Box, p *bounded.Problem, x []float64) bool {
	for j, value := range x {
		if p.Integer[j] && (value < box.Lower[j] || value > box.Upper[j]) {
			return false
		}
	}
	return true
}

func TestAnyStartLeadsToHiGHSsOptimum(t *testing.T) {
	for seed := range uint64(40) {
		model := models.Tame(seed)
		model.Maximize, model.Offset = false, 0
		for j := range model.Columns {
			model.Columns[j].Cost = math.Abs(model.Columns[j].Cost)
		}
		p, want := bounded.FromModel(model), judge.LPBound(t, model)
		for _, start := range [][]lp.Status{nil, judge.Basis(t, judge.Solver(t, model)), slices.Repeat([]lp.Status{lp.AtUpper, lp.Basic}, p.N+p.M)} {
			s := rational.New(p, 0, new(work.Meter))
			if result := s.Solve(t.Context(), p.Box, start); result != rational.Optimal || !judge.Near(s.Objective(), want, 1e-7) {
				t.Errorf("seed %d: got %v at %v, want %v", seed, result, s.Objective(), want)
			}
		}
	}
}

func row(lower, upper float64, value ...float64) milp.Row {
	return milp.Row{Lower: lower, Upper: upper, Index: []int{0, 1, 2, 3}[:len(value)], Value: value}
}

func TestVerdicts(t *testing.T) {
	one, zero := milp.Column{Lower: 1, Upper: 1, Kind: milp.Integer}, milp.Column{Kind: milp.Integer}
	amount, free := milp.Column{Upper: inf}, milp.Column{Lower: -inf, Upper: inf}
	priced := func(column milp.Column, cost float64) milp.Column {
		column.Cost = cost
		return column
	}
	for name, c := range map[string]struct {
		columns []milp.Column
		rows    []milp.Row
		want    rational.Result
	}{
		"rounded data meet their row":        {[]milp.Column{one, one}, []milp.Row{row(0.3, 0.3, 0.1, 0.2)}, rational.Optimal},
		"a miss within the tolerance":        {[]milp.Column{one, one, one}, []milp.Row{row(1, 1, 0.3333333, 0.3333333, 0.3333333)}, rational.Optimal},
		"a miss beyond it":                   {[]milp.Column{one, one, one}, []milp.Row{row(1, 1, 0.333333, 0.333333, 0.333332)}, rational.Infeasible},
		"two rows share a miss":              {[]milp.Column{amount}, []milp.Row{row(1.0000015, inf, 1), row(-inf, 1, 1)}, rational.Optimal},
		"a big M does not leak":              {[]milp.Column{amount, zero}, []milp.Row{row(-inf, 0, 1, -1e9), row(0.001, inf, 1)}, rational.Infeasible},
		"nor does a small amount":            {[]milp.Column{amount, zero}, []milp.Row{row(-inf, 0, 1, -1), row(5, inf, 1e7)}, rational.Infeasible},
		"large integers are told apart":      {[]milp.Column{one, one}, []milp.Row{row(0, 0, 4e15, -4e15-1)}, rational.Infeasible},
		"a ray":                              {[]milp.Column{priced(free, -1), priced(free, 0.999999999)}, []milp.Row{row(0, 0, 1, -1)}, rational.Unbounded},
		"a ray that only rounding makes pay": {[]milp.Column{priced(free, 0.1), priced(free, 0.2), priced(free, -0.3)}, []milp.Row{row(0, 0, 1, -1), row(0, 0, 1, 0, -1)}, rational.Optimal},
		"Beale's example, which cycles": {[]milp.Column{priced(amount, -0.75), priced(amount, 20), priced(amount, -0.5), priced(amount, 6)},
			[]milp.Row{row(-inf, 0, 0.25, -8, -1, 9), row(-inf, 0, 0.5, -12, -0.5, 3), row(-inf, 1, 0, 0, 1)}, rational.Optimal},
	} {
		p := bounded.FromModel(&milp.Model{Columns: c.columns, Rows: c.rows})
		if got := rational.New(p, 1e-6, new(work.Meter)).Solve(t.Context(), p.Box, nil); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestALimitStopsASolve(t *testing.T) {
	p, limited := bounded.FromModel(models.FixedCharge(20, 1)), new(work.Meter)
	limited.Limit(1000)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if rational.New(p, 0, limited).Solve(t.Context(), p.Box, nil) != rational.Stopped || rational.New(p, 0, new(work.Meter)).Solve(ended, p.Box, nil) != rational.Stopped {
		t.Error("a solve has gone on")
	}
}
