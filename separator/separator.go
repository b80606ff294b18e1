package separator

import (
	"context"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/plugin"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// Statistics say what a Separator has cost and given, over all of its solves. Its fields are
// those of the JSON report, in Go's spelling: docs/options.md lists them.
type Statistics = plugin.Statistics

// ActivityCost is an entry of Statistics.Activities, with Calls, Seconds, Nodes and LPIterations.
type ActivityCost = plugin.Cost

// Separator adds cuts and a search of its own to a HiGHS solve: pass it to highs.Solver.AddSeparator.
// Solves that run at once should each have their own.
type Separator struct{ plugin *plugin.Plugin }

// New returns a separator, or the error of opts.Validate.
func New(opts Options) (*Separator, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	return &Separator{plugin.New(opts.settings())}, nil
}

// Statistics returns a copy of the counts so far.
func (s *Separator) Statistics() Statistics { return s.plugin.Statistics() }

// AcceptsPresolvedModel marks the separator as a highs.PresolvedSeparator.
func (s *Separator) AcceptsPresolvedModel() {}

// Schedule implements highs.ScheduledSeparator.
func (s *Separator) Schedule() highs.Schedule { return s.plugin.Schedule }

// Separate implements highs.Separator.
func (s *Separator) Separate(ctx context.Context, at *highs.Node) ([]milp.Cut, error) {
	return s.plugin.Separate(ctx, at)
}

// SolveSubMIP implements highs.SubMIPSolver.
func (s *Separator) SolveSubMIP(ctx context.Context, at *highs.Node) highs.SubMIPOutcome {
	return s.plugin.SolveSubMIP(ctx, at)
}

// Observe implements highs.Observer.
func (s *Separator) Observe(outcome highs.Outcome) { s.plugin.Observe(outcome) }

// IsOff implements highs.Racer.
func (s *Separator) IsOff(attached highs.Separator) bool {
	return s.plugin.Off && attached == highs.Separator(s)
}

// StartRace implements highs.Racer.
func (s *Separator) StartRace(ctx context.Context, terms highs.RaceTerms) (highs.Race, host.Savings) {
	return s.plugin.StartRace(ctx, terms)
}

// ProofGenerators implements highs.Racer.
func (s *Separator) ProofGenerators() map[solver.Activity]solver.Generator {
	return s.plugin.ProofGenerators()
}
