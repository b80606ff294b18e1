package solver

import (
	"context"
	"math"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/symmetry"
)

// A search for symmetries gets detectionShare of the work so far, once that is detectionPasses over the LP. If that is too little,
// it is made again when the work has grown by the factor renewal.
const detectionShare, detectionPasses = 0.3, 100

// symmetries are those of one version of the problem. Its later bounds and cuts keep each solution up to the cutoff, so those stay symmetric.
type symmetries struct {
	of          *Problem // The first of that version.
	group       *symmetry.Group
	detectionAt float64 // The work at which the next search is due.
}

func (s *Solver) detectionIsDue() bool {
	y := s.problem.symmetries
	return s.mayTry(Symmetries) && s.work >= y.detectionAt && detectionShare*s.work > detectionPasses*y.of.Pass()
}

// detectSymmetries starts the tree again if it finds more.
func (s *Solver) detectSymmetries(ctx context.Context) {
	start, y, meter := time.Now(), s.problem.symmetries, work.Meter{Work: s.problem.symmetries.of.SetUp()}
	model := y.of.within(y.of.Global)
	model.Rows = model.Rows[:y.of.ModelRows]
	meter.Show(s.gauge)
	meter.Limit(int64(detectionShare * s.work))
	group, finished := symmetry.Detect(ctx, bounded.FromModel(model), &meter)
	if y.detectionAt = renewal * s.work; finished {
		y.detectionAt = math.Inf(1)
	}
	s.charge(Symmetries, start, meter.Work, meter)
	if group.Len() > 0 && (y.group == nil || group.Len() > 2*y.group.Len() || finished) {
		y.group, s.discarded = group, s.leastDiscarded()
		s.restart(ctx, s.withFixings(s.problem))
	}
}
