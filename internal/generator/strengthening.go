package generator

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/strengthen"
	"github.com/highsvpc/highs-vpc/internal/tree"
)

// strengthen returns the cuts that the techniques make of the current
// certificate, whose cut is root·z.
func (g *round) strengthen(ctx context.Context, alpha, root []float64, reoptimise bool) (cuts []*Cut) {
	c, plain := &g.certificate, slices.Clone(g.certificate.Cut)
	if reoptimise && g.Techniques&Reoptimise != 0 {
		g.reoptimise(ctx, c)
	}
	if g.Techniques&Slack != 0 {
		strengthen.SpendSlack(c, root, g.local())
	}
	for _, strengthening := range g.proposals(c) {
		if cut := g.publish(c, strengthening); cut != nil {
			cut.alpha = alpha
			cut.Coefficients, cut.Strengthened = strengthen.Changes(g.Premises, plain, c.Cut, strengthening)
			cut.Strengthened = max(cut.Strengthened, min(cut.Coefficients, g.shiftedColumns()))
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// tryShiftedTree grows a second tree that may branch on shifted splits, and goes
// on with it if its bound is the better. It returns the state of the root.
func (g *round) tryShiftedTree(ctx context.Context, root *simplex.State) *simplex.State {
	const shiftedSplits = 10 // And one for every two leaves.
	opts, bound := g.Options.Tree, g.Result.Tree.Bound()
	shifted, costs := g.WithShiftedSplits(ctx, shiftedSplits+opts.Leaves/2, opts.Pseudocosts)
	if shifted == nil || math.IsInf(bound, 1) {
		return root
	}
	shiftedRoot := new(simplex.State)
	shifted.LP.Save(shiftedRoot)
	opts.Pseudocosts = costs
	point := shifted.LP.Point(nil)
	second := tree.Grow(ctx, shifted, opts)
	if !(second.Bound() > bound+1e-7*(1+math.Abs(bound))) {
		g.Absorb(shifted)
		return root
	}
	if second.Solution == nil {
		second.Solution = g.Result.Tree.Solution
	}
	g.Relaxation, g.selection.relaxation, g.Result.Tree, g.root = shifted, shifted, second, point
	return shiftedRoot
}

// shiftedColumns counts the columns that the tree's shifted splits have gained.
func (g *round) shiftedColumns() int {
	columns := make(map[int32]bool)
	for _, split := range g.Result.Tree.Splits {
		if split.Variable >= g.N {
			for _, j := range split.Form.Index {
				columns[j] = true
			}
		}
	}
	return max(0, len(columns)-1)
}

func (g *round) local() *farkas.Premises {
	if g.within == nil {
		g.within = g.Within(g.Local)
	}
	g.Work, g.within.Work = g.Work+g.within.Work, 0
	return g.within
}

// proposals returns the strengthenings that are worth a rebuild. One cut takes
// either the monoid or shifted splits, and the monoid's is dropped if it is
// nowhere the better.
func (g *round) proposals(c *farkas.Certificate) []*farkas.Strengthening {
	scope := strengthen.Scope{Premises: g.Premises, Point: g.root, Rows: g.Techniques&Rows != 0}
	var monoidal, perSplit *farkas.Strengthening
	if g.Techniques&Monoid != 0 && len(c.Terms) > 0 {
		monoidal = strengthen.Monoidal(c, scope)
	}
	if g.Techniques&PerSplit != 0 && len(c.Terms) > 0 {
		perSplit = strengthen.PerSplit(c, g.rays, scope)
	}
	switch {
	case !beatsSomewhere(perSplit, monoidal):
		return []*farkas.Strengthening{monoidal}
	case !beatsSomewhere(monoidal, perSplit):
		return []*farkas.Strengthening{perSplit}
	}
	return []*farkas.Strengthening{perSplit, monoidal}
}

func beatsSomewhere(a, b *farkas.Strengthening) bool {
	if a == nil || b == nil {
		return a != nil && len(a.Shifts) > 0
	}
	other := 0
	for k, shift := range a.Shifts { // Both are in the order of the variables.
		for other < len(b.Shifts) && b.Shifts[other].Variable < shift.Variable {
			other++
		}
		if other == len(b.Shifts) || b.Shifts[other].Variable != shift.Variable || a.Change[k] < 1.001*b.Change[other] {
			return true
		}
	}
	return false
}

// reoptimiseBinding spends the costly technique on the few cuts that hold the bound.
func (g *round) reoptimiseBinding(ctx context.Context) {
	if g.Techniques&(Reoptimise|Selective) != Reoptimise|Selective {
		return
	}
	end, done := g.Spent()+g.CutWork/2, make(map[*float64]bool)
	for _, cut := range g.selection.best {
		if g.Spent() > end || ctx.Err() != nil || g.selection.infeasible {
			return
		}
		if len(cut.alpha) > 0 && !done[&cut.alpha[0]] {
			done[&cut.alpha[0]] = true
			root := g.cones.Certificate(cut.alpha, g.Options.Tree.Threads, &g.certificate)
			g.selection.offer(ctx, g.strengthen(ctx, cut.alpha, root, true), g.Rejected)
		}
	}
}

// reoptimise looks for certificates that lean less on the branching steps, as
// section 5 of the paper proposes: a smaller u₀ᵗΔᵗ lets more be strengthened. It
// minimises the cut over each leaf with the steps loosened a little, which picks
// among alternative optima, and further where the term has slack to give.
func (g *round) reoptimise(ctx context.Context, c *farkas.Certificate) {
	const pivots, leastLoosening = 30, 0.01
	box := g.local().Known
	noise := 1e-9 * max(slices.Max(c.Cut), -slices.Min(c.Cut))
	values, rhs := c.Values(box, noise)
	if math.IsInf(rhs, 0) {
		return
	}
	lp := g.LP.Clone()
	defer func() { g.Work += lp.Work }()
	t := 0 // The terms with a cone come first, in the tree's order.
	for _, leaf := range g.Result.Tree.Terms {
		if leaf.State == nil || ctx.Err() != nil {
			continue
		}
		term := &c.Terms[t]
		pull, spare := 0.0, values[t]-rhs
		for _, v := range term.Path {
			pull += v
		}
		if t++; pull == 0 {
			continue
		}
		lp.Restore(leaf.State)
		lp.SetCost(c.Cut)
		loosening := min(1, leastLoosening+1.5*spare/pull)
		for _, step := range c.Leaves[leaf.Leaf].Path {
			j := c.Splits[step.Split].Variable
			lower, upper := lp.Bounds(j)
			if step.Up {
				lower = max(g.Local.Lower[j], min(lower, c.Splits[step.Split].Above-loosening))
			} else {
				upper = min(g.Local.Upper[j], max(upper, c.Splits[step.Split].Below+loosening))
			}
			lp.SetBounds(j, lower, upper)
		}
		lp.Solve(ctx, pivots, math.Inf(1))
		other := g.Complete(c.Disjunction, leaf.Leaf, c.Cut, lp.Duals())
		g.Work += int64(g.Nonzeros + 6*len(other.Bounds))
		// The value is concave in the multipliers, so this blend still proves rhs.
		switch shortfall := rhs - other.Value(c.Disjunction, box, noise); {
		case shortfall <= 1e-7:
			*term = other
		case !math.IsInf(shortfall, 0) && spare > 0:
			term.Blend(other, shortfall/(shortfall+spare))
		}
	}
}
