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
	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/certfile"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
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
	// Rejected counts the candidates that were left out, by reason, and under
	// "lp_failure" the LP solves that failed.
	Rejected map[string]int
	// Stopped is set if the context, or the approach of its deadline, cut the work short.
	Stopped bool
	// WhyNoCuts is a clause for people to read, or empty if there are cuts.
	WhyNoCuts string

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
	return generateWith(ctx, model, opts, (*tree.Relaxation).Solve)
}

// generateWith lets tests put failures in the place of solve.
func generateWith(ctx context.Context, model *milp.Model, opts GenerateOptions, solve func(*tree.Relaxation, context.Context) simplex.Result) (*Generated, error) {
	if err := cmp.Or(opts.Validate(), model.Validate()); err != nil {
		return nil, err
	}
	g := &generation{opts: opts, model: model, solve: solve, logger: cmp.Or(opts.Logger, zap.NewNop()), premises: farkas.NewPremises(bounded.FromModel(model))}
	g.Generated = &Generated{LPBound: math.NaN(), DisjunctiveBound: math.NaN(), Bound: math.NaN(), Rejected: make(map[string]int)}
	g.unrounded = generator.NewFractionalBounds(g.premises.Problem)
	if opts.Certify {
		g.certificate = certfile.NewBuilder(model, g.premises.Implied)
	}
	var err error
	if g.lp, err = newLP(g.premises.Problem); err != nil {
		return nil, err
	}
	defer g.lp.Close()
	err = g.run(ctx)
	if g.Stopped = g.Stopped || ctx.Err() != nil; err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	if len(g.Cuts) == 0 {
		g.WhyNoCuts = g.whyNoCuts()
	}
	return g.Generated, nil
}

// newLP loads a problem into HiGHS.
func newLP(p *bounded.Problem) (*highs.Solver, error) {
	lp, err := highs.New()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(lp.SetOption("solver", "simplex"), lp.SetModel(p.Model(p.Box))); err != nil {
		return nil, errors.Join(err, lp.Close())
	}
	return lp, nil
}
