package strengthen_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/strengthen"
	"github.com/highsvpc/highs-vpc/tree"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func inequality(a, b, rhs float64) milp.Cut {
	return milp.Cut{Index: []int{0, 1}, Value: []float64{a, b}, RHS: rhs}
}

// boundWith returns the LP bound of the model with one more row.
func boundWith(ctx context.Context, model milp.Model, cut milp.Cut) float64 {
	model.Rows = append(slices.Clip(model.Rows), cut.Row("cut"))
	relaxation, err := tree.Relax(ctx, &model, tree.Auto)
	check(err)
	return relaxation.Bound()
}

// This is the example of docs/method.md.
func Example() {
	ctx := context.Background()
	model := milp.Model{
		Maximize: true,
		Columns:  []milp.Column{{Name: "x", Cost: 2, Upper: 3, Kind: milp.Integer}, {Name: "y", Cost: -3, Upper: 2, Kind: milp.Integer}},
		Rows:     []milp.Row{inequality(-4, 5, -6).Row("limit")},
	}
	relaxation, err := tree.Relax(ctx, &model, tree.Auto)
	check(err)
	fmt.Printf("LP optimum %.1f, bound %.1f\n", relaxation.Point(), relaxation.Bound())

	disjunction, err := tree.Supply(ctx, relaxation, [][]milp.Cut{{inequality(-1, 0, -1)}, {inequality(1, 0, 2)}})
	check(err)
	for _, term := range disjunction.Terms {
		cone := term.Cone()
		fmt.Printf("vertex %.1f, bound %.1f, rays", cone.Vertex()[:2], term.Bound())
		for variable, move := range cone.Moves {
			if move != tree.NoRay {
				fmt.Printf(" %.1f", cone.Ray(variable))
			}
		}
		fmt.Println()
	}

	certificate, err := strengthen.Certify(ctx, disjunction, inequality(-2, 5, -2))
	check(err)
	for _, m := range certificate.Multipliers() {
		fmt.Printf("row %.0f, branching %.0f, y ≥ 0 %.0f, weight %.0f\n", m.Rows[0], m.Inequalities[0], m.Columns[1], m.Weight)
	}

	for _, c := range []*strengthen.Certificate{
		certificate, strengthen.Monoidal(certificate, strengthen.Options{}), strengthen.PerSplit(certificate, strengthen.Options{}),
	} {
		cut, err := c.Cut()
		check(err)
		exact, err := c.Verify(ctx)
		check(err)
		fmt.Printf("%.0f ≥ %.0f, bound %.2f, proved %v\n", cut.Value, cut.RHS, boundWith(ctx, model, cut), exact)
	}
	// Output:
	// LP optimum [1.5 0.0], bound 3.0
	// vertex [1.0 0.0], bound 2.0, rays [-1.0 0.0] [0.0 1.0]
	// vertex [2.0 0.4], bound 2.8, rays [1.0 0.8] [0.0 0.2]
	// row 0, branching 2, y ≥ 0 5, weight 4
	// row 1, branching 2, y ≥ 0 0, weight 4
	// [-2 5] ≥ -2, bound 2.80, proved true
	// [-2 4] ≥ -2, bound 2.67, proved true
	// [-2 3] ≥ -2, bound 2.00, proved true
}
