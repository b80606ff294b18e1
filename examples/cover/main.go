// Command cover solves a model with a separator of its own, for cover cuts,
// beside the VPC separator.
//
//	go run ./examples/cover MODEL
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"slices"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// covers separates cover cuts: if some items do not fit into a knapsack row
// together, at least one of them stays out.
type covers struct {
	knapsacks []milp.Row
	found     int
}

func newCovers(model *milp.Model) *covers {
	notBinary := func(j int) bool {
		column := model.Columns[j]
		return column.Kind != milp.Integer || column.Lower != 0 || column.Upper != 1
	}
	c := new(covers)
	for _, row := range model.Rows {
		if !math.IsInf(row.Upper, 1) && len(row.Index) > 0 && slices.Min(row.Value) > 0 && !slices.ContainsFunc(row.Index, notBinary) {
			c.knapsacks = append(c.knapsacks, row)
		}
	}
	return c
}

// Separate sees the model's own columns, at the root and at nodes.
func (c *covers) Separate(_ context.Context, node *highs.Node) (cuts []milp.Cut, _ error) {
	x := node.Solution().Columns
	for _, row := range c.knapsacks {
		if cut, found := cover(row, x); found && cut.Violation(x) > 1e-3 {
			cuts = append(cuts, cut)
		}
	}
	c.found += len(cuts)
	return cuts, nil
}

// cover takes the items that x packs most fully for their weight, until they overflow.
func cover(row milp.Row, x []float64) (cut milp.Cut, found bool) {
	order := make([]int, len(row.Index))
	for k := range order {
		order[k] = k
	}
	shortfall := func(k int) float64 { return (1 - x[row.Index[k]]) / row.Value[k] }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(shortfall(a), shortfall(b)) })
	weight := 0.0
	for _, k := range order {
		cut.Index, cut.Value = append(cut.Index, row.Index[k]), append(cut.Value, -1)
		weight += row.Value[k]
		if weight > row.Upper+1e-6 {
			cut.RHS = float64(1 - len(cut.Index)) // Σx ≤ size − 1, as a ≥ row.
			return cut, true
		}
	}
	return cut, false
}

func solve(ctx context.Context, path string) (result highs.Result, coverCuts int, err error) {
	solver, err := highs.New()
	if err != nil {
		return result, 0, err
	}
	defer solver.Close()
	if err := solver.ReadModel(ctx, path); err != nil {
		return result, 0, err
	}
	model, err := solver.Model()
	if err != nil {
		return result, 0, err
	}
	vpcs, err := separator.New(separator.Options{})
	if err != nil {
		return result, 0, err
	}
	own := newCovers(model)
	solver.AddSeparator(own)
	solver.AddSeparator(vpcs)
	result, err = solver.Run(ctx)
	return result, own.found, err
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: cover MODEL")
	}
	result, cuts, err := solve(context.Background(), os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.10g, with %d cover cuts\n", result.Status, result.Objective, cuts)
}
