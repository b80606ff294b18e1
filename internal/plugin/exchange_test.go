package plugin

import (
	"math"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/host"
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
		found       findings
		targetAfter float64

		offers          int
		level           float64
		closed, refused bool
	}{
		"a bound alone":                   {findings{raised: true, level: 80}, 0, 0, 80, false, false},
		"a tree that closes the gap":      {findings{raised: true, level: target, exhausted: true}, 0, 0, target, true, false},
		"a tree that falls short of it":   {findings{raised: true, level: 99, exhausted: true}, 0, 0, 99, false, true},
		"a solution that is no better":    {findings{solution: &solution{target: target}}, 0, 0, none, false, false},
		"a solution that closes the tree": {findings{solution: &solution{target: 90}, raised: true, level: 90, exhausted: true}, 90, 1, 90, true, false},
		"one that HiGHS does not take":    {findings{solution: &solution{target: 90}, raised: true, level: 90, exhausted: true}, target, 1, 90, false, true},
		"one that its repair makes worse": {findings{solution: &solution{target: 90}, raised: true, level: 90, exhausted: true}, 95, 1, 90, false, true},
	} {
		settings := settingsOf("auto")
		r, at := newRace(&settings, false), &host.Pause{Target: target}
		c.found.parts = []part{{activity: rivalSearch}, {activity: neighbourhoods}}
		c.found.parts[0].meter.Nodes, c.found.parts[1].meter.Nodes = 7, 500
		r.book(&c.found)
		r.deliver(at) // In a sub-MIP there is no host, and the findings must wait.
		h := &paused{Pause: at, targetAfter: c.targetAfter, level: none}
		at.Search = h
		r.deliver(at)
		r.deliver(at) // Nothing is handed over twice.
		if h.offers != c.offers || h.level != c.level || h.nodes != 7 || r.closed != c.closed || r.refused != c.refused || (r.closings == 1) != c.closed {
			t.Errorf("%s: HiGHS has got %d offers, the level %v and %d nodes; closed is %v and refused %v", name, h.offers, h.level, h.nodes, r.closed, r.refused)
		}
	}
}
