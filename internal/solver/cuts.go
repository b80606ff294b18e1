package solver

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
)

const (
	// cutShare of the work goes to cuts.
	cutShare = 0.1
	// LeastPasses over the LP make a round worth starting.
	LeastPasses = 500
	// A round of VPCs seldom repays, so each waits for vpcGrowth times the credit of the last.
	vpcGrowth = 4
	// notDerived is the reason for leaving out a cut that the log cannot derive.
	notDerived = "not_derived"
)

// Generator makes one round of cuts for a problem, whose LP it gets solved, within about that much work.
type Generator func(ctx context.Context, p *Problem, solved *node.Relaxation, allowance float64) Round

// Round is what a Generator has made.
type Round struct {
	Cuts
	Rejected map[string]int // The candidates that were left out, by their reasons.
}

// Cuts are for one version of the problem. They keep each solution up to its Cutoff.
type Cuts struct {
	Version int
	List    []pool.Cut
	Gain    float64 // Of the LP's bound.
}

// Add takes further cuts, in place of those of another version.
func (c *Cuts) Add(more Cuts) {
	if len(more.List) == 0 {
		return
	}
	if c.Version != more.Version {
		*c = Cuts{Version: more.Version}
	}
	c.List = append(c.List, more.List...)
	c.Gain += more.Gain
}

// cutting is the account of the cuts.
type cutting struct {
	uncut     *Problem // The latest, until it has had its round.
	cutWork   float64
	vpcCredit float64 // What the next round of VPCs must have.
	// Alone, it also has the gain of the rounds so far, and how many in a row have stalled.
	cutGain    float64
	stalls     int
	cutsResume float64 // The work from which they go on after that.
}

func (s *Solver) cutCredit() float64 {
	if s.isAlone() {
		return aloneShare*s.work - s.cutWork
	}
	return cutShare*s.work - s.cutWork
}

func (s *Solver) cutsAreDue() bool {
	return s.uncut != nil && s.work >= s.cutsResume && len(s.Generators) > 0 && s.cutCredit() > LeastPasses*s.uncut.Pass() && !s.isNearlyDone()
}

// makeCuts gives the latest problem a round of single splits, and now and then one of VPCs. The problem with
// the cuts is one more that the tree may start from. They do not rest on the solver's own cutoff, so others can use them.
func (s *Solver) makeCuts(ctx context.Context) {
	p, credit, before := s.uncut, s.cutCredit(), s.progress.Span
	s.uncut = nil
	defer func() { s.cutWork += float64(s.progress.Span - before) }()
	if s.isAlone() {
		s.cutAgain(ctx, p, credit)
		return
	}
	p = s.cutBy(ctx, SingleSplits, p, credit)
	if credit > s.vpcCredit {
		s.vpcCredit = vpcGrowth * credit
		s.cutBy(ctx, VPCs, p, credit)
	}
}

// cutBy returns the problem with the round's cuts.
func (s *Solver) cutBy(ctx context.Context, a Activity, p *Problem, credit float64) *Problem {
	var round Round
	if generate := s.Generators[a]; generate != nil {
		s.withOptimum(ctx, a, p, func(r *node.Relaxation) {
			if round = generate(ctx, p, r, credit); p.Log != nil {
				made := len(round.List)
				round.List = p.derived(r, round.List)
				s.progress.Rejected[notDerived] += made - len(round.List)
			}
		})
	}
	for reason, count := range round.Rejected {
		s.progress.Rejected[reason] += count
	}
	s.progress.Cuts.Add(round.Cuts)
	if s.loop != nil && s.base.Version == p.Version {
		s.loop.Offer(round.List)
		for _, cut := range round.List {
			s.reported[cut.Proof] = true
		}
	}
	return s.withCuts(ctx, a, p, round.List)
}

// withCuts returns the problem with more cuts, which the tree may then start from.
func (s *Solver) withCuts(ctx context.Context, a Activity, p *Problem, cuts []pool.Cut) *Problem {
	if len(cuts) == 0 {
		return p
	}
	stronger, model := *p, *p.Model
	stronger.Model, stronger.Basis, model.Rows = &model, slices.Clip(p.Basis), slices.Clip(model.Rows)
	for _, cut := range cuts {
		p.pool.Add(cut)
		model.Rows = append(model.Rows, cut.Row(""))
		stronger.Basis = append(stronger.Basis, lp.Basic)
		if p.Log != nil {
			stronger.Logged = append(slices.Clip(stronger.Logged), cut.Proof.Row)
		}
	}
	if !s.reoptimise(ctx, a, &stronger) { // The cuts may have left no point.
		if s.isAlone() && ctx.Err() == nil {
			stronger.Objective, s.next = math.Inf(1), &stronger
		}
		return p
	}
	s.next = &stronger
	return s.next
}

// reoptimise moves a problem to the optimum of its LP, and reports whether there is one.
func (s *Solver) reoptimise(ctx context.Context, a Activity, p *Problem) bool {
	return s.withOptimum(ctx, a, p, func(r *node.Relaxation) {
		p.Basis, p.Objective = r.Root.Basis[:len(p.Basis)], r.Root.Objective
	})
}

// withOptimum lends a problem's LP if that has an optimum, and charges the activity.
func (s *Solver) withOptimum(ctx context.Context, a Activity, p *Problem, use func(*node.Relaxation)) (optimal bool) {
	start, r := time.Now(), p.Relax(s.Engine)
	defer r.Close()
	r.Show(s.gauge)
	if optimal = r.Solve(ctx) == lp.Optimal; optimal {
		use(r)
	}
	s.charge(a, start, r.Work, *r.Meter)
	return optimal
}
