// Package generator makes one round of V-polyhedral or Gomory cuts, each with
// its proof.
package generator

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/milp"
)

// Reason says why a cut was left out.
type Reason string

// The reasons are keys of the statistics.
const (
	NotViolated Reason = "not_violated"
	Parallel    Reason = "parallel_to_objective"
	TooDense    Reason = "too_dense"
	Unproved    Reason = "unproved"
	ExactCheck  Reason = "exact_check_failed"
	Duplicate   Reason = "duplicate"
	NotBinding  Reason = "not_binding"
	Unchecked   Reason = "unchecked"
	LPFailure   Reason = "lp_failure"
)

// Options control a round.
type Options struct {
	Tree       tree.Options
	Limit      int // The most cuts.
	Techniques Technique
	// CutWork is the allowance for finding cuts once the tree stands.
	CutWork int64
	// MaxNonzeros and Range bound a cut's length and the ratio of its coefficients.
	MaxNonzeros int
	Range       float64
	// MaxCosine bounds the cosine between a cut and the objective. It is at most
	// ParallelCosine, which is also its default.
	MaxCosine float64
	// BindingOnly leaves out the cuts that are slack at the new LP optimum.
	BindingOnly bool
	// LeastGain ends the round after the tree, with its common bounds alone, if
	// the disjunctive bound has risen by less.
	LeastGain float64
	// Exact checks each cut in rational arithmetic, and returns it with its proof.
	Exact bool
	// Companions are valid cuts that will join the LP with this round's.
	Companions []milp.Cut
}

// Cut is a cut with its history.
type Cut struct {
	milp.Cut
	Disjunction *proof.Disjunction
	Proof       *proof.Cut
	// Coefficients counts the nonzeros before strengthening, and Strengthened
	// those that it changed.
	Coefficients, Strengthened int

	alpha []float64
}

// Result is what a round found.
type Result struct {
	Cuts     []*Cut
	Tree     *tree.Tree
	Bound    float64 // Of the LP with the cuts.
	Rejected map[Reason]int
	Hurried  bool // A time limit cut the trees or the search for cuts short.
}

// round holds the state of one call of VPCs or GMICs.
type round struct {
	*tree.Relaxation
	Options
	Result
	cones       *tree.Cones
	selection   *selection
	guard       *objectiveGuard
	certificate farkas.Certificate
	rays        []farkas.LeafMultipliers
	root        []float64
	rootBound   float64
	within      *farkas.Premises
}

func newRound(r *tree.Relaxation, opts Options) *round {
	return &round{Relaxation: r, Options: opts, root: r.LP.Point(nil), rootBound: r.LP.Objective(),
		guard:  newObjectiveGuard(r.Premises, cmp.Or(opts.MaxCosine, ParallelCosine)),
		Result: Result{Bound: r.LP.Objective(), Rejected: make(map[Reason]int)}}
}

// VPCs returns a round of simple VPCs for a solved relaxation, from one
// disjunction. If ctx ends, it returns those that it has.
func VPCs(ctx context.Context, r *tree.Relaxation, opts Options) Result {
	g := newRound(r, opts)
	var root simplex.State
	r.LP.Save(&root)
	defer r.LP.Restore(&root)
	g.selection = newSelection(r, opts)

	checking := ctx
	ctx, stop := g.leaveTimeToCheck(ctx)
	defer stop()
	growing, cancel := withShareOfTime(ctx, treeShare)
	defer cancel()
	g.Result.Tree = tree.Grow(growing, r, opts.Tree)
	start := &root
	if opts.Techniques&ShiftedTree != 0 {
		r.LP.Restore(&root)
		start = g.tryShiftedTree(growing, start)
		defer func() { r.Absorb(g.Relaxation) }()
	}
	g.Hurried = growing.Err() != nil
	bounds := g.commonBounds()
	if len(g.Result.Tree.Splits) > 0 && g.Result.Tree.Bound()-g.Bound >= opts.LeastGain {
		g.cutsFromCones(ctx, start)
	}
	if opts.BindingOnly { // A solver takes bounds at no cost.
		g.Cuts = bounds
	} else {
		g.selection.offer(ctx, bounds, g.Rejected)
	}
	cuts, bound := g.selection.result(g.Rejected)
	g.Cuts, g.Bound = append(g.Cuts, cuts...), bound
	g.Hurried = g.Hurried || ctx.Err() != nil
	g.checkExactly(checking)
	return g.Result
}

// treeShare of a time limit may go to the trees, so that time is left for cuts.
const treeShare = 0.6

func withShareOfTime(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}

// cutsFromCones is the paper's method.
func (g *round) cutsFromCones(ctx context.Context, root *simplex.State) {
	var err error
	if g.cones, err = tree.BasisCones(ctx, g.Relaxation, root, g.Result.Tree); err != nil {
		return
	}
	if g.Techniques&PerSplit != 0 {
		g.rays = g.cones.RayTerms()
	}
	for alpha := range g.solutions(ctx) { // The PRLP.
		multipliers := g.cones.Certificate(alpha, g.Options.Tree.Threads, &g.certificate) // Lemma 3.
		cuts := g.strengthen(ctx, alpha, multipliers, g.Techniques&Selective == 0)        // Theorem 1, and beyond.
		g.selection.offer(ctx, cuts, g.Rejected)
	}
	g.reoptimiseBinding(ctx)
}

// publish rebuilds a cut from its certificate, and returns nil if it is unfit.
func (g *round) publish(c *farkas.Certificate, strengthening *farkas.Strengthening) *Cut {
	cut, cutProof, err := g.Rebuild(c, strengthening, farkas.Form{Unit: 1, Range: g.Range, Threads: g.Options.Tree.Threads})
	if err != nil {
		g.Rejected[Unproved]++
		return nil
	}
	result := &Cut{Cut: cut, Disjunction: c.Disjunction}
	if g.Exact {
		result.Proof = cutProof
	}
	switch {
	case len(cut.Index) > g.MaxNonzeros:
		g.Rejected[TooDense]++
	case !cutsOff(cut, g.root) || math.Abs(cut.RHS) > largestRHS:
		g.Rejected[NotViolated]++
	case g.guard.isParallel(cut):
		g.Rejected[Parallel]++
	default:
		return result
	}
	return nil
}

const (
	// leastViolation is relative to the largest coefficient, which is near 100.
	leastViolation = 1e-5
	// largestRHS is where a double no longer resolves that violation.
	largestRHS = 1e12
)

func cutsOff(cut milp.Cut, x []float64) bool {
	return cut.Violation(x) > leastViolation+1e-11*math.Abs(cut.RHS)
}
