package plugin

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/neighbourhood"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
)

// rival is our own search of the whole problem, which goes on from job to job. It starts from one of HiGHS's
// root LPs, and starts again when a much better one is to be had. If it closes its tree, the solve is done.
type rival struct {
	*Settings
	given, next *snapshot // The LP of its tree as HiGHS gave it, and a later one.
	from        *snapshot // The first, within the bounds that earlier trees have proved.
	sub         *node.Subproblem
	team        *branchbound.Team
	treeWork    float64
	forecast    branchbound.Forecast
	costs       *pseudocost.Table // By the columns' origins.

	target    float64 // With the offset.
	incumbent *solution
	discarded float64 // The least bound, with the offset, of what the fixings of earlier trees have left out.

	uncut                    *snapshot // The latest LP, until it has had its cuts.
	cutWork, treeCredit      float64   // The second is what the next VPCs must have.
	chooser                  *neighbourhood.Chooser
	work, nearbyWork, earned float64 // In all, in neighbourhoods, and for those by their success.
}

// order is what the rival is told for one job.
type order struct {
	from      *snapshot
	target    float64
	incumbent *solution
	refused   bool // Its own target is wrong, as HiGHS has not taken a solution.
	allowance int64
	cores     int
}

func newRival(settings *Settings) *rival {
	return &rival{Settings: settings, target: math.Inf(1), costs: pseudocost.New(0), chooser: neighbourhood.New()}
}

func (r *rival) close() {
	if r.team != nil {
		r.team.Close()
	}
	r.team, r.sub = nil, nil
}

func (r *rival) advance(ctx context.Context, w *workspace, o order) {
	if o.incumbent != nil && o.incumbent.x != nil && (o.refused || r.incumbent == nil || o.incumbent.target <= r.target+node.Noticeable(r.target)) {
		r.incumbent = o.incumbent
	}
	if o.from != nil {
		r.next, r.uncut = o.from, o.from
	}
	if o.refused {
		if r.close(); r.given != nil && r.given.Callbacks != nil {
			r.given.Callbacks.Forget()
		}
		if r.target = o.target; r.next == nil {
			r.next = r.given
		}
	}
	r.target = min(r.target, o.target)
	if r.team != nil {
		r.team.SetCutoff(r.cutoff())
	}
	for w.found.span < o.allowance && ctx.Err() == nil && r.step(ctx, w, o) {
	}
	if w.found.resting = r.team == nil; !w.found.resting {
		r.report(&w.found)
	}
}

// step does the next thing that is due, and reports whether there was one.
func (r *rival) step(ctx context.Context, w *workspace, o order) bool {
	before := w.found.span
	defer func() { r.work += float64(w.found.span - before) }()
	if r.next != nil && r.prefers(r.next) {
		r.given, r.next, r.discarded = r.next, nil, math.Inf(1)
		w.as(rivalSearch, func() { r.start(ctx, w, r.given) })
	} else if narrowed := r.narrowed(); narrowed != nil {
		r.discarded = r.leastDiscarded()
		w.as(rivalSearch, func() { r.start(ctx, w, narrowed) })
	}
	switch {
	case r.team == nil || r.team.Done():
		return false
	case r.cutsAreDue():
		r.makeCuts(ctx, w)
	case r.neighbourhoodIsDue():
		w.as(neighbourhoods, func() { r.searchNeighbourhood(ctx, w) })
	default: // In pieces, so that the others are looked at in time.
		o.allowance = min(max(1, o.allowance-w.found.span), int64(max(leastJob, pieceShare*r.work)))
		w.as(rivalSearch, func() { r.explore(ctx, w, o) })
	}
	return true
}

// cutoff is the target in the terms of the tree's LP.
func (r *rival) cutoff() float64 { return r.sub.Cutoff(r.target - r.from.Offset) }

// withOffset is the reverse, rounded down.
func (r *rival) withOffset(objective float64) float64 {
	return r.sub.Objective(objective) + r.from.Offset
}

// prefers weighs a later LP against what the present tree has done.
func (r *rival) prefers(next *snapshot) bool {
	if r.team == nil {
		return true
	}
	if r.team.Done() {
		return !math.IsInf(r.team.Bound(), 1)
	}
	root := r.withOffset(r.team.Leader().Root.Objective)
	gain, ours := next.objective+next.Offset-root, r.withOffset(r.team.Bound())-root
	rest := r.forecast.Rest(r.cutoff())
	notable := gain > node.Noticeable(root) && (math.IsInf(r.target, 1) || gain > leastGain*min(r.target-root, 4*ours+gain))
	shrunk := next.restarts > r.from.restarts && next.columns < shrunkShare*float64(r.sub.N)
	return rest > keptRest*r.treeWork && (shrunk || notable && (gain > overtakingShare*ours || rest > hopelessRest*r.treeWork && gain > leastGain*ours))
}

