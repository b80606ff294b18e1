package vpc

import (
	"context"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/prlp"
	"github.com/highsvpc/highs-vpc/internal/cuts/recertify"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// recertify applies the remedies of the paper's section 5 that were asked for. It
// returns the cut's coefficients before them.
func (g *progress) recertify(ctx context.Context, c node.Certified, atRoot []float64, binding bool) (plain []float64) {
	if g.Techniques&(technique.Slack|technique.Reoptimise) == 0 {
		return c.Cut
	}
	plain, local := slices.Clone(c.Cut), g.grown.Within(g.grown.Local)
	if g.Techniques&technique.Reoptimise != 0 && (binding || g.Techniques&technique.Selective == 0) {
		recertify.Reoptimise(ctx, c, local.Known)
	}
	if g.Techniques&technique.Slack != 0 {
		recertify.SpendSlack(c.Certificate, atRoot, local)
	}
	return plain
}

// reoptimiseBinding spends the costly remedy on the few cuts that hold the bound.
func (g *progress) reoptimiseBinding(ctx context.Context, core *prlp.Core) {
	end, done := core.Work+g.CutWork/2, make(map[*float64]bool)
	for _, cut := range g.chosen.Best {
		alpha := g.alphas[cut]
		if len(alpha) == 0 || done[&alpha[0]] || core.Work > end || ctx.Err() != nil || g.chosen.Infeasible {
			continue
		}
		done[&alpha[0]] = true
		certificate, atRoot := core.Certificate(alpha)
		g.strengthen(ctx, certificate, g.recertify(ctx, certificate, atRoot, true), nil)
	}
}
