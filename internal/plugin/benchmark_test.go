package plugin

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/milp"
)

// BenchmarkWorth gives the time without each activity and saving, and with the optimum as a start, over that of the default. It has
// the models of solve-confirm that a run of another seed finishes quickly. Each iteration is one more seed.
func BenchmarkWorth(b *testing.B) {
	const quick, limit, shift, firstSeed = 3, 20, 0.1, 61
	solve := func(model *milp.Model, without, start string, seed int, seconds float64) (*highs.Solver, highs.Result, float64) {
		settings := settingsOf("auto")
		settings.Exact, settings.without = false, without
		solver := judge.Solver(b, model, "threads", 0, "random_seed", seed, "time_limit", seconds)
		solver.AddSeparator(attached{New(settings)})
		if start != "" {
			judge.Must(b, solver.ReadSolution(start))
		}
		began := time.Now()
		result := judge.Run(b, solver)
		return solver, result, time.Since(began).Seconds() + shift
	}
	var models []*milp.Model
	var optima []string // Files.
	for _, name := range judge.Set(b, "solve-confirm") {
		model := judge.Instance(b, name)
		if solver, result, _ := solve(model, "", "", firstSeed-1, quick); result.Status == highs.Optimal {
			optimum := filepath.Join(b.TempDir(), "optimum.sol")
			judge.Must(b, solver.WriteSolution(optimum))
			models, optima = append(models, model), append(optima, optimum)
		}
	}
	ratios := make(map[string][]float64)
	for seed := firstSeed; b.Loop(); seed++ {
		for k, model := range models {
			_, _, usual := solve(model, "", "", seed, limit)
			note := func(name, without, start string) {
				_, _, took := solve(model, without, start, seed, limit)
				ratios[name] = append(ratios[name], took/usual)
			}
			note("start", "", optima[k])
			for _, a := range activities {
				note("no-"+string(a), string(a), "")
			}
			for _, saving := range []string{"one_worker", "no_centre", "late_symmetry", "no_dear_probing"} {
				note("no-"+saving, saving, "")
			}
		}
	}
	for name, values := range ratios {
		judge.ReportRatios(b, name, values)
	}
	b.ReportMetric(float64(len(models)), "models")
}
