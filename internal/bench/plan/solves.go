package plan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
)

// Solves compares whole solves by vpc with those of the stock highs program.
type Solves struct {
	// Modes are values of --vpc, each perhaps followed by more flags.
	Modes []string `json:"modes"`
	Seeds []int    `json:"seeds"`
	// Options is the text of a HiGHS options file for both programs.
	Options string `json:"options,omitempty"`
}

// StockSolver names the baseline among the solvers.
const StockSolver = "stock"

// Solvers returns the baseline and then the modes.
func (s Solves) Solvers() []string { return append([]string{StockSolver}, s.Modes...) }

// Option returns the number that the options file sets, or else fallback.
func (s Solves) Option(name string, fallback float64) float64 {
	for line := range strings.Lines(s.Options) {
		key, text, _ := strings.Cut(line, "=")
		if value, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && strings.TrimSpace(key) == name {
			fallback = value
		}
	}
	return fallback
}

// RootOnly reports whether the solves stop after the root node.
func (s Solves) RootOnly() bool { return s.Option("mip_max_nodes", 0) == 1 }

// SolveTask returns the task of one solver with one seed.
func (p Plan) SolveTask(in instance.Instance, solver string, seed int) Task {
	flags := []string{"--random_seed", strconv.Itoa(seed)}
	if solver == StockSolver {
		return p.task(in, KindStock, p.Solves.Options, flags...)
	}
	return p.task(in, KindSolve, p.Solves.Options, slices.Concat(flags, []string{"--vpc"}, strings.Fields(solver))...)
}

// LPTask returns the task that finds the LP bound, if gap closed needs it.
func (p Plan) LPTask(in instance.Instance) (task Task, needed bool) {
	return p.CutTask(in, G, 0), p.Solves.RootOnly() && in.Optimum != nil && in.LPBound == nil
}

// solveTasks interleaves the solvers and rotates the first place, so that a
// drift in the machine's speed or a cold cache hits all alike.
func (p Plan) solveTasks(in instance.Instance) []Task {
	var tasks []Task
	if task, needed := p.LPTask(in); needed {
		tasks = append(tasks, task)
	}
	solvers := p.Solves.Solvers()
	position := slices.IndexFunc(p.Instances, func(other instance.Instance) bool { return other.Name == in.Name })
	for round, seed := range p.Solves.Seeds {
		for i := range solvers {
			tasks = appendNew(tasks, p.SolveTask(in, solvers[(position+round+i)%len(solvers)], seed))
		}
	}
	return tasks
}
