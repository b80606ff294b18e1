package branchbound

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
)

// mostMisses in a row end a call of BoundCuts.
const mostMisses = 8

// BoundLimits end a call of BoundCuts.
type BoundLimits struct {
	Nodes int64 // Of the tree behind one bound.
	Work  int64 // In all.
	Loss  int64 // The work of the trees that fail.
}

// Bounds is what BoundCuts has proved.
type Bounds struct {
	Cuts      []farkas.Tightening // Each may rest on the earlier ones.
	Objective float64             // Of the LP within them, and at most the cutoff.
	Fruitful  int64               // The work of the trees that succeeded.
}

// BoundCuts makes the sparsest disjunctive cuts: bounds on single columns. It splits the root on a column, and tries
// to close the side that looks smaller. Then the other side's bound holds for each solution up to the cutoff,
// and the LP moves on to its next fractional point. It takes a new search, and uses it up.
func (s *Search) BoundCuts(ctx context.Context, limits BoundLimits) (found Bounds) {
	defer s.Limit(limits.Work)()
	found.Objective = s.Root.Objective
	end, failed := s.flushWork()+limits.Work, make([]bool, s.N)
	var top lp.State // The LP within the cuts alone.
	for lost, misses := int64(0), 0; lost < limits.Loss && misses < mostMisses && s.Work < end && ctx.Err() == nil; {
		start := s.Work
		side, fractional := s.smallerSide(ctx, found.Objective, failed, lost > 0)
		if !fractional {
			break
		}
		s.LP.Save(&top, 0)
		s.open, s.stack, s.active, s.closed, s.lost = queue{}, s.stack[:0], false, 0, math.Inf(1)
		s.open.put(newOpenNode(place{proved: math.Inf(-1), share: 1}, &path{literals: []literal{side}}, s.startAt(top.Basis, s.loose.rowSet)))
		closed := s.exhaust(ctx, max(1, end-s.Work), limits.Nodes)
		if s.LP.Restore(&top); !closed {
			failed[side.Column], lost, misses = true, lost+s.Work-start, misses+1
			continue
		}
		rest := side.Opposite()
		found.Cuts, found.Fruitful, misses = append(found.Cuts, rest), found.Fruitful+s.Work-start, 0
		s.fixings = append(s.fixings, rest)
		result := lp.Infeasible
		if (branching.Candidate{Variable: rest.Column, Value: (rest.Bound + side.Bound) / 2}).Descend(s.LP, !rest.Upper) {
			result = s.Finish(ctx, s.LPCutoff())
		}
		if result == lp.Infeasible || result == lp.CutOff {
			found.Objective = s.Cutoff
		}
		if result != lp.Optimal {
			break
		}
		found.Objective = min(s.Cutoff, s.LP.Objective())
	}
	return found
}

// smallerSide branches as a whole search would, so that success is no detour. Once that has
// proved too much, it takes the side that gains most.
func (s *Search) smallerSide(ctx context.Context, bound float64, failed []bool, wary bool) (side literal, found bool) {
	var on branching.Candidate
	if !wary {
		on, found = s.pick(ctx, bound)
	} else {
		for _, c := range s.brancher.List() {
			if !failed[c.Variable] && (!found || max(c.Gain[0], c.Gain[1]) > max(on.Gain[0], on.Gain[1])) {
				on, found = c, true
			}
		}
	}
	if side = (literal{Column: on.Variable, Bound: math.Ceil(on.Value)}); on.Gain[0] > on.Gain[1] {
		side = side.Opposite()
	}
	return side, found
}
