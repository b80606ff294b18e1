package separator

import (
	"cmp"
	"math"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/plugin"
	"github.com/highsvpc/highs-vpc/tree"
)

// Mode says where, and how hard, a Separator works.
type Mode string

// The modes are the values of the program's --vpc flag.
const (
	Auto  Mode = "auto"  // Where, and as much as, it expects to pay.
	Root  Mode = "root"  // The strongest root bound within the effort.
	Nodes Mode = "nodes" // At the root and in the search tree.
	Off   Mode = "off"   // Never: HiGHS's search is the stock one.
)

// Options control a Separator. The zero value of a field means the mode's
// default; docs/options.md lists those. Each has a flag of the same name.
type Options struct {
	Mode       Mode          // Default Auto.
	Leaves     int           // Fixes the size of the disjunction.
	Strengthen Strengthening // How the cuts are strengthened.
	// Frequency asks for cuts at the tree's depths that are multiples of it, up
	// to MaxDepth.
	Frequency, MaxDepth int
	Rounds              int // At the root, each with a new disjunction.
	Limit               int // Cuts per round.
	// Effort is the separator's allowance of work, as a multiple of HiGHS's own.
	// Work is counted in simplex operations, not in time, so that a solve repeats.
	Effort float64
	// Density is the greatest share of the columns that a cut may have.
	Density float64
	// NoPruning leaves only the cuts: no search of ours races HiGHS.
	NoPruning bool
	// Exact checks each cut and each of our trees in rational arithmetic before it is used.
	Exact  bool
	Logger *zap.Logger // Default: silent.
	LP     tree.Engine // Who solves the trees' LPs. Default tree.Auto.
	// EveryNode asks for cuts at any node of those depths, not only where a dive starts.
	// It makes 1 the default Frequency.
	EveryNode bool
	// NoCuts leaves only that search.
	NoCuts bool
}

// settings takes valid options.
func (o Options) settings() plugin.Settings {
	mode := plugin.Modes[string(cmp.Or(o.Mode, Auto))]
	if o.EveryNode {
		mode.Frequency = 1
	}
	mode.Rounds, mode.Limit, mode.Frequency = cmp.Or(o.Rounds, mode.Rounds), cmp.Or(o.Limit, mode.Limit), cmp.Or(o.Frequency, mode.Frequency)
	mode.Effort, mode.Density = cmp.Or(o.Effort, mode.Effort), cmp.Or(o.Density, mode.Density)
	techniques, _ := o.Strengthen.techniques()
	depth, schedule := cmp.Or(o.MaxDepth, math.MaxInt), highs.Schedule{DivesOnly: true}
	if o.EveryNode && !mode.Off {
		schedule = highs.Schedule{Frequency: mode.Frequency, MaxDepth: depth}
	}
	engine, _ := highslp.Choose(string(o.LP))
	return plugin.Settings{Mode: mode, Schedule: schedule, Leaves: o.Leaves, MaxDepth: depth, Techniques: techniques,
		Engine: engine, NoPruning: o.NoPruning, NoCuts: o.NoCuts, Exact: o.Exact, Logger: cmp.Or(o.Logger, zap.NewNop())}
}

// Validate returns an error that wraps ErrOption and names the option.
func (o Options) Validate() error { return checkOptions(o) }
