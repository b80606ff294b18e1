package report_test

import (
	"context"
	"fmt"
	"log"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/report"
)

func Example() {
	plan := bench.Plan{
		Instances: []bench.Instance{{Path: "../testdata/models/tiny.lp", Optimum: new(20.0), CutLimit: 2}},
		Cuts:      &bench.Cuts{Leaves: []int{4}, Columns: []bench.Column{bench.VPlus}},
	}
	results, err := bench.Run(context.Background(), plan, bench.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.New(results).Finding()) // Save would write the page and the tables.
	// Output: On 1 instance at 4 leaves, VPCs strengthened by the paper's Theorem 1 alone (V+) close 100.0% of the gap.
}
