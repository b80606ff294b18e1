package separator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/certfile"
	"github.com/highsvpc/highs-vpc/internal/farkas"
	"github.com/highsvpc/highs-vpc/internal/given"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/milp"
)

// Disjunction says that each feasible point satisfies all the inequalities of at
// least one term.
type Disjunction [][]milp.Cut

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

// NotCoveredError refuses a disjunction, with a feasible point that the
// strengthened cut would cut off, and which so lies in none of the terms.
type NotCoveredError struct{ Point []float64 }

func (e *NotCoveredError) Error() string {
	return "the disjunction is not valid: a feasible point lies in none of its terms"
}

// ErrNoProof means that rounding error kept a cut's multipliers from proving it.
var ErrNoProof = farkas.ErrUnproved

// Strengthened is the result of Strengthen.
type Strengthened struct {
	// Cut has the given cut's scale. Its right side allows for rounding error.
	Cut     milp.Cut
	Changed int // The number of coefficients that were strengthened.
	// Proved is set if the terms are the leaves of a tree of integer splits, and
	// the whole proof has passed the exact checker. Otherwise HiGHS has confirmed,
	// within its tolerances, that no feasible point violates Cut.
	Proved bool

	certificate *certfile.Builder
}

// WriteCertificate writes the cut with its proof, if it is Proved.
func (s *Strengthened) WriteCertificate(w io.Writer) error {
	if !s.Proved {
		return errors.New("only a disjunction whose terms are the leaves of a tree of integer splits has a certificate")
	}
	return s.certificate.Write(w)
}

// Strengthen finds a Farkas certificate for a cut that holds on every term of a
// disjunction, and uses it to strengthen the cut. Of the techniques it applies
// monoidal, split and rows. Its errors include *InvalidCutError and
// *NotCoveredError.
func Strengthen(ctx context.Context, model *milp.Model, disjunction Disjunction, cut milp.Cut, how Strengthening) (*Strengthened, error) {
	techniques, err := how.techniques()
	if err := cmp.Or(err, model.Validate(), validateGiven(len(model.Columns), disjunction, cut)); err != nil {
		return nil, err
	}
	premises := farkas.NewPremises(bounded.FromModel(model))
	d := given.Disjunction(premises, disjunction)
	c, violated, err := given.Certify(ctx, premises, d, cut)
	if err != nil {
		return nil, err
	}
	if violated != nil {
		return nil, &InvalidCutError{violated.Leaf, violated.Point, cut.Violation(violated.Point)}
	}
	result := &Strengthened{Proved: given.IsTree(ctx, premises, d)}
	var cutProof *proof.Cut
	if result.Cut, cutProof, result.Changed, err = c.Strengthen(techniques, result.Proved); err != nil {
		return nil, err
	}
	if !result.Proved {
		point, err := given.Counterexample(ctx, model, result.Cut)
		if point != nil {
			err = &NotCoveredError{point}
		}
		if err != nil {
			return nil, err
		}
		return result, nil
	}
	if err := premises.Checker().Cut(ctx, result.Cut, d, cutProof); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoProof, err)
	}
	result.certificate = certfile.NewBuilder(model, premises.Implied)
	result.certificate.Add(result.Cut, "given", 1, d, *cutProof)
	return result, nil
}

func validateGiven(columns int, disjunction Disjunction, cut milp.Cut) error {
	if len(disjunction) == 0 {
		return fmt.Errorf("%w: the disjunction has no term", milp.ErrInvalid)
	}
	if err := cut.Validate(columns); err != nil {
		return fmt.Errorf("the cut: %w", err)
	}
	if !slices.ContainsFunc(cut.Value, func(a float64) bool { return math.Abs(a) > 0 }) {
		return fmt.Errorf("%w: the cut has no coefficient", milp.ErrInvalid)
	}
	for t, term := range disjunction {
		for _, inequality := range term {
			if err := inequality.Validate(columns); err != nil {
				return fmt.Errorf("term %d: %w", t, err)
			}
		}
	}
	return nil
}
