package tree

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// DefaultLeaves is the size of a disjunction if none is given.
const DefaultLeaves = 8

const (
	// workPerLeaf, times the problem's Effort, is the default for strong branching.
	workPerLeaf = 4.5e4
	// mostWarmEntries bounds leaves × variables for the leaves that keep their
	// factorisation, and with it their memory.
	mostWarmEntries, leastWarm = 100_000, 8
	// firstPivots finish most leaves. A longer LP goes on only while its leaf is the
	// weakest, because the others' bounds do not count.
	firstPivots = 60
)

// Options control Grow. The zero value of a field means its default.
type Options struct {
	Leaves int // The most terms, at least 2.
	// ShiftSplits starts a second tree, which may also branch on the splits of the root's
	// Gomory cuts. At half of the leaves, only the tree of the better bound goes on.
	ShiftSplits bool
	// Work is shared out among the nodes for strong branching, and growth stops early
	// at MaxWork. Both count arithmetic, in about nanoseconds, so that a tree repeats exactly.
	Work, MaxWork int64
	Threads       int // For strong branching. The tree does not depend on it.
}

// Grow branches on the leaf of weakest bound until opts.Leaves of them are feasible, or
// all are integral. A branching with an empty side adds no term, so it goes on with
// those while it finds them. If ctx ends, the tree so far is the disjunction.
func Grow(ctx context.Context, r *Relaxation, opts Options) (*Disjunction, error) {
	if opts.Leaves == 1 || min(int64(opts.Leaves), opts.Work, opts.MaxWork, int64(opts.Threads)) < 0 {
		return nil, fmt.Errorf("%w: a tree needs at least 2 leaves and no negative option, not %+v", milp.ErrInvalid, opts)
	}
	root := r.inside()
	opts.Leaves, opts.MaxWork = cmp.Or(opts.Leaves, DefaultLeaves), cmp.Or(opts.MaxWork, math.MaxInt64)
	opts.Work = cmp.Or(opts.Work, int64(workPerLeaf*float64(opts.Leaves)*root.Effort()))
	g := newGrower(root, opts)
	if opts.ShiftSplits {
		g = betterOfTwo(ctx, g)
	}
	g.grow(ctx, opts.Leaves)
	return newDisjunction(g.tree()), nil
}

type grower struct {
	*node.Relaxation
	*branching.Brancher
	opts          Options
	spent         int64
	whole         bool
	splits        []proof.Split
	leaves        []*leaf
	solution      []float64
	solutionBound float64
}

func newGrower(r *node.Relaxation, opts Options) *grower {
	r.Nodes++
	return &grower{Relaxation: r, Brancher: branching.New(r, opts.Threads), opts: opts, solutionBound: math.Inf(1),
		leaves: []*leaf{{bound: r.Root.Objective, state: &r.Root.State}}}
}

// grow goes on until the tree is whole, or pauses at that many terms.
func (g *grower) grow(ctx context.Context, pause int) {
	defer g.Limit(g.opts.MaxWork - g.spent)()
	start, maxBranchings := g.Work-g.spent, 4*g.opts.Leaves+20
	defer func() { g.spent = g.Work - start }()
	for !g.whole && len(g.splits) < maxBranchings && ctx.Err() == nil && !g.Exceeded() {
		best, terms := g.bestLeaf()
		switch {
		case best < 0:
			return
		case g.leaves[best].pivots > 0:
			g.LP.Restore(g.leaves[best].state)
			g.leaves[best].advance(ctx, g.Relaxation, g.splits)
		case terms >= pause && pause < g.opts.Leaves:
			return
		default:
			// Early branchings matter most, and teach the pseudocosts.
			allowance := (g.opts.Work - (g.Work - start)) / int64(2+(g.opts.Leaves-terms)/2)
			g.whole = !g.branch(ctx, best, terms < g.opts.Leaves, allowance)
		}
	}
}

func (g *grower) tree() *node.Tree {
	t := &node.Tree{Relaxation: g.Relaxation, Disjunction: proof.Disjunction{Splits: g.splits}, Solution: g.solution, Covers: true}
	for k, l := range g.leaves {
		t.Leaves = append(t.Leaves, proof.Leaf{Path: l.path, Ray: l.ray})
		if l.ray == nil {
			t.Open = append(t.Open, l.open(k))
		}
	}
	return t
}

// bestLeaf returns the open leaf of least bound, the shallowest among equals,
// and the number of feasible leaves.
func (g *grower) bestLeaf() (best, terms int) {
	best = -1
	for k, l := range g.leaves {
		if l.state == nil {
			continue
		}
		terms++
		if l.final {
			continue
		}
		if best >= 0 {
			other, tie := g.leaves[best], node.BoundTolerance*(1+math.Abs(l.bound))
			if l.bound > other.bound+tie || l.bound >= other.bound-tie && len(l.path) >= len(other.path) {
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
	choice, found := g.Choose(ctx, parent.bound, allowance)
	if !found {
		parent.final = true
		if parent.bound < g.solutionBound {
			g.solution, g.solutionBound = g.LP.Point(nil)[:g.N], parent.bound
		}
		return room
	}
	if len(parent.path) == 0 && !g.opts.ShiftSplits && !choice.HasEmptySide() && min(choice.Gain[0], choice.Gain[1]) == 0 {
		choice = bestWhenStrengthened(ctx, g.Relaxation, 2*allowance, choice)
	}
	if !room && !choice.HasEmptySide() {
		return false
	}
	splits := append(g.splits, g.Split(choice.Variable, math.Floor(choice.Value))) //nolint:gocritic // Kept only on success.
	child := func(up bool) *leaf {
		g.LP.Restore(&g.Start)
		path := append(slices.Clip(parent.path), proof.Step{Split: len(g.splits), Up: up})
		return (&leaf{path: path, bound: parent.bound, pivots: firstPivots}).start(ctx, g.Relaxation, splits, len(parent.path))
	}
	down, up := child(false), child(true)
	if !room && down.state != nil && up.state != nil || ctx.Err() != nil || g.Exceeded() {
		return false
	}
	g.splits, g.leaves[index] = splits, down
	g.leaves = append(g.leaves, up)
	g.shed()
	return true
}

// shed drops the factorisations of all but the weakest leaves, which are the next to be needed.
func (g *grower) shed() {
	warm := slices.DeleteFunc(slices.Clone(g.leaves), func(l *leaf) bool { return l.state == nil || l.state.Warm == nil })
	slices.SortStableFunc(warm, func(a, b *leaf) int { return cmp.Compare(a.bound, b.bound) })
	for _, l := range warm[min(len(warm), max(leastWarm, mostWarmEntries/(g.N+g.M))):] {
		l.state.Warm = nil
	}
}
