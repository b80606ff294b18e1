package solver

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

// In a proof no other solver's cuts can be used, so ours come in round after round, for as long as they raise the bound.

var (
	// They get aloneShare of the work.
	aloneShare = Knob("share", 0.5)
	// A round stalls if it gains under stalledGain of what they all have. They end after mostStalls in a row.
	stalledGain, mostStalls = Knob("stall", 0.02), int(Knob("stalls", 2))
)

// isAlone reports whether the solver makes all of its cuts itself.
func (s *Solver) isAlone() bool { return s.latest.Log.KeepsSolutions() }

// cutAgain gives a problem one more round, and has another follow unless they have stalled.
func (s *Solver) cutAgain(ctx context.Context, p *Problem, credit float64) {
	p = s.withFixings(p.withoutSlackCuts())
	if !s.reoptimise(ctx, SingleSplits, p) {
		return
	}
	before := p.Objective
	p.Gap = s.cutoff.Below(p.Model.Offset) - before
	if math.IsInf(p.Gap, 1) {
		p.Gap = 4 * (s.cutGain + s.sub.Level(s.team.Bound()).Below(p.Model.Offset) - before + node.Noticeable(before))
	}
	credit = max(credit, Knob("passes", 5000)*p.Pass())
	p = s.cutBy(ctx, SingleSplits, p, credit)
	isStalled := func() bool { return !(p.Objective-before > stalledGain*s.cutGain+node.Noticeable(before)) }
	if isStalled() || Knob("vpcalways", 0) > 0 {
		p = s.cutBy(ctx, VPCs, p, credit)
	}
	if s.stalls++; !isStalled() {
		s.stalls = 0
	}
	s.cutGain += max(0, p.Objective-before)
	if s.stalls < mostStalls {
		s.uncut = p
	}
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

// derived returns those cuts of a round that the problem's log can derive, as it has stated them.
func (p *Problem) derived(r *node.Relaxation, cuts []pool.Cut) (derived []pool.Cut) {
	d := p.Log.NewDeriver()
	premises := derive.Premises{Deriver: d, Rows: p.Logged, Box: p.Log.Root(),
		Implied: derive.Implied(p.Log.Proof, r.Implied, append(slices.Clip(p.Logged), nil))}
	for _, cut := range cuts {
		how, tag := *cut.Proof, vipr.PlainCut
		if how.Strengthened {
			tag = vipr.StrengthenedCut
		}
		if how.Refutes {
			cut.Cut = milp.Cut{RHS: 1}
		}
		f := premises.Cut(cut.Cut, how.Disjunction, how.Multipliers)
		if f == nil {
			continue
		}
		f = d.Counted(f, tag)
		row := d.Row(f)
		if len(row.Index) == 0 {
			p.Log.Refute(d.Derive(vipr.Exactly(number.Int{}, row, number.One), vipr.Goal{}, premises.Box, nil))
			return nil
		}
		// The side of a cut on integers is rounded, if its coefficients are short enough for that to matter.
		if row.Scale == number.One && d.Step(row.Form).Sign() != 0 {
			row = d.Row(d.Round(row, 1))
		}
		stated := row.Rounded()
		if !math.IsInf(stated.Lower, 0) {
			how.Disjunction, how.Multipliers, how.Row = nil, nil, row
			derived = append(derived, pool.Cut{Cut: milp.Cut{Index: stated.Index, Value: stated.Value, RHS: stated.Lower}, Proof: &how})
		}
	}
	return derived
}

// polish returns the best point that has the integers of x, by an LP without the cuts, or nil.
func (p *Problem) polish(x []float64) []float64 {
	fixed := p.Global.Clone()
	for j, column := range p.Model.Columns {
		if column.IsInteger() {
			fixed.Lower[j], fixed.Upper[j] = x[j], x[j]
		}
	}
	sub := node.NewSubproblem(p.Model, p.ModelRows, fixed, p.slackBasis())
	engine := simplex.New(sub.Problem, new(work.Meter))
	engine.SetBasis(sub.Basis)
	if engine.Solve(context.Background(), 10*(sub.N+sub.M), math.Inf(1)) != lp.Optimal {
		return nil
	}
	return sub.Expand(engine.Point(nil))
}

// Conclude closes the open nodes in the problem's log, which then has a result. The solver can do no more.
func (s *Solver) Conclude() {
	if s.team != nil && !s.problem.Log.IsProved() {
		s.team.Conclude()
	}
}
