package separator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/certfile"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/simplex"
	"github.com/highsvpc/highs-vpc/internal/space"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/milp"
)

// Family names a kind of cut.
type Family string

// GMIC is Gomory's mixed-integer cut, which is always strengthened.
const (
	VPC  Family = "vpc"
	GMIC Family = "gmic"
	Both Family = "both"
)

// DefaultLeaves is the size of Generate's disjunction if none is given.
const DefaultLeaves = 8

const (
	// widestRange is the greatest ratio between the coefficients of a generated cut.
	widestRange = 1e10
	// A round's allowances for strong branching and for cuts, for each leaf.
	treeWork, cutWork = 4.5e4, 2e4
	mostPivotsPerRow  = 8
)

// GenerateOptions control Generate. The zero value of a field means its default.
type GenerateOptions struct {
	Leaves     int           // The most feasible terms in a round's disjunction.
	Strengthen Strengthening // Default Best.
	Family     Family        // Default VPC.
	Limit      int           // Cuts per round and family. Default: the fractional columns.
	Rounds     int           // Default 1.
	Threads    int           // Default 1. The cuts do not depend on it.
	// Certify checks each cut exactly, and keeps its proof for WriteCertificate.
	Certify bool
	Logger  *zap.Logger // Default: silent.
}

// Validate returns an error that wraps ErrOption and names the option.
func (o GenerateOptions) Validate() error {
	_, err := o.Strengthen.techniques()
	if !slices.Contains([]Family{"", VPC, GMIC, Both}, o.Family) {
		err = fmt.Errorf("%w: family is %q, and must be vpc, gmic or both", ErrOption, o.Family)
	}
	return cmp.Or(err, checkLeaves(o.Leaves), checkNotNegative("limit", o.Limit),
		checkNotNegative("rounds", o.Rounds), checkNotNegative("threads", o.Threads))
}

// Generated is the result of Generate. Its bounds are in the model's own sense
// and include its offset. One that does not exist is NaN, as are those of a
// model that the cuts or the tree prove infeasible.
type Generated struct {
	Cuts []milp.Cut

	LPBound          float64 // Before the cuts.
	DisjunctiveBound float64 // Of the best leaf, in the last round's tree.
	Bound            float64 // Of the LP with the cuts.
	Terms            int     // Of the last round's disjunction.

	// Strengthened counts the cuts that strengthening changed. Over those,
	// Coefficients sums the nonzeros before, and CoefficientsStrengthened the
	// coefficients changed.
	Strengthened, Coefficients, CoefficientsStrengthened int
	// Rejected counts the candidates that were left out, by reason.
	Rejected map[string]int
	// Stopped is set if the context, or the approach of its deadline, cut the work short.
	Stopped bool

	certificate *certfile.Builder
}

// WriteCertificate writes the cuts with their proofs, for certificate.Verify.
func (g *Generated) WriteCertificate(w io.Writer) error {
	if g.certificate == nil {
		return fmt.Errorf("%w: a certificate needs Certify", ErrOption)
	}
	return g.certificate.Write(w)
}

// Generate returns cuts for the LP relaxation of a model as it is given, with no
// presolve and no search. They hold at every feasible point. If ctx ends, it
// returns the cuts that it has.
func Generate(ctx context.Context, model *milp.Model, opts GenerateOptions) (*Generated, error) {
	if err := cmp.Or(opts.Validate(), model.Validate()); err != nil {
		return nil, err
	}
	g := &generation{opts: opts, model: model, logger: cmp.Or(opts.Logger, zap.NewNop()), setting: farkas.NewSetting(space.FromModel(model))}
	g.Generated = &Generated{LPBound: math.NaN(), DisjunctiveBound: math.NaN(), Bound: math.NaN(), Rejected: make(map[string]int)}
	if opts.Certify {
		g.certificate = certfile.NewBuilder(model, g.setting.Implied)
	}
	var err error
	if g.lp, err = newLP(g.setting.Problem); err != nil {
		return nil, err
	}
	defer g.lp.Close()
	err = g.run(ctx)
	if g.Stopped = g.Stopped || ctx.Err() != nil; err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	return g.Generated, nil
}

// newLP loads a problem into HiGHS.
func newLP(p *space.Problem) (*highs.Solver, error) {
	lp, err := highs.New()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(lp.SetOption("solver", "simplex"), lp.SetModel(p.Model(p.Box))); err != nil {
		return nil, errors.Join(err, lp.Close())
	}
	return lp, nil
}

// generation is the state of one call of Generate. HiGHS solves the LP between
// rounds, so that each reported bound is its own.
type generation struct {
	*Generated
	opts    GenerateOptions
	model   *milp.Model
	logger  *zap.Logger
	setting *farkas.Setting
	lp      *highs.Solver

	pivotsPerRow float64 // Of the first LP.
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
	g.Bound, g.pivotsPerRow = g.LPBound, float64(result.LPIterations)/float64(g.setting.M+1)
	for round := 1; round <= max(g.opts.Rounds, 1) && result.Status == highs.Optimal && len(g.model.Columns) > 0; round++ {
		rows, estimate, err := g.round(ctx, round)
		if err != nil || len(rows) == 0 {
			return err
		}
		g.Bound = g.inModelSense(estimate) // It stands if HiGHS fails or runs out of time.
		if err := g.lp.AddRows(rows...); err != nil {
			return err
		}
		if result, err = g.lp.SolveLP(ctx); err != nil {
			g.logger.Info("HiGHS has not solved the LP with the cuts", zap.Error(err))
			return nil
		}
		if result.Status == highs.Optimal || result.Status == highs.Infeasible {
			g.Bound = g.inModelSense(result.Objective)
		}
		g.logger.Info("round", zap.Int("round", round), zap.Int("cuts", len(rows)), zap.Int("terms", g.Terms), zap.Float64("bound", g.Bound))
		g.setting = g.setting.WithRows(rows...)
	}
	return nil
}

// round returns one round's cuts as rows, and an estimate of their bound.
func (g *generation) round(ctx context.Context, round int) (rows []milp.Row, bound float64, err error) {
	basis, err := g.lp.Basis()
	if err != nil {
		return nil, 0, err
	}
	r := tree.NewRelaxation(g.setting, simplexBasis(basis))
	if r.Solve(ctx) != simplex.Optimal {
		return nil, 0, ctx.Err()
	}
	bound = r.LP.Objective()
	opts := g.generatorOptions(r)
	collect := func(family Family, result generator.Result) {
		for _, cut := range result.Cuts {
			rows = append(rows, cut.Row(""))
			g.add(cut, family, round)
		}
		for reason, count := range result.Rejected {
			g.Rejected[string(reason)] += count
		}
		bound, g.Stopped = max(bound, result.Bound), g.Stopped || result.Hurried
	}
	if g.opts.Family == GMIC || g.opts.Family == Both {
		collect(GMIC, generator.GMICs(ctx, r, opts))
		opts.Companions = g.Cuts[len(g.Cuts)-len(rows):]
	}
	if g.opts.Family != GMIC {
		result := generator.VPCs(ctx, r, opts)
		collect(VPC, result)
		g.Terms, g.DisjunctiveBound = len(result.Tree.Terms), g.inModelSense(result.Tree.Bound())
	}
	return rows, bound, nil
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
