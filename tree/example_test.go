package tree_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// model maximises 5x + 4y over the integers with 6x + 4y ≤ 24 and x + 2y ≤ 6.
var model = &milp.Model{
	Maximize: true,
	Columns:  []milp.Column{{Cost: 5, Upper: math.Inf(1), Kind: milp.Integer}, {Cost: 4, Upper: math.Inf(1), Kind: milp.Integer}},
	Rows: []milp.Row{
		{Lower: math.Inf(-1), Upper: 24, Index: []int{0, 1}, Value: []float64{6, 4}},
		{Lower: math.Inf(-1), Upper: 6, Index: []int{0, 1}, Value: []float64{1, 2}},
	},
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleGrow() {
	relaxation, err := tree.Relax(context.Background(), model, tree.HiGHS)
	check(err)
	disjunction, err := tree.Grow(context.Background(), relaxation, tree.Options{Leaves: 2})
	check(err)
	fmt.Printf("the bound goes from %.2f to %.2f\n", relaxation.Bound(), disjunction.Bound())
	for _, term := range disjunction.Terms {
		fmt.Printf("%v has the vertex %.2f\n", term.Inequalities(), term.Cone().Vertex()[:2])
	}
	// Output:
	// the bound goes from 21.00 to 20.67
	// [{[1] [-1] -1}] has the vertex [3.33 1.00]
	// [{[1] [1] 2}] has the vertex [2.00 2.00]
}

func ExampleCone_Multipliers() {
	relaxation, err := tree.Relax(context.Background(), model, tree.Auto)
	check(err)
	yAtMost1, yAtLeast2 := milp.Cut{Index: []int{1}, Value: []float64{-1}, RHS: -1}, milp.Cut{Index: []int{1}, Value: []float64{1}, RHS: 2}
	disjunction, err := tree.Supply(context.Background(), relaxation, [][]milp.Cut{{yAtMost1}, {yAtLeast2}})
	check(err)
	// In the first term, −3x − 3y is −1 times y, which is at most 1, and −½ of the first row, which is at most 24.
	fmt.Printf("%.1f\n", disjunction.Terms[0].Cone().Multipliers([]float64{-3, -3}, nil))
	// Output: [0.0 -1.0 -0.5 0.0]
}
