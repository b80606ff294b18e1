package solver

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/branchbound"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/milp"
)

// stride is the work between two reports of progress.
const stride = 1e7

// Task is a model to solve. Its objectives are minimised, and lack the model's offset.
type Task struct {
	Model *milp.Model // It has no semi-continuous column.
	Start []float64   // Only its integers are used. It may be nil.

	Tolerance                float64 // By which a solution may miss a row.
	AbsoluteGap, RelativeGap float64
	Work                     int64 // The allowance.
	// LastWord has the solver of a proof try first, with the cuts of the Generators.
	LastWord   bool
	Generators map[Activity]Generator

	// Basis returns that of an LP's optimum, or nil. It only saves time.
	Basis func(context.Context, *bounded.Problem) []lp.Status
	// Accepts has the last word on each better solution. A refusal ends the search.
	Accepts func(x []float64) bool
	// Progress is told of the bound and the nodes so far.
	Progress func(bound float64, nodes int64)
}

// Ending says why a search has ended.
type Ending uint8

// The endings.
const (
	Unfinished Ending = iota
	Finished          // The solution is within the gap, or there is none.
	Unbounded         // The LP is.
)

// Outcome is what a search has found and proved.
type Outcome struct {
	Ending
	Solution    []float64
	Bound       float64
	Nodes, Work int64
}

// confirmation is the state of one call of Confirm.
type confirmation struct {
	Task
	Outcome
	given          *bounded.Problem
	meter          work.Meter
	step           float64 // Each objective is a multiple of it, unless it is 0.
	objective      float64
	cutoff         float64
	tamed          *bounded.Problem // For the present tree.
	exact          *rational.Solver
	ended, outdone bool // The second says that a new cutoff tames the model much further.
}

// Confirm judges a doubtful answer: it solves a task and trusts no rounded number, unless its allowance or the context ends first.
//
// The search of package branchbound proves each leaf in spite of rounding. Where that fails, and wherever it meets a
// solution, the node's LP is solved in rational arithmetic. So no integer is ever off, by however little.
func Confirm(ctx context.Context, task Task) Outcome {
	c := &confirmation{Task: task, given: bounded.FromModel(task.Model), objective: math.Inf(1), cutoff: math.Inf(1)}
	c.Bound, c.step = math.Inf(-1), objectiveStep(c.given)
	c.meter.Limit(task.Work)
	if task.Start != nil {
		c.use(c.given)
		c.complete(ctx, task.Start)
	}
	if task.LastWord {
		c.prove(ctx)
	}
	for again := c.Ending != Finished; again && !c.mustStop(ctx); {
		again = c.search(ctx)
	}
	c.Outcome.Work, c.Bound = c.meter.Work, min(c.Bound, c.objective)
	return c.Outcome
}

func (c *confirmation) mustStop(ctx context.Context) bool {
	return c.ended || c.meter.Exceeded() || ctx.Err() != nil
}

func (c *confirmation) use(p *bounded.Problem) {
	c.exact = rational.New(p, c.Tolerance, &c.meter)
	wider := *p
	wider.Box, wider.Units = p.Clone(), units(p)
	for i := range p.M {
		room := widening(p, i, c.Tolerance)
		wider.Lower[p.N+i], wider.Upper[p.N+i] = p.Lower[p.N+i]-room, p.Upper[p.N+i]+room
	}
	c.tamed = &wider
}

// units measures each integer column that has a big M in a unit halfway, by digits, between 1 and 1/M.
func units(p *bounded.Problem) []float64 {
	units := slices.Repeat([]float64{1}, p.N)
	for _, row := range p.Rows {
		least := math.Inf(1)
		for _, a := range row.Value {
			least = min(least, math.Abs(a))
		}
		for k, j := range row.Index {
			if ratio := math.Abs(row.Value[k]) / least; p.Integer[j] && ratio > 10*bigEntry && ratio < math.MaxFloat64 {
				units[j] = min(units[j], math.Ldexp(1, -math.Ilogb(min(ratio, remoteBound))/2))
			}
		}
	}
	return units
}

// search grows one tree, and reports whether another should follow.
func (c *confirmation) search(ctx context.Context) (again bool) {
	c.use(c.tame())
	c.outdone = false
	relaxation := c.relax(ctx)
	if relaxation == nil {
		return false
	}
	defer relaxation.Close()
	tree := branchbound.New(relaxation, nil, nil)
	tree.Arbiter = c.arbitrate
	for counted := (work.Meter{}); ; counted = *tree.Meter {
		tree.Explore(ctx, min(stride, c.meter.Left()))
		done := tree.Since(counted)
		c.Nodes, c.meter.Work = c.Nodes+done.Nodes, c.meter.Work+done.Work
		open := tree.Bound()
		c.Bound = max(c.Bound, c.roundedUp(min(open, tree.Discarded(), c.objective)))
		c.Progress(c.Bound, c.Nodes)
		if math.IsInf(open, 1) && !c.ended {
			c.Ending = Finished
		}
		if tree.Done() || tree.IsFailing() || c.mustStop(ctx) {
			return false
		}
		if c.outdone {
			return true
		}
	}
}

// tame keeps the incumbent, so that all which it leaves out is worse than that.
func (c *confirmation) tame() *bounded.Problem {
	c.meter.Work += int64(200 * c.given.Pass())
	return bounded.FromModel(Tamed(c.Model, Taming{Cutoff: c.objective, Bold: true}))
}

