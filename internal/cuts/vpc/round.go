// Package vpc makes one round of strengthened V-polyhedral cuts.
package vpc

import (
	"context"

	"github.com/highsvpc/highs-vpc/internal/cuts/prlp"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// treeShare of a time limit may go to the trees, so that time is left for cuts.
const treeShare = 0.6

// Options control a round.
type Options struct {
	Tree tree.Options
	// Terms, if there are any, are the disjunction in place of a tree.
	Terms      [][]milp.Cut
	Techniques technique.Set
	Screen     screen.Options
	Selection  selection.Options
	// CutWork is the allowance for finding cuts once the tree stands.
	CutWork int64
	// LeastGain ends the round after the tree, with its common bounds alone, if
	// the disjunctive bound has risen by less.
	LeastGain float64
}

// Result is what a round found.
type Result struct {
	screen.Result
	Disjunction      *tree.Disjunction
	DisjunctiveBound float64
	Solution         []float64 // The best integer point among the leaves, if there is one.
}

type progress struct {
	Options
	grown  *node.Tree
	filter *screen.Screen
	chosen *selection.Selection
	alphas map[*screen.Cut][]float64 // Only for the technique Selective.
}

// Round returns simple VPCs for a solved relaxation, from one disjunction. If ctx
// ends, it returns those that it has.
func Round(ctx context.Context, r *node.Relaxation, opts Options) (Result, error) {
	g := &progress{Options: opts, filter: screen.New(r, opts.Screen), chosen: selection.New(r, opts.Selection), alphas: make(map[*screen.Cut][]float64)}
	finding, stop := g.filter.LeaveTimeToCheck(ctx)
	defer stop()

	disjunction, err := g.disjunction(finding, (*tree.Relaxation)(r.Handle()))
	if err != nil {
		return Result{}, err
	}
	if g.grown = (*node.TreeHandle[tree.Term])(disjunction).Tree(); g.grown.Relaxation != r {
		defer g.grown.Close()
	}
	if len(g.grown.Splits) > 0 && g.grown.Bound()-r.Root.Objective >= opts.LeastGain {
		g.cutFromRootBasis(finding)
		g.cutsFromCones(finding, disjunction)
		g.cutsFromOtherBases(finding, disjunction)
	}
	g.addCommonBounds(finding)

	g.chosen.Finish(&g.filter.Result)
	g.filter.Hurried = g.filter.Hurried || finding.Err() != nil
	g.filter.CheckExactly(ctx, r.Premises)
	return Result{g.filter.Result, disjunction, g.grown.Bound(), g.grown.Solution}, nil
}

// cutsFromCones is the paper's method.
func (g *progress) cutsFromCones(ctx context.Context, disjunction *tree.Disjunction) {
	core, err := prlp.NewCore(ctx, g.grown, disjunction.Terms) // The points and rays of the basis cones.
	if err != nil {
		return
	}
	for alpha := range g.solutions(ctx, core) { // The PRLP.
		certificate, atRoot := core.Certificate(alpha)        // Lemma 3.
		plain := g.recertify(ctx, certificate, atRoot, false) // Section 5, on request.
		g.strengthen(ctx, certificate, plain, alpha)          // Theorem 1, and beyond.
	}
	g.reoptimiseBinding(ctx, core)
}

func (g *progress) disjunction(ctx context.Context, relaxation *tree.Relaxation) (*tree.Disjunction, error) {
	if g.Terms != nil {
		return tree.Supply(ctx, relaxation, g.Terms)
	}
	growing, cancel := screen.WithShareOfTime(ctx, treeShare)
	defer cancel()
	defer func() { g.filter.Hurried = growing.Err() != nil }()
	g.Tree.ShiftSplits = g.Techniques&technique.ShiftedTree != 0
	return tree.Grow(growing, relaxation, g.Tree)
}

// strengthen hands the selection each strengthened cut of a certificate that is fit.
func (g *progress) strengthen(ctx context.Context, certificate node.Certified, plain, alpha []float64) {
	const selective = technique.Reoptimise | technique.Selective
	for _, stronger := range g.Techniques.Strengthen(certificate) {
		if cut := g.filter.Rebuild(stronger, plain); cut != nil {
			g.chosen.Offer(cut)
			if g.Techniques&selective == selective {
				g.alphas[cut] = alpha
			}
		}
	}
	g.chosen.Resolve(ctx)
}
