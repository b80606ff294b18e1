package separator

import (
	"cmp"
	"context"
	"math"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
)

const (
	// longSearch is the multiple of the root's work from which a search may well meet a limit.
	longSearch = 4
	// liftingShare, times the effort, of the work from there on goes to the bound.
	liftingShare = 2
	// liftGrowth is the factor by which each proof should outgrow the last, which it repeats.
	liftGrowth = 3
	// The first proof aims at firstLift of the gap, and none at less than leastLift.
	firstLift, leastLift = 0.05, 0.01
)

// lifting raises the dual bound of a long search by the cut cost·x > level, for rising levels.
// HiGHS's own bound moves slowly, since it spends most of its nodes deep in dives.
type lifting struct {
	spent, lastWork float64
	rootWork        float64 // HiGHS's, by the end of its first root.
	step            float64 // From the bound to the next level.
}

// keepRoot copies the root's LP, from which the proofs of levels and of bound cuts start.
func (s *Separator) keepRoot(at *highs.Node) {
	if p := &s.policy; at.RootDone && s.opts.Mode != Root && p.pruning.cheapness(at) > leastShare {
		p.rootLP, p.lifting.rootWork = wholeProblemOf(at), cmp.Or(p.lifting.rootWork, highsWork(at))
	}
}

// lift raises the bound while there is credit, and reports whether it has passed the target.
func (s *Separator) lift(ctx context.Context, at *highs.Node) bool {
	p, l := &s.policy, &s.policy.lifting
	for p.rootLP != nil && p.level < at.Target && !math.IsInf(at.Target, 1) && ctx.Err() == nil {
		work := highsWork(at) + p.pruning.nodeWork
		credit := liftingShare*s.opts.Effort*p.pruning.cheapness(at)*(work-longSearch*l.rootWork) - l.spent
		if credit < max(liftGrowth*l.lastWork, leastCredit*highsNodeWork(at)) {
			break
		}
		gap := at.Target - at.DualBound
		l.step = max(leastLift*gap, cmp.Or(l.step, firstLift*gap))
		level := at.DualBound + l.step
		spent, proved := s.prove(ctx, at, level, min(2*credit, maxReach*work))
		if l.spent += spent; !proved {
			l.step, l.lastWork = l.step/2, max(l.lastWork, credit/2)
			break
		}
		p.level = min(level, at.Target)
		at.RaiseDualBound(p.level)
		// A tree grows about exponentially with the level.
		l.step *= min(2, max(0.5, math.Log(liftGrowth)/math.Log(max(1.01, spent/max(1, l.lastWork)))))
		l.lastWork = spent
	}
	return p.level >= at.Target
}

// prove looks for a tree that shows that no solution, but for those it offers, has at most that objective.
func (s *Separator) prove(ctx context.Context, at *highs.Node, level, allowance float64) (work float64, proved bool) {
	start, root := time.Now(), s.policy.rootLP
	r := s.relax(root, min(level, at.Target), s.policy.pseudocosts(at))
	defer s.count(at, r, start)
	e, proved := s.exhaust(ctx, at, root, r, int64(allowance))
	s.logger.Debug("lifting", zap.Float64("level", level), zap.Float64("bound", at.DualBound), zap.Bool("proved", proved),
		zap.Int64("nodes", e.Nodes), zap.Int64("work", e.Work))
	return float64(e.Work) + sizeOf(at).setUp(), proved
}
