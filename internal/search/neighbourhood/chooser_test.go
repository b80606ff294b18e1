package neighbourhood_test

import (
	"testing"

	. "github.com/highsvpc/highs-vpc/internal/search/neighbourhood"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

func TestNeighbourhoodsHoldTheIncumbentAndSettleAtASizeThatCanBeFinished(t *testing.T) {
	const finishable = 12
	model := models.FixedCharge(40, 1)
	r, solver := judge.Relax(t, model, node.Builtin), judge.Solver(t, model, "mip_max_improving_sols", 1)
	judge.Run(t, solver)
	incumbent, err := solver.Solution()
	judge.Must(t, err)
	c, last := New(0), [Kinds]int{}
	for range 800 {
		box, free := r.Clone(), 0
		rounding := c.Next(r.Problem, box, incumbent.Columns, r.Root.Point, r.Root.Reduced)
		for j, x := range incumbent.Columns {
			if c.Kind() != Rounded && !(box.Lower[j]-1e-6 <= x && x <= box.Upper[j]+1e-6) {
				t.Fatalf("kind %d leaves out the incumbent's %v for column %d", c.Kind(), x, j)
			}
			if r.Integer[j] && !box.IsFixed(j) {
				free++
			}
		}
		last[c.Kind()] = free
		if rounding > 0 != (c.Kind() == Dive) {
			t.Fatalf("kind %d has the rounding %v", c.Kind(), rounding)
		}
		c.Learn(free <= finishable, LeastNodes, 1, map[bool]float64{true: 0.01}[c.Kind() == Connected && c.IsLean()])
	}
	if !(c.Tries(1, Connected) > 2*max(c.Tries(1, Disputed), c.Tries(0, Connected)) && c.Tries(0, Dive) > 0) || max(last[Disputed]-finishable, finishable-last[Connected]) > 2 {
		t.Errorf("the last sizes are %v, after %+v", last, c)
	}
}