// relax returns the LP of a tree at about its optimum, or nil if there is to be no tree.
func (c *confirmation) relax(ctx context.Context) *node.Relaxation {
	basis := c.Basis(ctx, c.tamed)
	if basis == nil {
		switch c.exact.Solve(ctx, c.within(c.tamed.Box), nil) {
		case rational.Infeasible:
			c.Ending, c.Bound = Finished, math.Inf(1)
			return nil
		case rational.Unbounded:
			c.Ending = Unbounded
			return nil
		case rational.Stopped:
			return nil
		case rational.Optimal:
			basis = c.exact.Basis()
		}
	}
	relaxation := node.InSearch(c.tamed, node.Builtin, c.cutoff, c.tamed.Box, basis)
	relaxation.Tolerance = c.Tolerance
	defer relaxation.Limit(c.meter.Left())()
	relaxation.Solve(ctx) // Whatever comes of it, the tree takes only what it can prove.
	return relaxation
}

// within returns the bounds of the tamed problem, and of the given one, with those of a box for the integer columns.
func (c *confirmation) within(box bounded.Box) bounded.Box {
	narrowed := c.tamed.Clone()
	for j := range c.given.N {
		lower, upper := max(narrowed.Lower[j], c.given.Lower[j]), min(narrowed.Upper[j], c.given.Upper[j])
		if c.given.Integer[j] {
			lower, upper = math.Ceil(max(lower, box.Lower[j])-c.Tolerance), math.Floor(min(upper, box.Upper[j])+c.Tolerance)
		}
		narrowed.Lower[j], narrowed.Upper[j] = lower, upper
	}
	return narrowed
}

// complete looks for the best solution that has a point's integers.
func (c *confirmation) complete(ctx context.Context, x []float64) {
	fixed := *c.tamed
	fixed.Box = c.within(bounded.Box{Lower: x, Upper: x})
	c.arbitrate(ctx, fixed.Box, c.Basis(ctx, &fixed))
}

// arbitrate is the branchbound.Arbiter.
func (c *confirmation) arbitrate(ctx context.Context, box bounded.Box, basis []lp.Status) treelog.Ruling {
	ruling := treelog.Ruling{Bound: math.Inf(-1), Column: -1}
	switch c.exact.Solve(ctx, c.within(box), basis) {
	case rational.Infeasible:
		ruling.Bound = math.Inf(1)
	case rational.Unbounded:
		c.Ending, c.ended = Unbounded, true
	case rational.Stopped:
	case rational.Optimal:
		ruling.Bound = c.exact.Objective()
		if ruling.Column, ruling.Floor = c.mostFractional(); ruling.Column < 0 && ruling.Bound < c.objective {
			c.keep()
		}
	}
	ruling.Cutoff = c.cutoff
	return ruling
}

func (c *confirmation) mostFractional() (column int, floor float64) {
	column = -1
	farthest := 0.0
	for j, integer := range c.given.Integer[:c.given.N] {
		if !integer {
			continue
		}
		nearest := math.Round(c.exact.Value(j))
		if excess := c.exact.Excess(j, nearest); math.Abs(excess) > farthest && math.Abs(nearest) < 1<<51 {
			column, floor, farthest = j, nearest+min(0, math.Copysign(1, excess)), math.Abs(excess)
		}
	}
	return column, floor
}

// keep makes the solution of the exact LP the incumbent.
func (c *confirmation) keep() {
	x := make([]float64, c.given.N)
	for j := range x {
		x[j] = c.exact.Value(j)
	}
	if c.ended = c.ended || !c.Accepts(x); c.ended {
		return
	}
	c.Solution, c.objective = x, c.exact.Objective()
	offset := c.Model.Offset
	if c.Model.Maximize {
		offset = -offset
	}
	gap := max(c.AbsoluteGap, c.RelativeGap*math.Abs(c.objective+offset))
	if c.step > 0 { // The cutoff lies just above the worst objective that is still of use.
		gap = c.step * (math.Floor(gap/c.step) + 0.99)
	}
	c.cutoff = math.Nextafter(c.objective-gap, math.Inf(-1))
	c.outdone = c.outdone || magnitude(c.tame()) < magnitude(c.tamed)-float64(c.given.M)/4
}

// roundedUp returns the least objective that a solution can have if none has less than a bound.
func (c *confirmation) roundedUp(bound float64) float64 {
	if c.step == 0 {
		return bound
	}
	return c.step * math.Ceil(bound/c.step)
}

// objectiveStep returns the greatest common divisor of the costs if they are integers, on integer columns alone, and otherwise 0.
func objectiveStep(p *bounded.Problem) (step float64) {
	for j, cost := range p.Cost {
		if cost != 0 && (!p.Integer[j] || cost != math.Round(cost)) {
			return 0
		}
		for cost = math.Abs(cost); cost != 0; {
			step, cost = cost, math.Mod(step, cost)
		}
	}
	return step
}

// magnitude adds up the digits of each row's greatest entry.
func magnitude(p *bounded.Problem) (digits float64) {
	for _, row := range p.Rows {
		if len(row.Value) > 0 {
			digits += math.Log10(max(1, slices.Max(row.Value), -slices.Min(row.Value)))
		}
	}
	return digits
}
