package separator

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

func TestFractionalBoundsAreRounded(t *testing.T) {
	integer := func(cost, lower, upper float64) milp.Column {
		return milp.Column{Cost: cost, Lower: lower, Upper: upper, Kind: milp.Integer}
	}
	for name, c := range map[string]struct {
		columns []milp.Column
		opts    GenerateOptions
		cuts    int
		bound   float64
	}{
		"lower":             {[]milp.Column{integer(2, 1.25, 6.5), integer(3, 1.75, 6.5)}, GenerateOptions{}, 2, 10},
		"upper":             {[]milp.Column{integer(-2, 0, 6.5), integer(-3, -9, -0.5)}, GenerateOptions{Family: GMIC}, 2, -9},
		"limit":             {[]milp.Column{integer(2, 1.25, 6.5), integer(3, 1.75, 6.5)}, GenerateOptions{Limit: 1}, 1, 9.25},
		"no integer":        {[]milp.Column{integer(1, 1.25, 1.75)}, GenerateOptions{}, 2, math.NaN()},
		"nearly an integer": {[]milp.Column{integer(1, 1+1e-7, 5)}, GenerateOptions{}, 0, 1},
	} {
		model := &milp.Model{Columns: c.columns}
		c.opts.Certify = true
		result := generate(t, model, c.opts)
		verify(t, model, result)
		if len(result.Cuts) != c.cuts || math.Abs(result.Bound-c.bound) > 1e-6 || math.IsNaN(result.Bound) != math.IsNaN(c.bound) {
			t.Errorf("%s: got %+v", name, result)
		}
	}
}

// Widening each integer's bounds by a fraction keeps the feasible points.
func TestCutsHoldWithFractionalBounds(t *testing.T) {
	cuts := 0
	for seed := range cases(500) {
		model := models.Random(seed)
		points := judge.Enumerate(model)
		for j, column := range model.Columns {
			if column.Kind == milp.Integer {
				model.Columns[j].Lower, model.Columns[j].Upper = math.Ceil(column.Lower)-0.25, math.Floor(column.Upper)+0.5
			}
		}
		opts := GenerateOptions{Limit: int(seed % 4), Rounds: 1 + int(seed/4%2), Family: []Family{VPC, GMIC, Both}[seed%3], Certify: true}
		result, err := Generate(t.Context(), model, opts)
		if errors.Is(err, tree.ErrNoOptimum) {
			continue
		}
		judge.Must(t, err)
		verify(t, model, result)
		if opts.Limit > 0 && opts.Family != Both && len(result.Cuts) > opts.Limit*opts.Rounds {
			t.Errorf("seed %d: %d cuts with %+v", seed, len(result.Cuts), opts)
		}
		for _, cut := range result.Cuts {
			cuts++
			for _, point := range points {
				if point.Violates(cut) {
					t.Fatalf("seed %d: %v cuts off %v", seed, cut, point.Rounded)
				}
			}
		}
	}
	if cuts < int(cases(500))/2 {
		t.Errorf("only %d cuts", cuts)
	}
}

func TestNoCutsComeWithTheReason(t *testing.T) {
	half := []milp.Row{{Lower: 1, Upper: math.Inf(1), Index: []int{0}, Value: []float64{2}}}
	for want, model := range map[string]*milp.Model{
		"no integer column": {Columns: []milp.Column{{Cost: 1, Upper: 1}}, Rows: half},
		"an integer value":  {Columns: []milp.Column{{Cost: -1, Upper: 1, Kind: milp.Integer}}, Rows: half},
		"rejected":          {Columns: []milp.Column{{Cost: 1, Upper: 1, Kind: milp.Integer}}, Rows: half},
	} {
		if result := generate(t, model, GenerateOptions{}); len(result.Cuts) != 0 || !strings.Contains(result.WhyNoCuts, want) {
			t.Errorf("got %+v, want %q", result, want)
		}
	}
}

func TestGenerateReportsASimplexFailure(t *testing.T) {
	result, err := generateWith(t.Context(), models.Knapsack(10, 2, 1), GenerateOptions{},
		func(r *node.Relaxation, _ context.Context) lp.Result { r.Failures++; return lp.Failed })
	judge.Must(t, err)
	if result.Rejected["lp_failure"] != 1 || result.Stopped || result.Bound != result.LPBound || !strings.Contains(result.WhyNoCuts, "simplex method failed") {
		t.Errorf("got %+v", result)
	}
}
