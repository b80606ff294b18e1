package stress

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// strained returns a small model that is often infeasible. Half have no disjunctions.
func strained(seed uint64) *milp.Model {
	model, more := models.Disjunctive(seed), models.Disjunctive(seed)
	if seed%2 == 0 {
		model.Disjunctions = milp.Disjunctions{}
	}
	random := rand.New(rand.NewPCG(seed, 34))
	for _, indicator := range more.Indicators {
		if seed%2 == 0 || random.IntN(3) == 0 {
			model.Rows = append(model.Rows, indicator.Row)
		}
	}
	return model
}

// isFeasible enumerates. It looks at the integers from −3 to 3.
func isFeasible(model *milp.Model) bool {
	boxed := *model
	boxed.Columns = slices.Clone(model.Columns)
	for j, column := range boxed.Columns {
		if column.IsInteger() {
			boxed.Columns[j].Lower, boxed.Columns[j].Upper = max(column.Lower, -3), min(column.Upper, 3)
		}
	}
	return judge.LeastOverChoices(&boxed) < math.Inf(1)
}

func TestConflictsAreMinimalByEnumeration(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		model := strained(seed)
		found, err := judge.Solver(t, model).Explain(t.Context())
		if isFeasible(model) {
			if !errors.Is(err, highs.ErrNoConflict) {
				t.Fatalf("a feasible model has %+v and %v", found, err)
			}
			return
		}
		judge.Must(t, err)
		if part, _ := found.Of(model); !found.Minimal || isFeasible(part) {
			t.Fatalf("%+v is not minimal, or has a solution", found)
		}
		for kind, list := range []*[]int{&found.Rows, &found.Indicators, &found.Sets, &found.Columns} {
			all := *list
			for k, spared := range all {
				*list = slices.Delete(slices.Clone(all), k, k+1)
				part, _ := found.Of(model)
				if *list = all; list == &found.Columns && slices.Contains(found.Untested, spared) || isFeasible(part) {
					continue
				}
				solver := judge.Solver(t, part, "mip_max_nodes", 10000) // The solution may lie farther out.
				if math.IsNaN(judge.Run(t, solver).Objective) {
					t.Fatalf("%+v does not need number %d of kind %d", found, spared, kind)
				}
			}
		}
	})
}
