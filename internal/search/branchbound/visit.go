package branchbound

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

const (
	// pivotsPerNode is about what the two sides of a branching take.
	pivotsPerNode = 8
	// mostDoubts end the attempt to get round a failed proof by branching.
	mostDoubts = 4
	// Branching on integers without bounds need never end. A proof gives up at mostDepth, and twice its columns more.
	mostDepth = 2000
	// leastDoubted is the fraction from which a branching moves the LP.
	leastDoubted = 1e-7
	// exactlyIntegral is the error up to which a point is offered as it is.
	exactlyIntegral = 1e-9
	// A column in the latest conflict has its score raised by blameWeight.
	blameWeight = 0.3
	// While probing has under probingShare of the work, a column is probed until it has reliableSamples.
	probingShare, reliableSamples = 0.3, 4.0
	// leastFixings repay a proof by the reduced costs.
	leastFixings = 3
)

// visit closes the current node or branches on it. If its LP is stopped, a later call goes on.
func (s *Search) visit(ctx context.Context) {
	for fixed := false; ; fixed = true {
		why, empty := s.propagate()
		if empty {
			s.count(lp.Infeasible)
			s.leave(refuted, s.learn(why, 0, 0))
			return
		}
		s.syncLP()
		result := s.Finish(ctx, s.LPCutoff())
		if result == lp.Stopped {
			return
		}
		bound := s.count(result)
		switch {
		case result == lp.Failed:
			s.doubt(ctx, false)
		case result != lp.Optimal || bound > s.Cutoff || s.isTie(bound):
			s.closeByLP(ctx, result)
		case !fixed && s.fixByReducedCosts(bound):
			continue
		case s.Outside != nil && s.separate(bound):
		default:
			s.branch(ctx, bound)
		}
		return
	}
}

// count enters the first result of a node, and returns its bound.
func (s *Search) count(result lp.Result) (bound float64) {
	solved := result == lp.Optimal || result == lp.CutOff
	if solved {
		bound = s.LP.Objective()
	}
	if s.Outside != nil {
		s.noteResult(result, bound)
	}
	if at := &s.at; s.fresh {
		s.Nodes, s.fresh = s.Nodes+1, false
		if solved && at.depth > 0 && at.doubts == 0 {
			s.Pseudocosts.Observe(at.by.Variable, at.side, max(0, bound-at.parentBound)/at.by.Distance(at.side))
		} else if gap := s.Cutoff - at.parentBound; result == lp.Infeasible && at.depth > 0 && at.doubts == 0 && !math.IsInf(gap, 0) {
			s.Pseudocosts.Observe(at.by.Variable, at.side, max(0, gap)/max(0.1, at.by.Distance(at.side)))
		}
	}
	return bound
}

func (s *Search) fixByReducedCosts(bound float64) (fixed bool) {
	// The proof costs more than a pivot, so first see whether it would fix anything.
	if math.IsInf(s.Cutoff, 1) || s.LP.CountDear(s.Integer, s.Cutoff-bound) < leastFixings {
		return false
	}
	least, _ := s.weigh(lp.Optimal)
	s.raise(&s.at, least)
	s.fix(s.aggregate, least)
	return len(s.trail) > s.synced
}

// closeByLP closes a node that the LP finds empty or beyond the cutoff. If the proof falls short, it branches on.
func (s *Search) closeByLP(ctx context.Context, result lp.Result) {
	least, limit := s.weigh(result)
	if !(least > limit) && result == lp.CutOff {
		if result = s.Finish(ctx, math.Inf(1)); result == lp.Stopped {
			return
		} else if result != lp.Failed {
			least, limit = s.weigh(result)
		}
	}
	if s.closes(least, limit) {
		s.leave(refuted, s.learn(reason{ground: byDuals}, least, limit))
		return
	}
	if result == lp.Optimal {
		s.raise(&s.at, least)
	}
	s.doubt(ctx, result != lp.Failed && !math.IsInf(least, -1))
}

// doubt branches on the column that is farthest from an integer, however little, or gives the node up.
func (s *Search) doubt(ctx context.Context, hopeful bool) {
	on, farthest := branching.Candidate{Variable: -1}, 0.0
	s.LP.EachBasic(s.columnIsInteger, func(j int, value float64) {
		if distance := math.Abs(value - math.Round(value)); distance > farthest && s.current.Lower[j] < value && value < s.current.Upper[j] {
			on, farthest = branching.Candidate{Variable: j, Value: value}, distance
		}
	})
	canBranch := on.Variable >= 0 && hopeful && s.at.doubts < mostDoubts
	switch {
	// An exact LP can take as long as thousands of nodes. A search that finds its own solutions asks it last.
	case s.Arbiter != nil && (s.offer == nil || !canBranch || farthest < leastDoubted || s.isTie(s.at.proved)):
		s.arbitrate(ctx)
	case canBranch:
		s.branchOn(on, s.at.proved, s.at.doubts+1)
	default:
		s.lose()
	}
}

