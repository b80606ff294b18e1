package plugin

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/rounds"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/internal/solver"
)

const (
	// headStart lets the smallest models have a round at all.
	headStart = 5e6
	// mostWork leaves room to add an allowance to a meter.
	mostWork = math.MaxInt64 / 4
	// One of our nodes takes about passesPerNode over the LP. Up to the work of cheapNode, it is far cheaper than
	// HiGHS's. Beyond that, a frugal effort falls to leastShare of itself.
	passesPerNode, cheapNode, leastShare = 40, 2e6, 0.05
	// The root's trees double from round to round, up to mostLeaves. A round at a node gets at most nodePasses over the LP.
	mostLeaves, nodePasses = 512, 5000
	// At most splitRounds of single splits come before the VPCs. They get splitEffort of HiGHS's work
	// in advance, and closing the whole gap would earn splitReturn times that work.
	splitRounds, splitEffort, splitReturn = 3, 0.2, 3
)

var errLP = errors.New("the node's LP could not be solved")

// worker makes the cuts for one of HiGHS's workers, within a share of its work. Each has accounts of its own,
// so that a parallel search does not depend on the order of the calls.
type worker struct {
	*Plugin
	epoch              uint64
	vpcWork, splitWork float64
	failures           int
	// The rest starts afresh at a restart.
	vpcRounds, splitsMade int
	lastNode              int64
	costs                 *pseudocost.Table
}

func (p *Plugin) workerOf(at *highs.Node) *worker {
	for len(p.workers) <= at.Worker {
		p.workers = append(p.workers, new(worker))
	}
	w := p.workers[at.Worker]
	if at.Epoch != w.epoch {
		next := worker{Plugin: p, epoch: at.Epoch, lastNode: -1}
		if sameSolve := at.Epoch-w.epoch <= uint64(at.Restarts); sameSolve {
			next.vpcWork, next.splitWork, next.failures = w.vpcWork, w.splitWork, w.failures
		}
		*w = next
	}
	return w
}

// round makes the rounds that are due, until one has cuts. HiGHS would not call again after one that has none.
func (w *worker) round(ctx context.Context, at *highs.Node) (cuts solver.Cuts, err error) {
	cuts, err = w.singleSplits(ctx, at)
	for due := true; due && len(cuts.List) == 0 && err == nil && ctx.Err() == nil; {
		cuts, due, err = w.vpcs(ctx, at)
	}
	return cuts, err
}

func workOf(at *highs.Node) float64 { return float64(at.Work) / float64(at.Workers) }

func cheapness(nodeWork float64) float64 { return min(1, cheapNode*cheapNode/(nodeWork*nodeWork)) }

func frugal(effort, cheapness float64) float64 {
	return effort * (leastShare + (1-leastShare)*cheapness)
}

func credit(at *highs.Node, effort, spent float64) float64 {
	return min(mostWork, headStart+effort*workOf(at)-spent)
}

func (w *worker) singleSplits(ctx context.Context, at *highs.Node) (solver.Cuts, error) {
	allowance := credit(at, min(splitEffort, w.Effort), w.splitWork)
	if !w.Splits || w.Leaves > 0 || !at.RootDone || w.splitsMade >= min(splitRounds, w.Rounds) || allowance < solver.LeastPasses*sizeOf(at).Pass() {
		return solver.Cuts{}, nil
	}
	var earned float64
	cuts, spent, err := w.run(ctx, at, solver.SingleSplits, func(p *solver.Problem, r *node.Relaxation) (round solver.Round, _ error) {
		round, earned = w.cutOptions().SingleSplits(ctx, p, r, allowance, splitReturn*workOf(at))
		return round, nil
	})
	w.splitWork += max(0, spent-earned)
	w.splitsMade++
	if len(cuts.List) > 0 {
		at.AskForRounds()
	} else {
		w.splitsMade = splitRounds
	}
	return cuts, err
}

// vpcs waits at the root until HiGHS's own cuts have stalled and its heuristics have run. The model
// has then shown that it needs a search, and the cutoff drops leaves.
func (w *worker) vpcs(ctx context.Context, at *highs.Node) (cuts solver.Cuts, due bool, err error) {
	effort, pass := w.Effort, sizeOf(at).Pass()
	if w.Frugal {
		effort = frugal(effort, cheapness(passesPerNode*pass))
	}
	leaves, allowance := min(mostLeaves, rounds.FirstLeaves<<min(w.vpcRounds, 16)), credit(at, effort, w.vpcWork)
	switch {
	case allowance < solver.LeastPasses*pass:
		return cuts, false, nil
	case at.RootDone && w.vpcRounds < w.Rounds:
		w.vpcRounds++
	case at.Depth > 0 && w.Frequency > 0 && at.Depth%w.Frequency == 0 && at.Depth <= w.MaxDepth && at.Nodes != w.lastNode:
		leaves, allowance = rounds.NodeLeaves, min(allowance, nodePasses*pass)
	default:
		return cuts, false, nil
	}
	cuts, spent, err := w.run(ctx, at, solver.VPCs, func(p *solver.Problem, r *node.Relaxation) (solver.Round, error) {
		if w.costs == nil {
			w.costs = pseudocost.New(r.N)
		}
		r.Pseudocosts = w.costs
		round, solution, err := w.cutOptions().VPCs(ctx, p, r, leaves, allowance)
		if solution != nil {
			at.OfferSolution(solution)
			w.count(func(s *Statistics) { s.Solutions++ })
		}
		return round, err
	})
	w.vpcWork += spent
	w.lastNode = at.Nodes
	if at.RootDone && w.Frugal && len(cuts.List) == 0 {
		w.vpcRounds = w.Rounds
	}
	return cuts, true, err
}

// run lends a round the node's solved LP, and counts its cost even if it panics.
func (w *worker) run(ctx context.Context, at *highs.Node, a solver.Activity,
	generate func(*solver.Problem, *node.Relaxation) (solver.Round, error)) (cuts solver.Cuts, spent float64, err error) {
	start, p := time.Now(), problemAt(at)
	r := p.Relax(w.Engine)
	var round solver.Round
	defer func() {
		r.Close()
		w.countWork(at.Depth, []solver.Cost{{Activity: a, Meter: *r.Meter, Took: time.Since(start)}}, round.Rejected)
	}()
	if r.Solve(ctx) == lp.Optimal {
		round, err = generate(p, r)
	} else if ctx.Err() == nil {
		r.Failures, err = 0, errLP // The error is counted instead.
	}
	return round.Cuts, float64(r.Work), err
}
