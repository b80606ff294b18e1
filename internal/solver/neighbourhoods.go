package plugin

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// neighbourhoodIsDue gives them a share of the rival's work, and more after each success.
func (r *rival) neighbourhoodIsDue() bool {
	share := nearbyShare
	if math.IsInf(r.target, 1) {
		share = firstShare
	} else if r.isHopeless() {
		share = hopelessShare
	}
	earned := share*r.work + r.earned
	if r.from.Callbacks != nil {
		earned *= lazyNearby
	}
	return r.allows(neighbourhoods) && r.nearbyWork < earned
}

// searchNeighbourhood fixes most integers as in the incumbent, and searches the rest. It needs no proof.
func (r *rival) searchNeighbourhood(ctx context.Context, w *workspace) {
	from := r.from
	sub, rounding := r.nextNeighbourhood()
	allowance := r.chooser.Effort()*(nearbyPasses*r.sub.Pass()+nearbyBase) + nearbyGrowth*r.work
	part := from.relax(sub.Problem, r.Engine, sub.Cutoff(r.target-from.Offset), sub.Box, sub.Basis)
	w.open(part)
	part.Pseudocosts = r.costsFor(sub).Clone()
	before, limit := r.target, allowance
	if math.IsInf(before, 1) {
		limit *= firstOvertime
	}
	part.Limit(int64(limit))
	result := w.solve(part, ctx)
	finished := result == lp.Infeasible
	if result == lp.Optimal {
		search := branchbound.New(part, false, func(x []float64) float64 {
			r.keep(w, sub.Expand(x))
			return sub.Cutoff(r.target - from.Offset)
		})
		search.Rounding, search.Hasty = rounding, true
		connect(search, from, sub, false)
		search.Explore(ctx, int64(allowance)-part.Work)
		search.ReachALeaf(ctx)
		finished = math.IsInf(search.Bound(), 1)
	}
	part.Work += int64(from.setUp())
	gain, work := r.gainSince(before), float64(part.Work)
	r.chooser.Learn(finished, part.Nodes, work, gain)
	r.nearbyWork, r.earned = r.nearbyWork+work, r.earned+nearbyReward*gain*allowance
	if gain > 0 && r.isHopeless() {
		r.earned += hopelessReward * work
	}
}

// nextNeighbourhood returns the chooser's, and the rounding for its search.
func (r *rival) nextNeighbourhood() (sub *node.Subproblem, rounding float64) {
	leader, from := r.team.Leader(), r.from
	box, incumbent := bounded.Box{Lower: r.sub.Lower[:r.sub.N], Upper: r.sub.Upper[:r.sub.N]}.Clone(), []float64(nil)
	for _, fixing := range leader.Fixings() {
		fixing.Apply(box)
	}
	if r.incumbent != nil {
		incumbent = r.incumbent.within(from, r.sub.Kept)
	}
	rounding = r.chooser.Next(r.sub.Problem, box, incumbent, leader.LP.Point(nil), leader.Root.Reduced)
	local, basis := from.global.Clone(), from.basis
	for k, j := range r.sub.Kept {
		if r.sub.Integer[k] || box.IsFixed(k) {
			local.Lower[j], local.Upper[j] = box.Lower[k], box.Upper[k]
		}
	}
	if r.chooser.IsLean() { // With all rows basic, each cut, fixed column and redundant row goes.
		basis = slices.Concat(slices.Repeat([]lp.Status{lp.AtLower}, len(from.model.Columns)), slices.Repeat([]lp.Status{lp.Basic}, len(from.model.Rows)))
	}
	return node.NewSubproblem(from.model, from.modelRows, local, basis), rounding
}

// gainSince rates the solutions since an earlier target, from 0 to 1, by the share of the gap that they have closed.
func (r *rival) gainSince(target float64) float64 {
	if !(r.target < target) {
		return 0
	}
	root := r.withOffset(r.team.Leader().Root.Objective)
	if gain := leastSuccess + (1-leastSuccess)*(1-max(0, r.target-root)/(target-root)); gain <= 1 {
		return gain
	}
	return 1
}

// within returns the solution's values for some columns of a snapshot, which may be from before or after a restart. Others are NaN.
func (s *solution) within(from *snapshot, columns []int) []float64 {
	x := make([]float64, len(columns))
	for k, j := range columns {
		if at, found := slices.BinarySearch(s.origins, from.Origins[j]); found {
			x[k] = s.x[at]
		} else {
			x[k] = math.NaN()
		}
	}
	return x
}
