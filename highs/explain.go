package highs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/highsvpc/highs-vpc/internal/conflict"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// ErrNoConflict means that the model is feasible, or that a limit came before it was known not to be.
var ErrNoConflict = errors.New("there is no infeasible subsystem to give")

const (
	// A first proof gets quickWork, in about nanoseconds. If HiGHS has had to search, and has found no solution, a second gets
	// proofTimes what both took, or for the whole model longWork. It serves only to leave rows out, and so takes manyRows.
	quickWork, proofTimes, longWork, manyRows = 1e7, 5, 3e8, 20
	// HiGHS gets leastNodes times the effort, or quickNodes at the least effort.
	leastNodes, quickNodes = 2000, 100
	// A solve of HiGHS's is counted as solveWork, and stepWork for each pivot and node.
	solveWork, stepWork = 2e6, 5e4
	// A part of the model may take HiGHS partNodes times as many nodes as the whole.
	partNodes = 4
)

// Explain says why the model has no solution. It follows the options time_limit, threads, random_seed and
// mip_feasibility_tolerance. If that limit or the end of ctx comes early, the conflict is not Minimal, and that is no error.
//
// It solves parts of the model, without the solver's callbacks and with the given separators. Those must
// suit any model, as that of package separator does.
func (s *Solver) Explain(ctx context.Context, separators ...Separator) (milp.Conflict, error) {
	model, err := s.LinearModel()
	if err != nil {
		return milp.Conflict{}, err
	}
	number := func(option string) float64 {
		text, _ := s.Option(option) // HiGHS has these.
		value, _ := strconv.ParseFloat(text, 64)
		return value
	}
	if limit := number("time_limit"); limit < math.MaxInt32 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(limit*float64(time.Second)))
		defer cancel()
	}
	o := &oracle{separators: separators, nodes: leastNodes, tolerance: number("mip_feasibility_tolerance"),
		threads: int(number("threads")), seed: int(number("random_seed"))}
	found, err := conflict.Find(ctx, model, o.tolerance, o.decide)
	switch {
	case errors.Is(err, conflict.ErrFeasible):
		err = fmt.Errorf("%w, as %w", ErrNoConflict, err)
	case errors.Is(err, conflict.ErrUndecided) && errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = fmt.Errorf("%w, as the time limit came before the model was known to be infeasible", ErrNoConflict)
	case errors.Is(err, conflict.ErrUndecided):
		err = cmp.Or(ctx.Err(), fmt.Errorf("%w, as %w", ErrNoConflict, err))
	}
	return found, err
}

// WriteIISModel writes what Explain finds, as WriteModel does. It has only the columns that take part, and no costs.
func (s *Solver) WriteIISModel(ctx context.Context, path string, separators ...Separator) error {
	found, err := s.Explain(ctx, separators...)
	if err != nil {
		return fmt.Errorf("%s is not written: %w", path, err)
	}
	return s.WriteConflict(found, path)
}

// WriteConflict is the second half of WriteIISModel.
func (s *Solver) WriteConflict(found milp.Conflict, path string) error {
	model, err := s.LinearModel()
	if err != nil {
		return err
	}
	part, _ := found.Of(model)
	return WriteModel(part, path)
}

// oracle decides the parts of a model.
type oracle struct {
	separators    []Separator
	tolerance     float64
	threads, seed int
	nodes         int64 // For HiGHS, at the least effort.
}

// decide prefers a proof, which also says what it has used.
func (o *oracle) decide(ctx context.Context, model *milp.Model, effort int) (d solver.Decision, err error) {
	opts := solver.Options{Engine: node.Builtin, Seed: o.seed}
	for _, separator := range o.separators {
		if racer, ok := separator.(Racer); ok {
			opts.Generators = racer.ProofGenerators()
		}
	}
	first := solver.Decide(ctx, model, opts, o.tolerance, quickWork)
	isStated := first.Work > 0
	if first.Infeasible || first.Solution != nil || ctx.Err() != nil || effort == conflict.Least && isStated {
		return first, nil //nolint:nilerr // A part that the context's end leaves undecided is no failure.
	}
	nodes := int64(math.MaxInt32)
	if effort != conflict.Unlimited {
		nodes = min(nodes, quickNodes+o.nodes*int64(effort))
	}
	d, err = o.askHiGHS(ctx, model, nodes)
	if d.Infeasible && d.Work > solveWork && len(model.Rows) >= manyRows {
		allowance := min(proofTimes*(quickWork+d.Work), longWork)
		if effort == conflict.Unlimited {
			allowance = longWork
		}
		second := solver.Decide(ctx, model, opts, o.tolerance, allowance)
		d.Rows, d.Columns, d.Work = second.Rows, second.Columns, d.Work+second.Work
	}
	d.Work += first.Work
	return d, err
}

func (o *oracle) askHiGHS(ctx context.Context, model *milp.Model, nodes int64) (d solver.Decision, err error) {
	s, err := New()
	if err != nil {
		return d, err
	}
	defer s.Close()
	s.separators, s.checked = o.separators, true
	err = errors.Join(s.SetModel(model), s.SetOption("threads", o.threads), s.SetOption("random_seed", o.seed),
		s.SetOption("mip_max_improving_sols", 1), s.SetOption("mip_max_nodes", int(nodes)),
		s.SetOption("mip_feasibility_tolerance", o.tolerance), s.SetOption("primal_feasibility_tolerance", o.tolerance))
	if deadline, limited := ctx.Deadline(); limited { // Its presolve heeds only the clock.
		err = errors.Join(err, s.SetOption("time_limit", max(0, time.Until(deadline).Seconds())))
	}
	if err != nil {
		return d, err
	}
	result, err := s.Run(ctx)
	if errors.Is(err, ErrIncompatible) { // Any other failure leaves this part undecided.
		return d, err
	}
	if nodes == math.MaxInt32 {
		o.nodes = max(o.nodes, partNodes*result.Nodes)
	}
	d.Work = solveWork + stepWork*(result.LPIterations+result.Nodes)
	isUnbounded := result.Status == Unbounded || result.Status == UnboundedOrInfeasible
	if isUnbounded && slices.ContainsFunc(model.Columns, func(c milp.Column) bool { return c.Cost != 0 }) {
		for j := range model.Columns {
			model.Columns[j].Cost = 0
		}
		return o.askHiGHS(ctx, model, nodes)
	}
	d.Infeasible = result.Status == Infeasible || result.Status == UnboundedOrInfeasible
	if math.IsNaN(result.Objective) {
		return d, nil
	}
	solution, err := s.Solution()
	d.Solution = solution.Columns
	return d, err
}
