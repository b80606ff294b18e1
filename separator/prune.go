package separator

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/highs"
)

const (
	// savingExponent converts the size of one of our trees into that of the tree
	// that HiGHS, with its cuts and conflicts, would have needed.
	savingExponent = 0.45
	// emptyExponent takes its place without an incumbent. Every leaf must then be empty, which conflicts show sooner.
	emptyExponent = 0.25
	// maxReturn bounds what a success earns, as a multiple of its work, since failures spend the surplus.
	maxReturn = 2
	// leastCredit, in HiGHS's nodes, makes an attempt worth its set-up.
	leastCredit = 5
	// stake is the share of the credit that one attempt may lose.
	stake = 0.5
	// ventureShare of the effort is the further credit of large attempts.
	ventureShare = 0.7
	// An attempt may have reach times that credit, since one that is hopeless ends early.
	reach = 8
	// maxReach bounds an attempt, as a multiple of the work so far.
	maxReach = 2.5
	// maxSkip bounds the levels that a dive goes down before another attempt.
	maxSkip = 10
	// firstRound is the first of HiGHS's rounds after which a tree is tried. The earlier ones gain most.
	firstRound = 4
)

// Prune implements highs.Pruner. It looks for a tree whose every leaf is empty or
// beyond the target: the disjunctive cut 0 ≥ 1. If there is none within reach, it
// probes the node's columns for HiGHS.
func (s *Separator) Prune(ctx context.Context, at *highs.Node) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.serves(at) || !s.opts.prunes() || at.Depth > s.opts.MaxDepth {
		return false
	}
	if s.lift(ctx, at) {
		s.statistics.Pruned++
		return true
	}
	if s.closeNode(ctx, at) {
		return true
	}
	s.probe(ctx, at)
	return false
}

// closeNode makes an attempt if there is credit. Work that succeeds earns more, so the effort settles where
// the model rewards it. Large attempts have an account of their own, so that small ones go on after a loss.
func (s *Separator) closeNode(ctx context.Context, at *highs.Node) bool {
	p := &s.policy
	if at.Depth <= p.lastDepth { // A new dive.
		p.skipUntil = 0
	}
	p.lastDepth = at.Depth
	credit, perNode := p.pruning.credit(at, s.opts.Effort, true), highsNodeWork(at)
	if at.Depth < p.skipUntil || credit < leastCredit*perNode {
		return false
	}
	ventures := max(0, ventureShare*s.opts.Effort*p.pruning.cheapness(at)*highsWork(at)-p.ventured)
	allowance := min(credit+reach*ventures, maxReach*highsWork(at))
	result := s.attempt(ctx, at, allowance)
	saved := 0.0
	if result.closed {
		if saved = min(perNode*math.Pow(result.nodes, savingExponent), maxReturn*result.work); math.IsInf(at.Cutoff, 1) {
			saved = min(perNode*math.Pow(result.nodes, emptyExponent), result.work)
		}
	} else {
		// Each level about halves the tree; come back halfway to where it would fit.
		p.skipUntil = at.Depth + 1 + int(max(0, min(maxSkip, math.Log2(result.work/result.progress/allowance)/2)))
	}
	beyond := max(0, result.work-saved-stake*credit)
	p.ventured += beyond
	p.pruning.spent, p.pruning.saved = p.pruning.spent+result.work-beyond, p.pruning.saved+saved
	p.pruning.measure(result.work, result.nodes)
	return result.closed
}

func pastFirstRounds(at *highs.Node) bool { return at.Restarts > 0 || at.Round >= firstRound }

// closeRoot tries the whole tree during HiGHS's rounds, when the incumbent has changed or the
// rounds have doubled. Success spares HiGHS its further heuristics and restarts.
func (s *Separator) closeRoot(ctx context.Context, at *highs.Node) bool {
	p := &s.policy
	if at.Depth > 0 || at.RootDone || !s.opts.prunes() || math.IsInf(at.Target, 1) || !pastFirstRounds(at) ||
		p.triedRound > 0 && at.Cutoff == p.triedCutoff && at.Round < 2*p.triedRound+firstRound {
		return false
	}
	earned := s.opts.Effort * p.root.cheapness(at) * highsWork(at)
	if p.root.spent > stake*earned || earned < leastCredit*highsNodeWork(at) {
		return false
	}
	p.triedCutoff, p.triedRound = at.Cutoff, at.Round+1
	result := s.attempt(ctx, at, min(reach*(headStart+earned-p.root.spent), maxReach*highsWork(at)))
	p.root.spent += result.work
	p.root.measure(result.work, result.nodes)
	return result.closed
}
