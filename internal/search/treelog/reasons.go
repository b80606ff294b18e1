package treelog

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// mostExactWork bounds the exact LPs that complete one solution, or that mend the reasons of one search.
// Each reason that holds gives exactRefill of that back, so that a long proof is not lost to a few that do not.
const mostExactWork, exactRefill = 3e9, 1e6

// Reason shows that a box holds no solution up to the cutoff. It never changes.
type Reason struct {
	sum    *vipr.Multipliers
	clause *vipr.Fact
	// With neither, it is that the bounds of a slot's column cross, or that a clause could not be derived.
	slot int32
}

// Rows returns those of the search's own LP. The last stands for the cutoff's.
func (c *Cursor) Rows() []*vipr.Row { return append(slices.Clip(c.rows), nil) }

// Trust returns a row of the model that no proof comes with.
func (c *Cursor) Trust(cut milp.Cut) *vipr.Row {
	row := milp.ExactRow{Lower: milp.Decimal(cut.RHS), Index: cut.Index}
	for _, value := range cut.Value {
		row.Value = append(row.Value, milp.Decimal(value))
	}
	return c.log.Trust(row)
}

// Sum returns the reason of some multipliers on rows. One on the cutoff's row makes it a bound on the cost.
func (c *Cursor) Sum(rows []*vipr.Row, multipliers sparse.Vector, withCost bool) *Reason {
	count := len(multipliers.Index)
	m := &vipr.Multipliers{Rows: make([]*vipr.Row, 0, count), Values: make([]float64, 0, count), IsRay: !withCost, Implied: c.implied}
	for k, i := range multipliers.Index {
		if rows[i] == nil {
			m.IsRay = false
		} else {
			m.Rows, m.Values = append(m.Rows, rows[i]), append(m.Values, multipliers.Value[k])
		}
	}
	return &Reason{sum: m}
}

// Side returns the reason that sign·row is at least its bound.
func (c *Cursor) Side(row int32, sign float64) *Reason {
	if int(row) == len(c.rows) {
		return c.Sum(nil, sparse.Vector{}, true)
	}
	return c.Sum(c.rows, sparse.Vector{Index: []int32{row}, Value: []float64{sign}}, false)
}

// Crossing returns the reason that a column has no value.
func (c *Cursor) Crossing(column int) *Reason {
	return &Reason{slot: vipr.Slot(c.sub.Kept[column], false)}
}

// Assume takes the bounds that the search's premises have implied. The search must be above all trees.
func (c *Cursor) Assume(premises *farkas.Premises) {
	inModel := make([]proof.Bound, len(premises.Implied))
	for k, bound := range premises.Implied {
		inModel[k] = bound
		inModel[k].Column = c.sub.Kept[bound.Column]
	}
	c.implied = derive.Implied(c.log.Proof, inModel, c.Rows())
	for _, bound := range premises.Implied {
		if !premises.Integer[bound.Column] {
			continue
		}
		row := premises.Rows[bound.Row]
		sign := math.Copysign(1, row.Value[slices.Index(row.Index, int32(bound.Column))])
		l := farkas.Tightening{Column: bound.Column, Bound: math.Ceil(bound.Value)}
		if bound.Upper {
			l.Upper, l.Bound, sign = true, math.Floor(bound.Value), -sign
		}
		c.Imply(l, c.Side(int32(bound.Row), sign))
	}
}

// Aim takes the search's cutoff, unless the log has its own.
func (c *Cursor) Aim(cutoff float64) {
	if !c.log.KeepsSolutions() {
		c.log.Aim(c.sub.Level(cutoff).Cost())
	}
}

// Settle lowers the goal to a finite bound that all open nodes have, so that they can be closed.
func (c *Cursor) Settle(bound float64) {
	bound = c.sub.Level(bound).Cost()
	room := node.BoundTolerance * (1 + math.Abs(bound))
	needed := number.Near(bound-10*room, bound-room).Times(c.log.Objective().Scale)
	c.log.aim(needed, needed)
}

// show returns the fact of a reason in a box, whether or not that meets the goal.
func (c *Cursor) show(why *Reason, box vipr.Box) *vipr.Fact {
	switch {
	case why == nil:
		return nil
	case why.sum != nil:
		goal := c.log.goal.Load()
		f := c.deriver.Derive(why.sum, goal.Goal, box, nil)
		c.log.forgoTies(goal, f)
		return f
	case why.clause != nil:
		return why.clause
	case why.slot >= 0 && box[why.slot] > -box[why.slot^1]:
		return c.deriver.Contradict(vipr.Literal{Slot: why.slot, Bound: box[why.slot]}, box[why.slot^1])
	}
	return nil
}

// insist is show for a sum, with more effort.
func (c *Cursor) insist(why *Reason, box vipr.Box) *vipr.Fact {
	if why == nil || why.sum == nil {
		return nil
	}
	goal := c.log.goal.Load().Goal
	goal.Insistent = true
	return c.deriver.Derive(why.sum, goal, box, nil)
}

