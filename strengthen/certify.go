package strengthen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// tolerance is the violation, relative to the cut's size, that still counts as none.
const tolerance = 1e-6

// InvalidCutError refuses a cut, with a point of the LP relaxation that lies in
// one of the terms and violates it.
type InvalidCutError struct {
	Term      int
	Point     []float64
	Violation float64
}

func (e *InvalidCutError) Error() string {
	return fmt.Sprintf("the cut is not valid: a point of term %d violates it by %.6g", e.Term, e.Violation)
}

// Certify finds the Farkas certificate of a cut that holds on every term of a disjunction.
// Its errors include *InvalidCutError.
//
// Where the cut holds on a term's basis cone, the multipliers are read from the tableau
// (Lemma 3). Elsewhere HiGHS minimises the cut over the term. That optimal basis is a cone
// on which the cut holds (Lemma 4), also where the vertex is degenerate and other bases are
// not (section 3.3). Its duals prove the greatest right side that the term allows, and so
// the cut's (Lemma 2).
func Certify(ctx context.Context, d *tree.Disjunction, cut milp.Cut) (*Certificate, error) {
	t := (*node.TreeHandle[tree.Term])(d).Tree()
	if err := cut.Validate(t.N); err != nil {
		return nil, fmt.Errorf("the cut: %w", err)
	}
	if !slices.ContainsFunc(cut.Value, func(a float64) bool { return a != 0 }) {
		return nil, fmt.Errorf("%w: the cut has no coefficient", milp.ErrInvalid)
	}
	solver, err := highs.New()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	// Presolve would hide whether an LP is infeasible or unbounded, and its ray.
	if err := cmp.Or(solver.SetOption("presolve", "off"), solver.SetOption("solver", "simplex")); err != nil {
		return nil, err
	}
	c := certifier{node.Certified{Tree: t, Certificate: &farkas.Certificate{Disjunction: &t.Disjunction, Cut: make([]float64, t.N)}}, solver, cut}
	for k, j := range cut.Index {
		c.Cut[j] = cut.Value[k]
	}
	for term, leaf := range t.Open {
		if leaf.State != nil && c.fromCone(d.Terms[term].Cone(), leaf.Leaf) {
			continue
		}
		if err := c.fromLP(ctx, term, leaf.Leaf); err != nil {
			return nil, err
		}
	}
	if t.Root.Point == nil {
		err = c.findPoint(ctx)
	}
	return (*Certificate)(c.Handle()), err
}

type certifier struct {
	node.Certified
	solver *highs.Solver
	claim  milp.Cut
}

func (c certifier) fromCone(cone *tree.Cone, leaf int) (holds bool) {
	term := farkas.LeafMultipliers{Leaf: leaf, Bounds: cone.Multipliers(c.Cut, nil)}
	term.AssignPath(c.Disjunction)
	const noise = 1e-9
	if holds = term.Value(c.Disjunction, c.Tree.Known, noise*size(c.claim.Value)) >= c.claim.RHS-noise*size(c.claim.Value); holds {
		c.Terms = append(c.Terms, term)
	}
	return holds
}

// findPoint stands in for the optimum of a relaxation that was not solved, and may have none.
func (c certifier) findPoint(ctx context.Context) error {
	s := c.Tree
	s.Root.Point = make([]float64, s.N+s.M)
	for _, costs := range [][]float64{s.Cost, c.Cut} {
		result, solution, err := c.minimise(ctx, c.relaxation(costs))
		if err != nil {
			return err
		}
		if result.Status == highs.Optimal && slices.ContainsFunc(costs, func(cost float64) bool { return cost != 0 }) {
			s.Root.Point = slices.Concat(solution.Columns, solution.Rows)
			break
		}
	}
	return nil
}

// relaxation returns the model's, with other costs and further rows.
func (c certifier) relaxation(costs []float64, rows ...milp.Row) *milp.Model {
	model := c.Tree.Model(c.Tree.Box)
	for j := range model.Columns {
		model.Columns[j].Cost = costs[j]
	}
	model.Rows = append(model.Rows, rows...)
	return model
}

