package separator

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"go.uber.org/zap"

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
	// NoPruning leaves only the cuts. No tree then closes one of HiGHS's nodes, searches
	// a sub-MIP, probes for branching or raises the final bound, and HiGHS keeps all of its own rounds.
	NoPruning bool
	// Exact checks every proof in rational arithmetic before it is used.
	Exact  bool
	Logger *zap.Logger // Default: silent.
	LP     tree.Engine // Who solves the trees' LPs. Default tree.Auto.
	// EveryNode asks for cuts at any node of those depths, not only where a dive starts.
	// It makes 1 the default Frequency.
	EveryNode bool
	// NoCuts leaves only what NoPruning takes away.
	NoCuts bool
}

var modeDefaults = map[Mode]Options{
	Auto:  {Rounds: 3, Limit: 10, Effort: 0.15, Density: 0.1},
	Root:  {Rounds: 20, Limit: 50, Effort: 1, Density: 1},
	Nodes: {Rounds: 3, Limit: 20, Effort: 0.3, Density: 1, Frequency: 1},
}

func (o Options) withDefaults() Options {
	o.Mode = cmp.Or(o.Mode, Auto)
	d := modeDefaults[o.Mode]
	if o.EveryNode {
		d.Frequency = 1
	}
	o.Rounds, o.Limit, o.Effort = cmp.Or(o.Rounds, d.Rounds), cmp.Or(o.Limit, d.Limit), cmp.Or(o.Effort, d.Effort)
	o.Density, o.Frequency, o.MaxDepth = cmp.Or(o.Density, d.Density), cmp.Or(o.Frequency, d.Frequency), cmp.Or(o.MaxDepth, math.MaxInt)
	return o
}

func (o Options) prunes() bool { return o.Mode != Off && o.Mode != Root && !o.NoPruning }

// Validate returns an error that wraps ErrOption and names the option.
func (o Options) Validate() error {
	_, err := o.Strengthen.techniques()
	if !slices.Contains([]Mode{"", Auto, Root, Nodes, Off}, o.Mode) {
		err = fmt.Errorf("%w: the vpc mode is %q, and must be auto, root, nodes or off", ErrOption, o.Mode)
	}
	if o.Density > 1 {
		err = fmt.Errorf("%w: density is %v, and must be at most 1", ErrOption, o.Density)
	}
	return cmp.Or(err, checkEngine(o.LP), checkLeaves(o.Leaves), checkNotNegative("frequency", o.Frequency),
		checkNotNegative("max_depth", o.MaxDepth), checkNotNegative("rounds", o.Rounds),
		checkNotNegative("limit", o.Limit), checkNotNegative("effort", o.Effort), checkNotNegative("density", o.Density))
}
