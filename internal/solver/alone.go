package solver

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
)

// In a proof no other solver's cuts can be used, so ours come in round after round, for as long as they raise the bound.

const (
	// They get aloneShare of the work.
	aloneShare = 0.5
	// A round gets at least roundPasses over the LP, and one of VPCs vpcTimes that.
	roundPasses, vpcTimes = 1500, 3
	// A round stalls if it gains under stalledGain of the gap, or of what they all have if that is less.
	stalledGain = 0.05
	// After mostStalls in a row, they wait for a restart, or for the work to grow by the factor pause.
	mostStalls, pause = 2, 4
	// Without a solution, the gap is guessed to be gapTimes what the bound has gained.
	gapTimes = 4
)

// isAlone reports whether the solver makes all of its cuts itself.
func (s *Solver) isAlone() bool { return s.latest.Log.KeepsSolutions() }

// cutAgain gives a problem one more round, and says when the next is due.
func (s *Solver) cutAgain(ctx context.Context, last *Problem, credit float64) {
	p := s.withFixings(last.withoutSlackCuts())
	credit = max(credit, roundPasses*p.Pass())
	s.uncut, s.cutsResume = last, pause*(s.work+credit)
	if !s.reoptimise(ctx, SingleSplits, p) {
		return
	}
	before := p.Objective
	gap := s.cutoff.Below(p.Model.Offset) - before
	if math.IsInf(gap, 1) {
		gap = gapTimes * (s.cutGain + s.sub.Level(s.team.Bound()).Below(p.Model.Offset) - before + node.Noticeable(before))
	}
	p.Gap = gap
	p = s.recall(ctx, s.cutBy(ctx, SingleSplits, p, credit))
	isStalled := func() bool { return !(p.Objective-before > stalledGain*min(s.cutGain, gap)+node.Noticeable(before)) }
	if isStalled() || s.AlwaysVPCs {
		p = s.cutBy(ctx, VPCs, p, vpcTimes*credit)
	}
	s.stalls++
	if !isStalled() {
		s.stalls = 0
	}
	s.uncut, s.cutGain = p, s.cutGain+max(0, p.Objective-before)
	if s.stalls < mostStalls && p.Objective > before {
		s.cutsResume = 0
	}
}

// recall brings back the cuts of the pool that the LP's optimum violates.
func (s *Solver) recall(ctx context.Context, p *Problem) *Problem {
	var cuts []pool.Cut
	s.withOptimum(ctx, SingleSplits, p, func(r *node.Relaxation) {
		violated, scanned := p.pool.Violated(r.Root.Point, pool.ClearViolation)
		for _, row := range violated[:min(len(violated), pool.MostAtOnce)] {
			cuts = append(cuts, row.Cut)
		}
		p.pool.Trim(scanned)
	})
	return s.withCuts(ctx, SingleSplits, p, cuts)
}

// withoutSlackCuts returns a copy of a problem. The cuts that it lacks stay in the pool.
func (p *Problem) withoutSlackCuts() *Problem {
	lean, model, n := *p, *p.Model, len(p.Model.Columns)
	lean.Model, model.Rows = &model, slices.Clone(model.Rows[:p.ModelRows])
	lean.Basis, lean.Logged = slices.Clone(p.Basis[:n+p.ModelRows]), slices.Clone(p.Logged[:p.ModelRows])
	for i := p.ModelRows; i < len(p.Model.Rows); i++ {
		if status := p.Basis[n+i]; status != lp.Basic {
			model.Rows, lean.Basis = append(model.Rows, p.Model.Rows[i]), append(lean.Basis, status)
			lean.Logged = append(lean.Logged, p.Logged[i])
		}
	}
	return &lean
}

// withFixings returns a problem of the tree's version within the bounds that the trees have proved.
func (s *Solver) withFixings(p *Problem) *Problem {
	fixed := *p
	fixed.Global = s.provedBounds()
	fixed.Model = p.within(fixed.Global)
	return &fixed
}
