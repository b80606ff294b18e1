package tree

import (
	"cmp"
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// leaf is the end of a path, with its LP.
type leaf struct {
	path     []proof.Step
	bound    float64
	state    *lp.State
	ray      *proof.Multipliers
	localRay sparse.Vector
	final    bool // It cannot be branched on.
	// pivots is the next instalment of an LP that is not finished, and otherwise 0.
	pivots int
}

func (l *leaf) open(index int) node.OpenLeaf {
	return node.OpenLeaf{Leaf: index, Bound: l.bound, State: l.state, LocalRay: l.localRay}
}

// start imposes the steps of the leaf's path, from first on, on an LP that has the
// earlier ones, and makes the first pivots.
func (l *leaf) start(ctx context.Context, r *node.Relaxation, splits []proof.Split, first int) *leaf {
	r.Nodes++
	switch l.ray = contradiction(r, splits, l.path, first); {
	case l.ray != nil:
		l.bound, l.pivots = math.Inf(1), 0
	case impose(r.LP, splits, l.path[first:]):
		l.advance(ctx, r, splits)
	default:
		l.state, l.final, l.pivots = new(lp.State), true, 0
		r.LP.Save(l.state, 0)
	}
	return l
}

// advance makes the next instalment of pivots, from the LP's current state.
func (l *leaf) advance(ctx context.Context, r *node.Relaxation, splits []proof.Split) {
	result := r.Advance(ctx, l.pivots, r.LPCutoff())
	l.pivots = min(2*l.pivots, node.MostPivots)
	if result != lp.Stopped {
		l.pivots = 0
	}
	if result == lp.Infeasible || result == lp.CutOff {
		rows, margin := r.Ray(result)
		alone := &proof.Disjunction{Splits: splits, Leaves: []proof.Leaf{{Path: l.path}}}
		if l.ray = r.Refute(alone, 0, rows, margin); l.ray == nil {
			l.localRay = r.LocalRay(alone, rows, margin)
		}
		if l.ray != nil || l.localRay.Index != nil {
			l.state, l.bound = nil, math.Inf(1)
			return
		}
	}
	// Any basis gives a valid cone, so a leaf that is not solved or proved empty stays a term.
	l.final = result != lp.Optimal && result != lp.Stopped
	if result != lp.Failed {
		l.bound = max(l.bound, r.LP.Objective())
	}
	l.state = cmp.Or(l.state, new(lp.State))
	r.LP.Save(l.state, 0)
}

// impose tightens the LP's bounds by some steps. It stops at one that would cross
// two bounds, and then reports false.
func impose(solver lp.Solver, splits []proof.Split, steps []proof.Step) bool {
	for _, step := range steps {
		split := splits[step.Split]
		lower, upper := solver.Bounds(split.Variable)
		if step.Up {
			lower = max(lower, split.Above)
		} else {
			upper = min(upper, split.Below)
		}
		if lower > upper {
			return false
		}
		solver.SetBounds(split.Variable, lower, upper)
	}
	return true
}

// contradiction returns the Farkas ray of a path in which a step, from first on,
// contradicts an earlier one or a bound that proofs may use.
func contradiction(r *node.Relaxation, splits []proof.Split, path []proof.Step, first int) *proof.Multipliers {
	for k := first; k < len(path); k++ {
		j, against := splits[path[k].Split].Variable, -1
		sign, bound := splits[path[k].Split].Side(path[k].Up)
		most := math.Inf(1)
		if j < r.N {
			most = -r.Known.Least(j, -sign)
		}
		for earlier, step := range path[:k] {
			if _, other := splits[step.Split].Side(step.Up); splits[step.Split].Variable == j && step.Up != path[k].Up && sign*other < most {
				most, against = sign*other, earlier
			}
		}
		if most < sign*bound-r.Margin() {
			ray := &proof.Multipliers{Path: make([]float64, len(path))}
			ray.Path[k] = 1
			if against >= 0 {
				ray.Path[against] = 1
			}
			return ray
		}
	}
	return nil
}
