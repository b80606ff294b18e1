package generator

import (
	"context"
	"errors"

	"github.com/highsvpc/highs-vpc/internal/proof"
)

// findingShare of a time limit may go to finding cuts that must then be checked.
const findingShare = 0.8

// leaveTimeToCheck returns the context in which to find cuts.
func (g *round) leaveTimeToCheck(ctx context.Context) (context.Context, context.CancelFunc) {
	if !g.Exact {
		return ctx, func() {}
	}
	return withShareOfTime(ctx, findingShare)
}

// checkExactly drops the cuts that the exact checker refuses or has no time for.
func (g *round) checkExactly(ctx context.Context) {
	if !g.Exact {
		return
	}
	checker, verdicts, proved := g.Checker(), make(map[*proof.Disjunction]error), g.Cuts[:0]
	for _, cut := range g.Cuts {
		err, checked := verdicts[cut.Disjunction]
		if !checked {
			err = checker.Disjunction(ctx, cut.Disjunction)
			verdicts[cut.Disjunction] = err
		}
		if err == nil {
			err = checker.Cut(ctx, cut.Cut, cut.Disjunction, cut.Proof)
		}
		switch {
		case err == nil:
			proved = append(proved, cut)
		case errors.Is(err, ctx.Err()):
			g.Rejected[Unchecked]++
		default:
			g.Rejected[ExactCheck]++
		}
	}
	if len(proved) < len(g.Cuts) { // The bound may have rested on a dropped cut.
		g.Bound = g.rootBound
	}
	g.Cuts = proved
}
