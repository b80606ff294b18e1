// Command tsp finds the shortest tour of random cities. The model only asks for two
// roads at each city, and a lazy callback forbids the tours that miss a city.
//
//	go run ./examples/tsp
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/milp"
)

type city struct{ x, y float64 }

// road joins two cities. Road j is column j.
type road struct{ from, to int }

func main() {
	result, err := shortestTour(context.Background(), randomCities(60, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: the tour has length %.3f, after %d lazy constraints\n", result.Status, result.Objective, result.Callbacks.LazyConstraints)
}

func randomCities(count int, seed uint64) []city {
	random, cities := rand.New(rand.NewPCG(seed, 0)), make([]city, count)
	for i := range cities {
		cities[i] = city{random.Float64(), random.Float64()}
	}
	return cities
}

func distance(a, b city) float64 { return math.Hypot(a.x-b.x, a.y-b.y) }

func shortestTour(ctx context.Context, cities []city) (highs.Result, error) {
	model := &milp.Model{Rows: slices.Repeat([]milp.Row{{Lower: 2, Upper: 2}}, len(cities))}
	var roads []road
	for to := range cities {
		for from := range to {
			for _, end := range []*milp.Row{&model.Rows[from], &model.Rows[to]} {
				end.Index, end.Value = append(end.Index, len(roads)), append(end.Value, 1)
			}
			model.Columns = append(model.Columns, milp.Column{Cost: distance(cities[from], cities[to]), Upper: 1, Kind: milp.Integer})
			roads = append(roads, road{from, to})
		}
	}

	solver, err := highs.New()
	if err != nil {
		return highs.Result{}, err
	}
	defer func() { _ = solver.Close() }()
	if err := solver.SetModel(model); err != nil {
		return highs.Result{}, err
	}
	solver.AddLazyConstraints(func(_ context.Context, x []float64) ([]milp.Cut, error) {
		return forbidSubtours(len(cities), roads, x), nil
	})
	return solver.Run(ctx)
}

// forbidSubtours says of each group of k cities that x connects, unless it is all of them,
// that at most k − 1 roads lie within it. A cut is a ≥ row, so the signs are turned.
func forbidSubtours(cities int, roads []road, x []float64) (cuts []milp.Cut) {
	group := make([]int, cities)
	for i := range group {
		group[i] = i
	}
	for j, r := range roads {
		if kept, merged := group[r.from], group[r.to]; x[j] > 0.5 {
			for i := range group {
				if group[i] == merged {
					group[i] = kept
				}
			}
		}
	}
	sizes, within := make([]int, cities), make([][]int, cities)
	for _, g := range group {
		sizes[g]++
	}
	for j, r := range roads {
		if g := group[r.from]; g == group[r.to] {
			within[g] = append(within[g], j)
		}
	}
	for g, size := range sizes {
		if 0 < size && size < cities {
			cuts = append(cuts, milp.Cut{Index: within[g], Value: slices.Repeat([]float64{-1}, len(within[g])), RHS: float64(1 - size)})
		}
	}
	return cuts
}
