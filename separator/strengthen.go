package separator

import (
	"cmp"
	"context"
	"io"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/strengthen"
	"github.com/highsvpc/highs-vpc/tree"
)

// Disjunction says that each feasible point satisfies all the inequalities of at
// least one term.
type Disjunction [][]milp.Cut

// Strengthened is the result of Strengthen.
type Strengthened struct {
	// Cut has the given cut's scale. Its right side allows for rounding error.
	Cut     milp.Cut
	Changed int // The number of coefficients that were strengthened.
	// Proved is set if the terms are the leaves of a tree of integer splits, and
	// the whole proof has passed the exact checker. Otherwise HiGHS has confirmed,
	// within its tolerances, that no feasible point violates Cut.
	Proved bool

	certificate *strengthen.Certificate
}

// WriteCertificate writes the cut with its proof, if it is Proved.
func (s *Strengthened) WriteCertificate(w io.Writer) error {
	if !s.Proved {
		return strengthen.ErrNotATree
	}
	return s.certificate.Write(w)
}

// Strengthen finds a Farkas certificate for a cut that holds on every term of a
// disjunction, and uses it to strengthen the cut. Of the techniques it applies
// monoidal, split and rows. Its errors include *strengthen.InvalidCutError,
// *strengthen.NotCoveredError and strengthen.ErrNoProof.
func Strengthen(ctx context.Context, model *milp.Model, disjunction Disjunction, cut milp.Cut, how Strengthening) (*Strengthened, error) {
	techniques, err := how.techniques()
	if err := cmp.Or(err, model.Validate(), proof.ValidateTerms(len(model.Columns), disjunction)); err != nil {
		return nil, err
	}
	certificate, err := strengthen.Certify(ctx, unsolved(ctx, model, disjunction), cut)
	if err != nil {
		return nil, err
	}
	// Of two that each win somewhere, the caller gets the one that lowers the coefficients more in all.
	lowest := slices.MinFunc(techniques.Strengthen((*node.CertifiedHandle)(certificate).Certified()), func(a, b node.Certified) int {
		return cmp.Compare(floats.Sum(a.Strengthening.Change), floats.Sum(b.Strengthening.Change))
	})
	best := (*strengthen.Certificate)(lowest.Handle())
	result := &Strengthened{Changed: best.Changed(), certificate: best}
	if result.Cut, err = best.Cut(); err == nil {
		result.Proved, err = best.Verify(ctx)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// unsolved is tree.Supply without the LPs, and so also serves where the relaxation has no optimum.
func unsolved(ctx context.Context, model *milp.Model, terms Disjunction) *tree.Disjunction {
	r := &node.Relaxation{Premises: farkas.NewPremises(bounded.FromModel(model)), Source: model}
	t := &node.Tree{Relaxation: r, Disjunction: *proof.FromTerms(r.N, terms)}
	t.Covers = r.Checker().Disjunction(ctx, &t.Disjunction) == nil
	for leaf := range t.Leaves {
		t.Open = append(t.Open, node.OpenLeaf{Leaf: leaf})
	}
	return (*tree.Disjunction)(node.HandleOf[tree.Term](t, nil))
}
