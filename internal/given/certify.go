package given

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/sparse"
	"github.com/highsvpc/highs-vpc/milp"
)

// tolerance is the violation, relative to the cut's size, that still counts as none.
const tolerance = 1e-6

// Certified is a cut with multipliers for every term.
type Certified struct {
	farkas.Certificate
	premises *farkas.Premises
	// point is the relaxation's optimum, in z, which says from which bound each
	// variable is strengthened.
	point []float64
}

// Violation is a point of one leaf that violates the cut.
type Violation struct {
	Leaf  int
	Point []float64
}

// Certify minimises the cut over each term. The optimal basis is a cone on which
// the cut is valid (Lemma 4), also where the vertex is degenerate and other bases
// are not (section 3.3). Its duals are the multipliers of Lemma 3 for the greatest
// right side that the term allows, and so for the cut's (Lemma 2).
func Certify(ctx context.Context, s *farkas.Premises, d *proof.Disjunction, cut milp.Cut) (*Certified, *Violation, error) {
	lp, err := highs.New()
	if err != nil {
		return nil, nil, err
	}
	defer lp.Close()
	// Presolve would hide whether an LP is infeasible or unbounded, and its ray.
	if err := cmp.Or(lp.SetOption("presolve", "off"), lp.SetOption("solver", "simplex")); err != nil {
		return nil, nil, err
	}
	c := &Certified{Certificate: farkas.Certificate{Disjunction: d, Cut: make([]float64, s.N)}, premises: s}
	for k, j := range cut.Index {
		c.Cut[j] = cut.Value[k]
	}
	for leaf := range d.Leaves {
		if violation, err := c.certifyLeaf(ctx, lp, leaf, cut); violation != nil || err != nil {
			return nil, violation, err
		}
	}
	c.point = make([]float64, s.N+s.M)
	for _, costs := range [][]float64{s.Cost, c.Cut} { // The second serves if the first is unbounded.
		status, solution, err := minimise(ctx, lp, s, costs, nil)
		if err != nil {
			return nil, nil, err
		}
		if status == highs.Optimal && slices.ContainsFunc(costs, func(cost float64) bool { return cost != 0 }) {
			c.point = slices.Concat(solution.Columns, solution.Rows)
			break
		}
	}
	return c, nil, nil
}

func minimise(ctx context.Context, lp *highs.Solver, s *farkas.Premises, costs []float64, rows []milp.Row) (highs.Status, highs.Solution, error) {
	model := s.Model(s.Box)
	for j := range model.Columns {
		model.Columns[j].Cost = costs[j]
	}
	model.Rows = append(model.Rows, rows...)
	if err := lp.SetModel(model); err != nil {
		return "", highs.Solution{}, err
	}
	result, err := lp.SolveLP(ctx)
	if err != nil {
		return "", highs.Solution{}, err
	}
	solution, err := lp.Solution()
	return result.Status, solution, err
}

func (c *Certified) certifyLeaf(ctx context.Context, lp *highs.Solver, leaf int, cut milp.Cut) (*Violation, error) {
	s, rows, scale := c.premises, termRows(c.Disjunction, leaf), size(cut)
	status, solution, err := minimise(ctx, lp, s, c.Cut, rows)
	if status == highs.Unbounded { // Any point far enough down will show it.
		floor := cut.Row("")
		floor.Lower -= scale
		if status, solution, err = minimise(ctx, lp, s, c.Cut, append(rows, floor)); status == highs.Infeasible {
			floor.Lower, floor.Upper = math.Inf(-1), floor.Lower
			status, solution, err = minimise(ctx, lp, s, make([]float64, s.N), append(rows, floor))
		}
	}
	switch {
	case err != nil:
		return nil, err
	case status == highs.Infeasible:
		return nil, c.certifyEmptyLeaf(ctx, lp, leaf, cut)
	case status != highs.Optimal:
		return nil, fmt.Errorf("term %d: HiGHS ends its LP with %q", leaf, status)
	case cut.Violation(solution.Columns) > tolerance*scale:
		return &Violation{leaf, solution.Columns}, nil
	}
	c.Terms = append(c.Terms, c.term(leaf, solution.RowDuals))
	return nil, nil
}

// certifyEmptyLeaf keeps an empty leaf as a term. With the term's inequalities
// loosened at a price, the duals prove any right side once the price is high enough.
func (c *Certified) certifyEmptyLeaf(ctx context.Context, lp *highs.Solver, leaf int, cut milp.Cut) error {
	s := c.premises
	model := s.Model(s.Box)
	for j := range model.Columns {
		model.Columns[j].Cost = c.Cut[j]
	}
	model.Columns = append(model.Columns, milp.Column{Upper: math.Inf(1)})
	for _, row := range termRows(c.Disjunction, leaf) {
		row.Index, row.Value = append(row.Index, s.N), append(row.Value, 1)
		model.Rows = append(model.Rows, row)
	}
	for price := size(cut) / 64; price < 1e9*size(cut); price *= 4 {
		model.Columns[s.N].Cost = price
		if err := lp.SetModel(model); err != nil {
			return err
		}
		result, err := lp.SolveLP(ctx)
		if err != nil {
			return err
		}
		if result.Status == highs.Infeasible {
			return errors.New("the model's LP relaxation is infeasible")
		}
		if result.Status == highs.Optimal && result.Objective >= cut.RHS {
			solution, err := lp.Solution()
			c.Terms = append(c.Terms, c.term(leaf, solution.RowDuals))
			return err
		}
	}
	return fmt.Errorf("term %d is empty by too little: %w", leaf, farkas.ErrUnproved)
}

// term splits the duals of the model's rows and the leaf's into multipliers.
func (c *Certified) term(leaf int, duals []float64) farkas.LeafMultipliers {
	s := c.premises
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

func size(cut milp.Cut) float64 {
	return max(slices.Max(cut.Value), -slices.Min(cut.Value))
}

// Counterexample asks HiGHS for a feasible point that violates the cut, and
// returns nil if there is none.
func Counterexample(ctx context.Context, model *milp.Model, cut milp.Cut) ([]float64, error) {
	solver, err := highs.New()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	violating, row := *model, cut.Row("")
	// Well beyond the tolerance by which HiGHS may bend the rows.
	row.Lower, row.Upper = math.Inf(-1), cut.RHS-100*tolerance*size(milp.Cut{Value: append([]float64{1e-3}, cut.Value...)})
	violating.Rows, violating.Columns = append(slices.Clip(model.Rows), row), slices.Clone(model.Columns)
	for j := range violating.Columns {
		violating.Columns[j].Cost = 0
	}
	if err := solver.SetModel(&violating); err != nil {
		return nil, err
	}
	result, err := solver.Run(ctx)
	switch {
	case err != nil || result.Status == highs.Infeasible:
		return nil, err
	case result.Status != highs.Optimal:
		return nil, fmt.Errorf("HiGHS ends the check of the disjunction with %q", result.Status)
	}
	solution, err := solver.Solution()
	return solution.Columns, err
}
