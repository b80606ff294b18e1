package separator_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// model maximises 5x + 4y over the integers with 6x + 4y ≤ 24 and x + 2y ≤ 6.
var model = &milp.Model{
	Maximize: true,
	Columns: []milp.Column{
		{Name: "x", Cost: 5, Upper: math.Inf(1), Kind: milp.Integer},
		{Name: "y", Cost: 4, Upper: math.Inf(1), Kind: milp.Integer},
	},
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

func Example() {
	solver, err := highs.New()
	check(err)
	defer solver.Close()
	check(solver.SetModel(model))

	cuts, err := separator.New(separator.Options{})
	check(err)
	solver.AddSeparator(cuts)

	result, err := solver.Run(context.Background())
	check(err)
	fmt.Printf("%s %.0f\n", result.Status, result.Objective)
	// Output: Optimal 20
}

func ExampleGenerate() {
	result, err := separator.Generate(context.Background(), model, separator.GenerateOptions{Leaves: 4, Limit: 2, Certify: true})
	check(err)
	fmt.Printf("the bound goes from %.2f to %.2f\n", result.LPBound, result.Bound)

	var stored bytes.Buffer
	check(result.WriteCertificate(&stored))
	proved, err := certificate.Verify(context.Background(), model, &stored)
	check(err)
	fmt.Println("all proved:", len(proved) == len(result.Cuts))
	// Output:
	// the bound goes from 21.00 to 20.00
	// all proved: true
}