func (c certifier) minimise(ctx context.Context, model *milp.Model) (result highs.Result, solution highs.Solution, err error) {
	if err = c.solver.SetModel(model); err == nil {
		result, err = c.solver.SolveLP(ctx)
	}
	if err == nil {
		solution, err = c.solver.Solution()
	}
	return result, solution, err
}

func (c certifier) fromLP(ctx context.Context, term, leaf int) error {
	s, cut, rows, scale := c.Tree, c.claim, c.rows(leaf), size(c.claim.Value)
	result, solution, err := c.minimise(ctx, c.relaxation(c.Cut, rows...))
	if result.Status == highs.Unbounded { // Any point far enough down will show it.
		floor := cut.Row("")
		floor.Lower -= scale
		if result, solution, err = c.minimise(ctx, c.relaxation(c.Cut, append(rows, floor)...)); result.Status == highs.Infeasible {
			floor.Lower, floor.Upper = math.Inf(-1), floor.Lower
			result, solution, err = c.minimise(ctx, c.relaxation(make([]float64, s.N), append(rows, floor)...))
		}
	}
	switch {
	case err != nil:
		return err
	case result.Status == highs.Infeasible:
		return c.fromEmptyLP(ctx, leaf)
	case result.Status != highs.Optimal:
		return fmt.Errorf("term %d: HiGHS ends its LP with %q", term, result.Status)
	case cut.Violation(solution.Columns) > tolerance*scale:
		return &InvalidCutError{term, solution.Columns, cut.Violation(solution.Columns)}
	}
	c.Terms = append(c.Terms, c.term(leaf, solution.RowDuals))
	return nil
}

// fromEmptyLP keeps an empty leaf as a term. With the term's inequalities
// loosened at a price, the duals prove any right side once the price is high enough.
func (c certifier) fromEmptyLP(ctx context.Context, leaf int) error {
	s, cut, model := c.Tree, c.claim, c.relaxation(c.Cut)
	model.Columns = append(model.Columns, milp.Column{Upper: math.Inf(1)})
	for _, row := range c.rows(leaf) {
		row.Index, row.Value = append(row.Index, s.N), append(row.Value, 1)
		model.Rows = append(model.Rows, row)
	}
	for price := size(cut.Value) / 64; price < 1e9*size(cut.Value); price *= 4 {
		model.Columns[s.N].Cost = price
		switch result, solution, err := c.minimise(ctx, model); {
		case err != nil:
			return err
		case result.Status == highs.Infeasible:
			return errors.New("the model's LP relaxation is infeasible")
		case result.Status == highs.Optimal && result.Objective >= cut.RHS:
			c.Terms = append(c.Terms, c.term(leaf, solution.RowDuals))
			return nil
		}
	}
	return fmt.Errorf("term %d is empty by too little: %w", leaf, farkas.ErrUnproved)
}

func (c certifier) rows(leaf int) (rows []milp.Row) {
	for _, inequality := range c.Inequalities(leaf) {
		rows = append(rows, inequality.Row(""))
	}
	return rows
}

// term splits the duals of the model's rows and the leaf's into multipliers.
func (c certifier) term(leaf int, duals []float64) farkas.LeafMultipliers {
	s := c.Tree
	term := farkas.LeafMultipliers{Leaf: leaf, Bounds: make([]float64, s.N+s.M), Path: duals[s.M:]}
	copy(term.Bounds, c.Cut)
	s.AddRows(term.Bounds, sparse.Of(duals[:s.M]), 1)
	for k, step := range c.Leaves[leaf].Path {
		term.Path[k] = max(0, term.Path[k])
		sign, _ := c.Splits[step.Split].Side(step.Up)
		c.Splits[step.Split].Form.AddTo(term.Bounds, -sign*term.Path[k])
	}
	return term
}

// size returns the greatest absolute value.
func size(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }
