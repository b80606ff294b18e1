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

// The activities in which our search takes over a part of HiGHS's, while that waits.
const (
	pruning solver.Activity = "pruning"
	subMIPs solver.Activity = "sub_mips"
)

const (
	// A sub-MIP gets the work of subMIPNodes of HiGHS's nodes, without their pivots. HiGHS allows itself 200 to 500.
	subMIPNodes = 250
	// pivotsPerIteration of ours are booked as one of HiGHS's iterations, by which it rations its heuristics.
	pivotsPerIteration = 2

	// HiGHS's root costs about rootNodes of its nodes. An attempt at pruning needs a credit of leastNodes.
	rootNodes, leastNodes = 300, 5
	// Where we need n nodes, HiGHS with its cuts and conflicts would need n^savingExponent, or n^emptyExponent without an incumbent.
	savingExponent, emptyExponent = 0.45, 0.25
	// A success earns at most mostReturn times its work, and all of them mostLeverage times HiGHS's.
	mostReturn, mostLeverage = 2, 3
	// Large attempts have a further credit of ventureShare of the effort, so that small ones go on after a loss.
	// One may have reach times that, since a hopeless one ends early, and mostReach times HiGHS's work.
	ventureShare, reach, mostReach = 0.7, 8, 2.5
	// An attempt loses at most the stake of the credit. The next is at most mostSkipped levels further down.
	stake, mostSkipped = 0.5, 10
)

// takeover is the account of pruning. Work that succeeds earns more, so the effort settles where the model rewards it.
type takeover struct {
	spent, saved, ventured float64
	nodeWork, ownNodes     float64 // Of all attempts.
	lastDepth, nextDepth   int
	costs                  *pseudocost.Table
	costsVersion           int
}

// SolveSubMIP dives for a better solution, in place of a heuristic of HiGHS's. HiGHS goes on after that while there is no
// incumbent, as its cuts and propagation find some where we do not, and if dear LPs have left us fewer nodes than it would search.
func (p *Plugin) SolveSubMIP(ctx context.Context, at *highs.Node) (outcome highs.SubMIPOutcome) {
	if p.race == nil || p.without == string(subMIPs) {
		return outcome
	}
	allowance := subMIPNodes * 2 * float64(sizeOf(at).SetUp())
	// A sub-MIP has no gap, in which a solution's own node could be proved empty.
	margin := 2 * node.Noticeable(at.Objective)
	p.race.searchNode(ctx, at, subMIPs, allowance, margin, func(search *branchbound.Search) {
		search.Explore(ctx, int64(allowance))
		outcome.Exhausted = search.Done() && search.Bound() > search.Cutoff
		outcome.Done = !math.IsInf(at.Cutoff, 1) && search.Nodes >= subMIPNodes
		outcome.LPIterations = search.Pivots / pivotsPerIteration
		p.count(func(s *Statistics) { s.SubMIPs++ })
	})
	return outcome
}

