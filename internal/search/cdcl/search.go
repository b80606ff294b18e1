// Package cdcl searches a MIP as a SAT solver would, by conflict-driven clause learning on the bounds of its integer
// columns. Rows only propagate bounds, and the LP is solved only once all integers are fixed. So a node costs next to
// nothing, which pays where the LP is dear or says little.
package cdcl

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

const (
	// widestInteger is the size of a bound that a literal can hold.
	widestInteger = 1e9
	// A restart comes after restartUnit conflicts, times the next number of Luby's sequence.
	restartUnit = 50
	// glueMemory is the weight that the mean glue keeps at each conflict.
	glueMemory = 0.999
	// That mean starts as FirstGlue, with the weight of firstConflicts.
	FirstGlue, firstConflicts = 10.0, 20
)

// Search can stop and go on at any node. The Nodes of its meter are its conflicts.
type Search struct {
	*work.Meter

	relaxation *node.Relaxation
	integer    []bool
	isMixed    bool
	offer      func(x []float64) float64
	sum        *farkas.Aggregate

	cutoff    float64
	costRows  []int32 // Those whose limit is the cutoff.
	incumbent []float64
	phase     []float64 // By column: the value to try.

	trail
	rowSet
	clauseSet
	conflict
	order order

	restarts, nextRestart int64
	glue, glueWeight      float64
	ended, unproved       bool
}

// New returns a search of a relaxation, whose first so many rows are the model's. If that is solved, its optimum guides
// the search. offer takes a solution, and returns the cutoff that holds after it.
func New(r *node.Relaxation, modelRows int, offer func(x []float64) float64) *Search {
	s := &Search{Meter: r.Meter, relaxation: r, integer: r.Integer[:r.N], offer: offer, sum: r.NewAggregate(), cutoff: r.Cutoff,
		phase: make([]float64, r.N), glue: FirstGlue * firstConflicts, glueWeight: firstConflicts}
	s.isMixed = slices.Contains(s.integer, false)
	s.root, s.latest = make([]float64, 2*r.N), slices.Repeat([]int32{-1}, 2*r.N)
	s.uses, s.watchers, s.atLevel = make([][]use, 2*r.N), make([][]watcher, 2*r.N), []int32{0}
	for j, integer := range s.integer {
		lower, upper := r.Known.Lower[j], r.Known.Upper[j]
		if integer {
			lower, upper = math.Ceil(lower-r.Margin()), math.Floor(upper+r.Margin())
			s.unproved = s.unproved || max(-lower, upper) > widestInteger
			lower, upper = max(lower, -widestInteger), min(upper, widestInteger)
			s.ended = s.ended || lower > upper
		}
		s.root[2*j], s.root[2*j+1] = lower, -upper
	}
	s.lower = slices.Clone(s.root)
	for i, line := range r.Rows[:modelRows] {
		for _, sign := range []float64{1, -1} {
			if limit := -r.Known.Least(r.N+i, -sign); !math.IsInf(limit, 1) {
				s.addRow(s.rowOf(line, sign, limit, r.Margin()))
			}
		}
	}
	s.addCostRows()
	s.startOrder()
	return s
}

// addCostRows limits the objective, and also the same in the LP's reduced costs, which knows what the rows force it to be.
func (s *Search) addCostRows() {
	r := s.relaxation
	if math.IsInf(s.cutoff, 1) {
		return
	}
	rows := []row{s.rowOf(r.Rows[r.CutoffRow], 1, s.cutoff, 0)}
	if r.Root.Point != nil {
		duals := r.LP.Duals()
		limit := s.cutoff + r.Margin()*floats.Norm(duals.Value, 1) // A solution may miss each row by that margin.
		if reduced, exists := s.rowOfSum(duals, true, limit, func(int) bool { return true }); exists {
			rows = append(rows, reduced)
		}
	}
	for _, limited := range rows {
		if !math.IsInf(limited.rootSlack, 1) {
			s.costRows = append(s.costRows, s.watchRow(limited))
		}
	}
}

