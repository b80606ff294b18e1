// Package tree grows a partial branch-and-bound tree, whose leaves are the terms
// of a disjunction, and reads each leaf's basis cone from its tableau.
package tree

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/sparse"
)

// Options control the growth of a tree.
type Options struct {
	Leaves int // The most terms.
	// Work is shared out among the nodes for strong branching. Growth stops
	// early only at MaxWork.
	Work, MaxWork int64
	Threads       int
	// Pseudocosts rank the candidates, and learn from the tree.
	Pseudocosts *Pseudocosts
}

// Term is a leaf that the disjunction keeps.
type Term struct {
	Leaf  int
	Bound float64
	State *simplex.State
	// LocalRay is set, in place of State, if the leaf is empty only within the
	// relaxation's local bounds. It proves 0 ≥ 1 there.
	LocalRay sparse.Vector
}

// Tree is a disjunction with the LP of each of its terms.
type Tree struct {
	proof.Disjunction
	Terms []Term
	// Solution is the best integer point among the leaves, if there is one.
	Solution []float64
}

// Bound returns the disjunctive bound, which is +∞ if every leaf is empty.
func (t *Tree) Bound() float64 {
	bound := math.Inf(1)
	for _, term := range t.Terms {
		bound = min(bound, term.Bound)
	}
	return bound
}

// node is a leaf of the growing tree.
type node struct {
	path     []proof.Step
	bound    float64
	state    *simplex.State
	ray      *proof.Multipliers
	localRay sparse.Vector
	final    bool // It cannot be branched on.
}

type grower struct {
	*Relaxation
	brancher
	Options
	splits        []proof.Split
	leaves        []*node
	solution      []float64
	solutionBound float64
}

// Grow branches on the leaf of least bound until opts.Leaves of them are
// feasible. A branching with an empty side adds no term, so it goes on with those
// while it finds them. The relaxation must be solved, and its LP is left in
// some other state.
func Grow(ctx context.Context, r *Relaxation, opts Options) *Tree {
	g := &grower{Relaxation: r, Options: opts, solutionBound: math.Inf(1)}
	g.brancher = brancher{relaxation: r, costs: opts.Pseudocosts, threads: opts.Threads}
	root := &node{bound: r.LP.Objective(), state: new(simplex.State)}
	r.LP.Save(root.state)
	g.leaves = []*node{root}
	defer r.LimitWork(opts.MaxWork)()
	start, maxBranchings := r.Spent(), 4*opts.Leaves+20
	for len(g.splits) < maxBranchings && ctx.Err() == nil && r.Spent()-start < opts.MaxWork {
		best, terms := g.bestLeaf()
		if best < 0 {
			break
		}
		// Early branchings matter most, and teach the pseudocosts.
		allowance := (opts.Work - (r.Spent() - start)) / int64(2+(opts.Leaves-terms)/2)
		if !g.branch(ctx, best, terms < opts.Leaves, allowance) {
			break
		}
	}
	return g.tree()
}

// bestLeaf returns the open leaf of least bound, the shallowest among equals,
// and the number of feasible leaves.
func (g *grower) bestLeaf() (best, terms int) {
	best = -1
	for k, leaf := range g.leaves {
		if leaf.state == nil {
			continue
		}
		if terms++; leaf.final {
			continue
		}
		if best >= 0 {
			other, tie := g.leaves[best], boundTolerance*(1+math.Abs(leaf.bound))
			if leaf.bound > other.bound+tie || leaf.bound >= other.bound-tie && len(leaf.path) >= len(other.path) {
				continue
			}
		}
		best = k
	}
	return best, terms
}

// branch replaces a leaf by its children. It fails if that would add a term and
// there is no room for one.
func (g *grower) branch(ctx context.Context, index int, room bool, allowance int64) bool {
	parent := g.leaves[index]
	g.LP.Restore(parent.state)
	choice, found := g.choose(ctx, parent.bound, allowance)
	if !found {
		parent.final = true
		if parent.bound < g.solutionBound {
			g.LP.Restore(parent.state)
			g.solution, g.solutionBound = g.LP.Point(nil)[:g.N], parent.bound
		}
		return room
	}
	if !room && !choice.hasEmptySide() {
		return false
	}
	g.splits = append(g.splits, g.split(choice.column, math.Floor(choice.value)))
	down, up := g.child(ctx, parent, choice, false), g.child(ctx, parent, choice, true)
	if !room && down.state != nil && up.state != nil || ctx.Err() != nil || g.LP.Work > g.LP.WorkLimit {
		g.splits = g.splits[:len(g.splits)-1]
		return false
	}
	g.leaves[index] = down
	g.leaves = append(g.leaves, up)
	return true
}

func (g *grower) child(ctx context.Context, parent *node, choice candidate, up bool) *node {
	child := &node{path: append(slices.Clip(parent.path), proof.Step{Split: len(g.splits) - 1, Up: up}), bound: math.Inf(1)}
	g.LP.Restore(&g.start)
	result := g.descend(ctx, g.LP, choice, up, childPivots)
	// Only a bound that proofs may use lets the step refute itself.
	sign, bound := g.splits[len(g.splits)-1].Side(up)
	if choice.column < g.N && -g.Known.Least(choice.column, -sign) < sign*bound-feasibilityMargin {
		child.ray = &proof.Multipliers{Path: make([]float64, len(child.path))}
		child.ray.Path[len(parent.path)] = 1
		return child
	}
	if lower, upper := g.LP.Bounds(choice.column); lower <= upper && (result == simplex.Infeasible || result == simplex.CutOff) {
		rows, margin := g.ray(result)
		leaf := &proof.Disjunction{Splits: g.splits, Leaves: []proof.Leaf{{Path: child.path}}}
		if child.ray = g.Refute(leaf, 0, rows, margin); child.ray != nil {
			return child
		}
		if child.localRay = g.localRay(leaf, rows, margin); child.localRay.Index != nil {
			return child
		}
	}
	// Any basis gives a valid cone, so a leaf that is not solved or proved empty stays a term.
	child.state, child.bound, child.final = new(simplex.State), max(parent.bound, g.LP.Objective()), result != simplex.Optimal
	g.LP.Save(child.state)
	return child
}

func (g *grower) tree() *Tree {
	t := &Tree{Disjunction: proof.Disjunction{Splits: g.splits}, Solution: g.solution}
	for k, leaf := range g.leaves {
		t.Leaves = append(t.Leaves, proof.Leaf{Path: leaf.path, Ray: leaf.ray})
		if leaf.ray == nil {
			t.Terms = append(t.Terms, Term{k, leaf.bound, leaf.state, leaf.localRay})
		}
	}
	return t
}
