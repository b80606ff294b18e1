package solver

import (
	"context"
	"math"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/neighbourhood"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

const (
	// Neighbourhoods get nearbyShare of the work: firstShare without a solution, and hopelessShare beside a hopeless tree.
	nearbyShare, firstShare, hopelessShare = 0.1, 0.3, 0.25
	// Under lazy constraints they get lazyShare times that, as each must find its rows anew.
	lazyShare = 0.4
	// One gets nearbyBase, nearbyPasses over the LP, and nearbyGrowth of the work so far.
	nearbyBase, nearbyPasses, nearbyGrowth = 2e6, 500, 0.01
	// Closing the whole gap earns nearbyReward more of them, and any better solution leastSuccess of that.
	nearbyReward, leastSuccess = 3, 0.2
	// Beside a hopeless tree, a success also earns hopelessReward times its work. Solutions then narrow the gap faster than nodes do.
	hopelessReward = 3
	// Without a solution, a first dive may take firstOvertime times the allowance.
	firstOvertime = 4
	// leastStep is the share by which a solution must be better to be worth a search. It is HiGHS's default gap.
	leastStep = 1e-4
)

// nearby is the account of the neighbourhoods.
type nearby struct {
	chooser            *neighbourhood.Chooser
	nearbyWork, earned float64
}

func (s *Solver) neighbourhoodIsDue() bool {
	share := nearbyShare
	if s.cutoff == node.NoCutoff {
		share = firstShare
	} else if s.isHopeless() {
		share = hopelessShare
	}
	due := share*s.work + s.earned
	if s.Judge != nil {
		due *= lazyShare
	}
	return s.Without != Neighbourhoods && s.nearbyWork < due
}

// searchNeighbourhood fixes most integers as in the incumbent, and searches the rest. It needs no proof.
func (s *Solver) searchNeighbourhood(ctx context.Context) {
	start, before := time.Now(), s.cutoff
	sub, rounding := s.nextNeighbourhood()
	allowance := s.chooser.Effort()*(nearbyPasses*s.sub.Pass()+nearbyBase) + nearbyGrowth*s.work
	part := s.problem.RelaxPart(sub, s.Engine, s.nextStep())
	defer part.Close()
	part.Show(s.gauge)
	part.Pseudocosts = s.costsFor(s.problem, sub).Clone()
	if before == node.NoCutoff {
		part.Limit(int64(firstOvertime * allowance))
	} else {
		part.Limit(int64(allowance))
	}
	result := part.Solve(ctx)
	finished := result == lp.Infeasible
	if result == lp.Optimal {
		search := branchbound.New(part, nil, func(x []float64) float64 {
			s.keepOf(s.problem, sub.Expand(x))
			return sub.Cost(s.nextStep())
		})
		// A Separator would take the neighbourhood's bounds for those of the whole tree.
		search.Rounding, search.Hasty, search.Outside = rounding, true, s.outside(sub, nil)
		search.Explore(ctx, int64(allowance)-part.Work)
		search.ReachALeaf(ctx)
		finished = math.IsInf(search.Bound(), 1)
	}
	part.Work += s.problem.SetUp()
	gain, spent := s.gainSince(before), float64(part.Work)
	s.chooser.Learn(finished, part.Nodes, spent, gain)
	s.nearbyWork += spent
	s.earned += nearbyReward * gain * allowance
	if gain > 0 && s.isHopeless() {
		s.earned += hopelessReward * spent
	}
	s.charge(Neighbourhoods, start, part.Work, *part.Meter)
}

// nextStep is the cutoff of a search for solutions. If the user's gap is wide, several short steps cross it sooner than one long one.
func (s *Solver) nextStep() node.Cutoff {
	if s.incumbent != nil && !s.cutoff.IsClearlyLess(s.incumbent.Cutoff) {
		better := s.incumbent.Better.Value()
		if step := node.CutoffAt(better-leastStep*math.Abs(better), 0); s.cutoff.IsClearlyLess(step) {
			return step
		}
	}
	return s.cutoff
}

// nextNeighbourhood returns the chooser's, and the rounding for its search.
func (s *Solver) nextNeighbourhood() (sub *node.Subproblem, rounding float64) {
	leader, p := s.team.Leader(), s.problem
	box := bounded.Box{Lower: s.sub.Lower[:s.sub.N], Upper: s.sub.Upper[:s.sub.N]}.Clone()
	for _, fixing := range leader.Fixings() {
		fixing.Apply(box)
	}
	var incumbent []float64
	if s.incumbent != nil {
		incumbent = s.incumbent.within(p, s.sub.Kept)
	}
	rounding = s.chooser.Next(s.sub.Problem, box, incumbent, leader.LP.Point(nil), leader.Root.Reduced)
	local := p.Global.Clone()
	for k, j := range s.sub.Kept {
		if s.sub.Integer[k] || box.IsFixed(k) || s.chooser.IsLean() {
			local.Lower[j], local.Upper[j] = box.Lower[k], box.Upper[k]
		}
	}
	if !s.chooser.IsLean() {
		return node.NewSubproblem(p.Model, p.ModelRows, local, p.Basis), rounding
	}
	// Each cut, fixed column and redundant row goes.
	return node.NewSubproblem(p.within(local), p.ModelRows, local, p.slackBasis()), rounding
}

// gainSince rates the solutions since an earlier cutoff, from 0 to 1, by the share of the gap that they have closed.
func (s *Solver) gainSince(before node.Cutoff) float64 {
	if !s.cutoff.Less(before) {
		return 0
	}
	left := max(0, s.cutoff.Value()-s.rootBound()) / (before.Value() - s.rootBound())
	if gain := leastSuccess + (1-leastSuccess)*(1-left); gain <= 1 {
		return gain
	}
	return 1
}