// narrowed returns the tree's LP without the columns that it has fixed since, if those are many.
func (r *rival) narrowed() *snapshot {
	if r.team == nil || r.team.Done() || r.forecast.Rest(r.cutoff()) <= keptRest*r.treeWork {
		return nil
	}
	fixings := r.team.Leader().Fixings()
	if float64(len(fixings)) < (1-shrunkShare)*float64(r.sub.N) {
		return nil
	}
	from := *r.from
	from.global = from.global.Clone()
	for _, fixing := range fixings {
		fixing.Column = r.sub.Kept[fixing.Column]
		fixing.Apply(from.global)
	}
	if from.wholeProblem().N > int((1+shrunkShare)/2*float64(r.sub.N)) { // They were bounds of general integers.
		return nil
	}
	return &from
}

func (r *rival) start(ctx context.Context, w *workspace, from *snapshot) {
	r.close()
	r.from, r.sub, r.treeWork, r.forecast = from, from.wholeProblem(), 0, branchbound.Forecast{}
	sub, cutoff := r.sub, r.cutoff()
	another := func() *node.Relaxation { return from.relax(sub.Problem, r.Engine, cutoff, sub.Box, sub.Basis) }
	first := another()
	first.Show(w.gauge)
	first.Pseudocosts = r.costsFor(sub)
	if w.solve(first, ctx) == lp.Optimal {
		r.team = branchbound.NewTeam(first, another, r.Exact, func(x []float64) float64 { return sub.Cutoff(from.targetAfter(sub.Expand(x))) })
		connect(r.team.Leader(), from, sub, true)
	} else {
		first.Close()
	}
	first.Work += int64(from.setUp())
	w.charge(first.Work, *first.Meter)
}

// costsFor returns the pseudocosts of a part of the tree's LP, which last through HiGHS's restarts.
func (r *rival) costsFor(sub *node.Subproblem) *pseudocost.Table {
	origins := make([]int, len(sub.Kept))
	for k, j := range sub.Kept {
		origins[k] = int(r.from.Origins[j])
	}
	if len(origins) > 0 && slices.Max(origins) >= r.costs.Len() {
		r.costs = r.costs.Widened(slices.Max(origins) + 1)
	}
	costs := r.costs.For(origins)
	if r.from.priorities != nil {
		priorities := make([]int, len(sub.Kept))
		for k, j := range sub.Kept {
			priorities[k] = r.from.priorities[j]
		}
		costs.Prioritise(priorities)
	}
	return costs
}

// isHopeless reports whether the tree's end is so far off that the bounds matter more, as a limit may come first.
func (r *rival) isHopeless() bool {
	return r.work > longSearch && r.forecast.Rest(r.cutoff()) > hopelessRest*r.work
}

func (r *rival) explore(ctx context.Context, w *workspace, o order) {
	if r.team.Reach = 0; r.isHopeless() {
		r.team.Reach = boundingReach
	}
	span, counts := r.team.Explore(ctx, o.allowance, max(1, min(o.cores, int(teamEntries/r.from.pass()))), w.gauge)
	w.charge(span, counts)
	if r.treeWork += float64(counts.Work); r.team.Solution != nil {
		r.keep(w, r.sub.Expand(r.team.Solution))
		r.team.Solution = nil
	}
	r.forecast.Note(r.treeWork, r.team.Progress(), min(r.team.Bound(), r.cutoff()))
}

// keep takes a solution of the tree's LP, if it is the best so far.
func (r *rival) keep(w *workspace, x []float64) {
	target := r.from.targetAfter(x) + r.from.Offset
	if !(target < r.target) {
		return
	}
	r.target, r.incumbent = target, &solution{r.from.restarts, x, r.from.Origins, target}
	w.found.solution = r.incumbent
	r.team.SetCutoff(r.cutoff())
}

// leastDiscarded returns what each solution costs at least that its trees have left out for being beyond the target.
func (r *rival) leastDiscarded() float64 { return min(r.discarded, r.withOffset(r.team.Discarded())) }

func (r *rival) report(found *findings) {
	bound := r.team.Bound()
	found.exhausted, found.resting = math.IsInf(bound, 1), r.team.Done()
	// A solution may have the bound itself as its objective.
	below := func(objective float64) float64 { return math.Nextafter(objective, math.Inf(-1)) }
	found.raised, found.level = true, max(r.target, below(r.leastDiscarded()))
	if !found.exhausted {
		found.level = min(found.level, below(r.withOffset(bound)))
	}
	found.standing = &standing{r.from.restarts, r.treeWork, r.forecast.Rest(r.cutoff()), r.withOffset(r.team.Leader().Root.Objective), found.level}
	if refused := r.team.Refused(); refused > 0 {
		found.reject(map[screen.Reason]int{screen.ExactCheck: refused})
		r.close()
	}
}