// Prune tries to close a node before HiGHS branches on it. Our solver searches the same nodes, so that
// pays only where symmetries leave HiGHS far fewer. Parallel workers would have to wait for each other.
func (p *Plugin) Prune(ctx context.Context, at *highs.Node) (closed bool) {
	s := p.race
	if s == nil || !s.symmetric || at.Workers > 1 || at.Depth > p.MaxDepth || p.without == string(pruning) {
		return false
	}
	if at.Depth <= s.lastDepth { // A new dive.
		s.nextDepth = 0
	}
	s.lastDepth = at.Depth
	size, theirs := sizeOf(at), float64(at.Work)
	guess := passesPerNode * size.Pass() // A few lucky nodes must not make a large LP look cheap.
	cheap := cheapness(max((s.nodeWork+guess)/(s.ownNodes+1), guess/2))
	funds := credit(at, frugal(p.Effort, cheap), s.spent-min(s.saved, mostLeverage*cheap*theirs))
	perNode := max(2*float64(size.SetUp()), theirs/float64(at.Nodes+2*rootNodes))
	if at.Depth < s.nextDepth || funds < leastNodes*perNode {
		return false
	}
	allowance := min(funds+reach*max(0, ventureShare*p.Effort*cheap*theirs-s.ventured), mostReach*theirs)
	var progress, saved float64
	spent, nodes := s.searchNode(ctx, at, pruning, allowance, 0, func(search *branchbound.Search) {
		closed, progress = search.Exhaust(ctx, int64(allowance)), search.Progress()
	})
	switch {
	case !closed: // Each level about halves the tree, so come back halfway to where it would fit.
		s.nextDepth = at.Depth + 1 + int(max(0, min(mostSkipped, math.Log2(spent/progress/allowance)/2)))
	case math.IsInf(at.Cutoff, 1):
		saved = min(perNode*math.Pow(nodes, emptyExponent), spent)
	default:
		saved = min(perNode*math.Pow(nodes, savingExponent), mostReturn*spent)
	}
	beyond := max(0, spent-saved-stake*funds)
	s.spent, s.saved, s.ventured = s.spent+spent-beyond, s.saved+saved, s.ventured+beyond
	s.nodeWork, s.ownNodes = s.nodeWork+spent, s.ownNodes+nodes
	p.count(func(s *Statistics) { s.Pruned += oneIf(closed) })
	return closed
}

// searchNode lends a search for solutions of a node up to HiGHS's target, and then up to a margin below each new one.
func (s *scheduler) searchNode(ctx context.Context, at *highs.Node, a solver.Activity, allowance, margin float64,
	use func(*branchbound.Search)) (spent, nodes float64) {
	start, p := time.Now(), problemAt(at)
	var local bounded.Box
	local.Lower, local.Upper = at.LocalBounds()
	sub := node.NewSubproblem(p.Model, p.ModelRows, local, p.Basis)
	r := p.RelaxPart(sub, s.Engine, node.CutoffAt(at.Target, p.Model.Offset))
	defer r.Close()
	r.Pseudocosts = s.costsFor(p, a).For(sub.Kept)
	r.Limit(int64(allowance))
	rejected := make(map[string]int)
	if result := r.Solve(ctx); result == lp.Optimal || result == lp.Infeasible && a == pruning {
		if a == pruning {
			r.Pseudocosts.Report = func(j, side int, unitGain float64) { at.ObserveBranching(sub.Kept[j], side == 1, unitGain) }
		}
		if s.Exact && a == pruning {
			p = p.Checked(local)
		}
		search := branchbound.New(r, p.Log.Follow(sub, p.Logged), func(x []float64) float64 {
			at.OfferSolution(sub.Expand(x))
			s.offered++
			return sub.Cost(node.CutoffAt(at.Target-margin, p.Model.Offset))
		})
		use(search)
		rejected[string(screen.ExactCheck)] = search.Refused
		if p.Log != nil && p.Log.IsProved() {
			s.count(func(all *Statistics) { all.CheckedSteps += p.Log.Steps() })
		}
	}
	s.countWork(at.Depth, []solver.Cost{{Activity: a, Meter: *r.Meter, Took: time.Since(start)}}, rejected)
	s.inline += r.Work + p.SetUp()
	return float64(r.Work + p.SetUp()), max(1, float64(r.Nodes))
}

// costsFor returns pseudocosts that start from HiGHS's. Those for pruning last until a restart.
func (t *takeover) costsFor(p *solver.Problem, a solver.Activity) *pseudocost.Table {
	costs := t.costs
	if a != pruning || costs == nil || t.costsVersion != p.Version {
		costs = pseudocost.New(len(p.Down))
	}
	if a == pruning {
		t.costs, t.costsVersion = costs, p.Version
	}
	costs.Seed(p.Down, p.Up)
	costs.Prioritise(p.Priorities)
	return costs
}
