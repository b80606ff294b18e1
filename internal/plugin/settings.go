package plugin

import (
	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// Mode says where, and how hard, the activities work. The options can override its numbers.
type Mode struct {
	Rounds, Limit, Frequency int
	Effort, Density          float64

	Idle   bool // Nothing runs.
	Splits bool // Single splits raise the bound, but do not shorten a solve.
	// Frugal makes VPCs only where they are cheap and move the bound, and leaves out those close to the objective.
	Frugal bool
}

// Modes are by the values of the program's --vpc flag.
var Modes = map[string]Mode{
	"auto":  {Rounds: 3, Limit: 10, Effort: 0.15, Density: 0.1, Frugal: true},
	"root":  {Rounds: 20, Limit: 50, Effort: 1, Density: 1, Splits: true},
	"nodes": {Rounds: 3, Limit: 20, Effort: 0.3, Density: 1, Frequency: 1, Splits: true},
	"off":   {Idle: true},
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

	without *activity // A benchmark leaves each out in turn.
}

func (s *Settings) allows(a *activity) bool {
	return !s.Idle && a != s.without && (!a.cuts || !s.NoCuts)
}

func (s *Settings) longestCut(lp size) int { return max(alwaysSparse, int(s.Density*lp.columns)) }

// hasRival is false where the user has asked for cuts, since a rival would often end the solve before they are made.
func (s *Settings) hasRival() bool {
	return s.allows(rivalSearch) && !s.NoPruning && s.Frugal && s.Leaves == 0 && s.Frequency == 0
}

// aside returns the settings for jobs that may run beside HiGHS, and so cannot fall back on its simplex.
func (s Settings) aside() *Settings {
	if !s.Engine.Always {
		s.Engine = node.Builtin
	}
	return &s
}
