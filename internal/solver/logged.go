package solver

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/milp"
)

// What a solver does for a log that keeps the solutions.

// Proving returns the problem of a presolved model, with a log that keeps the solutions. The offset is that of the minimised objective.
func Proving(proof *vipr.Proof, offset *big.Rat, presolved derive.Presolved) *Problem {
	p := ProblemOf(presolved.Model)
	p.Log, p.Logged = treelog.Proving(proof, offset), presolved.Rows
	return p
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
func (p *Problem) polish(ctx context.Context, x []float64, meter *work.Meter) []float64 {
	fixed := p.Global.Clone()
	for j, column := range p.Model.Columns {
		if column.IsInteger() {
			fixed.Lower[j], fixed.Upper[j] = math.Round(x[j]), math.Round(x[j])
		}
	}
	sub := node.NewSubproblem(p.Model, p.ModelRows, fixed, p.slackBasis())
	engine := simplex.New(sub.Problem, meter)
	engine.SetBasis(sub.Basis)
	if engine.Solve(ctx, 10*(sub.N+sub.M), math.Inf(1)) != lp.Optimal {
		return nil
	}
	return sub.Expand(engine.Point(nil))
}

// isSettled reports whether the log has its result, or can have none.
func (s *Solver) isSettled() bool {
	return s.isAlone() && (s.latest.Log.IsProved() || s.latest.Log.IsUnbounded())
}

// Try takes a point of the problem, which may be nil, if the log can make a better solution of it.
func (s *Solver) Try(x []float64) {
	if x != nil && s.team != nil {
		s.keepOf(s.problem, x)
	}
}

// Conclude closes the open nodes in the problem's log, which then has a result. The solver can do no more.
func (s *Solver) Conclude() {
	if s.team != nil && !s.problem.Log.IsProved() {
		s.team.Conclude()
	}
}
