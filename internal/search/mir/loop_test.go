package mir_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/mir"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

var seeds = flag.Uint64("seeds", 200, "of each kind of model")

var strongest = mir.Options{Strengthens: true, IntegerRows: true}

// cut makes some rounds, and shows the loop after each. It returns the LP's bound before and after them.
func cut(t *testing.T, model *milp.Model, opts mir.Options, rounds int, look func(*mir.Loop)) (before, after float64) {
	p := bounded.FromModel(model)
	l := mir.NewLoop(p, nil, judge.SlackBasis(p), opts)
	solved := l.Solve(t.Context())
	for before = l.Objective; solved && rounds > 0 && !l.IsExhausted(); rounds-- {
		_, solved = l.Round(t.Context())
		look(l)
	}
	return before, l.Objective
}

func TestNoCutLosesASolution(t *testing.T) {
	for name, generate := range map[string]func(uint64) *milp.Model{"tame": models.Random, "hard": models.Hard,
		"knapsack": func(seed uint64) *milp.Model { return models.Knapsack(7, 3, seed) }} {
		cuts := uint64(0)
		for seed := range *seeds {
			model := generate(seed)
			if slices.ContainsFunc(model.Columns, func(c milp.Column) bool { return c.Kind > milp.Integer }) {
				continue
			}
			points := judge.Enumerate(model)
			cut(t, model, []mir.Options{strongest, {Strengthens: true}, {}}[seed%3], 6, func(l *mir.Loop) {
				for _, cut := range l.Cuts {
					judge.Holds(t, fmt.Sprint(name, " ", seed), cut.Cut, points)
					cuts += uint64(min(1, len(points)))
				}
			})
		}
		if cuts < *seeds/4 {
			t.Errorf("%s: only %d cuts were judged", name, cuts)
		}
	}
}

func TestTheBoundNeverPassesAKnownOptimum(t *testing.T) {
	raised := uint64(0)
	for seed := range *seeds {
		known := models.Solved(models.KnownKinds[seed%uint64(len(models.KnownKinds))], seed)
		opts := strongest
		opts.Tolerance = known.Tolerance
		before, after := cut(t, known.Model, opts, 10, func(*mir.Loop) {})
		// The LP itself takes its rows exactly.
		if after > max(before, known.Optimum)+(1e-6+known.Tolerance)*(1+math.Abs(known.Optimum)) {
			t.Errorf("%s %d: the bound goes from %v to %v, where the optimum is %v", known.Kind, seed, before, after, known.Optimum)
		}
		if after > before {
			raised++
		}
	}
	if raised < *seeds/5 {
		t.Errorf("only %d bounds have risen", raised)
	}
}

func TestTheyCloseMostOfTheGapOfLotSizing(t *testing.T) {
	for seed := range uint64(5) {
		demand := 0.0
		for _, row := range models.LotSizing(12, 1, seed).Model.Rows {
			demand += row.Upper
		}
		known := models.LotSizing(12, demand, seed)
		if before, after := cut(t, known.Model, strongest, 30, func(*mir.Loop) {}); after-before < 0.9*(known.Optimum-before) {
			t.Errorf("seed %d: the bound goes from %v to %v, where the optimum is %v", seed, before, after, known.Optimum)
		}
	}
}

func TestStrengtheningRaisesTheBoundOfKnapsacks(t *testing.T) {
	gain := make(map[bool]float64)
	for seed := range uint64(20) {
		for _, opts := range []mir.Options{{}, strongest} {
			before, after := cut(t, models.Knapsack(20, 2, seed), opts, 1, func(l *mir.Loop) {
				if !opts.Strengthens && slices.ContainsFunc(l.Cuts, func(c pool.Cut) bool { return c.Proof.Strengthened }) {
					t.Errorf("seed %d: a plain cut is counted as strengthened", seed)
				}
			})
			gain[opts.Strengthens] += after - before
		}
	}
	if !(gain[true] > 1.1*gain[false] && gain[false] > 0) {
		t.Errorf("the gains with and without it are %v", gain)
	}
}

// Some points meet these equations within the tolerance, and none does exactly.
func TestCutsKeepWhatIsASolutionWithinTheTolerance(t *testing.T) {
	cuts := 0
	for seed := range *seeds / 10 {
		known, opts := models.Solved("noisy equations", seed), strongest
		opts.Tolerance = known.Tolerance
		wide := *known.Model
		wide.Rows = slices.Clone(wide.Rows)
		for i, row := range wide.Rows {
			wide.Rows[i].Lower, wide.Rows[i].Upper = row.Lower-known.Tolerance, row.Upper+known.Tolerance
		}
		points := judge.Enumerate(&wide)
		cut(t, known.Model, opts, 20, func(l *mir.Loop) {
			for _, cut := range l.Cuts {
				judge.Holds(t, seed, cut.Cut, points)
				cuts += len(points)
			}
		})
	}
	if cuts == 0 {
		t.Error("no cut was judged")
	}
}
