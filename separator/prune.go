package separator

import (
	"context"
	"math"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/space"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/internal/tune"
)

type pruning struct {
	balance   float64
	skipUntil int
	lastDepth int
}

var (
	pEffort = tune.F("PE", 0.2)
	gamma   = tune.F("GAM", 0.6)
	pMin    = tune.F("PMIN", 5)
	pShare  = tune.F("PSH", 0.5)
	pSkip   = tune.F("PSK", 0.5)
	pCap   = tune.F("PCAP", 0.5)
)

// Prune implements highs.Pruner.
func (s *Separator) Prune(ctx context.Context, node *highs.Node) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.serves(node) || s.opts.Mode == Root || node.Depth > s.opts.MaxDepth || s.policy.failures >= maxFailures {
		return false
	}
	p := &s.policy.pruning
	if node.Depth <= p.lastDepth {
		p.skipUntil = 0
	}
	p.lastDepth = node.Depth
	total := float64(highsWork(node))
	perNode := max(float64(highsNodeWork(node)), total/float64(node.Nodes+500))
	credit := pEffort*total + p.balance
	if node.Depth < p.skipUntil || credit < pMin*perNode {
		return false
	}
	defer s.count(node, time.Now())
	sub := subproblemOf(node)
	r := tree.NewNodeRelaxation(sub.Problem, sub.Cutoff(node.Target), sub.Box, sub.Basis)
	e := tree.NewExhauster(r, s.policy.pseudocosts(node).For(sub.Kept))
	e.Exact = s.opts.Exact
	if !s.solve(r, ctx) {
		s.statistics.Rejected["lp_failure"]++
		s.policy.failures++
		return false
	}
	e.Offer = func(x []float64) float64 { s.offer(node, sub.Expand(x)); return sub.Cutoff(node.Target) }
	closed := e.Exhaust(ctx, r.Cutoff, int64(min(pShare*credit, pCap*total)))
	spent := float64(r.Spent() + highsNodeWork(node)/2)
	p.balance -= spent
	s.statistics.LPIterations += r.LP.Pivots
	if closed {
		s.statistics.Pruned++
		p.balance += perNode * math.Pow(float64(e.Nodes), gamma)
	} else {
		p.skipUntil = node.Depth + int(min(10, -pSkip*math.Log2(e.Progress()+1e-9))) + 1
	}
	s.logger.Info("exhaust", zap.Int("d", node.Depth), zap.Bool("ok", closed), zap.Int64("nodes", e.Nodes), zap.Float64("closed", e.Progress()), zap.Int64("kwork", r.Spent()/1e3),
		zap.Int("credit", int(credit/1e3)), zap.Int("total", int(total/1e3)), zap.Int("pn", int(perNode/1e3)), zap.Any("why", tree.Why))
	return closed
}

func subproblemOf(node *highs.Node) *tree.Subproblem {
	var local space.Box
	local.Lower, local.Upper = node.LocalBounds()
	return tree.NewSubproblem(node.LP(), node.ModelRows, local, simplexBasis(node.Basis()))
}
