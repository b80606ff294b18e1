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
	"github.com/highsvpc/highs-vpc/internal/cuts/gomory"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/certfile"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// Family names a kind of cut.
type Family string

// GMIC is Gomory's mixed-integer cut, which is always strengthened.
const (
	VPC  Family = "vpc"
	GMIC Family = "gmic"
	Both Family = "both"

	// vpcThenGMIC makes the cuts of VPC, and adds the first round's GMICs at the end.
	vpcThenGMIC Family = "vpc, then gmic"
)

const (
	// widestRange is the greatest ratio between the coefficients of a generated cut.
	widestRange = 1e10
	// A round's allowances for strong branching and for cuts, for each leaf.
	treeWork, cutWork = 4.5e4, 2e4
	mostPivotsPerRow  = 2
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
	Derive  bool        // Fills in Generated.Derivations.
	Logger  *zap.Logger // Default: silent.
	LP      tree.Engine // Who solves the trees' LPs. Default tree.Auto.
	// Disjunction, of the same model, is used in each round in place of a new tree.
	// The cuts are valid if it is.
	Disjunction *tree.Disjunction
}

// Validate returns an error that wraps ErrOption and names the option.
func (o GenerateOptions) Validate() error {
	if !slices.Contains([]Family{"", VPC, GMIC, Both}, o.Family) {
		return fmt.Errorf("%w: family is %q, and must be vpc, gmic or both", ErrOption, o.Family)
	}
	if o.Threads < 0 {
		return fmt.Errorf("%w: threads is %d, and must not be negative", ErrOption, o.Threads)
	}
	return checkOptions(o)
}

// Generated is the result of Generate. Its bounds are in the model's own sense
// and include its offset. One that does not exist is NaN, as are those of a
// model that the cuts or the tree prove infeasible.
type Generated struct {
	Cuts        []milp.Cut
	Derivations []Derivation // One for each, on request.
	Disjunction Disjunction  // The feasible terms of the last round.

	LPBound          float64 // Before the cuts.
	DisjunctiveBound float64 // Of the best leaf, in the last round's tree.
	Bound            float64 // Of the LP with the cuts.
	Terms            int     // Of the last round's disjunction.

	// Strengthened counts the cuts that strengthening changed. Over those,
	// Coefficients sums the nonzeros before, and CoefficientsStrengthened the
	// coefficients changed.
	Strengthened, Coefficients, CoefficientsStrengthened int
	Shifted                                              int   // The cuts from a tree with shifted splits.
	Nodes                                                int64 // Of the trees.
	// Rejected counts the candidates that were left out, by reason, and under
	// "lp_failure" the LP solves that failed.
	Rejected map[string]int
	// Stopped is set if the context, or the approach of its deadline, cut the work short.
	Stopped bool
	// WhyNoCuts is a clause for people to read, or empty if there are cuts.
	WhyNoCuts string

	model       *milp.Model
	certificate *certfile.Builder
}

// WriteCertificate writes the cuts with their proofs, for certificate.Verify.
func (g *Generated) WriteCertificate(w io.Writer) error {
	if g.certificate == nil {
		return fmt.Errorf("%w: a certificate needs Certify", ErrOption)
	}
	return g.certificate.Write(w)
}

// WriteModel writes the model as highs.Solver does, with the cuts after its rows, under names that it does not use.
func (g *Generated) WriteModel(path string) error {
	extended, taken, number := *g.model, make(map[string]bool), 0
	extended.Rows = slices.Clone(g.model.Rows)
	for _, row := range g.model.Rows {
		taken[row.Name] = true
	}
	for _, cut := range g.Cuts {
		for taken[fmt.Sprint("vpc", number)] {
			number++
		}
		extended.Rows = append(extended.Rows, cut.Row(fmt.Sprint("vpc", number)))
		number++
	}
	return highs.WriteModel(&extended, path)
}

// Generate returns cuts for the LP relaxation of a model as it is given, with no
// presolve and no search. They hold at every feasible point. If ctx ends, it
// returns the cuts that it has. If the relaxation has no optimum, the error wraps tree.ErrNoOptimum.
func Generate(ctx context.Context, model *milp.Model, opts GenerateOptions) (*Generated, error) {
	if err := cmp.Or(opts.Validate(), model.Validate()); err != nil {
		return nil, err
	}
	if opts.Family != Both {
		return generateWith(ctx, model, opts, (*node.Relaxation).Solve)
	}
	return generateBoth(ctx, model, opts)
}

// generateBoth aims the VPCs at what the GMICs leave. That is usually the stronger, but
// the aim is a heuristic. So the VPCs are also made alone, and the better set is returned.
func generateBoth(ctx context.Context, model *milp.Model, opts GenerateOptions) (*Generated, error) {
	first, cancel := screen.WithShareOfTime(ctx, 0.5)
	defer cancel()
	together, err := generateWith(first, model, opts, (*node.Relaxation).Solve)
	if err != nil {
		return nil, err
	}
	opts.Family = vpcThenGMIC
	apart, err := generateWith(ctx, model, opts, (*node.Relaxation).Solve)
	if err != nil {
		return nil, err
	}
	better := together
	if apart.strength(model) > together.strength(model) {
		better = apart
	}
	better.Nodes, better.Stopped = together.Nodes+apart.Nodes, together.Stopped || apart.Stopped
	return better, nil
}

// strength is greater for a better bound.
func (g *Generated) strength(model *milp.Model) float64 {
	switch {
	case math.IsNaN(g.LPBound):
		return math.Inf(-1)
	case math.IsNaN(g.Bound):
		return math.Inf(1)
	case model.Maximize:
		return -g.Bound
	}
	return g.Bound
}

func generateWith(ctx context.Context, model *milp.Model, opts GenerateOptions, solve solveRoot) (*Generated, error) {
	g := &generation{opts: opts, solve: solve, logger: cmp.Or(opts.Logger, zap.NewNop()), premises: farkas.NewPremises(bounded.FromModel(model))}
	g.Generated = &Generated{LPBound: math.NaN(), DisjunctiveBound: math.NaN(), Bound: math.NaN(), Rejected: make(map[string]int), model: model}
	g.unrounded = gomory.NewFractionalBounds(g.premises.Problem)
	if opts.Certify {
		g.certificate = certfile.NewBuilder(model, g.premises.Implied)
	}
	err := g.run(ctx)
	g.Stopped = g.Stopped || ctx.Err() != nil
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	g.alignDerivations()
	g.Nodes = g.premises.Nodes
	if g.premises.Failures > 0 {
		g.Rejected[string(screen.LPFailure)] = int(g.premises.Failures)
	}
	if len(g.Cuts) == 0 {
		g.WhyNoCuts = g.explainNoCuts()
	}
	return g.Generated, nil
}
