package vpc

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/tree"
)

func optionsFor(r *node.Relaxation, techniques technique.Set) Options {
	return Options{Tree: tree.Options{Leaves: 4}, Techniques: techniques, CutWork: 1e7, LeastGain: math.Inf(-1),
		Screen: screen.Options{MaxNonzeros: r.N, Range: 1e10, Exact: true}, Selection: selection.Options{Limit: 5}}
}

func mustRound(t *testing.T, r *node.Relaxation, opts Options) Result {
	t.Helper()
	result, err := Round(t.Context(), r, opts)
	judge.Must(t, err)
	return result
}

func TestEveryTechniqueGivesValidCutsAndTheirTrueBound(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		cuts := 0
		for seed := range uint64(512) {
			model := models.Random(seed)
			r := judge.Relax(t, model, engine)
			if r == nil {
				continue
			}
			result, points := mustRound(t, r, optionsFor(r, technique.Set(seed%128))), judge.Enumerate(model)
			withCuts := r.Model(r.Box)
			for _, cut := range result.Cuts {
				judge.Holds(t, seed, cut.Cut, points)
				withCuts.Rows, cuts = append(withCuts.Rows, cut.Row("")), cuts+1
			}
			want := judge.LPBound(t, withCuts)
			if result.Rejected[screen.ExactCheck] > 0 || len(result.Cuts) > 5 || !judge.Near(result.Bound, want, 1e-4) {
				t.Errorf("seed %d: got %+v, and HiGHS %v", seed, result, want)
			}
		}
		if cuts < 150 {
			t.Errorf("only %d cuts", cuts)
		}
	})
}

// Shifted splits alone improve no coefficient, and the monoid shifts no split of the tree.
func TestStrengthenedAndShiftedAreCountedApart(t *testing.T) {
	for _, techniques := range []technique.Set{0, technique.ShiftedTree, technique.Monoid} {
		strengthened, shifted := false, false
		for seed := range uint64(10) {
			r := judge.Relax(t, models.Knapsack(30, 3, seed), node.Builtin)
			opts := optionsFor(r, techniques)
			opts.Tree.Leaves = 2
			for _, cut := range mustRound(t, r, opts).Cuts {
				strengthened, shifted = strengthened || cut.Strengthened > 0, shifted || cut.Shifted
			}
		}
		if strengthened != (techniques == technique.Monoid) || shifted != (techniques == technique.ShiftedTree) {
			t.Errorf("techniques %b: strengthened %v, shifted %v", techniques, strengthened, shifted)
		}
	}
}

func TestTreeOfTooLittleGainGivesNoCuts(t *testing.T) {
	r := judge.Relax(t, models.Knapsack(30, 3, 1), node.Builtin)
	opts := optionsFor(r, technique.Best)
	full := mustRound(t, r, opts)
	opts.LeastGain, r.Pseudocosts = 2*(full.DisjunctiveBound-r.Root.Objective), nil
	if short := mustRound(t, r, opts); len(full.Cuts) == 0 || len(short.Cuts) > 0 || len(short.Disjunction.Terms) != len(full.Disjunction.Terms) {
		t.Errorf("got %+v, after %+v", short, full)
	}
}
