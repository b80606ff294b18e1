package branchbound

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
)

const (
	// A node has at most so many rounds.
	rootRounds, nodeRounds = 200, 2
	// A round stalls if it gains under stallShare of what they all have. The root's degenerate LP may do so rootStalls times in a row.
	stallShare, rootStalls = 0.02, 5
	// Rounds that promise nothing still get trialShare of the work, so that the estimates can recover.
	trialShare = 0.05
	// A mean keeps meanMemory of its weight at each sample.
	meanMemory = 0.98
	// A subtree is thought to have at most mostLevels. Only savedShare of what a round promises comes true, as
	// the nodes below would have found its rows too.
	mostLevels, savedShare = 10, 0.1
)

// mean is one of recent samples.
type mean struct{ sum, weight float64 }

func (m *mean) add(sample float64) { m.sum, m.weight = meanMemory*m.sum+sample, meanMemory*m.weight+1 }

func (m *mean) value() float64 { return m.sum / m.weight }

// yield is what one kind of round has lately gained and cost.
type yield struct {
	gain, cost mean
	spent      float64
}

// rounds is the state of the search's rounds at fractional nodes.
type rounds struct {
	recalls, separations yield
	branchings           mean // Their gains.

	// At the current node.
	count, calls, stalls int
	first, last          float64 // The bounds before them.
	running              *yield  // Of the round whose LP is being solved.
	began                int64
}

// noteResult learns from each LP of a node.
func (s *Search) noteResult(result lp.Result, bound float64) {
	switch result {
	case lp.Infeasible:
		bound = math.Inf(1)
	case lp.Failed:
		bound, s.rounds.running = s.at.parentBound, nil
	case lp.Optimal:
		s.noteTightRows()
	}
	if !s.fresh {
		s.endRound(bound)
		return
	}
	s.rounds.count, s.rounds.calls, s.rounds.stalls, s.rounds.running = 0, 0, 0, nil
	if gain := min(bound, s.Cutoff) - s.at.parentBound; s.at.depth > 0 && !math.IsInf(gain, 0) {
		s.rounds.branchings.add(max(0, gain))
	}
}

// separate has the current node solved again if there are rows for it, and it seems worth looking for them.
func (s *Search) separate(bound float64) (again bool) {
	r, fractional := &s.rounds, false
	s.EachFractional(func(int, float64) { fractional = true })
	if !fractional {
		return s.solveAgainWith(s.fromPool())
	}
	if r.count == 0 {
		r.first = bound
	} else if r.stalls++; bound-r.last > stallShare*(bound-r.first) {
		r.stalls = 0
	}
	mostRounds, mostStalls := nodeRounds, 1
	if s.at.depth == 0 {
		mostRounds, mostStalls = rootRounds, rootStalls
	}
	if r.count >= mostRounds || r.stalls >= mostStalls {
		return false
	}
	r.count, r.last = r.count+1, bound
	return s.round(&r.recalls, s.fromPool) || s.Outside.Separator != nil && s.round(&r.separations, s.fromSeparator)
}

func (s *Search) round(y *yield, find func() []*looseRow) (again bool) {
	if !s.pays(y) {
		return false
	}
	s.rounds.running, s.rounds.began = y, s.flushWork()
	if again = s.solveAgainWith(find()); !again {
		s.endRound(s.rounds.last)
	}
	return again
}

// endRound books the round whose LP has just been solved, if there is one.
func (s *Search) endRound(bound float64) {
	y := s.rounds.running
	if y == nil {
		return
	}
	work := float64(s.flushWork() - s.rounds.began)
	if gain := min(bound, s.Cutoff) - s.rounds.last; !math.IsInf(gain, 0) {
		y.gain.add(max(0, gain))
		y.cost.add(work)
	}
	y.spent, s.rounds.running = y.spent+work, nil
}

// pays weighs a round against the nodes that it should save. If a branching gains g, a node with the gap G
// has about 2^(G/g) below it, and a round that gains δ saves the share δ/g of them.
func (s *Search) pays(y *yield) bool {
	r, work := &s.rounds, float64(s.flushWork())
	if s.at.depth == 0 || y.spent <= trialShare*work || y.cost.weight == 0 || !(r.branchings.value() > 0) {
		return true
	}
	below := math.Exp2(min(mostLevels, (s.Cutoff-r.last)/r.branchings.value()))
	return savedShare*min(1, y.gain.value()/r.branchings.value())*below*work/float64(s.Nodes) > y.cost.value()
}

// keepRoot takes the LP's optimum for that of the root, once its rounds are done.
func (s *Search) keepRoot(ctx context.Context) {
	if s.loose.present == nil {
		return
	}
	s.Solve(ctx)
	s.loose.atRoot, s.rootDuals = s.loose.present, s.loose.present.NewAggregate()
	s.rootDuals.Set(s.LP.Duals(), true)
	s.rootRows = s.rows
	if !math.IsInf(s.rootCutoff, 1) {
		s.rootCutoff = math.MaxFloat64
	}
}
