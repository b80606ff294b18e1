// Package solver is our own MIP solver. It is given a problem, advanced by an amount of work, and offered solutions
// and a cutoff. It shares its work among a tree, neighbourhoods, two searches without an LP, and rounds of cuts. It restarts
// the tree when that pays. Work is counted, not timed, so the same calls give the same results. docs/search.md describes it.
//
// Confirm is the same search in exact arithmetic, for models whose numbers are awkward.
package solver

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/mir"
	"github.com/highsvpc/highs-vpc/internal/search/neighbourhood"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// LeastPiece of work repays a start.
	LeastPiece = 2e6
	// The tree runs for pieceShare of the work so far, before the other activities are looked at.
	pieceShare = 0.05
	// Cuts and neighbourhoods wait while it has had less than treeShare of the work.
	treeShare = 0.3
	// After longSearch, a hopeless tree aims at the bound. Its dives end after boundingReach of the gap.
	longSearch, boundingReach = 5e8, 0.05
	// teamEntries, over the size of the LP, bound the copies of it.
	teamEntries = 5e6
)

// Activity is one kind of work, by its name in the statistics.
type Activity string

// The activities.
const (
	Tree           Activity = "rival_search"
	Neighbourhoods Activity = "neighbourhoods"
	ClauseLearning Activity = "clause_learning"
	LocalSearch    Activity = "local_search"
	Symmetries     Activity = "symmetries"
	Roundings      Activity = "roundings"
	SingleSplits   Activity = "single_splits"
	VPCs           Activity = "vpcs"
)

// Options say how a solver works.
type Options struct {
	Engine node.Engine
	Exact  bool // A log checks each tree in rational arithmetic, and only then is its bound reported.
	// Generators make the cuts of SingleSplits and VPCs. One that is missing is left out.
	Generators map[Activity]Generator
	Without    Activity     // One of the searches beside the tree that is left out, if any.
	Roundings  *mir.Options // Or nil, to make none.
	AlwaysVPCs bool         // In a proof they otherwise wait for the single splits to stall.
	Seed       int          // Of the neighbourhoods.
	// With a Judge, some rows are lazy. The solver then keeps to the caller's thread, and may also ask a Separator.
	Judge     branchbound.Judge
	Separator branchbound.Separator
}

// Solver belongs to one goroutine at a time.
type Solver struct {
	Options
	cutoff    node.Cutoff
	incumbent *Solution

	latest, next *Problem // The second is one that the tree has not started from.
	currentTree
	costs          *pseudocost.Table // By the columns' origins.
	work, explored float64           // In all, and in the trees.
	nearby
	inference
	rounding
	cutting

	gauge    *atomic.Int64
	progress Progress // Of the running Advance.
}

// Progress is what one Advance has found.
type Progress struct {
	Solution *Solution // If it has found a better one.
	// Proved leaves no solution, but for those that have been returned.
	Proved node.Cutoff
	// Finished says that the cutoff is proved. Idle says that there is nothing more to try, unless it is told something new.
	Finished, Idle bool
	// Version is the oldest that it still searches, or −1 without a tree. Rest estimates the work that the tree has left.
	Version int
	Rest    float64

	Cuts     Cuts
	Refused  int   // Trees that have failed a check, and are given up.
	Checked  int64 // With Exact, the steps in the log of a finished tree.
	Rejected map[string]int
	Span     int64 // The work of the busiest thread.
	Costs    []Cost
}

// TreeNodes counts those of the trees alone.
func (p *Progress) TreeNodes() (nodes int64) {
	for _, cost := range p.Costs {
		if cost.Activity == Tree {
			nodes += cost.Nodes
		}
	}
	return nodes
}

// Cost is that of one piece of work.
type Cost struct {
	Activity
	work.Meter
	Took time.Duration
}

// New returns a solver that has no problem yet. It must be closed.
func New(opts Options) *Solver {
	return &Solver{Options: opts, cutoff: node.NoCutoff, costs: pseudocost.New(0), nearby: nearby{chooser: neighbourhood.New(uint64(opts.Seed))}}
}

// Give takes the problem, or a later statement of it. The solver starts again from that if it is much better.
func (s *Solver) Give(p *Problem) {
	given := *p
	if s.latest != nil && s.latest.Version == p.Version {
		given.pool, given.symmetries = s.latest.pool, s.latest.symmetries
	} else {
		given.pool, given.symmetries = pool.New(len(p.Origins)), &symmetries{of: p}
	}
	s.latest, s.next, s.uncut = &given, &given, &given
}

// AddRows takes rows, in the columns of the latest problem, that each solution up to the cutoff meets.
func (s *Solver) AddRows(rows []milp.Cut) {
	for _, row := range rows {
		s.latest.pool.Add(pool.Cut{Cut: row})
		s.latest.pool.Trim(0)
	}
}

// Offer takes a solution to search around, unless it has a better one. It does not lower the cutoff.
func (s *Solver) Offer(solution *Solution) {
	if s.incumbent == nil || !s.cutoff.IsClearlyLess(solution.Cutoff) {
		s.incumbent = solution
	}
}

// Lower takes a cutoff, if that is below its own.
func (s *Solver) Lower(cutoff node.Cutoff) {
	s.cutoff = s.cutoff.Min(cutoff)
	if s.team != nil {
		s.team.SetCutoff(s.sub.Cost(s.cutoff))
	}
}

