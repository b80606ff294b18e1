package plugin

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/solver"
)

// paused records what a race hands to HiGHS.
type paused struct {
	*host.Pause
	host.Paused
	targetAfter float64 // What an offer makes of the target.
	offers      int
	level       float64
	nodes       int64
}

func (h *paused) Offer(int, []float64) { h.offers, h.Target = h.offers+1, h.targetAfter }
func (h *paused) Raise(level float64)  { h.level = level }
func (h *paused) Show(nodes int64)     { h.nodes = nodes }
func (*paused) Incumbent() []float64   { return nil }

func TestDeliver(t *testing.T) {
	const target = 100
	none := math.Inf(-1)
	for name, c := range map[string]struct {
		solution, proved float64 // The cutoff after the first.
		finished         bool
		targetAfter      float64

		offers        int
		won, retracts bool
	}{
		"a bound alone":                   {math.Inf(1), 80, false, 0, 0, false, false},
		"a tree that closes the gap":      {math.Inf(1), target, true, 0, 0, true, false},
		"a tree that falls short of it":   {math.Inf(1), 99, true, 0, 0, false, true},
		"a solution that is no better":    {target, none, false, 0, 0, false, false},
		"a solution that closes the tree": {90, 90, true, 90, 1, true, false},
		"one that HiGHS does not take":    {90, 90, true, target, 1, false, true},
		"one that its repair makes worse": {90, 90, true, 95, 1, false, true},
	} {
		e, at := newExchange(), &host.Pause{Target: target}
		e.take(&solver.Progress{Solution: &solver.Solution{Cutoff: node.CutoffAt(c.solution, 0)}, Proved: node.CutoffAt(c.proved, 0), Finished: c.finished,
			Costs: []solver.Cost{{Activity: solver.Tree, Meter: work.Meter{Nodes: 7}}, {Activity: solver.Neighbourhoods, Meter: work.Meter{Nodes: 500}}}})
		e.deliver(at) // In a sub-MIP the results must wait.
		h := &paused{Pause: at, targetAfter: c.targetAfter, level: none}
		at.Search = h
		e.deliver(at)
		e.deliver(at) // Nothing is handed over twice.
		if h.offers != c.offers || h.level != c.proved || h.nodes != 7 || e.finished != c.won || e.won != c.won || e.news.retracts != c.retracts {
			t.Errorf("%s: HiGHS has got %d offers, the level %v and %d nodes, from %+v", name, h.offers, h.level, h.nodes, e)
		}
	}
}
