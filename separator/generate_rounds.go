package separator

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/milp"
)

// generation is the state of one call of Generate. HiGHS solves the LP between
// rounds, so that each reported bound is its own.
type generation struct {
	*Generated
	opts      GenerateOptions
	model     *milp.Model
	logger    *zap.Logger
	premises  *farkas.Premises
	lp        *highs.Solver
	unrounded generator.FractionalBounds
	solve     func(*tree.Relaxation, context.Context) simplex.Result

	pivotsPerRow float64 // Of the first LP.
	integral     bool    // The last round found no column to branch on.
}

func (g *generation) run(ctx context.Context) error {
	result, err := g.lp.SolveLP(ctx)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNoRelaxation, err)
	}
	if len(g.model.Columns) == 0 {
		result.Status, result.Objective = highs.Optimal, 0
	}
	if result.Status != highs.Optimal {
		return fmt.Errorf("%w: HiGHS finds it %q", ErrNoRelaxation, result.Status)
	}
	g.LPBound = g.inModelSense(result.Objective)
	g.Bound, g.pivotsPerRow = g.LPBound, float64(result.LPIterations)/float64(g.premises.M+1)
	if len(g.model.Columns) == 0 {
		return nil
	}
	for round := 1; round <= max(g.opts.Rounds, 1); round++ {
		if goOn, err := g.round(ctx, round); !goOn {
			return err
		}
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
		solution, err := g.lp.Solution()
		if err != nil {
			return false, err
		}
		first := len(g.Cuts)
		for _, cut := range g.unrounded.Take(solution.Columns, end-first) {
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

// resolve adds cuts to HiGHS's LP, and reports whether that has an optimum again.
func (g *generation) resolve(ctx context.Context, cuts []milp.Cut) (solved bool, err error) {
	rows := make([]milp.Row, len(cuts))
	for k, cut := range cuts {
		rows[k] = cut.Row("")
	}
	if err := g.lp.AddRows(rows...); err != nil {
		return false, err
	}
	g.premises = g.premises.WithRows(rows...)
	result, failure := g.lp.SolveLP(ctx)
	if failure == nil && (result.Status == highs.Optimal || result.Status == highs.Infeasible) {
		g.Bound = g.inModelSense(result.Objective)
	} else {
		g.fail(ctx, "HiGHS has not solved the LP with the cuts", zap.String("status", string(result.Status)), zap.Error(failure))
	}
	return failure == nil && result.Status == highs.Optimal, nil
}

// fail counts an LP that was not solved, unless time ran out.
func (g *generation) fail(ctx context.Context, message string, fields ...zap.Field) {
	if ctx.Err() == nil {
		g.Rejected[string(generator.LPFailure)]++
		g.logger.Info(message, fields...)
	}
}

// separate makes a round's GMICs and VPCs, and returns an estimate of their bound.
// The round's rounded bounds count against a limit that the caller has set.
func (g *generation) separate(ctx context.Context, round, rounded int) (bound float64, err error) {
	basis, err := g.lp.Basis()
	if err != nil {
		return 0, err
	}
	r := tree.NewRelaxation(g.premises, simplexBasis(basis))
	if g.solve(r, ctx) != simplex.Optimal {
		g.fail(ctx, "the simplex method has not solved the LP again from HiGHS's basis")
		return 0, nil
	}
	bound, g.integral = r.LP.Objective(), len(r.Fractional()) == 0
	opts, first := g.generatorOptions(r), len(g.Cuts)
	collect := func(family Family, result generator.Result) {
		for _, cut := range result.Cuts {
			g.add(cut, family, round)
		}
		for reason, count := range result.Rejected {
			g.Rejected[string(reason)] += count
		}
		bound, g.Stopped = max(bound, result.Bound), g.Stopped || result.Hurried
	}
	if g.opts.Family == Both {
		collect(GMIC, generator.GMICs(ctx, r, opts))
		opts.Companions = g.Cuts[first:]
	}
	if g.opts.Limit > 0 {
		opts.Limit -= rounded
	}
	if g.opts.Family == GMIC {
		collect(GMIC, generator.GMICs(ctx, r, opts))
	} else {
		result := generator.VPCs(ctx, r, opts)
		collect(VPC, result)
		g.Terms, g.DisjunctiveBound = len(result.Tree.Terms), g.inModelSense(result.Tree.Bound())
	}
	return bound, nil
}

func (g *generation) whyNoCuts() string {
	switch {
	case g.Stopped:
		return "the time limit or an interrupt came first"
	case !slices.ContainsFunc(g.model.Columns, milp.Column.IsInteger):
		return "the model has no integer column"
	case g.Rejected[string(generator.LPFailure)] > 0:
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

func (g *generation) generatorOptions(r *tree.Relaxation) generator.Options {
	leaves := cmp.Or(g.opts.Leaves, DefaultLeaves)
	techniques, _ := g.opts.Strengthen.techniques() // Validated.
	// Larger models get more work, but not in proportion: their rounds must stay quick.
	// So do those whose LP took many pivots, as each probe will too.
	unit := float64(leaves) * math.Sqrt(float64(r.Nonzeros+2*(r.N+r.M))) * min(max(g.pivotsPerRow, 1), mostPivotsPerRow)
	return generator.Options{
		Tree: tree.Options{Leaves: leaves, Work: int64(treeWork * unit), MaxWork: math.MaxInt64,
			Threads: g.opts.Threads, Pseudocosts: tree.NewPseudocosts(r.N)},
		Limit: cmp.Or(g.opts.Limit, len(r.Fractional())), Techniques: techniques, CutWork: int64(cutWork * unit),
		MaxNonzeros: r.N, Range: widestRange, LeastGain: math.Inf(-1), Exact: g.opts.Certify,
	}
}

func (g *generation) add(cut *generator.Cut, family Family, round int) {
	g.Cuts = append(g.Cuts, cut.Cut)
	if cut.Strengthened > 0 {
		g.Strengthened++
		g.Coefficients += cut.Coefficients
		g.CoefficientsStrengthened += cut.Strengthened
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

func simplexBasis(basis highs.Basis) []simplex.Status {
	statuses := make([]simplex.Status, 0, len(basis.Columns)+len(basis.Rows))
	for _, status := range slices.Concat(basis.Columns, basis.Rows) {
		statuses = append(statuses, min(simplex.Status(status), simplex.AtZero))
	}
	return statuses
}
