package separator

import (
	"context"
	"math"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/tree"
)

const (
	// savingExponent converts the size of one of our trees into that of the tree
	// that HiGHS, with its cuts and conflicts, would have needed.
	savingExponent = 0.5
	// leastCredit, in HiGHS's nodes, makes an attempt worth its set-up.
	leastCredit = 5
	// stake is the share of the credit that one attempt may lose.
	stake = 0.5
	// maxSkip bounds the levels that a dive goes down before another attempt.
	maxSkip = 10
)

// Prune implements highs.Pruner. It looks for a tree whose every leaf is empty or
// beyond the target: the disjunctive cut 0 ≥ 1. Work that succeeds earns credit for
// more, so the effort settles where the model rewards it.
func (s *Separator) Prune(ctx context.Context, node *highs.Node) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.serves(node) || s.opts.Mode == Root || s.opts.NoPruning || node.Depth > s.opts.MaxDepth {
		return false
	}
	p := &s.policy
	if node.Depth <= p.lastDepth { // A new dive.
		p.skipUntil = 0
	}
	p.lastDepth = node.Depth
	credit, perNode := p.pruning.credit(node, s.opts.Effort, true), highsNodeWork(node)
	if node.Depth < p.skipUntil || credit < leastCredit*perNode {
		return false
	}
	defer s.count(node, time.Now())
	e, closed := s.exhaust(ctx, node, int64(stake*min(credit, highsWork(node))))
	s.statistics.LPIterations += e.LP.Pivots
	p.pruning.spent += float64(e.Spent()) + sizeOf(node).nodeOverhead()/2
	p.pruning.nodes += float64(max(1, e.Nodes))
	if closed {
		s.statistics.Pruned++
		p.pruning.saved += perNode * math.Pow(float64(e.Nodes), savingExponent)
	} else {
		// Each level about halves the tree; come back halfway to where it would fit.
		p.skipUntil = node.Depth + 1 + int(min(maxSkip, -math.Log2(e.Progress())/2))
	}
	s.logger.Debug("pruning", zap.Int("depth", node.Depth), zap.Bool("pruned", closed), zap.Int64("nodes", e.Nodes),
		zap.Int64("work", e.Spent()), zap.Int64("credit", int64(credit)))
	return closed
}

func (s *Separator) exhaust(ctx context.Context, node *highs.Node, allowance int64) (e *tree.Exhauster, closed bool) {
	var local bounded.Box
	local.Lower, local.Upper = node.LocalBounds()
	sub := tree.NewSubproblem(node.LP(), node.ModelRows, local, simplexBasis(node.Basis()))
	r := tree.NewNodeRelaxation(sub.Problem, sub.Cutoff(node.Target), sub.Box, sub.Basis)
	e = tree.NewExhauster(r, s.policy.pseudocosts(node).For(sub.Kept))
	e.Exact = s.opts.Exact
	e.Offer = func(x []float64) float64 {
		s.offer(node, sub.Expand(x))
		return sub.Cutoff(node.Target)
	}
	r.LimitWork(allowance)
	if s.solve(r, ctx) == simplex.Stopped {
		if ctx.Err() == nil && r.Spent() < allowance {
			s.fail(errLP)
		}
		return e, false
	}
	return e, e.Exhaust(ctx, allowance)
}
