package stress

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/tree"
)

// trial is a model and a way to solve it.
type trial struct {
	seed      uint64
	model     *milp.Model
	options   map[string]any
	vpc       separator.Options
	user      bool        // A user's separator takes part.
	callbacks bool        // It has cut callbacks or lazy constraints.
	start     bool        // The solve starts from a solution.
	startOf   *milp.Model // Whose solution that is, if not the model's.
}

func (c trial) String() string {
	return fmt.Sprintf("seed %d, options %v, vpc %+v, user %v, start %v", c.seed, c.options, c.vpc, c.user, c.start)
}

func oneOf[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

func isOldHiGHS() bool {
	version, _ := highs.Version()
	return version == "1.15.1"
}

func newTrial(seed uint64) trial {
	random := rand.New(rand.NewPCG(seed, 6))
	c := trial{seed: seed, model: models.Varied(seed), options: map[string]any{"threads": 1},
		user: random.IntN(4) == 0, start: random.IntN(6) == 0}
	c.vpc = separator.Options{
		Mode:   oneOf(random, separator.Auto, separator.Auto, separator.Root, separator.Nodes, separator.Nodes),
		Leaves: oneOf(random, 0, 0, 2, 8), Effort: oneOf(random, 0, 0, 5.0),
		LP:        oneOf(random, tree.Auto, tree.Auto, tree.HiGHS),
		NoPruning: random.IntN(6) == 0, Exact: random.IntN(10) == 0,
	}
	c.vpc.EveryNode, c.vpc.NoCuts = seed%5 == 0, seed%17 == 0
	for _, option := range []struct {
		percent int
		name    string
		values  []any
	}{
		{50, "mip_rel_gap", []any{0, 0, 0.01, 0.05, 0.3}},
		{20, "mip_abs_gap", []any{0, 0.5, 7}},
		{35, "mip_allow_restart", []any{false}},
		{35, "presolve", []any{"off"}},
		{30, "threads", []any{2, 2, 4, 8}},
		{6, "mip_lp_solver", []any{"ipm", "simplex"}},
		{10, "mip_detect_symmetry", []any{false}},
		{8, "mip_allow_cut_separation_at_nodes", []any{false}},
		{8, "mip_pool_soft_limit", []any{1, 10}},
		{8, "mip_lp_age_limit", []any{0, 1}},
		{20, "mip_pscost_minreliable", []any{0}},
		{4, "user_bound_scale", []any{-2, 3}},
		{3, "user_objective_scale", []any{-2, 3}},
		{5, "mip_max_nodes", []any{0, 1, 2, 10}},
		{4, "mip_max_leaves", []any{1, 5}},
		{3, "mip_max_stall_nodes", []any{0, 2}},
		{8, "mip_max_improving_sols", []any{1, 2, 3}},
		{3, "time_limit", []any{0, 0.002, 0.02}},
		{50, "random_seed", []any{1, 2, 3}},
	} {
		if random.IntN(100) < option.percent {
			c.options[option.name] = oneOf(random, option.values...)
		}
	}
	// With these, stock HiGHS 1.15.1 itself reports a scaled dual bound and a wrong offset.
	if isOldHiGHS() {
		delete(c.options, "user_bound_scale")
		delete(c.options, "user_objective_scale")
	}
	if c.options["threads"] != 1 && seed%2 == 0 {
		c.options["parallel"] = "on"
	}
	// Without HiGHS's heuristics, more is left to the search, and to ours.
	if random.IntN(10) < 7 {
		c.options["mip_heuristic_effort"] = 0
		for _, name := range []string{"rins", "rens", "root_reduced_cost", "feasibility_jump"} {
			c.options["mip_heuristic_run_"+name] = false
		}
	}
	return c
}

// solver returns HiGHS with the trial's model, options and start, and no separator.
func (c trial) solver(t *testing.T) *highs.Solver {
	t.Helper()
	solver := judge.Solver(t, c.model)
	for name, value := range c.options {
		judge.Must(t, solver.SetOption(name, value))
	}
	if !c.start {
		return solver
	}
	first := judge.Solver(t, cmp.Or(c.startOf, c.model), "threads", 1, "mip_max_improving_sols", 1)
	if result, err := first.Run(t.Context()); err == nil && hasSolution(result) {
		path := filepath.Join(t.TempDir(), "start.sol")
		judge.Must(t, first.WriteSolution(path))
		text, err := os.ReadFile(path)
		judge.Must(t, err)
		columns, _, _ := bytes.Cut(text, []byte("# Rows")) // The models' rows may differ.
		judge.Must(t, os.WriteFile(path, columns, 0o600))
		judge.Must(t, solver.SetOption("read_solution_file", path))
	}
	return solver
}
