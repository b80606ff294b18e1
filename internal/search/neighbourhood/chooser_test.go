package neighbourhood

import (
	"testing"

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
	c, last := New(), [kinds]int{}
	for range 800 {
		box, free := r.Clone(), 0
		rounding := c.Next(r.Problem, box, incumbent.Columns, r.Root.Point, r.Root.Reduced)
		for j, x := range incumbent.Columns {
			if c.kind != rounded && !(box.Lower[j]-1e-6 <= x && x <= box.Upper[j]+1e-6) {
				t.Fatalf("kind %d leaves out the incumbent's %v for column %d", c.kind, x, j)
			}
			if r.Integer[j] && !box.IsFixed(j) {
				free++
			}
		}
		if last[c.kind] = free; rounding > 0 != (c.kind == dive) {
			t.Fatalf("kind %d has the rounding %v", c.kind, rounding)
		}
		c.Learn(free <= finishable, leastNodes, 1, map[bool]float64{true: 0.01}[c.kind == connected && c.IsLean()])
	}
	if got := c.records; !(got[1][connected].tries > 2*max(got[1][disputed].tries, got[0][connected].tries) && got[0][dive].tries > 0) || max(last[disputed]-finishable, finishable-last[connected]) > 2 {
		t.Errorf("the last sizes are %v, after %+v", last, got)
	}
}
