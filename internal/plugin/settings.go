package plugin

import (
	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/rounds"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/search/mir"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/solver"
)

// Mode says where, and how hard, the plugin works. The options can override its numbers.
type Mode struct {
	Rounds, Limit, Frequency int
	Effort, Density          float64

	Off    bool // Nothing runs.
	Splits bool // HiGHS's root gets single splits, which raise the bound but do not shorten a solve.
	Frugal bool // It aims at time. So it makes few VPCs, and has our solver race HiGHS.
}

// Modes are by the values of the program's --vpc flag.
var Modes = map[string]Mode{
	"auto":  {Rounds: 3, Limit: 10, Effort: 0.15, Density: 0.1, Frugal: true},
	"root":  {Rounds: 20, Limit: 50, Effort: 1, Density: 1, Splits: true},
	"nodes": {Rounds: 3, Limit: 20, Effort: 0.3, Density: 1, Frequency: 1, Splits: true},
	"off":   {Off: true},
}

// Settings are separator.Options, checked and with their defaults.
type Settings struct {
	Mode
	Leaves, MaxDepth         int
	Techniques               technique.Set
	Engine                   node.Engine
	NoPruning, NoCuts, Exact bool
	Logger                   *zap.Logger
	Schedule                 highs.Schedule

	without string // A benchmark leaves out each activity, and each of HiGHS's savings, in turn.
}

// races is false where the user has asked for cuts, since our solver would often end the solve before they are made.
func (s *Settings) races() bool {
	return s.Frugal && !s.NoPruning && s.Leaves == 0 && s.Frequency == 0 && s.without != string(solver.Tree)
}

func (s *Settings) cutOptions() rounds.Options {
	return rounds.Options{Limit: s.Limit, Leaves: s.Leaves, Density: s.Density, Frugal: s.Frugal, Exact: s.Exact,
		Techniques: s.Techniques, Logger: s.Logger}
}

func (s *Settings) solverOptions(terms highs.RaceTerms) solver.Options {
	opts := solver.Options{Engine: s.Engine, Exact: s.Exact, Judge: terms.Judge, Separator: terms.Separator,
		Without: solver.Activity(s.without)}
	if !s.Engine.Always { // Beside HiGHS, it cannot fall back on HiGHS's simplex.
		opts.Engine = node.Builtin
	}
	if !s.NoCuts {
		opts.Generators = s.cutOptions().Generators()
		delete(opts.Generators, solver.Activity(s.without))
	}
	if !s.NoCuts && !s.Exact && s.without != string(solver.Roundings) { // They have no certificate to check.
		opts.Roundings = &mir.Options{Strengthens: s.Techniques&(technique.Monoid|technique.PerSplit) != 0, IntegerRows: s.Techniques&technique.Rows != 0}
	}
	return opts
}

// ProofGenerators implements highs.Racer.
func (s *Settings) ProofGenerators() map[solver.Activity]solver.Generator {
	if s.NoCuts {
		return nil
	}
	return rounds.ForProofs(s.Techniques, 0, s.Logger).Generators()
}

// savings are what HiGHS leaves out in a race. On two cores, a second worker gains less than our
// solver does with a core to itself. Under lazy constraints that has none.
func (s *Settings) savings(terms highs.RaceTerms) host.Savings {
	return host.Savings{
		OneWorker:     terms.Threads == 2 && terms.Judge == nil && s.without != "one_worker",
		NoCentre:      s.without != "no_centre",
		LateSymmetry:  s.without != "late_symmetry",
		NoDearProbing: s.without != "no_dear_probing",
	}
}
