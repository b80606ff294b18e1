package stress

import (
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

func TestDisjunctionsAreRightByEnumeration(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		random, model := rand.New(rand.NewPCG(seed, 33)), models.Disjunctive(seed)
		least := judge.LeastOverChoices(model)
		solver := judge.Solver(t, nil, "mip_rel_gap", 1e-9, "output_flag", *showLogs, "time_limit", patience.Seconds(),
			"presolve", oneOf(random, "choose", "choose", "choose", "off"), "threads", oneOf(random, 1, 2))
		load(t, solver, model, oneOf(random, "model", "added", "lazy", "m.lp", "m.mps.gz"), math.IsInf(least, 0))
		if random.IntN(4) > 0 {
			cuts, err := separator.New(separator.Options{})
			judge.Must(t, err)
			solver.AddSeparator(cuts)
		}
		for range oneOf(random, 1, 1, 2) { // The second starts from the first's solution.
			checkDisjunctive(t, solver, model, least)
		}
	})
}

// load gives a solver the model by one of the routes.
func load(t *testing.T, solver *highs.Solver, model *milp.Model, route string, hasNoOptimum bool) {
	rest := *model
	switch {
	case route == "added":
		rest.Disjunctions = milp.Disjunctions{}
		judge.Must(t, solver.SetModel(&rest))
		for _, indicator := range model.Indicators {
			judge.Must(t, solver.AddIndicator(indicator))
		}
		for _, set := range model.Sets {
			judge.Must(t, solver.AddSOS(set))
		}
	case route == "lazy" && len(model.Rows) > 0 && !hasNoOptimum:
		rest.Rows = model.Rows[1:]
		judge.Must(t, solver.SetModel(&rest))
		solver.AddLazyConstraints(func(_ context.Context, x []float64) ([]milp.Cut, error) {
			if len(x) != len(model.Columns) || !judge.MeetsDisjunctions(model, x, 2e-6) {
				t.Errorf("the lazy callback is shown %v", x)
			}
			return sidesOf(model.Rows[0]), nil
		})
	case filepath.Ext(route) != "":
		path := filepath.Join(t.TempDir(), route)
		judge.Must(t, judge.Solver(t, model).WriteModel(path))
		judge.Must(t, solver.ReadModel(t.Context(), path))
	default:
		judge.Must(t, solver.SetModel(model))
	}
}

func sidesOf(row milp.Row) (cuts []milp.Cut) {
	negated := slices.Clone(row.Value)
	for k := range negated {
		negated[k] *= -1
	}
	cuts = []milp.Cut{{Index: row.Index, Value: row.Value, RHS: row.Lower}, {Index: row.Index, Value: negated, RHS: -row.Upper}}
	return slices.DeleteFunc(cuts, func(cut milp.Cut) bool { return math.IsInf(cut.RHS, 0) })
}

func checkDisjunctive(t *testing.T, solver *highs.Solver, model *milp.Model, least float64) {
	result := judge.Run(t, solver)
	if math.IsInf(least, 0) {
		if want := map[bool]highs.Status{true: highs.Infeasible, false: highs.Unbounded}[least > 0]; result.Status != want {
			t.Fatalf("got %+v, want %s", result, want)
		}
		return
	}
	want := sign(model)*least + model.Offset
	solution, err := solver.Solution()
	judge.Must(t, err)
	if result.Status != highs.Optimal || len(solution.Columns) != len(model.Columns) {
		t.Fatalf("got %+v at %v, want %v", result, solution.Columns, want)
	}
	size := 0.0
	for j, x := range solution.Columns {
		size += math.Abs(model.Columns[j].Cost * x)
	}
	room := 1e-4 + 1e-8*size // A row's tolerance, through coefficients that differ.
	if !judge.Within(result.Objective, want, room) || !judge.Within(result.DualBound, want, room) || !judge.MeetsDisjunctions(model, solution.Columns, 1e-6) {
		t.Fatalf("got %+v at %v, want %v", result, solution.Columns, want)
	}
}
