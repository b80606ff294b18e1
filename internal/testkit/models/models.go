// Package models generates small MILPs from a seed, for the demo, the tests and
// the benchmarks.
package models

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/highsvpc/highs-vpc/milp"
)

// Knapsack returns a multi-dimensional knapsack: the most valuable choice of
// items that fits into half of each resource's total.
func Knapsack(items, resources int, seed uint64) *milp.Model {
	random := rand.New(rand.NewPCG(seed, 1))
	model := &milp.Model{Name: "knapsack", Maximize: true, Columns: make([]milp.Column, items)}
	for j := range model.Columns {
		model.Columns[j] = milp.Column{Name: fmt.Sprint("item", j), Cost: float64(random.IntN(25)), Upper: 1, Kind: milp.Integer}
	}
	for i := range resources {
		row := milp.Row{Name: fmt.Sprint("resource", i), Lower: math.Inf(-1)}
		for j := range items {
			weight := float64(1 + random.IntN(99))
			row.Index, row.Value = append(row.Index, j), append(row.Value, weight)
			row.Upper += weight
			model.Columns[j].Cost += math.Ceil(weight / float64(resources))
		}
		row.Upper = math.Floor(row.Upper / 2)
		model.Rows = append(model.Rows, row)
	}
	return model
}

// FixedCharge returns a sparse transport problem in which each route that is used
// costs a fixed charge. Its size grows in proportion to the number of sites.
func FixedCharge(sites int, seed uint64) *milp.Model {
	const routesPerSite = 4
	random := rand.New(rand.NewPCG(seed, 2))
	model := &milp.Model{Name: "fixed-charge", Rows: make([]milp.Row, 2*sites)}
	supply, demand := model.Rows[:sites], model.Rows[sites:]
	for i := range sites {
		amount := float64(10 + random.IntN(30))
		demand[i] = milp.Row{Name: fmt.Sprint("demand", i), Lower: amount, Upper: amount}
		supply[i] = milp.Row{Name: fmt.Sprint("supply", i), Lower: math.Inf(-1), Upper: amount + float64(random.IntN(6))}
	}
	var links []milp.Row
	for from := range sites {
		for step := range min(routesPerSite, sites) {
			to, flow := (from+step)%sites, len(model.Columns)
			model.Columns = append(model.Columns,
				milp.Column{Name: fmt.Sprintf("flow%d_%d", from, to), Cost: float64(1 + random.IntN(8)), Upper: math.Inf(1)},
				milp.Column{Name: fmt.Sprintf("open%d_%d", from, to), Cost: float64(50 + random.IntN(150)), Upper: 1, Kind: milp.Integer})
			for _, row := range []*milp.Row{&supply[from], &demand[to]} {
				row.Index, row.Value = append(row.Index, flow), append(row.Value, 1)
			}
			links = append(links, milp.Row{Name: fmt.Sprintf("link%d_%d", from, to), Lower: math.Inf(-1),
				Index: []int{flow, flow + 1}, Value: []float64{1, -min(supply[from].Upper, demand[to].Upper)}})
		}
	}
	model.Rows = append(model.Rows, links...)
	return model
}

// Textbook has the LP optimum (3, 1.5) of value 31, and the integer one (4, 0) of value 30.
func Textbook() *milp.Model {
	return &milp.Model{Name: "textbook", Maximize: true, Offset: 10,
		Columns: []milp.Column{{Name: "x", Cost: 5, Upper: math.Inf(1), Kind: milp.Integer}, {Name: "y", Cost: 4, Upper: 9, Kind: milp.Integer}},
		Rows: []milp.Row{
			{Name: "a", Lower: math.Inf(-1), Upper: 24, Index: []int{0, 1}, Value: []float64{6, 4}},
			{Name: "b", Lower: -2, Upper: 6, Index: []int{0, 1}, Value: []float64{1, 2}},
		}}
}
