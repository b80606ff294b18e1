package separator

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// subMIPJudge has stock HiGHS solve each sub-MIP that the separator says it has exhausted.
type subMIPJudge struct {
	*Separator
	t                 *testing.T
	exhausted, better int
}

func (j *subMIPJudge) SolveSubMIP(ctx context.Context, node *highs.Node) highs.SubMIPOutcome {
	model, before := node.LP(), node.Cutoff
	outcome := j.Separator.SolveSubMIP(ctx, node)
	if node.Cutoff < before {
		j.better++
	}
	if outcome.Exhausted {
		j.exhausted++
		model.Offset = 0
		stock := solveWith(j.t, model, nil, searching...)
		if best := stock.Objective; stock.Status != highs.Infeasible && !(best >= node.Target-1e-4*(1+math.Abs(best))) {
			j.t.Errorf("a sub-MIP was exhausted up to %v, and stock HiGHS finds it %s at %v", node.Target, stock.Status, best)
		}
	}
	return outcome
}

func TestSubMIPsAreSolvedRightly(t *testing.T) {
	// With more effort the root would be closed before any sub-MIP.
	j := &subMIPJudge{Separator: newSeparator(t, Options{Effort: 1e-4}), t: t}
	for seed := range uint64(3) {
		model := models.Knapsack(35, 4, seed)
		sameOptimum(t, fmt.Sprint("seed ", seed), solveWith(t, model, j, "threads", 1, "mip_rel_gap", 0), solveWith(t, model, nil, searching...))
	}
	if j.exhausted == 0 || j.better == 0 || j.Statistics().SubMIPs < j.exhausted {
		t.Errorf("%d of %d sub-MIPs were exhausted, and %d gave a better solution", j.exhausted, j.Statistics().SubMIPs, j.better)
	}
}

func TestNoPruningLeavesSubMIPsToHiGHS(t *testing.T) {
	separator, err := New(Options{NoPruning: true})
	judge.Must(t, err)
	solveWith(t, models.Knapsack(35, 4, 0), separator)
	if separator.Statistics().SubMIPs != 0 {
		t.Errorf("statistics: %+v", separator.Statistics())
	}
}
