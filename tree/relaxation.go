package tree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

// ErrNoOptimum marks an LP relaxation that is infeasible, unbounded or beyond HiGHS's numerics.
var ErrNoOptimum = highslp.ErrNoOptimum

// Engine says who solves the LPs of a tree, and gives the tableau.
type Engine string

// The engines are the values of the program's --lp flag. The empty one is Auto.
const (
	HiGHS   Engine = "highs"
	Builtin Engine = "builtin" // A dual simplex method for many short solves.
	// Auto takes Builtin where that is clearly the faster, and HiGHS elsewhere or if Builtin fails.
	Auto Engine = "auto"
)

// Relaxation is a model's LP relaxation, solved.
type Relaxation node.RelaxationHandle

func (r *Relaxation) inside() *node.Relaxation { return (*node.RelaxationHandle)(r).Relaxation() }

// Relax solves the LP relaxation of a model, which must not change afterwards.
func Relax(ctx context.Context, model *milp.Model, engine Engine) (*Relaxation, error) {
	chosen, err := highslp.Choose(string(engine))
	if err != nil {
		return nil, fmt.Errorf("%w: the engine %w", milp.ErrInvalid, err)
	}
	if err := model.Validate(); err != nil {
		return nil, err
	}
	problem := bounded.FromModel(model)
	first, err := highslp.SolveWhole(ctx, problem, nil)
	if err != nil {
		return nil, err
	}
	r := node.New(farkas.NewPremises(problem), chosen, first.Basis)
	r.Source = model
	if r.Solve(ctx) != lp.Optimal {
		return nil, fmt.Errorf("%w: %w", ErrNoOptimum, cmp.Or(ctx.Err(), errors.New("the engine cannot solve it from HiGHS's basis")))
	}
	return (*Relaxation)(r.Handle()), nil
}

// Bound returns the optimal objective, in the model's own sense and with its offset.
func (r *Relaxation) Bound() float64 { return r.inside().InModelSense(r.inside().Root.Objective) }

// Point returns the optimal value of each column.
func (r *Relaxation) Point() []float64 { return slices.Clone(r.inside().Root.Point[:r.inside().N]) }
