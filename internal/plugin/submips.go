package plugin

import (
	"context"
	"math"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/internal/solver"
)

// subMIPs is the activity in which our search takes over a part of HiGHS's, while that waits.
const subMIPs solver.Activity = "sub_mips"

const (
	// A sub-MIP gets the work of subMIPNodes of HiGHS's nodes, without their pivots. HiGHS allows itself 200 to 500.
	subMIPNodes = 250
	// pivotsPerIteration of ours are booked as one of HiGHS's iterations, by which it rations its heuristics.
	pivotsPerIteration = 2
	// The first mostSecondTries in which we find nothing go back to HiGHS. On some models its presolve finds the optimum there.
	mostSecondTries = 2
)

// SolveSubMIP dives for a better solution, in place of a heuristic of HiGHS's. HiGHS goes on after that while there is no
// incumbent, as its cuts and propagation find some where we do not, and if dear LPs have left us fewer nodes than it would search.
func (p *Plugin) SolveSubMIP(ctx context.Context, at *highs.Node) (outcome highs.SubMIPOutcome) {
	s := p.race
	if s == nil || p.without == string(subMIPs) {
		return outcome
	}
	start, problem := time.Now(), problemAt(at)
	r, sub := s.relaxSubMIP(at, problem)
	defer r.Close()
	allowance, rejected := 2*subMIPNodes*problem.SetUp(), make(map[string]int)
	r.Limit(allowance)
	if r.Solve(ctx) == lp.Optimal {
		// A sub-MIP has no gap, in which a solution's own node could be proved empty.
		margin := 2 * node.Noticeable(at.Objective)
		search := branchbound.New(r, nil, func(x []float64) float64 {
			at.OfferSolution(sub.Expand(x))
			s.offered++
			return sub.Cost(node.CutoffAt(at.Target-margin, problem.Model.Offset))
		})
		before := s.offered
		search.Explore(ctx, allowance)
		outcome.Exhausted = search.Done() && search.Bound() > search.Cutoff
		outcome.Done = !math.IsInf(at.Cutoff, 1) && search.Nodes >= subMIPNodes
		if outcome.Done && !outcome.Exhausted && s.offered == before && s.secondTries < mostSecondTries {
			outcome.Done, s.secondTries = false, s.secondTries+1
		}
		outcome.LPIterations, rejected[string(screen.ExactCheck)] = search.Pivots/pivotsPerIteration, search.Refused
		p.count(func(s *Statistics) { s.SubMIPs++ })
	}
	s.countWork(at.Depth, []solver.Cost{{Activity: subMIPs, Meter: *r.Meter, Took: time.Since(start)}}, rejected)
	s.inline += r.Work + problem.SetUp()
	return outcome
}

// relaxSubMIP returns its LP, for solutions up to HiGHS's target, with HiGHS's pseudocosts.
func (s *scheduler) relaxSubMIP(at *highs.Node, p *solver.Problem) (*node.Relaxation, *node.Subproblem) {
	var local bounded.Box
	local.Lower, local.Upper = at.LocalBounds()
	sub := node.NewSubproblem(p.Model, p.ModelRows, local, p.Basis)
	r, costs := p.RelaxPart(sub, s.Engine, node.CutoffAt(at.Target, p.Model.Offset)), pseudocost.New(len(p.Down))
	costs.Seed(p.Down, p.Up)
	costs.Prioritise(p.Priorities)
	r.Pseudocosts = costs.For(sub.Kept)
	return r, sub
}
