package solver

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/cdcl"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/walk"
)

// The two searches that do without the LP: clause learning, which can end a solve, and local search.

const (
	// Clause learning gets a share of the work that is the square of fairGlue over its glue, up to mostLearning.
	// Clauses that rest on few decisions are the ones that end a search.
	fairGlue, mostLearning = 4, 0.6
	// Local search gets walkShare, and each gets unsolvedShare while there is no solution.
	walkShare, unsolvedShare = 0.02, 0.1
	// A piece of either lasts for piecePasses over the LP, and closing the whole gap earns pieceReward more of them.
	piecePasses, pieceReward = 100, 4
	// Each starts afresh from the tree's problem once the work has grown by the factor renewal.
	renewal = 4
	// One that has under keptShare of the work, and has just found nothing, gives up its memory until its next piece.
	keptShare = 0.03
)

// sideSearch is the account of one of them.
type sideSearch struct {
	problem       *Problem
	sub           *node.Subproblem
	guide         *Solution // The incumbent that it has last been told of.
	started       float64
	spent, earned float64
}

type inference struct {
	learner          *cdcl.Search
	walker           *walk.Walk
	learning, walked sideSearch
	glue             float64 // Of the last learner, or 0.
}

func (s *Solver) piece() float64 {
	return max(LeastPiece, piecePasses*s.problem.Pass(), pieceShare/2*s.work)
}

// mayTry is false where rows are missing, or a log would have to follow.
func (s *Solver) mayTry(a Activity) bool {
	return a != s.Without && s.Judge == nil && s.problem.Log == nil && !s.isNearlyDone()
}

// shareOf returns the share of the work that one of them is due, apart from what it has earned.
func (s *Solver) shareOf(a Activity) float64 {
	share := walkShare
	if a == ClauseLearning {
		ratio := fairGlue / cmp.Or(s.glue, cdcl.FirstGlue)
		share = min(mostLearning, ratio*ratio)
	}
	if s.cutoff == node.NoCutoff {
		return max(share, unsolvedShare)
	}
	return share
}

func (s *Solver) isDue(a Activity, side *sideSearch) bool {
	return s.mayTry(a) && s.shareOf(a)*s.work+side.earned-side.spent > s.piece()/2
}

func (s *Solver) isStale(side *sideSearch) bool {
	return s.work > renewal*side.started && side.problem.Version != s.problem.Version
}

// newGuide returns the incumbent in the columns of a search, unless it has had that.
func (s *Solver) newGuide(side *sideSearch) []float64 {
	if s.incumbent == side.guide {
		return nil
	}
	side.guide = s.incumbent
	return s.incumbent.within(side.problem, side.sub.Kept)
}

func (s *Solver) offerFrom(side *sideSearch, next func() node.Cutoff) func(x []float64) float64 {
	return func(x []float64) float64 {
		s.keepOf(side.problem, side.sub.Expand(x))
		side.guide = s.incumbent
		return side.sub.Cost(next())
	}
}

// settle enters a piece in the account, and reports whether the search is worth its memory.
func (s *Solver) settle(a Activity, side *sideSearch, start time.Time, before node.Cutoff, counts work.Meter) (kept bool) {
	side.spent += float64(counts.Work)
	side.earned += pieceReward * s.gainSince(before) * s.piece()
	s.charge(a, start, counts.Work, counts)
	if kept = s.shareOf(a) >= keptShare || s.cutoff.Less(before) || s.isRefuted(); !kept {
		side.problem, side.sub = nil, nil
	}
	return kept
}

func (s *Solver) learnClauses(ctx context.Context) {
	start, before, side, earlier := time.Now(), s.cutoff, &s.learning, work.Meter{}
	if s.learner != nil {
		s.learner.Lower(side.sub.Cost(s.cutoff))
	}
	if s.learner == nil || s.learner.Done() || s.isStale(side) {
		s.startLearner(ctx)
	} else {
		earlier = *s.learner.Meter
	}
	if guide := s.newGuide(side); guide != nil {
		s.learner.Guide(guide)
	}
	s.learner.Show(s.gauge)
	s.learner.Run(ctx, int64(s.piece()))
	s.glue = s.learner.Glue()
	if !s.settle(ClauseLearning, side, start, before, s.learner.Since(earlier)) {
		s.learner = nil
	}
}

func (s *Solver) startLearner(ctx context.Context) {
	side := &s.learning
	side.problem, side.guide, side.started = s.withFixings(s.problem), nil, s.work
	side.sub = side.problem.whole()
	r := side.problem.RelaxPart(side.sub, node.Builtin, s.cutoff)
	r.Limit(int64(s.piece()))
	r.Solve(ctx) // It only guides the search.
	modelRows, _ := slices.BinarySearch(side.sub.KeptRows, side.problem.ModelRows)
	r.Work += side.problem.SetUp()
	s.learner = cdcl.New(r, modelRows, s.offerFrom(side, func() node.Cutoff { return s.cutoff }))
}

// isRefuted reports whether clause learning has left no solution up to the cutoff.
func (s *Solver) isRefuted() bool { return s.learner != nil && s.learner.IsProved() }

func (s *Solver) walkOn(ctx context.Context) {
	start, before, side, earlier := time.Now(), s.cutoff, &s.walked, work.Meter{}
	if s.walker == nil || s.isStale(side) {
		s.startWalker()
	} else {
		earlier = s.walker.Meter
	}
	if guide := s.newGuide(side); guide != nil {
		s.walker.Restart(guide)
	}
	s.walker.Show(s.gauge)
	s.walker.Run(ctx, side.sub.Cost(s.nextStep()), int64(s.piece()))
	if s.cutoff.Less(before) && slices.Contains(side.sub.Integer[:side.sub.N], false) {
		if x := side.problem.polish(ctx, s.incumbent.X, &s.walker.Meter); x != nil {
			s.keepOf(side.problem, x)
		}
	}
	if !s.settle(LocalSearch, side, start, before, s.walker.Since(earlier)) {
		s.walker = nil
	}
}

func (s *Solver) startWalker() {
	side, p := &s.walked, s.withFixings(s.problem)
	side.problem, side.guide, side.started = p, nil, s.work
	side.sub = node.NewSubproblem(p.Model, p.ModelRows, p.Global, p.slackBasis())
	s.walker = walk.New(side.sub.Problem, uint64(s.Seed)+uint64(side.spent), s.offerFrom(side, s.nextStep))
	s.walker.Work += p.SetUp()
	if point := s.team.Leader().Root.Point; point != nil {
		s.walker.Restart((&Solution{X: s.sub.Expand(point), Origins: p.Origins}).within(p, side.sub.Kept))
	}
}
