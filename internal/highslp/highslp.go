// Package highslp is the LP engine that leaves every solve, and every row of the
// tableau, to HiGHS.
//
// Three things keep a short solve cheap. The problem is scaled here, once, or HiGHS
// would scale and unscale it at each call. Changes wait in Go until a result is asked
// for, and then go to HiGHS in one call. And HiGHS keeps the factorisation of the
// state that probes start from.
package highslp

import (
	"context"
	"errors"
	"slices"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/milp"
)

// options suit warm solves of a scaled problem. Devex pricing needs no weights
// computed for a basis that was set, which would cost a solve for each row.
var options = map[string]any{"simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}

// Solver implements lp.Solver. After an error of HiGHS's, the solve is lp.Failed
// and what is read is zero.
type Solver struct {
	*work.Meter
	highs    *highs.Solver
	broken   error // HiGHS has not taken the problem.
	n, m     int
	scale    []float64
	costUnit float64
	pivot    int64 // The work of one.

	box        *lp.Box
	stamp      uint64 // Of the state that the solver is in, or 0.
	checkpoint uint64 // Of the state whose factorisation HiGHS has kept.

	// What HiGHS has yet to be told.
	changed   []int
	isChanged []bool
	newBasis  []lp.Status
	rewind    bool

	solved   bool // HiGHS holds the solution of the current basis and bounds.
	lastCost float64
	solution *solution // Or nil, until it is asked for.
}

// New is the lp.Engine.
func New(p *bounded.Problem, meter *work.Meter) lp.Solver {
	size := p.N + p.M
	s := &Solver{Meter: meter, n: p.N, m: p.M, scale: lp.Scales(p, lp.ScalingPasses), box: lp.NewBox(p.Box),
		isChanged: make([]bool, size), pivot: int64(200 + 2*p.N + 10*p.M + p.Nonzeros/2)}
	s.Work += int64(30*p.Nonzeros + 40*size)
	if s.highs, s.broken = highs.New(); s.broken != nil {
		return s
	}
	for name, value := range options {
		s.broken = errors.Join(s.broken, s.highs.SetOption(name, value))
	}
	s.broken = errors.Join(s.broken, s.highs.SetModel(s.scaled(p)))
	return s
}

func (s *Solver) scaled(p *bounded.Problem) *milp.Model {
	model := p.Model(p.Box)
	var cost []float64
	cost, s.costUnit = lp.ScaleCost(p.Cost, s.scale)
	for j, column := range model.Columns {
		model.Columns[j] = milp.Column{Cost: cost[j], Lower: column.Lower / s.scale[j], Upper: column.Upper / s.scale[j]}
	}
	for i := range model.Rows {
		row, unit := &model.Rows[i], s.scale[p.N+i]
		row.Lower, row.Upper, row.Value = row.Lower/unit, row.Upper/unit, slices.Clone(row.Value)
		for k, j := range row.Index {
			row.Value[k] *= s.scale[j] / unit
		}
	}
	return model
}

// Close frees HiGHS's memory.
func (s *Solver) Close() {
	if s.highs != nil {
		_ = s.highs.Close() // It cannot fail.
	}
	s.broken = highs.ErrClosed
}

// Bounds implements lp.Solver.
func (s *Solver) Bounds(j int) (lower, upper float64) { return s.box.Lower[j], s.box.Upper[j] }

// SetBounds implements lp.Solver.
func (s *Solver) SetBounds(j int, lower, upper float64) {
	s.box.Set(j, lower, upper)
	s.touch(j)
	// The basis and its duals stay as they are, and so stay readable.
	s.stamp, s.solved = 0, false
}

func (s *Solver) touch(j int) {
	if !s.isChanged[j] {
		s.isChanged[j], s.changed = true, append(s.changed, j)
	}
}

// SetBasis implements lp.Solver.
func (s *Solver) SetBasis(status []lp.Status) {
	s.newBasis = make([]lp.Status, s.n+s.m)
	for j := max(copy(s.newBasis, status), s.n); j < s.n+s.m; j++ {
		s.newBasis[j] = lp.Basic
	}
	s.stamp, s.solved, s.solution, s.rewind = 0, false, nil, false
}

// Save has HiGHS keep the factorisation if pivots are to follow.
func (s *Solver) Save(into *lp.State, pivots int) {
	s.stamp, into.Warm = into.Record(s.current().basis, s.box), nil
	if pivots > 0 && s.broken == nil && s.highs.Checkpoint() == nil { // An LP without rows has none.
		s.checkpoint, into.Warm = s.stamp, s.solution
	}
	s.Work += int64(s.n + 2*s.m)
}

// Restore implements lp.Solver.
func (s *Solver) Restore(from *lp.State) {
	if s.stamp == from.Stamp {
		return
	}
	s.box.Restore(from, s.touch)
	s.newBasis, s.rewind = nil, true
	if from.Stamp != s.checkpoint {
		s.SetBasis(from.Basis)
	}
	s.solution, _ = from.Warm.(*solution)
	s.stamp, s.solved = from.Stamp, false
	s.Work += int64(s.n + 2*s.m)
}

// Solve implements lp.Solver.
func (s *Solver) Solve(ctx context.Context, limit int, cutoff float64) lp.Result {
	limit = int(min(int64(limit), 1+s.Left()/s.pivot))
	s.stamp, s.solution = 0, nil
	switch status := s.probe(ctx, limit, cutoff); {
	case status == highs.Infeasible:
		return lp.Infeasible
	case status == highs.CutoffReached || status == highs.Optimal && s.lastCost > cutoff:
		return lp.CutOff
	case status == highs.Optimal:
		return lp.Optimal
	case status == highs.IterationLimit || status == highs.Interrupted:
		return lp.Stopped
	}
	return lp.Failed
}

// probe tells HiGHS of the changes and solves. Its status is empty after an error.
func (s *Solver) probe(ctx context.Context, limit int, cutoff float64) highs.Status {
	probe := highs.Probe{Rewind: s.rewind, Iterations: limit, Cutoff: cutoff / s.costUnit}
	for _, j := range s.changed {
		probe.Bounds = append(probe.Bounds, highs.Bound{Variable: j, Lower: s.box.Lower[j] / s.scale[j], Upper: s.box.Upper[j] / s.scale[j]})
		s.isChanged[j] = false
	}
	basis := s.newBasis
	s.changed, s.newBasis, s.rewind, s.solved, s.lastCost = s.changed[:0], nil, false, true, 0
	if s.broken != nil || basis != nil && s.highs.SetBasis(ToHiGHS(basis, s.n)) != nil {
		return ""
	}
	result, err := s.highs.Probe(ctx, probe)
	s.Pivots, s.Work = s.Pivots+result.LPIterations, s.Work+(1+result.LPIterations)*s.pivot
	if err != nil && result.Status != highs.Interrupted {
		s.checkpoint = 0
		return ""
	}
	s.lastCost = result.Objective * s.costUnit
	return result.Status
}
