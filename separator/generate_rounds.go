package separator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/gomory"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/cuts/vpc"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/strengthen"
	"github.com/highsvpc/highs-vpc/tree"
)

// solveRoot is Relaxation.Solve; tests put failures in its place.
type solveRoot func(*node.Relaxation, context.Context) lp.Result

// generation is the state of one call of Generate. HiGHS solves the LP between
// rounds, so that each reported bound is its own.
type generation struct {
	*Generated
	opts      GenerateOptions
	logger    *zap.Logger
	premises  *farkas.Premises
	last      highslp.Solved
	unrounded gomory.FractionalBounds
	solve     solveRoot
	supplied  [][]milp.Cut  // Of the caller's disjunction.
	heldBack  []*screen.Cut // The GMICs of vpcThenGMIC.

	nextBasis    []lp.Status // For the LP with the round's cuts, which HiGHS then need only confirm.
	pivotsPerRow float64     // Of the first LP.
	integral     bool        // The last round found no column to branch on.
}

func (g *generation) run(ctx context.Context) error {
	if err := g.takeTerms(); err != nil {
		return err
	}
	result, err := highslp.SolveWhole(ctx, g.premises.Problem, nil)
	if err != nil {
		return err
	}
	g.last = result
	g.LPBound = g.inModelSense(result.Objective)
	g.Bound, g.pivotsPerRow = g.LPBound, float64(result.LPIterations)/float64(g.premises.M+1)
	if len(g.model.Columns) == 0 {
		return nil
	}
	for round, goOn := 1, true; goOn && round <= max(g.opts.Rounds, 1); round++ {
		if goOn, err = g.round(ctx, round); err != nil {
			return err
		}
	}
	if len(g.heldBack) == 0 {
		return nil
	}
	first := len(g.Cuts)
	for _, cut := range g.heldBack {
		g.add(cut, GMIC, 1)
	}
	_, err = g.resolve(ctx, g.Cuts[first:])
	return err
}

// takeTerms reads the caller's disjunction, with its empty terms.
func (g *generation) takeTerms() error {
	if g.opts.Disjunction == nil {
		return nil
	}
	t := (*node.TreeHandle[tree.Term])(g.opts.Disjunction).Tree()
	switch {
	case t == nil || t.N != g.premises.N:
		return fmt.Errorf("%w: the disjunction is not one of this model", ErrOption)
	case g.opts.Certify && !t.Covers:
		return fmt.Errorf("%w: %w", ErrOption, strengthen.ErrNotATree)
	}
	for leaf := range t.Leaves {
		g.supplied = append(g.supplied, t.Inequalities(leaf))
	}
	return nil
}

// round adds one round's cuts to the LP, and reports whether another can follow.
func (g *generation) round(ctx context.Context, round int) (goOn bool, err error) {
	first := len(g.Cuts)
	if goOn, err := g.roundBounds(ctx, round); !goOn {
		return false, err
	}
	rounded := len(g.Cuts) - first
	estimate, err := g.separate(ctx, round, rounded)
	if err != nil || len(g.Cuts) == first+rounded {
		return false, err
	}
	g.Bound = g.inModelSense(estimate) // It stands if HiGHS fails or runs out of time.
	goOn, err = g.resolve(ctx, g.Cuts[first+rounded:])
	g.logger.Info("round", zap.Int("round", round), zap.Int("cuts", len(g.Cuts)-first), zap.Int("terms", g.Terms), zap.Float64("bound", g.Bound))
	return goOn, err
}

// roundBounds rounds the fractional bounds that hold integer columns in the LP's
// optimum, until none does. Such a column is nonbasic, so no tree would branch on it.
func (g *generation) roundBounds(ctx context.Context, round int) (solved bool, err error) {
	family, end := VPC, math.MaxInt
	if g.opts.Family == GMIC {
		family = GMIC
	}
	if g.opts.Limit > 0 {
		end = len(g.Cuts) + min(g.opts.Limit, math.MaxInt32)
	}
	for {
		first := len(g.Cuts)
		for _, cut := range g.unrounded.Take(g.last.Point, end-first) {
			g.add(cut, family, round)
		}
		if len(g.Cuts) == first {
			return true, nil
		}
		if solved, err := g.resolve(ctx, g.Cuts[first:]); !solved {
			return false, err
		}
	}
}

// resolve adds cuts to the LP, and reports whether HiGHS finds an optimum again.
func (g *generation) resolve(ctx context.Context, cuts []milp.Cut) (solved bool, err error) {
	rows, basis := make([]milp.Row, len(cuts)), g.last.Basis
	for k, cut := range cuts {
		rows[k] = cut.Row("")
	}
	if g.premises = g.premises.WithRows(rows...); len(g.nextBasis) == g.premises.N+g.premises.M {
		basis = g.nextBasis
	}
	basis, g.nextBasis = append(basis, slices.Repeat([]lp.Status{lp.Basic}, g.premises.N+g.premises.M-len(basis))...), nil
	result, err := highslp.SolveWhole(ctx, g.premises.Problem, basis)
	switch {
	case err == nil:
		g.last, g.Bound = result, g.inModelSense(result.Objective)
	case !errors.Is(err, highslp.ErrNoOptimum):
		return false, err
	case result.Status == highs.Infeasible:
		g.Bound = math.NaN()
	case ctx.Err() == nil:
		g.premises.Failures++
		g.logger.Info("HiGHS has not solved the LP with the cuts", zap.Error(err))
	}
	return err == nil, nil
}

