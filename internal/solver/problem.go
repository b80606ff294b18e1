package plugin

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// moment is where HiGHS's search stands: what it takes to tell whether an activity is due.
// highs.Node describes the fields.
type moment struct {
	size
	depth, round, restarts    int
	rootDone                  bool
	nodes                     int64
	objective, cutoff, target float64
	work, workers             float64
	tolerance                 float64
	rivalled                  bool
}

// openGap is the scale of a gain in the bound.
func (m *moment) openGap() float64 {
	return max(node.Noticeable(m.objective), min(m.cutoff-m.objective, 1+math.Abs(m.objective)))
}

// snapshot is what a job runs on. It is plain data, and no job changes it.
type snapshot struct {
	moment
	*Root                // For the rival.
	down, up   []float64 // HiGHS's pseudocosts.
	priorities []int     // The user's, for branching, or nil.

	model         *milp.Model
	modelRows     int // The later rows are cuts.
	basis         []lp.Status
	local, global bounded.Box
}

// relax returns the LP of a problem that is drawn from the snapshot's.
func (s *snapshot) relax(p *bounded.Problem, engine node.Engine, cutoff float64, local bounded.Box, basis []lp.Status) *node.Relaxation {
	r := node.InSearch(p, engine, cutoff, local, basis)
	r.Tolerance = s.tolerance
	return r
}

// wholeProblem has the global bounds, so that what is proved of it holds in the whole tree.
func (s *snapshot) wholeProblem() *node.Subproblem {
	model := *s.model
	model.Columns = slices.Clone(model.Columns)
	for j := range model.Columns {
		model.Columns[j].Lower, model.Columns[j].Upper = s.global.Lower[j], s.global.Upper[j]
	}
	return node.NewSubproblem(&model, s.modelRows, s.global, s.basis)
}

// targetAfter returns the target that HiGHS will have once it has taken a point.
func (s *snapshot) targetAfter(x []float64) float64 {
	objective := 0.0
	for j, column := range s.model.Columns {
		objective += column.Cost * x[j]
	}
	return s.TargetAfter(objective)
}

// Root adds to what a separator sees of HiGHS's root.
type Root struct {
	Offset                                     float64
	Origins                                    []int32
	Callbacks                                  beside.Callbacks
	Scale, AbsoluteGap, RelativeGap, Tolerance float64
}

// TargetAfter returns the target that HiGHS will have after a solution. Neither has the offset.
func (r *Root) TargetAfter(objective float64) float64 {
	const noise = 1e-9
	gap := max(r.AbsoluteGap, r.RelativeGap*math.Abs(objective+r.Offset))
	if r.Scale > 0 {
		return (math.Round(objective*r.Scale)-max(1, math.Ceil(gap*r.Scale-noise)))/r.Scale + 1.01*r.Tolerance
	}
	// HiGHS adds the objective up in another order, and a proof must reach its target all the same.
	gap = max(gap, r.Tolerance)
	return objective - gap + min(gap/2, noise*(1+math.Abs(objective)+math.Abs(r.Offset)))
}
