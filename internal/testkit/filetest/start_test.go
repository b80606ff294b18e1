package filetest

import (
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
)

// Without a node to search, the start is all that a solve has. HiGHS completes a partial one.
func TestSolveStartsFromTheSolution(t *testing.T) {
	const partial = "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective 0\n# Columns -1 partial\ny 2\n"
	for text, want := range map[string]float64{"=obj= 18\ny 2\n": 18, partial: 28} {
		solver := judge.Solver(t, models.Textbook(), "presolve", "off", "mip_max_nodes", 0, "mip_heuristic_run_feasibility_jump", false)
		judge.Must(t, solver.ReadSolution(fileWith(t, text)))
		judge.Same(t, text, judge.Run(t, solver).Objective, want)
	}
	err := judge.Solver(t, models.Textbook(), "solve_relaxation", true).ReadSolution(fileWith(t, partial))
	if err == nil || !strings.Contains(err.Error(), "only for a MIP") {
		t.Errorf("partial solution of an LP: got %v", err)
	}
}
