package solver

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// prove is the solver of a proof, with its cuts and its log, as the judge of last resort. It finishes the task if it can.
//
// A solve allows a tolerance, and a proof does not. So it proves its bound with each row that much wider. Its solutions
// only lend their integers. If they gain more than the gap from the wider rows, the search that gives way must go on.
func (c *confirmation) prove(ctx context.Context) {
	wider := c.tame()
	for i := wider.N; i < wider.N+wider.M; i++ {
		wider.Lower[i] = math.Nextafter(wider.Lower[i]-c.Tolerance, math.Inf(-1))
		wider.Upper[i] = math.Nextafter(wider.Upper[i]+c.Tolerance, math.Inf(1))
	}
	for j, integer := range wider.Integer[:wider.N] {
		if integer {
			wider.Lower[j], wider.Upper[j] = math.Ceil(wider.Lower[j]-c.Tolerance), math.Floor(wider.Upper[j]+c.Tolerance)
		}
	}
	model := wider.Model(wider.Box)
	exact, err := model.Exact()
	if err != nil {
		return
	}
	proof := vipr.New(exact, nil)
	presolved := derive.Presolve(ctx, proof, model)
	last := presolved.Absurd
	if last == nil {
		last = c.follow(ctx, Proving(proof, exact.Offset, presolved))
	}
	switch {
	case c.ended || last == nil:
	case last.IsAbsurd():
		c.Ending, c.Bound = Finished, c.objective
	default:
		const roundingError = 1e-15
		bound := last.Value().Over(proof.Objective().Scale).Float()
		c.Bound = max(c.Bound, c.roundedUp(min(bound-roundingError*math.Abs(bound), c.objective)))
		if c.Bound > c.cutoff {
			c.Ending = Finished
		}
	}
}

// follow solves a problem that has a log, and returns the log's result.
func (c *confirmation) follow(ctx context.Context, p *Problem) *vipr.Fact {
	if p.Basis = c.Basis(ctx, bounded.FromModel(p.Model)); p.Basis == nil { // The other search knows what to make of that.
		return nil
	}
	c.use(c.tame())
	s := New(Options{Engine: node.Builtin, Generators: c.Generators})
	defer s.Close()
	s.Give(p)
	var completed *vipr.Solution
	for busy := true; busy && !c.mustStop(ctx); {
		if c.Solution != nil {
			// The log's goal lies a little above the cutoff, and the search's a little above that.
			room := (c.objective - c.cutoff) / 1e3
			p.Log.Aim(c.cutoff + room)
			s.Lower(node.CutoffAt(c.cutoff+2*room, 0))
		}
		progress := s.Advance(ctx, stride, 1, nil)
		c.Nodes, c.meter.Work = c.Nodes+progress.TreeNodes(), c.meter.Work+progress.Span
		if _, best := p.Log.Result(); best != completed {
			completed = best
			c.complete(ctx, best.Rounded())
		}
		c.Progress(c.Bound, c.Nodes)
		busy = !progress.Idle
	}
	s.Conclude()
	last, _ := p.Log.Result()
	return last
}
