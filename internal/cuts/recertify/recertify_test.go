package recertify_test

import (
	"testing"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/cuts/vpc"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/tree"
)

func TestOtherCertificatesStillProveValidCuts(t *testing.T) {
	judged := 0
	for seed := range uint64(15) {
		model := models.Knapsack(10, 3, seed)
		r, points := judge.Relax(t, model, node.Builtin), judge.Enumerate(model)
		for _, remedy := range []technique.Set{technique.Slack, technique.Reoptimise} {
			r.LP.Restore(&r.Root.State)
			result, err := vpc.Round(t.Context(), r, vpc.Options{Tree: tree.Options{Leaves: 4}, Techniques: technique.Monoid | remedy, CutWork: 1e8,
				Screen: screen.Options{MaxNonzeros: r.N, Range: 1e9, Exact: true}, Selection: selection.Options{Limit: 10}})
			judge.Must(t, err)
			if result.Rejected[screen.ExactCheck]+result.Rejected[screen.Unproved] > 0 {
				t.Errorf("seed %d: rejected %v", seed, result.Rejected)
			}
			for _, cut := range result.Cuts {
				judge.Holds(t, seed, cut.Cut, points)
			}
			judged += len(result.Cuts)
		}
	}
	if judged < 30 {
		t.Errorf("only %d cuts were judged", judged)
	}
}
