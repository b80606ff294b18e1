package separator

import (
	"context"
	"math"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/highslp"
	"github.com/highsvpc/highs-vpc/internal/node"
	"github.com/highsvpc/highs-vpc/internal/prune"
	"github.com/highsvpc/highs-vpc/internal/pseudocost"
)

const (
	// savingExponent converts the size of one of our trees into that of the tree
	// that HiGHS, with its cuts and conflicts, would have needed.
	savingExponent = 0.35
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
func (s *Separator) Prune(ctx context.Context, at *highs.Node) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.serves(at) || s.opts.Mode == Root || s.opts.NoPruning || at.Depth > s.opts.MaxDepth {
		return false
	}
	p := &s.policy
	if at.Depth <= p.lastDepth { // A new dive.
		p.skipUntil = 0
	}
	p.lastDepth = at.Depth
	credit, perNode := p.pruning.credit(at, s.opts.Effort, true), highsNodeWork(at)
	if at.Depth < p.skipUntil || credit < leastCredit*perNode {
		return false
	}
	start := time.Now()
	sub, r := s.subproblemAt(at, p.pseudocosts(at))
	defer s.count(at, r, start)
	e, closed := s.exhaust(ctx, at, sub, r, int64(stake*min(credit, highsWork(at))))
	p.pruning.spent += float64(e.Work) + sizeOf(at).nodeOverhead()/2
	p.pruning.nodes += float64(max(1, e.Nodes))
	if closed {
		s.statistics.Pruned++
		p.pruning.saved += perNode * math.Pow(float64(e.Nodes), savingExponent)
	} else {
		// Each level about halves the tree; come back halfway to where it would fit.
		p.skipUntil = at.Depth + 1 + int(min(maxSkip, -math.Log2(e.Progress())/2))
	}
	s.logger.Debug("pruning", zap.Int("depth", at.Depth), zap.Bool("pruned", closed), zap.Int64("nodes", e.Nodes),
		zap.Int64("work", e.Work), zap.Int64("credit", int64(credit)))
	return closed
}

func (s *Separator) subproblemAt(at *highs.Node, costs *pseudocost.Table) (*node.Subproblem, *node.Relaxation) {
	var local bounded.Box
	local.Lower, local.Upper = at.LocalBounds()
	sub := node.NewSubproblem(at.LP(), at.ModelRows, local, highslp.FromHiGHS(at.Basis()))
	r := node.InSearch(sub.Problem, node.Engine(s.opts.LP), sub.Cutoff(at.Target), sub.Box, sub.Basis)
	r.Pseudocosts = costs.For(sub.Kept)
	return sub, r
}

func (s *Separator) exhaust(ctx context.Context, at *highs.Node, sub *node.Subproblem, r *node.Relaxation, allowance int64) (e *prune.Exhauster, closed bool) {
	e = prune.NewExhauster(r)
	e.Exact = s.opts.Exact
	e.Offer = func(x []float64) float64 {
		s.offer(at, sub.Expand(x))
		return sub.Cutoff(at.Target)
	}
	r.Limit(allowance)
	switch s.solve(r, ctx) {
	case lp.Failed:
		r.Failures = 0 // The error is counted instead.
		s.fail(errLP)
		return e, false
	case lp.Stopped:
		return e, false
	default:
		return e, e.Exhaust(ctx, allowance)
	}
}