// startOrder puts first the columns that the LP has raised most. A wide range counts for less, as rows tend to settle it.
func (s *Search) startOrder() {
	const slight = 1e-3
	n, point := len(s.integer), s.relaxation.Root.Point
	s.order = order{place: slices.Repeat([]int32{-1}, n), activity: make([]float64, n), weight: make([]float64, n), step: 1}
	for j, integer := range s.integer {
		if !integer {
			continue
		}
		width, raised := max(1, s.rootWidth(variableOf(j, false))), 0.0
		if cost := s.relaxation.Cost[j]; cost < 0 && width == 1 {
			s.phase[j] = -s.root[2*j+1]
		}
		if point != nil {
			s.phase[j], raised = math.Round(point[j]), min(1, math.Abs(point[j]))
		}
		s.order.weight[j], s.order.activity[j] = 1/width, slight*(1+raised)/width
		s.order.insert(j)
	}
}

// Lower takes a cutoff. A search that has begun without one ends at the first, as it lacks the bounds which that implies.
func (s *Search) Lower(cutoff float64) {
	if !(cutoff < s.cutoff) || s.ended {
		return
	}
	if math.IsInf(s.cutoff, 1) {
		s.ended, s.unproved = true, true
		return
	}
	s.restart()
	for _, i := range s.costRows {
		s.takeSlack(i, s.cutoff-cutoff, 0, -1)
	}
	s.cutoff = cutoff
}

// Guide takes a solution to search around, which may have NaN for some columns.
func (s *Search) Guide(incumbent []float64) {
	s.incumbent = incumbent
	s.restart()
}

// Done reports whether there is nothing more to try.
func (s *Search) Done() bool { return s.ended }

// IsProved reports whether no solution up to the cutoff is left.
func (s *Search) IsProved() bool { return s.ended && !s.unproved }

// Glue is the mean number of decisions that its recent clauses rest on. Few show that it is learning something.
func (s *Search) Glue() float64 { return s.glue / s.glueWeight }

// Run goes on for about that much work.
func (s *Search) Run(ctx context.Context, allowance int64) {
	const pollInterval = 256
	defer s.Limit(allowance)()
	for steps := 0; !s.ended && !s.Exceeded() && (steps%pollInterval > 0 || ctx.Err() == nil); steps++ {
		s.step(ctx)
		s.Work, s.unbilled = s.Work+int64(s.unbilled), 0
	}
}

func (s *Search) step(ctx context.Context) {
	switch {
	case !s.propagate():
		s.backjump()
	case len(s.decisions) == 0 && len(s.slacks)+len(s.changes) > 0:
		s.commit()
	case s.Nodes >= s.nextRestart:
		s.restart()
	case !s.decide() && s.visitLeaf(ctx):
		s.backjump()
	}
}

func (s *Search) backjump() {
	glue := s.learn()
	s.Nodes, s.ended = s.Nodes+1, glue == 0
	s.glue, s.glueWeight = glueMemory*s.glue+float64(glue), glueMemory*s.glueWeight+1
	s.order.fade()
}

// restart goes back to the root, and to the incumbent's values.
func (s *Search) restart() {
	s.undo(0)
	s.restarts++
	s.nextRestart = s.Nodes + restartUnit*luby(s.restarts)
	for j, value := range s.incumbent {
		if !math.IsNaN(value) {
			s.phase[j] = math.Round(value)
		}
	}
	s.unbilled += 2 * len(s.incumbent)
}

// luby returns the k-th of 1, 1, 2, 1, 1, 2, 4, and so on.
func luby(k int64) int64 {
	for {
		power := int64(1) << (bits.Len64(uint64(k)) - 1)
		if k == 2*power-1 {
			return power
		}
		k -= power - 1
	}
}

// decide moves the first column of the order towards its phase, and reports false if all are fixed.
func (s *Search) decide() bool {
	if len(s.decisions) == 0 {
		s.forgetIfDue()
	}
	for ; len(s.order.heap) > 0; s.order.dropFirst() {
		j := int(s.order.heap[0])
		v := variableOf(j, false)
		s.unbilled += 60
		if s.width(v) == 0 {
			continue
		}
		s.newLevel()
		if s.phase[j] > s.lower[v] {
			s.raise(v, min(s.phase[j], s.lower[v]+s.width(v)), reason{})
		} else {
			s.raise(v.negated(), -s.lower[v], reason{})
		}
		return true
	}
	return false
}