// lose leaves a node unproved, so that the search can claim no more than its bound.
func (s *Search) lose() {
	s.active = false
	s.closeNode(&s.at, givenUp)
}

func (s *Search) branch(ctx context.Context, bound float64) {
	if s.Outside != nil { // The LP may have other rows by the time that the node's sides are queued.
		if s.at.depth == 0 {
			s.keepRoot(ctx)
		}
		s.tighten(&s.at)
	} else if math.IsInf(s.at.proved, -1) && s.isProving() {
		s.tighten(&s.at)
	}
	if on, found := s.pick(ctx, bound); found {
		s.branchOn(on, bound, 0)
		return
	}
	if s.offer == nil {
		s.closeByLP(ctx, lp.Optimal)
		return
	}
	// If the point becomes the incumbent, its own duals close the node.
	if x := s.integerPoint(ctx); x != nil {
		if s.Outside != nil && s.Outside.Judge != nil && !s.accepts(ctx, x) {
			return
		}
		s.SetCutoff(s.offer(x))
	}
	s.closeByLP(ctx, lp.Optimal)
}

// integerPoint returns the LP's solution with its integers rounded, and the other columns solved for again if that matters.
func (s *Search) integerPoint(ctx context.Context) []float64 {
	x, inexact := s.LP.Point(nil)[:s.N], false
	for j, value := range x {
		if s.Integer[j] {
			x[j], inexact = math.Round(value), inexact || math.Abs(value-math.Round(value)) > exactlyIntegral
		}
	}
	if !inexact {
		return x
	}
	var before lp.State
	s.LP.Save(&before, 0)
	defer s.LP.Restore(&before)
	for j, value := range x {
		if s.Integer[j] {
			s.LP.SetBounds(j, value, value)
		}
	}
	if s.LP.Solve(ctx, node.MostPivots, math.Inf(1)) != lp.Optimal {
		return nil
	}
	for j, value := range s.LP.Point(nil)[:s.N] {
		if !s.Integer[j] {
			x[j] = value
		}
	}
	return x
}

// pick probes a column until its pseudocosts are reliable or, once that takes too much of the work, until it has any.
// On a degenerate LP, where probes show nothing, it then makes none.
func (s *Search) pick(ctx context.Context, bound float64) (branching.Candidate, bool) {
	if s.Rounding > 0 {
		return s.nearest()
	}
	start, samples := s.flushWork(), reliableSamples
	if s.Hasty {
		samples = 0
	} else if float64(s.probing) > probingShare*float64(start) {
		samples = 1
		if s.brancher.IsFruitless() {
			samples = 0
		}
	}
	defer func() { s.probing += s.Work - start }()
	return s.brancher.Pick(ctx, bound, pivotsPerNode, samples, func(j int) float64 {
		return 1 + blameWeight*s.conflict.blame[j]/s.conflict.lastBlame
	})
}

func (s *Search) nearest() (on branching.Candidate, found bool) {
	distance := func(c branching.Candidate) float64 {
		return min(c.Distance(0)/s.Rounding, c.Distance(1)/(1-s.Rounding))
	}
	for _, c := range s.brancher.List() {
		if !found || distance(c) < distance(on) {
			on, found = c, true
		}
	}
	return on, found
}

func (s *Search) branchOn(on branching.Candidate, bound float64, doubts int) {
	if s.isProving() && s.at.depth > mostDepth+2*s.N {
		s.tooDeep++
		s.lose()
		return
	}
	lesser := 0
	if on.Gain[1] <= on.Gain[0] {
		lesser = 1
	}
	var sides [2]place
	for side := range sides {
		sides[side] = s.newNode(place{proved: s.at.proved, depth: s.at.depth + 1, doubts: doubts, by: on, side: side,
			parentBound: bound, group: s.groupOf(on.Variable, side)})
		if s.log != nil {
			sides[side].logged = s.log.Branch(s.at.logged, sides[side].literal())
		}
	}
	s.closeNode(&s.at, branched)
	sides[1-lesser].share = s.at.share * smallerShare(on.Gain[lesser], on.Gain[1-lesser], s.Pseudocosts.Mean(), s.Cutoff-bound)
	sides[lesser].share = s.at.share - sides[1-lesser].share
	first := lesser
	switch {
	case on.HasEmptySide(): // Its proof may close the other too.
		first = 1 - lesser
	case s.Rounding > 0 && on.Distance(0)/s.Rounding < on.Distance(1)/(1-s.Rounding):
		first = 0
	case s.Rounding > 0:
		first = 1
	}
	s.descend(sides[first], sides[1-first])
}
