package bench_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/milp"
)

// The paper's experiment, on a model in memory and with no program on disk.
func Example() {
	// Maximise 5x + 4y over the integers with 6x + 4y ≤ 24 and x + 2y ≤ 6.
	model := &milp.Model{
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
	plan := bench.Plan{
		Instances: []bench.Instance{{Name: "tiny", Model: model, Optimum: new(20.0), CutLimit: 2}},
		Cuts:      &bench.Cuts{Leaves: []int{4}},
	}
	results, err := bench.Run(context.Background(), plan, bench.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	closed, err := results.GapClosed(results.Cuts("tiny", bench.VPlus, 4))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from the LP bound %.0f, V+ closes %.0f%% of the gap\n", *results.LPBound("tiny"), closed)
	// Output: from the LP bound 21, V+ closes 100% of the gap
}

// Two shards, which could run on two machines, share a folder.
func ExampleMerge() {
	folder, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	instances, err := bench.Find([]string{"testdata/models"}, bench.FindOptions{})
	if err != nil {
		log.Panic(err)
	}
	plan := bench.Plan{Instances: instances, Cuts: &bench.Cuts{Columns: []bench.Column{bench.G}}}
	for shard := 1; shard <= 2; shard++ {
		if _, err := bench.Run(context.Background(), plan, bench.RunOptions{Folder: folder, Shard: shard, Shards: 2}); err != nil {
			log.Panic(err)
		}
	}
	results, err := bench.Merge("", folder)
	if err != nil {
		log.Panic(err)
	}
	for _, in := range results.Plan.Instances {
		fmt.Printf("%s: LP bound %.1f, optimum %v\n", in.Name, *results.LPBound(in.Name), *in.Optimum)
	}
	// Output:
	// cover: LP bound 1.5, optimum 2
	// tiny: LP bound 21.0, optimum 20
}