// separate makes a round's GMICs and VPCs, and returns an estimate of their bound.
// The round's rounded bounds count against a limit that the caller has set.
func (g *generation) separate(ctx context.Context, round, rounded int) (bound float64, err error) {
	engine, _ := highslp.Choose(string(g.opts.LP)) // The options are valid.
	r := node.New(g.premises, engine, g.last.Basis)
	defer r.Close()
	if g.solve(r, ctx) != lp.Optimal {
		g.logger.Info("the LP has not been solved again from HiGHS's basis")
		return 0, nil
	}
	bound, g.integral = r.Root.Objective, len(r.Fractional()) == 0
	opts, first := g.roundOptions(r), len(g.Cuts)
	collect := func(family Family, result screen.Result) {
		for _, cut := range result.Cuts {
			g.add(cut, family, round)
		}
		for reason, count := range result.Rejected {
			g.Rejected[string(reason)] += count
		}
		bound, g.Stopped = max(bound, result.Bound), g.Stopped || result.Hurried
	}
	gmicLimit := opts.Selection.Limit
	if g.opts.Limit > 0 {
		opts.Selection.Limit -= rounded
	}
	switch g.opts.Family {
	case GMIC:
		collect(GMIC, gomory.Round(ctx, r, opts.Selection.Limit, opts.Screen))
		return bound, nil
	case Both:
		collect(GMIC, gomory.Round(ctx, r, gmicLimit, opts.Screen))
		opts.Selection.Companions = g.Cuts[first:]
	}
	result, err := vpc.Round(ctx, r, opts)
	if err != nil {
		return 0, err
	}
	collect(VPC, result.Result)
	g.nextBasis = result.Basis
	g.Terms, g.DisjunctiveBound, g.Disjunction = len(result.Disjunction.Terms), g.inModelSense(result.DisjunctiveBound), nil
	for _, term := range result.Disjunction.Terms {
		g.Disjunction = append(g.Disjunction, term.Inequalities())
	}
	if g.opts.Family == vpcThenGMIC && round == 1 {
		gmics := gomory.Round(ctx, r, gmicLimit, opts.Screen)
		g.heldBack, gmics.Cuts = gmics.Cuts, nil
		collect(GMIC, gmics)
	}
	return bound, nil
}

func (g *generation) explainNoCuts() string {
	switch {
	case g.Stopped:
		return "the time limit or an interrupt came first"
	case !slices.ContainsFunc(g.model.Columns, milp.Column.IsInteger):
		return "the model has no integer column"
	case g.Rejected[string(screen.LPFailure)] > 0:
		return "the simplex method failed on the LP relaxation"
	case g.integral:
		return "every integer column has an integer value in the LP's optimum"
	case len(g.Rejected) > 0:
		return "every candidate was rejected"
	case g.opts.Family == GMIC:
		return "every integer column is too near an integer for a sound Gomory cut"
	}
	return "no inequality was found that separates the LP's optimum from the terms' cones; more leaves may give one"
}

func (g *generation) roundOptions(r *node.Relaxation) vpc.Options {
	leaves := cmp.Or(g.opts.Leaves, tree.DefaultLeaves)
	techniques, _ := g.opts.Strengthen.techniques() // Validated.
	// A model whose LP took many pivots gets more work, as each probe will take many too.
	unit := float64(leaves) * r.Effort() * min(max(g.pivotsPerRow, 1), mostPivotsPerRow)
	return vpc.Options{
		Tree: tree.Options{Leaves: leaves, Work: int64(treeWork * unit), Threads: g.opts.Threads}, Terms: g.supplied,
		Techniques: techniques, CutWork: int64(cutWork * unit), LeastGain: math.Inf(-1),
		Selection: selection.Options{Limit: cmp.Or(g.opts.Limit, len(r.Fractional()))},
		Screen: screen.Options{MaxNonzeros: r.N, Range: widestRange, Exact: g.opts.Certify, Derive: g.opts.Derive,
			Threads: g.opts.Threads},
	}
}

func (g *generation) add(cut *screen.Cut, family Family, round int) {
	g.Cuts = append(g.Cuts, cut.Cut)
	if cut.Strengthened > 0 {
		g.Strengthened++
		g.Coefficients += cut.Coefficients
		g.CoefficientsStrengthened += cut.Strengthened
	}
	if g.opts.Derive {
		g.Derivations = append(g.Derivations, derivationOf(cut))
	}
	if cut.Shifted {
		g.Shifted++
	}
	if g.certificate != nil {
		g.certificate.Add(cut.Cut, string(family), round, cut.Disjunction, *cut.Proof)
	}
}

func (g *generation) inModelSense(cost float64) float64 {
	switch {
	case math.IsInf(cost, 0):
		return math.NaN()
	case g.model.Maximize:
		return g.model.Offset - cost
	}
	return g.model.Offset + cost
}