// Retract replaces a cutoff that has turned out wrong, and drops all that may rest on it.
func (s *Solver) Retract(cutoff node.Cutoff) {
	s.Close()
	s.learner, s.walker, s.loop, s.glue = nil, nil, nil, 0
	s.cutoff, s.next = cutoff, cmp.Or(s.next, s.given)
	if s.next != nil {
		*s.next.pool = *pool.New(len(s.next.Origins))
	}
}

// Advance works for about so long, on up to so many cores. The gauge, if any, follows Progress.Span from below.
func (s *Solver) Advance(ctx context.Context, allowance int64, cores int, gauge *atomic.Int64) Progress {
	s.progress, s.gauge = Progress{Proved: node.Nothing, Idle: true, Version: -1, Rejected: make(map[string]int)}, gauge
	for busy := true; busy && s.progress.Span < allowance && ctx.Err() == nil; {
		before := s.progress.Span
		busy = s.step(ctx, allowance, cores)
		s.work += float64(s.progress.Span - before)
	}
	if s.team != nil {
		s.report()
	}
	return s.progress
}

// step does the next thing that is due, and reports whether there was one.
func (s *Solver) step(ctx context.Context, allowance int64, cores int) bool {
	s.restartIfDue(ctx)
	if s.team == nil || s.team.Done() || s.isSettled() || s.isRefuted() {
		return false
	}
	yields := !s.hasOptimum() || s.explored < treeShare*s.work
	switch {
	case s.detectionIsDue():
		s.detectSymmetries(ctx)
	case s.isDue(ClauseLearning, &s.learning):
		s.learnClauses(ctx)
	case s.isDue(LocalSearch, &s.walked):
		s.walkOn(ctx)
	case !yields && s.cutsAreDue():
		s.makeCuts(ctx)
	case !yields && s.neighbourhoodIsDue():
		s.searchNeighbourhood(ctx)
	case !yields && s.roundingIsDue():
		s.roundCuts(ctx)
	default:
		s.explore(ctx, min(max(1, allowance-s.progress.Span), int64(max(LeastPiece, pieceShare*s.work))), cores)
	}
	return true
}

func (s *Solver) charge(a Activity, start time.Time, span int64, counts work.Meter) {
	s.progress.Span += span
	s.progress.Costs = append(s.progress.Costs, Cost{a, counts, time.Since(start)})
}

// isHopeless reports whether the tree's end is so far off that the bounds matter more, as a limit may come first.
func (s *Solver) isHopeless() bool { return s.work > longSearch && s.rest() > hopelessRest*s.work }

func (s *Solver) explore(ctx context.Context, allowance int64, cores int) {
	start := time.Now()
	s.team.Reach = 0
	if s.isHopeless() {
		s.team.Reach = boundingReach
	}
	if s.Judge != nil {
		cores = 1
	}
	span, counts := s.team.Explore(ctx, allowance, max(1, min(cores, int(teamEntries/s.problem.Pass()))), s.gauge)
	s.charge(Tree, start, span, counts)
	s.treeWork += float64(counts.Work)
	s.explored += float64(span)
	if s.team.Solution != nil {
		s.keepOf(s.problem, s.sub.Expand(s.team.Solution))
		s.team.Solution = nil
	}
	if s.isAlone() { // An exact LP may have found one too.
		s.Lower(node.CutoffAt(s.problem.Log.Cutoff(), s.problem.Model.Offset))
	}
	s.forecast.Note(s.treeWork, s.team.Progress(), min(s.team.Bound(), s.sub.Cost(s.cutoff)))
}

// keepOf takes a solution of a problem, if it is the best so far.
func (s *Solver) keepOf(p *Problem, x []float64) {
	if s.isAlone() && s.cutoff.IsClearlyLess(node.CutoffAt(p.costOf(x), p.Model.Offset)) {
		return // It is not worth making exact.
	}
	if found := p.solutionAt(x); found.Cutoff.Less(s.cutoff) {
		s.incumbent, s.progress.Solution = found, found
		s.Lower(found.Cutoff)
	}
}

// keepToTheLog reports no more than the log has derived, which is nothing until the tree is finished.
func (s *Solver) keepToTheLog() {
	p, log := &s.progress, s.problem.Log
	p.Proved = node.Nothing
	if !p.Finished {
		return
	}
	s.Conclude()
	if p.Finished = log.IsProved(); !p.Finished {
		p.Refused++
		return
	}
	p.Proved, p.Checked = s.cutoff, log.Steps()
}

func (s *Solver) report() {
	p, bound := &s.progress, s.team.Bound()
	p.Finished, p.Idle, p.Version, p.Rest = math.IsInf(bound, 1), s.team.Done(), s.problem.Version, s.rest()
	// A solution may have a bound itself as its objective.
	p.Proved = s.leastDiscarded().JustBelow()
	if p.Proved.Less(s.cutoff) {
		p.Proved = s.cutoff
	}
	if !p.Finished {
		p.Proved = p.Proved.Min(s.sub.Level(bound).JustBelow())
	}
	if s.isRefuted() && !p.Finished {
		p.Proved, p.Finished, p.Idle = s.cutoff, true, true
	}
	for _, side := range []*sideSearch{&s.learning, &s.walked} {
		if side.problem != nil {
			p.Version = min(p.Version, side.problem.Version)
		}
	}
	p.Idle = p.Idle || s.isSettled() || s.isAlone() && p.Finished
	p.Refused = s.team.Refused()
	if s.Exact {
		s.keepToTheLog()
	}
	if p.Refused > 0 {
		s.Close()
	}
}
