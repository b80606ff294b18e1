package strengthen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/proof/certfile"
	"github.com/highsvpc/highs-vpc/milp"
)

// ErrNotATree refuses to write a proof that the exact checker could not follow.
var ErrNotATree = errors.New("only a disjunction whose terms are the leaves of a tree of integer splits has a certificate")

// NotCoveredError refuses a disjunction, with a feasible point that the
// strengthened cut would cut off, and which so lies in none of the terms.
type NotCoveredError struct{ Point []float64 }

func (e *NotCoveredError) Error() string {
	return "the disjunction is not valid: a feasible point lies in none of its terms"
}

// Verify checks that no feasible point violates the certificate's Cut. If the terms are
// the leaves of a tree of integer splits, it proves that in rational arithmetic, and reports
// exact. Otherwise HiGHS searches for such a point, within its tolerances, and one
// that it finds is a *NotCoveredError.
func (c *Certificate) Verify(ctx context.Context) (exact bool, err error) {
	t := c.inside().Tree
	cut, cutProof, err := c.rebuild()
	if err != nil {
		return false, err
	}
	if !t.Covers {
		point, err := counterexample(ctx, t.Source, cut)
		if point != nil {
			err = &NotCoveredError{point}
		}
		return false, err
	}
	if err := cmp.Or(t.Checker().Disjunction(ctx, &t.Disjunction), t.Checker().Cut(ctx, cut, &t.Disjunction, cutProof)); err != nil {
		return false, fmt.Errorf("%w: %w", ErrNoProof, err)
	}
	return true, nil
}

// Write writes the Cut with its proof, in the format that certificate.Verify reads.
func (c *Certificate) Write(w io.Writer) error {
	t := c.inside().Tree
	if !t.Covers {
		return ErrNotATree
	}
	cut, cutProof, err := c.rebuild()
	if err != nil {
		return err
	}
	file := certfile.NewBuilder(t.Source, t.Implied)
	file.Add(cut, "given", 1, &t.Disjunction, *cutProof)
	return file.Write(w)
}

// counterexample asks HiGHS for a feasible point that violates the cut, and
// returns nil if there is none.
func counterexample(ctx context.Context, model *milp.Model, cut milp.Cut) ([]float64, error) {
	solver, err := highs.New()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	violating, row := *model, cut.Row("")
	// Well beyond the tolerance by which HiGHS may bend the rows.
	row.Lower, row.Upper = math.Inf(-1), cut.RHS-100*tolerance*size(append([]float64{1e-3}, cut.Value...))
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
