// Package screen turns certificates into cuts, and lets only the fit ones pass.
package screen

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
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
	NotRepaying Reason = "not_repaying"
	Unchecked   Reason = "unchecked"
	LPFailure   Reason = "lp_failure"
)

const (
	// leastViolation is relative to the largest coefficient, which is near 100.
	leastViolation = 1e-5
	// largestRHS is where a double no longer resolves that violation.
	largestRHS = 1e12
)

// Options say what is fit.
type Options struct {
	// MaxNonzeros and Range bound a cut's length and the ratio of its coefficients.
	MaxNonzeros int
	Range       float64
	// MaxCosine bounds the cosine between a cut and the objective. It is at most
	// ParallelCosine, which is also its default, or 1 for no bound.
	MaxCosine float64
	// Exact checks each cut in rational arithmetic, and returns it with its proof. KeepProofs only does the latter.
	Exact, KeepProofs bool
	// Derive returns each cut with its proof, and a strengthened one also with what it was before.
	Derive  bool
	Threads int
}

// Cut is a cut with its history.
type Cut struct {
	milp.Cut
	Disjunction *proof.Disjunction
	Proof       *proof.Cut
	// Coefficients counts the nonzeros before strengthening, and Strengthened
	// the coefficients that it changed.
	Coefficients, Strengthened int
	Shifted                    bool // Its tree has shifted splits.
	Unstrengthened             *Cut
}

// Result is what a round found.
type Result struct {
	Cuts     []*Cut
	Bound    float64     // Of the LP with the cuts.
	Basis    []lp.Status // An optimal one of that LP, if it is known.
	Rejected map[Reason]int
	Hurried  bool // A time limit cut the work short.
}

// Screen serves one round at the root of a relaxation.
type Screen struct {
	Result
	Point []float64 // What a cut must cut off: at first, the root's optimum.
	opts  Options
	root  *node.Optimum
	guard *objectiveGuard
}

// New returns a screen whose Result has no cuts yet.
func New(r *node.Relaxation, opts Options) *Screen {
	return &Screen{Result: Result{Bound: r.Root.Objective, Rejected: make(map[Reason]int)}, opts: opts, root: &r.Root, Point: r.Root.Point,
		guard: newObjectiveGuard(r.Premises, cmp.Or(opts.MaxCosine, ParallelCosine))}
}

// Rebuild returns the cut that a certificate proves, or nil if that is unfit. plain
// holds its coefficients before any strengthening.
func (s *Screen) Rebuild(c node.Certified, plain []float64) *Cut {
	cut, cutProof, err := c.Tree.Rebuild(c.Certificate, c.Strengthening, farkas.Form{Unit: 1, Range: s.opts.Range, Threads: s.opts.Threads})
	switch {
	case err != nil:
		s.Rejected[Unproved]++
	case len(cut.Index) > s.opts.MaxNonzeros:
		s.Rejected[TooDense]++
	case !CutsOff(cut, s.Point) || math.Abs(cut.RHS) > largestRHS:
		s.Rejected[NotViolated]++
	case s.IsAcrossObjective(cut):
		fit := &Cut{Cut: cut, Disjunction: c.Disjunction, Shifted: c.Tree.IsShifted()}
		fit.Coefficients, fit.Strengthened = c.Tree.Changes(plain, c.Cut, c.Strengthening)
		if s.opts.Exact || s.opts.KeepProofs || s.opts.Derive {
			fit.Proof = cutProof
		}
		if !s.opts.Derive || c.Strengthening == nil || len(c.Strengthening.Shifts) == 0 {
			return fit
		}
		if fit.Unstrengthened = s.unstrengthened(c); fit.Unstrengthened != nil {
			return fit
		}
		s.Rejected[Unproved]++
	}
	return nil
}

// unstrengthened returns the certificate's own cut, in the scale of the strengthened one, or nil.
func (s *Screen) unstrengthened(c node.Certified) *Cut {
	t := c.Tree
	defer func(work int64) { t.Work = work }(t.Work) // Or the round would have less for its cuts.
	cut, cutProof, err := t.Rebuild(c.Certificate, nil, farkas.Form{Unit: 1, Range: s.opts.Range, Threads: s.opts.Threads})
	if err != nil {
		return nil
	}
	factor := t.ScaleOf(t.Strengthened(c.Cut, c.Strengthening)) / t.ScaleOf(c.Cut)
	floats.Scale(factor, cut.Value)
	cut.RHS *= factor
	for _, term := range cutProof.Terms {
		if term != nil {
			floats.Scale(factor, term.Path)
			floats.Scale(factor, term.Rows.Value)
		}
	}
	return &Cut{Cut: cut, Disjunction: c.Disjunction, Proof: cutProof}
}

// IsAcrossObjective counts a cut that is too near to parallel with the objective, and reports false for it.
func (s *Screen) IsAcrossObjective(cut milp.Cut) bool {
	parallel := s.opts.MaxCosine != 1 && s.guard.isParallel(cut)
	if parallel {
		s.Rejected[Parallel]++
	}
	return !parallel
}

// CutsOff reports whether x violates a rebuilt cut by more than noise.
func CutsOff(cut milp.Cut, x []float64) bool {
	return cut.Violation(x) > leastViolation+1e-11*math.Abs(cut.RHS)
}
