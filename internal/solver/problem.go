package solver

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/milp"
)

// Problem is a MIP, and the LP to start from. It does not change once it has been given.
type Problem struct {
	Size
	// Model is minimised, and has no semi-continuous column. Its rows from ModelRows on are cuts.
	Model     *milp.Model
	ModelRows int
	// Global holds the columns' bounds in the whole tree. At a node, the model's are tighter.
	Global bounded.Box
	// Basis is that of the LP's optimum, whose Objective lacks the offset. If it is nil, the solver finds one.
	Basis     []lp.Status
	Objective float64
	// Cuts need keep only the solutions up to this Cutoff.
	Cutoff node.Cutoff
	// Gap, if positive, is about how far the Objective is from the optimum.
	Gap float64

	// Problems of one Version have the same columns. Origins are the numbers, in increasing order, that those have in all.
	Version int
	Origins []int32
	// These are by column, or nil. A pseudocost is negative if it is not known.
	Down, Up   []float64
	Priorities []int

	Tolerance                float64 // By which a solution may miss a row.
	AbsoluteGap, RelativeGap float64
	Scale                    float64 // Each objective is a multiple of 1/Scale, unless that is 0.

	// Log, if set, follows the solve. Logged is its proof of each row of the Model.
	Log    *treelog.Log
	Logged []*vipr.Row

	// Those of one version share these.
	pool       *pool.Pool
	symmetries *symmetries
}

// Size is that of an LP.
type Size struct{ Columns, Rows, Nonzeros float64 }

// Pass is the work of going once over the LP.
func (s Size) Pass() float64 { return s.Nonzeros + 2*(s.Columns+s.Rows) }

// SetUp is the work of copying the LP for a search.
func (s Size) SetUp() int64 { return int64(5e4 + 50*(s.Columns+s.Rows) + 5*s.Nonzeros) }

// ProblemOf returns a model as its user wrote it, to be solved to the least gap. A maximisation is negated.
func ProblemOf(model *milp.Model) *Problem {
	stated := bounded.FromModel(model)
	for j, integer := range stated.Integer[:stated.N] {
		if integer {
			stated.Lower[j] = math.Ceil(stated.Lower[j] - node.FeasibilityMargin)
			stated.Upper[j] = math.Floor(stated.Upper[j] + node.FeasibilityMargin)
		}
	}
	box := bounded.Box{Lower: stated.Lower[:stated.N], Upper: stated.Upper[:stated.N]}
	p := &Problem{Size: Size{float64(stated.N), float64(stated.M), float64(stated.Nonzeros)}, Model: stated.Model(stated.Box),
		ModelRows: stated.M, Global: box, Cutoff: node.NoCutoff, Tolerance: node.FeasibilityMargin}
	p.Model.Offset = model.Offset
	if model.Maximize {
		p.Model.Offset = -model.Offset
	}
	if step := objectiveStep(stated); step > 0 {
		p.Scale = 1 / step
	}
	for j := range int32(stated.N) {
		p.Origins = append(p.Origins, j)
	}
	return p
}

// Relax returns the LP as it is, unsolved. Its proofs have the global bounds.
func (p *Problem) Relax(engine node.Engine) *node.Relaxation {
	stated := bounded.FromModel(p.Model)
	local := stated.Clone()
	copy(stated.Lower, p.Global.Lower)
	copy(stated.Upper, p.Global.Upper)
	r := node.InSearch(stated, engine, p.Cutoff.Above(p.Model.Offset), local, p.Basis)
	r.Tolerance = p.Tolerance
	return r
}

// RelaxPart returns the LP of a subproblem.
func (p *Problem) RelaxPart(sub *node.Subproblem, engine node.Engine, cutoff node.Cutoff) *node.Relaxation {
	r := node.InSearch(sub.Problem, engine, sub.Cost(cutoff), sub.Box, sub.Basis)
	r.Tolerance = p.Tolerance
	return r
}

// Checked returns the problem with a log that takes it on trust, within a box, and checks the rest.
func (p *Problem) Checked(box bounded.Box) *Problem {
	checked := *p
	checked.Log = treelog.Checking(p.within(box))
	checked.Logged = checked.Log.Rows()
	return &checked
}

func (p *Problem) within(box bounded.Box) *milp.Model {
	model := *p.Model
	model.Columns = slices.Clone(model.Columns)
	for j := range model.Columns {
		model.Columns[j].Lower, model.Columns[j].Upper = box.Lower[j], box.Upper[j]
	}
	return &model
}

// whole has the global bounds, so that what is proved of it holds in the whole tree.
func (p *Problem) whole() *node.Subproblem {
	return node.NewSubproblem(p.within(p.Global), p.ModelRows, p.Global, p.Basis)
}

// slackBasis has all rows basic.
func (p *Problem) slackBasis() []lp.Status {
	return append(make([]lp.Status, len(p.Model.Columns)), slices.Repeat([]lp.Status{lp.Basic}, len(p.Model.Rows))...)
}

// Solution is a point in the columns of one version of the problem.
type Solution struct {
	X       []float64
	Version int
	Origins []int32
	// Better admits the solutions that are better at all, and Cutoff those that are better by more than the gap.
	Better, Cutoff node.Cutoff
}

func (p *Problem) costOf(x []float64) (cost float64) {
	for j, column := range p.Model.Columns {
		cost += column.Cost * x[j]
	}
	return cost
}

func (p *Problem) solutionAt(x []float64) *Solution {
	if p.Log.KeepsSolutions() {
		polish := func(x []float64) []float64 { return p.polish(context.Background(), x, new(work.Meter)) }
		cutoff := node.CutoffAt(p.Log.Offer(x, polish), p.Model.Offset)
		return &Solution{x, p.Version, p.Origins, cutoff, cutoff}
	}
	cost := p.costOf(x)
	gap := max(p.AbsoluteGap, p.RelativeGap*math.Abs(cost+p.Model.Offset))
	return &Solution{x, p.Version, p.Origins, p.cutoffBelow(cost, 0), p.cutoffBelow(cost, gap)}
}

// cutoffBelow follows HiGHS's rule for the cutoff, and leans a little above it. HiGHS adds the costs up in
// another order, and a proof must reach its cutoff all the same.
func (p *Problem) cutoffBelow(cost, gap float64) node.Cutoff {
	const noise = 1e-9
	offset := p.Model.Offset
	if p.Scale > 0 {
		return node.CutoffAt((math.Round(cost*p.Scale)-max(1, math.Ceil(gap*p.Scale-noise)))/p.Scale+1.01*p.Tolerance, offset)
	}
	gap = max(gap, p.Tolerance)
	return node.CutoffAt(cost-gap+min(gap/2, noise*(1+math.Abs(cost)+math.Abs(offset))), offset)
}

// within returns the values for some columns of a problem, which may be of another version. Others are NaN.
func (s *Solution) within(p *Problem, columns []int) []float64 {
	x := make([]float64, len(columns))
	for k, j := range columns {
		x[k] = math.NaN()
		if at, found := slices.BinarySearch(s.Origins, p.Origins[j]); found {
			x[k] = s.X[at]
		}
	}
	return x
}
