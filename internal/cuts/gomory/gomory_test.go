package gomory_test

import (
	"testing"

	"github.com/highsvpc/highs-vpc/internal/cuts/gomory"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

func TestCutsHoldAtEveryFeasiblePointAndCutOffTheOptimum(t *testing.T) {
	judge.EachEngine(t, func(t *testing.T, engine node.Engine) {
		cuts := 0
		for seed := range uint64(150) {
			model := []func(uint64) *milp.Model{models.Random, models.Hard}[seed%2](seed)
			r := judge.Relax(t, model, engine)
			if r == nil {
				continue
			}
			result, points := gomory.Round(t.Context(), r, 10, screen.Options{MaxNonzeros: r.N, Range: 1e9, Exact: true}), judge.Enumerate(model)
			for _, cut := range result.Cuts {
				judge.Holds(t, seed, cut.Cut, points)
				if !(cut.Violation(r.Root.Point) > 0) {
					t.Errorf("seed %d: %v is not violated", seed, cut.Cut)
				}
			}
			cuts += len(result.Cuts)
			if result.Rejected[screen.ExactCheck] > 0 {
				t.Errorf("seed %d: rejected %v", seed, result.Rejected)
			}
		}
		if cuts < 30 {
			t.Errorf("only %d cuts were judged", cuts)
		}
	})
}
