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
	return r.nearbyWork < share*r.work+r.earned
}

// searchNeighbourhood fixes most integers as in the incumbent, and searches the rest. It needs no proof.
func (r *rival) searchNeighbourhood(ctx context.Context, w *workspace) {
	leader, from := r.team.Leader(), r.from
	box, incumbent := bounded.Box{Lower: r.sub.Lower[:r.sub.N], Upper: r.sub.Upper[:r.sub.N]}.Clone(), []float64(nil)
	for _, fixing := range leader.Fixings() {
		fixing.Apply(box)
	}
	if r.incumbent != nil {
		incumbent = r.incumbent.within(from, r.sub.Kept)
	}
	rounding := r.chooser.Next(r.sub.Problem, box, incumbent, leader.LP.Point(nil), leader.Root.Reduced)
	local := from.global.Clone()
	for k, j := range r.sub.Kept {
		if r.sub.Integer[k] || box.IsFixed(k) {
			local.Lower[j], local.Upper[j] = box.Lower[k], box.Upper[k]
		}
	}
	sub, allowance := node.NewSubproblem(from.model, from.modelRows, local, from.basis), r.chooser.Effort()*(nearbyPasses*r.sub.Pass()+nearbyBase)+nearbyGrowth*r.work
	part := node.InSearch(sub.Problem, r.Engine, sub.Cutoff(r.target-from.Offset), sub.Box, sub.Basis)
	w.open(part)
	part.Pseudocosts = r.costsFor(sub).Clone()
	part.Limit(int64(allowance))
	before, result := r.target, w.solve(part, ctx)
	finished := result == lp.Infeasible
	if result == lp.Optimal {
		search := branchbound.New(part, false, func(x []float64) float64 {
			r.keep(w, sub.Expand(x))
			return sub.Cutoff(r.target - from.Offset)
		})
		search.Rounding, search.Hasty = rounding, true
		search.Explore(ctx, int64(allowance))
		finished = math.IsInf(search.Bound(), 1)
	}
	gain := 0.0
	if r.target < before {
		gain = leastSuccess + (1-leastSuccess)*(1-max(0, r.target-r.withOffset(leader.Root.Objective))/(before-r.withOffset(leader.Root.Objective)))
	}
	if !(gain <= 1) {
		gain = 1
	}
	part.Work += int64(from.setUp())
	r.chooser.Learn(finished, part.Nodes, float64(part.Work), gain)
	r.nearbyWork, r.earned = r.nearbyWork+float64(part.Work), r.earned+nearbyReward*gain*allowance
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
