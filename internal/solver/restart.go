package solver

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

const (
	// A tree that has under keptRest of its work to go is never dropped.
	keptRest = 0.7
	// Otherwise it makes way for an LP with under shrunkShare of its columns. Or for one that gains leastGain of the
	// gap, and overtakingShare of what the tree has gained, unless the tree has hopelessRest times its work to go.
	shrunkShare, leastGain, overtakingShare, hopelessRest = 0.7, 0.05, 0.4, 8
	// A tree's bound can be slow to start. So a smaller gain counts only once it has had trialShare of all work.
	trialShare = 0.15
)

// currentTree is the search since the last restart.
type currentTree struct {
	given    *Problem
	problem  *Problem // The same, within the bounds that earlier trees have proved.
	sub      *node.Subproblem
	team     *branchbound.Team
	treeWork float64
	forecast branchbound.Forecast
	// discarded is the least objective of a solution that the bounds of earlier trees have left out.
	discarded node.Cutoff
	isStuck   bool // The LP of a later problem has failed, and so this tree is not narrowed.
}

// Close frees the tree.
func (s *Solver) Close() {
	if s.team != nil {
		s.team.Close()
	}
	s.team, s.sub = nil, nil
}

func (s *Solver) rest() float64 { return s.forecast.Rest(s.sub.Cost(s.cutoff)) }

func (s *Solver) isNearlyDone() bool { return s.rest() <= keptRest*s.treeWork }

// hasOptimum is false if the tree's LP is infeasible.
func (s *Solver) hasOptimum() bool { return s.team.Leader().Root.Point != nil }

func (s *Solver) rootBound() float64 { return s.sub.Level(s.team.Leader().Root.Objective).Value() }

// leastDiscarded returns what each solution costs at least that the trees have left out for being beyond the cutoff.
func (s *Solver) leastDiscarded() node.Cutoff {
	return s.discarded.Min(s.sub.Level(s.team.Discarded()))
}

func (s *Solver) restartIfDue(ctx context.Context) {
	if s.next != nil && s.next.Basis == nil {
		s.next.Basis = s.next.slackBasis()
		s.reoptimise(ctx, Tree, s.next)
	}
	if s.next != nil && s.prefers(s.next) {
		s.given, s.next, s.discarded = s.next, nil, node.NoCutoff
		if s.Exact {
			s.restart(ctx, s.given.Checked(s.given.Global))
		} else {
			s.restart(ctx, s.given)
		}
	} else if narrowed := s.narrowed(); narrowed != nil {
		s.discarded = s.leastDiscarded()
		s.restart(ctx, narrowed)
		s.stalls, s.cutsResume = 0, 0
	}
}

// prefers weighs a later problem against what the present tree has done.
func (s *Solver) prefers(next *Problem) bool {
	if s.team == nil {
		return true
	}
	if s.team.Done() {
		return !math.IsInf(s.team.Bound(), 1)
	}
	root, cutoff := s.rootBound(), s.cutoff.Value()
	gain, ours := next.Objective+next.Model.Offset-root, s.sub.Level(s.team.Bound()).Value()-root
	tried := s.isAlone() || s.treeWork > trialShare*s.work
	notable := gain > node.Noticeable(root) && (gain > leastGain*(cutoff-root) || tried && (math.IsInf(cutoff, 1) || gain > leastGain*(4*ours+gain)))
	overtakes := gain > overtakingShare*ours || s.rest() > hopelessRest*s.treeWork && gain > leastGain*ours
	shrunk := next.Version > s.problem.Version && next.Columns < shrunkShare*float64(s.sub.N)
	return !s.isNearlyDone() && (shrunk || notable && overtakes)
}

// narrowed returns the tree's problem without the columns that it has fixed since, if those are many.
func (s *Solver) narrowed() *Problem {
	if s.team == nil || s.isStuck || s.team.Done() || s.isNearlyDone() {
		return nil
	}
	if float64(len(s.team.Leader().Fixings())) < (1-shrunkShare)*float64(s.sub.N) {
		return nil
	}
	p := *s.problem
	p.Global = s.provedBounds()
	if p.whole().N > int((1+shrunkShare)/2*float64(s.sub.N)) { // They were bounds of general integers.
		return nil
	}
	return &p
}

// provedBounds returns those of the tree's problem, with what the tree has fixed since.
func (s *Solver) provedBounds() bounded.Box {
	box := s.problem.Global.Clone()
	for _, fixing := range s.team.Leader().Fixings() {
		fixing.Column = s.sub.Kept[fixing.Column]
		fixing.Apply(box)
	}
	return box
}

func (s *Solver) restart(ctx context.Context, p *Problem) {
	start := time.Now()
	sub, cutoff := p.whole(), s.cutoff
	another := func() *node.Relaxation { return p.RelaxPart(sub, s.Engine, cutoff) }
	if p.Log.KeepsSolutions() { // The least fraction counts.
		sub.Units = units(sub.Problem)
	} else {
		s.Close()
	}
	first := another()
	first.Show(s.gauge)
	first.Pseudocosts = s.costsFor(p, sub)
	result := first.Solve(ctx)
	// A proof needs some tree to take its bound from, and its exact LPs can stand in for this one.
	if result == lp.Optimal || result == lp.Infeasible || p.Log.KeepsSolutions() && s.team == nil {
		s.Close()
		costAfter := func(x []float64) float64 { return sub.Cost(p.solutionAt(sub.Expand(x)).Cutoff) }
		follow := func() *treelog.Cursor { return p.Log.Follow(sub, p.Logged) }
		s.problem, s.sub, s.treeWork, s.forecast, s.isStuck = p, sub, 0, branchbound.Forecast{}, false
		s.team = branchbound.NewTeam(first, another, follow, costAfter)
		s.team.UseSymmetries(p.symmetries.group, sub.Kept)
		s.team.Leader().Outside = s.outside(sub, s.Separator)
	} else {
		first.Close()
		s.isStuck = s.team != nil
	}
	first.Work += p.SetUp()
	s.charge(Tree, start, first.Work, *first.Meter)
}

// outside is nil unless some rows are lazy. Our own cuts alone do not repay a look at the pool in each node.
func (s *Solver) outside(sub *node.Subproblem, separator branchbound.Separator) *branchbound.Outside {
	if s.Judge == nil {
		return nil
	}
	return &branchbound.Outside{Subproblem: sub, Pool: s.problem.pool, Separator: separator, Judge: s.Judge}
}

// costsFor returns the pseudocosts of a part of a problem, which last through all restarts.
func (s *Solver) costsFor(p *Problem, sub *node.Subproblem) *pseudocost.Table {
	var origins, priorities []int
	for _, j := range sub.Kept {
		origins = append(origins, int(p.Origins[j]))
		if p.Priorities != nil {
			priorities = append(priorities, p.Priorities[j])
		}
	}
	if len(origins) > 0 && slices.Max(origins) >= s.costs.Len() {
		s.costs = s.costs.Widened(slices.Max(origins) + 1)
	}
	costs := s.costs.For(origins)
	costs.Prioritise(priorities)
	return costs
}
