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
	nodes, iterations         int64
	objective, cutoff, target float64
	work, workers             float64
	tolerance                 float64
	rivalled, symmetric       bool
	ruled                     bool  // A user's rule chooses the branchings, so no search of ours may take HiGHS's place.
	unreliable                []int // The columns that HiGHS would have probed.
}

func (m *moment) hasIncumbent() bool { return !math.IsInf(m.cutoff, 1) }

func (m *moment) pastFirstRounds() bool { return m.restarts > 0 || m.round >= firstRound }

// openGap is the scale of a gain in the bound.
func (m *moment) openGap() float64 {
	return max(node.Noticeable(m.objective), min(m.cutoff-m.objective, 1+math.Abs(m.objective)))
}

// snapshot is what a job runs on. It is plain data, and no job changes it.
type snapshot struct {
	moment
	*beside.Root           // For the rival.
	down, up     []float64 // HiGHS's pseudocosts.
	priorities   []int     // The user's, for branching, or nil.

	// A job has either the node's LP or the kept root.
	model         *milp.Model
	modelRows     int // The later rows are cuts.
	basis         []lp.Status
	local, global bounded.Box
	root          *node.Subproblem
}

// relax returns the LP of a problem that is drawn from the snapshot's.
func (s *snapshot) relax(p *bounded.Problem, engine node.Engine, cutoff float64, local bounded.Box, basis []lp.Status) *node.Relaxation {
	r := node.InSearch(p, engine, cutoff, local, basis)
	r.Tolerance = s.tolerance
	return r
}

// subproblem is the node without what it has fixed.
func (s *snapshot) subproblem() *node.Subproblem {
	return node.NewSubproblem(s.model, s.modelRows, s.local, s.basis)
}

// wholeProblem has the global bounds, so that what is proved of it holds in the whole tree.
func (s *snapshot) wholeProblem() *node.Subproblem {
	if s.root != nil {
		return s.root
	}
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
