// Package splits makes many strengthened cuts, each from a single split and a few sparse
// rows. The LP is that of Bonami, arXiv 1010.5412.
package splits

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/cuts/gomory"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/cuts/selection"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

const (
	// away is the least distance from an integer at which a column is split.
	away = 0.01
	// A cut must be leastDepth from the point, and have at most mostCosine with a deeper one.
	leastDepth, mostCosine = 0.002, 0.5
	// New cuts may rest on earlier ones of up to shortCut nonzeros, and when that stalls, longCut.
	shortCut, longCut = 8, 40
	// passCuts are added for one point.
	passCuts = 40
	// patience is the number of stalled passes that end a stage.
	patience = 2
)

// Options control a round.
type Options struct {
	ModelRows int // The later rows are cuts.
	Limit     int // The most cuts.
	// Allowance returns the work that the round may take once the bound has risen by gain.
	Allowance func(gain float64) int64
	// LeastStep is the rise of the bound without which a pass counts as stalled.
	LeastStep float64
	// Sums also tries sums of a few rows, which are quick to find. HiGHS makes such cuts itself.
	Sums       bool
	Techniques technique.Set
	Screen     screen.Options
}

type progress struct {
	Options
	r        *node.Relaxation
	filter   *screen.Screen
	rows     []int // Those that the cuts may rest on.
	failures []int // By column: the tries since the last that gave a cut.
	turn     int   // Of the passes over sums.
}

// Round cuts off the optimum of a solved relaxation, then the next optimum, and so on. No cut
// rests on another of the round, so that rank and density do not grow. It returns the cuts that bind at the end.
func Round(ctx context.Context, r *node.Relaxation, opts Options) screen.Result {
	g := &progress{Options: opts, r: r, filter: screen.New(r, opts.Screen), failures: make([]int, r.N)}
	finding, stop := g.filter.LeaveTimeToCheck(ctx)
	defer stop()
	chosen, start := selection.New(r, selection.Options{Limit: opts.Limit, BindingOnly: true}), r.Work
	for _, longest := range []int{shortCut, longCut} {
		if !g.admit(longest) {
			break
		}
		if opts.Sums {
			g.repeat(finding, chosen, start, g.passOverSums)
		}
		g.repeat(finding, chosen, start, g.pass)
	}
	chosen.Finish(&g.filter.Result)
	g.filter.CheckExactly(ctx, r.Premises)
	return g.filter.Result
}

// repeat makes passes of one kind until they stall.
func (g *progress) repeat(ctx context.Context, chosen *selection.Selection, start int64, pass func(context.Context, []float64, int, int64) []*screen.Cut) {
	r := g.r
	for stalled := 0; stalled < patience && !chosen.Infeasible && chosen.Bound <= r.Cutoff; {
		bound, moves := chosen.Bound, chosen.Moves
		left, room := start+g.Allowance(bound-r.Root.Objective)-r.Work, min(passCuts, g.Limit-len(chosen.Best))
		if left <= 0 || room <= 0 {
			break
		}
		for _, cut := range pass(ctx, chosen.Point, room, min(left, g.Allowance(0)/3)) {
			chosen.Offer(cut)
		}
		chosen.Resolve(ctx)
		if chosen.Moves == moves {
			break
		}
		stalled++
		if chosen.Bound > bound+g.LeastStep {
			stalled = 0
		}
	}
}

// admit lets cuts rest on the model's rows and on earlier cuts up to a length, and reports whether that adds any.
func (g *progress) admit(longest int) bool {
	before := len(g.rows)
	g.rows = g.rows[:0]
	for i, row := range g.r.Rows {
		if i < g.ModelRows || i != g.r.CutoffRow && len(row.Index) <= longest {
			g.rows = append(g.rows, i)
		}
	}
	clear(g.failures)
	return len(g.rows) > before
}

// pass returns cuts for one point.
func (g *progress) pass(ctx context.Context, point []float64, limit int, allowance int64) (cuts []*screen.Cut) {
	r, m := g.r, newMembership(g.r, g.rows, point)
	defer r.Limit(allowance)()
	g.filter.Point = point
	for _, k := range g.columns(m) {
		if r.Exceeded() || ctx.Err() != nil || len(cuts) == 2*limit {
			break
		}
		g.failures[k]++
		if cut := g.split(ctx, m, k); cut != nil {
			cuts, g.failures[k] = append(cuts, cut), 0
		}
	}
	return deepest(cuts, point, r.N, limit)
}

// columns returns the fractional columns, first those that have failed least.
func (g *progress) columns(m *membership) (columns []int) {
	distance := func(j int) float64 { return min(m.fraction(j), 1-m.fraction(j)) }
	for j, integer := range g.r.Integer[:g.r.N] {
		if integer && distance(j) > away && m.place[j] >= 0 {
			columns = append(columns, j)
		}
	}
	slices.SortStableFunc(columns, func(j, k int) int {
		return cmp.Or(cmp.Compare(g.failures[j], g.failures[k]), cmp.Compare(distance(k), distance(j)))
	})
	return columns
}

// split returns the cut of column k, if it has one that is fit.
func (g *progress) split(ctx context.Context, m *membership, k int) *screen.Cut {
	rows, found := m.separate(ctx, k)
	if !found {
		g.filter.Rejected[screen.NotViolated]++
		return nil
	}
	row := make([]float64, g.r.N+g.r.M)
	g.r.AddRows(row, rows, 1)
	g.r.Work += int64(20 * len(row))
	return g.certify(k, math.Floor(m.point[k]), row, m.leans(k, row))
}

// certify returns the strengthened intersection cut of a row, if that is fit.
func (g *progress) certify(k int, below float64, row []float64, status []lp.Status) *screen.Cut {
	c, exists := gomory.IntersectionCutOf(g.r, k, below, row, status)
	if !exists {
		g.filter.Rejected[screen.NotViolated]++
		return nil
	}
	return g.filter.Rebuild(g.Techniques.ForOneSplit().Strengthen(c)[0], c.Cut)
}

// deepest returns the cuts that are farthest from the point, and not close to parallel.
func deepest(cuts []*screen.Cut, point []float64, columns, limit int) (chosen []*screen.Cut) {
	norm, depth := make(map[*screen.Cut]float64), make(map[*screen.Cut]float64)
	for _, cut := range cuts {
		norm[cut] = floats.Norm(cut.Value, 2)
		depth[cut] = cut.Violation(point) / norm[cut]
	}
	slices.SortStableFunc(cuts, func(a, b *screen.Cut) int { return cmp.Compare(depth[b], depth[a]) })
	unit := make([]float64, columns)
	for _, cut := range cuts {
		if len(chosen) == limit || depth[cut] < leastDepth {
			break
		}
		clear(unit)
		for k, j := range cut.Index {
			unit[j] = cut.Value[k] / norm[cut]
		}
		if !slices.ContainsFunc(chosen, func(other *screen.Cut) bool {
			return other.RHS-other.Violation(unit) > mostCosine*norm[other]
		}) {
			chosen = append(chosen, cut)
		}
	}
	return chosen
}
