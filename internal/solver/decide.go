package solver

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// statingWork is that of making a model exact and presolving it, over one pass in doubles.
	statingWork = 500
	// A search does not count the lines of its proof, which take about lineWork for each column.
	lineWork = 20
)

// Decision says whether a model has a solution. All is empty if that is not known.
type Decision struct {
	Solution   []float64
	Infeasible bool
	// Rows and Columns mark those whose sides and bounds a proof of that uses, if there is one.
	Rows, Columns []bool
	Work          int64
}

// Decide gives the solver of a proof so much work to find any solution. As a solve allows a tolerance and a
// proof does not, it takes each row to be half of that wider. It knows nothing of a model that a proof cannot state.
func Decide(ctx context.Context, model *milp.Model, opts Options, tolerance float64, allowance int64) (d Decision) {
	if model.HasDisjunctions() {
		return d
	}
	p, wider := bounded.FromModel(model), *model
	wider.Rows = nil
	for i, row := range model.Rows {
		if !p.Integer[p.N+i] || row.Lower != math.Round(row.Lower) || row.Upper != math.Round(row.Upper) {
			row.Lower, row.Upper = row.Lower-tolerance/2, row.Upper+tolerance/2
		}
		wider.Rows = append(wider.Rows, row)
	}
	exact, err := wider.Exact()
	if err != nil {
		return d
	}
	d.Work = int64(statingWork * p.Pass())
	allowance += d.Work
	proof := vipr.Traced(exact)
	presolved := derive.Presolve(ctx, proof, &wider)
	last := presolved.Absurd
	if last == nil {
		basis := optimum(ctx, presolved.Model)
		if basis == nil { // The costs only guide the search, and may have made the LP unbounded.
			presolved.Model.Columns = slices.Clone(presolved.Model.Columns)
			for j := range presolved.Model.Columns {
				presolved.Model.Columns[j].Cost = 0
			}
			proof.DropObjective()
		}
		problem, s := Proving(proof, exact.Offset, presolved), New(opts)
		problem.Basis = basis
		defer s.Close()
		s.Give(problem)
		// Each free column must cancel exactly in each line, which makes a node that much dearer.
		free := slices.DeleteFunc(slices.Clone(presolved.Model.Columns), func(c milp.Column) bool { return c.Lower > math.Inf(-1) || c.Upper < math.Inf(1) })
		dearer := int64(1 + len(free))
		problem.Log.LimitExactWork(allowance / 2)
		for idle, searched := false, d.Work; !idle; {
			if d.Work > allowance || problem.Log.ExactWork() > allowance/2 || ctx.Err() != nil {
				return d
			}
			progress := s.Advance(ctx, LeastPiece/dearer, 1, nil)
			idle, searched = progress.Idle, searched+progress.Span*dearer
			d.Work = searched + problem.Log.ExactWork() + proof.Steps()*int64(lineWork*p.N)
			if _, solution := problem.Log.Result(); solution != nil {
				d.Solution = solution.Rounded()
				return d
			}
		}
		s.Conclude()
		last, _ = problem.Log.Result()
	}
	if d.Infeasible = last.IsAbsurd(); d.Infeasible {
		d.Rows, d.Columns = proof.Premises(last)
	}
	return d
}

// optimum returns the basis of a model's LP, or nil.
func optimum(ctx context.Context, model *milp.Model) []lp.Status {
	p := bounded.FromModel(model)
	solver := simplex.New(p, new(work.Meter))
	defer solver.Close()
	solver.SetBasis(make([]lp.Status, p.N))
	if solver.Solve(ctx, node.MostPivots, math.Inf(1)) != lp.Optimal {
		return nil
	}
	return solver.Basis()
}