// refute is show, but for an exact LP where the reason falls short. It has held in doubles, and so that is rare.
func (c *Cursor) refute(why *Reason, box vipr.Box) *vipr.Fact {
	f := c.show(why, box)
	if c.log.goal.Load().isMetBy(f) {
		c.exact.Limit(min(mostExactWork, c.exact.Left()+exactRefill))
		return f
	}
	if c.exact.Exceeded() {
		return f
	}
	c.log.mended.Add(1)
	if better := c.insist(why, box); c.log.goal.Load().isMetBy(better) {
		return better
	}
	if exact, _ := c.solve(context.Background(), why, box, &c.exact); exact != nil {
		return c.show(exact, box)
	}
	return f
}

// solve returns the reason of an exact LP, or nil.
func (c *Cursor) solve(ctx context.Context, hint *Reason, box vipr.Box, meter *work.Meter) (*Reason, vipr.Solved) {
	if most := c.log.mostExact; most > 0 {
		defer meter.Limit(min(meter.Left(), most-c.log.ExactWork()))()
	}
	defer func(before int64) { c.log.exactWork.Add(meter.Work - before) }(meter.Work)
	for slot := 0; slot < len(box); slot += 2 {
		if box[slot] > -box[slot+1] {
			return &Reason{slot: int32(slot)}, vipr.Solved{Result: rational.Infeasible}
		}
	}
	start := new(vipr.Multipliers)
	if hint != nil && hint.sum != nil {
		start = hint.sum
	}
	solved := c.deriver.SolveLP(ctx, box, start, meter)
	if solved.Multipliers == nil {
		return nil, solved
	}
	return &Reason{sum: solved.Multipliers}, solved
}

// Ruling is what an exact LP says of a node, in the costs and columns of the search.
type Ruling struct {
	Reason *Reason // For the bound.
	Bound  float64 // It is +∞ if it closes the node, and −∞ if nothing is known.
	Cutoff float64 // It falls with each solution.
	// Column is fractional in the LP's solution, which has it between Floor and the next integer. It is −1 if none is.
	Column int
	Floor  float64
}

// Rule solves the LP of the search's node without rounding errors, from a hint. It keeps an integer solution.
// Like all of the log's work this is not counted, and so earns the solver's other activities nothing.
func (c *Cursor) Rule(ctx context.Context, hint *Reason) Ruling {
	ruling := Ruling{Bound: math.Inf(1), Cutoff: math.Inf(1), Column: -1}
	if !c.moveTo(c.working) {
		return ruling
	}
	if f := c.insist(hint, c.main.box); c.log.goal.Load().isMetBy(f) { // Exact sums see what doubles cannot.
		ruling.Reason = &Reason{clause: f}
		return ruling
	}
	var solved vipr.Solved
	ruling.Reason, solved = c.solve(ctx, hint, c.main.box, new(work.Meter))
	if solved.Result == rational.Unbounded {
		c.log.unbounded.Store(true)
	}
	if solved.Result != rational.Optimal {
		if solved.Result != rational.Infeasible {
			ruling.Bound = math.Inf(-1)
		}
		return ruling
	}
	if ruling.Column, ruling.Floor = c.mostFractional(solved.X); ruling.Column < 0 {
		ruling.Cutoff = c.sub.Cost(c.sub.CutoffAt(c.log.keep(c.log.Check(solved.X))))
	}
	cost, goal := c.log.Objective().At(solved.X), c.log.goal.Load()
	if len(goal.Claims) == 0 || cost.Cmp(goal.needed) < 0 {
		ruling.Bound = c.inSearch(cost)
	}
	return ruling
}

// inSearch converts a bound on the objective's Value·x into one on the search's cost.
func (c *Cursor) inSearch(value number.Fraction) float64 {
	const roundingError = 1e-15
	cost := value.Over(c.log.Objective().Scale).Float()
	bound := c.sub.Cost(c.sub.CutoffAt(cost))
	return bound - roundingError*(math.Abs(bound)+math.Abs(cost))
}

// Least returns the bound that a sum gives a node, where doubles have given none, and the reason for that.
func (c *Cursor) Least(n *Node, sum *Reason) (float64, *Reason) {
	if !c.moveTo(n) {
		return math.Inf(1), nil
	}
	f := c.show(sum, c.main.box)
	switch {
	case f == nil:
		return math.Inf(-1), nil
	case c.log.goal.Load().isMetBy(f):
		return math.Inf(1), &Reason{clause: f}
	}
	return c.inSearch(f.Value()), &Reason{clause: f}
}

func (c *Cursor) mostFractional(x []number.Fraction) (column int, floor float64) {
	column = -1
	farthest := -1.0
	for k, j := range c.sub.Kept {
		if !c.sub.Integer[k] || x[j].Den == number.One {
			continue
		}
		above := x[j].Ceil()
		way := number.Whole(above).Add(x[j].Neg()).Float()
		if distance := min(way, 1-way); distance > farthest && math.Abs(above.Float()) < 1<<51 {
			column, floor, farthest = k, above.Float()-1, distance
		}
	}
	return column, floor
}
