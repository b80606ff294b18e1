// Package branching chooses the variable to branch on, by pseudocosts and strong branching.
package branching

import (
	"cmp"
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/parallel"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
)

const (
	// batch is the number of candidates probed between two looks at the budget.
	// It does not depend on the threads, and so neither does the tree.
	batch = 2
	// ProbePivots ends a probe early; its bound so far is a fair estimate.
	ProbePivots = 40
	// lesserShare weighs the lesser of two gains, as the disjunctive bound is a minimum.
	lesserShare = 0.97
)

// Candidate is a fractional variable with the gains of its down and up branches.
// An empty side gains +∞.
type Candidate struct {
	Variable int
	Value    float64
	Gain     [2]float64
	known    bool // Its pseudocosts rest on samples.
	place    int  // In the list, which breaks ties.
	score    float64
}

// Distance returns how far a side, 0 for down or 1 for up, moves the variable.
func (c Candidate) Distance(side int) float64 {
	if side == 0 {
		return c.Value - math.Floor(c.Value)
	}
	return math.Ceil(c.Value) - c.Value
}

// HasEmptySide reports whether a probe has found one.
func (c Candidate) HasEmptySide() bool { return math.IsInf(max(c.Gain[0], c.Gain[1]), 1) }

// Descend bounds the variable on one side, and reports whether any value is left to it.
func (c Candidate) Descend(solver lp.Solver, up bool) bool {
	lower, upper := solver.Bounds(c.Variable)
	if up {
		lower = math.Ceil(c.Value)
	} else {
		upper = math.Floor(c.Value)
	}
	solver.SetBounds(c.Variable, lower, upper)
	return lower <= upper // They cross if the column's bound is not an integer.
}

// BestFirst orders candidates for a sort.
func BestFirst(a, b Candidate) int {
	score := func(c Candidate) float64 {
		lesser, greater := min(c.Gain[0], c.Gain[1]), max(c.Gain[0], c.Gain[1])
		if c.HasEmptySide() {
			return lesser
		}
		return lesserShare*lesser + (1-lesserShare)*greater
	}
	if a.HasEmptySide() != b.HasEmptySide() {
		if a.HasEmptySide() {
			return -1
		}
		return 1
	}
	return cmp.Or(cmp.Compare(score(b), score(a)),
		cmp.Compare(min(b.Distance(0), b.Distance(1)), min(a.Distance(0), a.Distance(1))),
		cmp.Compare(a.Variable, b.Variable))
}

// Brancher works at the current solution of a relaxation's LP.
type Brancher struct {
	// Start is the state from which probes start.
	Start lp.State

	relaxation       *node.Relaxation
	threads          int
	forks            []lp.Solver
	meters           []work.Meter // Of the forks.
	candidates       []Candidate
	probed, fruitful int       // Candidates, and those of them that gained on a side.
	best             Candidate // Of the running loop, and here so that it need not be allocated.
}

// New returns a brancher. Only the built-in engine probes on several threads.
func New(r *node.Relaxation, threads int) *Brancher {
	if r.Pseudocosts == nil {
		r.Pseudocosts = pseudocost.New(r.N)
	}
	return &Brancher{relaxation: r, threads: min(threads, 2*batch)}
}

// List returns the fractional variables of the highest priority, with their expected gains. The next call overwrites it.
func (b *Brancher) List() []Candidate {
	costs := b.relaxation.Pseudocosts
	b.candidates = b.candidates[:0]
	top := math.MinInt
	b.relaxation.EachFractional(func(j int, value float64) {
		if priority := costs.Priority(j); priority < top {
			return
		} else if priority > top {
			b.candidates, top = b.candidates[:0], priority
		}
		c := Candidate{Variable: j, Value: value, known: costs.Samples(j) > 0, place: len(b.candidates)}
		c.Gain = [2]float64{costs.UnitGain(j, 0) * c.Distance(0), costs.UnitGain(j, 1) * c.Distance(1)}
		b.candidates = append(b.candidates, c)
	})
	b.relaxation.Work += int64(50 * len(b.candidates))
	return b.candidates
}

// probe replaces the candidates' estimated gains by ones measured from Start.
func (b *Brancher) probe(ctx context.Context, group []Candidate, bound float64) {
	r := b.relaxation
	solvers := b.solvers()
	parallel.For(len(solvers), 2*len(group), func(worker, k int) {
		solver, c, side := solvers[worker], &group[k/2], k%2
		solver.Restore(&b.Start)
		gain := math.Inf(1)
		if (Candidate{Variable: c.Variable, Value: c.Value}).Descend(solver, side == 1) {
			if result := solver.Solve(ctx, ProbePivots, r.LPCutoff()); result != lp.Infeasible && result != lp.CutOff {
				if gain = solver.Objective() - bound; result == lp.Failed || gain < node.Noticeable(bound) {
					gain = 0
				}
			}
		}
		c.Gain[side] = gain
	})
	for k := range b.meters {
		r.Take(&b.meters[k])
	}
	for _, c := range group {
		b.probed++
		if max(c.Gain[0], c.Gain[1]) > 0 {
			b.fruitful++
		}
		for side, gain := range c.Gain {
			// An empty side counts as gaining the gap to the cutoff.
			if gain = max(0, min(gain, r.Cutoff-bound)); !math.IsInf(gain, 1) {
				r.Pseudocosts.Observe(c.Variable, side, gain/c.Distance(side))
			}
		}
	}
}

// IsFruitless reports whether hardly any probe has shown a gain.
func (b *Brancher) IsFruitless() bool { return b.probed > 10*b.fruitful+mostPickProbes }

func (b *Brancher) solvers() []lp.Solver {
	forker, forks := b.relaxation.LP.(lp.Forker)
	if !forks || b.threads <= 1 {
		return []lp.Solver{b.relaxation.LP}
	}
	if b.forks == nil {
		b.forks, b.meters = []lp.Solver{b.relaxation.LP}, make([]work.Meter, b.threads-1)
		for k := range b.meters {
			b.forks = append(b.forks, forker.Fork(&b.meters[k]))
		}
	}
	return b.forks
}
