// Package rounds makes the cuts of a solve, within an allowance of work. Each slows every later LP, so it keeps few.
package rounds

import (
	"context"
	"math"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/cuts/splits"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/cuts/vpc"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// VPCs.
const (
	// The trees at a root start with FirstLeaves. One at a node has NodeLeaves.
	FirstLeaves, NodeLeaves = 16, 4
	// solveRange is the greatest ratio between a cut's coefficients that HiGHS's LP takes without numerical trouble.
	solveRange = 1e6
	// alwaysSparse is a length that the limit on density always allows.
	alwaysSparse = 50
	// mostEntries bounds leaves × variables, and with it the memory of a round.
	mostEntries = 5e5
	// The tree gets one of treeParts of the allowance, and its strong branching one of
	// branchingParts. That leaves work for the cuts, and for a second round.
	treeParts, branchingParts = 3, 6
	// leafWork, times the square root of a pass, is the strong branching for one leaf.
	leafWork = 3e4
	// worthwhileGain is the share of the open gap that a tree must close for a frugal round to
	// make its cuts, which slow every later LP. In a proof aloneGain will do.
	worthwhileGain, aloneGain = 0.1, 0.03
	// frugalCosine keeps out cuts close to the objective. They raise the bound, but
	// flatten the LP, so that branching has less to go by.
	frugalCosine = 0.9
)

// Single splits.
const (
	// A cut of one split may have splitLength nonzeros, and splitDensity of the columns more.
	splitLength, splitDensity = 100, 0.1
	// splitRange drops the small coefficients that only make such a cut dense.
	splitRange = 1e4
	// stallShare of the gap, or less, is no progress.
	stallShare = 0.002
	// Cuts must close a share of the gap for each doubling of the LP's size. That is lower for
	// our solver, which profits most from a strong LP, and drops the cuts that go slack.
	highsPrice, solverPrice = 0.1, 0.03
)

// Options are the user's, with their defaults.
type Options struct {
	Limit, Leaves int
	Density       float64
	// Frugal makes VPCs only where they move the bound, and leaves out those close to the objective.
	Frugal, Exact bool
	// Alone is for a proof, where no cuts of HiGHS's come first. Each cut keeps its certificate, for a log to derive it from.
	Alone      bool
	Techniques technique.Set
	Logger     *zap.Logger
}

// ForProofs returns the options of a solver that has no cuts but its own.
func ForProofs(techniques technique.Set, leaves int, logger *zap.Logger) Options {
	const limit, density = 200, 0.1
	return Options{Limit: limit, Leaves: leaves, Density: density, Alone: true, Techniques: techniques, Logger: logger}
}

// Generators returns those for our solver.
func (o Options) Generators() map[solver.Activity]solver.Generator {
	return map[solver.Activity]solver.Generator{
		solver.SingleSplits: func(ctx context.Context, p *solver.Problem, r *node.Relaxation, allowance float64) solver.Round {
			round, _ := o.splits(ctx, p, r, allowance, allowance, solverPrice)
			return round
		},
		solver.VPCs: func(ctx context.Context, p *solver.Problem, r *node.Relaxation, allowance float64) solver.Round {
			r.Pseudocosts = pseudocost.New(r.N)
			round, _, err := o.VPCs(ctx, p, r, FirstLeaves, allowance) // The solver's tree will find any solution.
			if err != nil && ctx.Err() == nil {
				r.Failures++
			}
			return round
		},
	}
}

// SingleSplits makes sparse cuts of two terms each for HiGHS, and keeps them if their gain repays their size. Closing
// the whole gap would be worth so much further work. It returns what the round has earned of that.
func (o Options) SingleSplits(ctx context.Context, p *solver.Problem, r *node.Relaxation, allowance, worth float64) (solver.Round, float64) {
	return o.splits(ctx, p, r, allowance, worth, highsPrice)
}

func (o Options) splits(ctx context.Context, p *solver.Problem, r *node.Relaxation, allowance, worth, price float64) (solver.Round, float64) {
	gap := openGap(p, r)
	result := splits.Round(ctx, r, splits.Options{
		ModelRows: p.ModelRows, Limit: o.Limit, LeastStep: stallShare * gap, Techniques: o.Techniques, Sums: o.Alone,
		Allowance: func(gain float64) int64 { return int64(allowance + worth*min(1, gain/gap)) },
		Screen:    o.splitScreen(p),
	})
	share, growth := min(1, (result.Bound-p.Objective)/gap), 0.0
	for _, cut := range result.Cuts {
		growth += float64(len(cut.Index)+2) / p.Pass()
	}
	o.Logger.Info("single splits", zap.Int("cuts", len(result.Cuts)), zap.Float64("lp", p.Objective), zap.Float64("bound", result.Bound),
		zap.Float64("cutoff", r.Cutoff), zap.Float64("growth", growth), zap.Int64("work", r.Work))
	if ctx.Err() != nil || !(share > stallShare+price*growth) {
		result.Rejected[screen.NotRepaying] += len(result.Cuts)
		result.Cuts, result.Bound = nil, p.Objective
	}
	return roundOf(p, r, result), worth * share
}

func (o Options) splitScreen(p *solver.Problem) screen.Options {
	longest := min(o.longestCut(p), splitLength+int(splitDensity*p.Columns))
	fit := screen.Options{MaxNonzeros: longest, Range: splitRange, Exact: o.Exact}
	if o.Alone { // The rounding of one row is as long as that, and seldom like the objective.
		fit.KeepProofs, fit.MaxCosine = true, 1
		for _, row := range p.Model.Rows[:p.ModelRows] {
			fit.MaxNonzeros = max(fit.MaxNonzeros, len(row.Index))
		}
	}
	return fit
}

// VPCs is one round of the paper's method, which adds to the relaxation's pseudocosts. It may also find a solution.
func (o Options) VPCs(ctx context.Context, p *solver.Problem, r *node.Relaxation, leaves int, allowance float64) (solver.Round, []float64, error) {
	r.Pseudocosts.Seed(p.Down, p.Up)
	r.Pseudocosts.Prioritise(p.Priorities)
	leaves = min(leaves, max(NodeLeaves, int(mostEntries/(p.Columns+p.Rows))))
	treeWork := int64(allowance / treeParts)
	if o.Leaves > 0 {
		leaves, treeWork = o.Leaves, math.MaxInt64
	}
	maxCosine, leastGain := screen.ParallelCosine, math.Inf(-1)
	if o.Frugal {
		maxCosine, leastGain = frugalCosine, worthwhileGain*openGap(p, r)
	} else if o.Alone && o.Leaves == 0 {
		maxCosine, leastGain = frugalCosine, aloneGain*openGap(p, r)
	}
	branching := int64(min(allowance/branchingParts, leafWork*float64(leaves)*math.Sqrt(p.Pass())))
	result, err := vpc.Round(ctx, r, vpc.Options{
		Tree:       tree.Options{Leaves: leaves, Work: max(1, branching), MaxWork: max(1, treeWork)},
		Techniques: o.Techniques, CutWork: branching / 2, LeastGain: leastGain,
		Selection: selection.Options{Limit: o.Limit, BindingOnly: true},
		Screen:    screen.Options{MaxNonzeros: o.longestCut(p), Range: solveRange, MaxCosine: maxCosine, Exact: o.Exact, KeepProofs: o.Alone},
	})
	if err != nil || ctx.Err() != nil { // The solve is ending, and should not wait for an LP.
		return solver.Round{}, result.Solution, err
	}
	o.Logger.Info("VPCs", zap.Int("terms", len(result.Disjunction.Terms)), zap.Int("cuts", len(result.Cuts)), zap.Float64("lp", p.Objective),
		zap.Float64("disjunctive", result.DisjunctiveBound), zap.Float64("bound", result.Bound),
		zap.Float64("cutoff", r.Cutoff), zap.Int64("work", r.Work))
	return roundOf(p, r, result.Result), result.Solution, nil
}

func (o Options) longestCut(p *solver.Problem) int {
	return max(alwaysSparse, int(o.Density*p.Columns))
}

// openGap is the scale of a gain in the bound.
func openGap(p *solver.Problem, r *node.Relaxation) float64 {
	if p.Gap > 0 {
		return max(node.Noticeable(p.Objective), p.Gap)
	}
	return max(node.Noticeable(p.Objective), min(r.Cutoff-p.Objective, 1+math.Abs(p.Objective)))
}

func roundOf(p *solver.Problem, r *node.Relaxation, result screen.Result) solver.Round {
	round := solver.Round{Rejected: make(map[string]int)}
	round.Version, round.Gain = p.Version, min(result.Bound, r.Cutoff)-p.Objective
	for reason, count := range result.Rejected {
		round.Rejected[string(reason)] = count
	}
	for _, cut := range result.Cuts {
		row, how := cut.Cut, &pool.Proof{Strengthened: cut.Strengthened > 0, Shifted: cut.Shifted}
		if cut.Proof != nil {
			how.Disjunction, how.Multipliers = cut.Disjunction, cut.Proof
		}
		if len(row.Index) == 0 {
			row, how.Refutes = contradiction(r), true
		}
		round.List = append(round.List, pool.Cut{Cut: row, Proof: how})
	}
	return round
}

// contradiction states the cut 0 ≥ 1, which HiGHS cannot hold, as a bound that a
// column cannot meet. Where no point is left, every inequality is valid.
func contradiction(r *node.Relaxation) milp.Cut {
	for j := range r.N {
		for _, sign := range []float64{1, -1} {
			if most := -r.Least(j, -sign); math.Abs(most) < 1e9 {
				return milp.Cut{Index: []int{j}, Value: []float64{sign}, RHS: most + 1}
			}
		}
	}
	return milp.Cut{Index: []int{0}, Value: []float64{1}, RHS: math.Floor(r.Root.Point[0]) + 1}
}
