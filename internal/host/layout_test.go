package host_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// layoutOptions change the values of the members that the guard reads, or the scheduler that it needs.
var layoutOptions = [][]any{
	{}, {"mip_feasibility_tolerance", 1e-3}, {"mip_feasibility_tolerance", 1e-9}, {"objective_bound", 1e3}, {"mip_rel_gap", 0.5},
	{"mip_abs_gap", 10}, {"mip_heuristic_effort", 1}, {"mip_pool_age_limit", 0, "mip_pool_soft_limit", 1}, {"mip_pscost_minreliable", 0},
	{"presolve", "off"}, {"presolve_reduction_limit", 1}, {"user_objective_scale", 3}, {"mip_detect_symmetry", false},
	{"threads", 1}, {"threads", 3, "parallel", "on"}, {"mip_lp_solver", "ipm"}, {"mip_heuristic_run_feasibility_jump", false},
}

// The guard looks once in a process, so each set of options gets one.
func TestLayoutIsAcceptedUnderAnyOptions(t *testing.T) {
	const variable = "VPC_TEST_LAYOUT"
	for _, options := range layoutOptions {
		t.Run(strings.Fields(fmt.Sprintln(append(options, "default")...))[0], func(t *testing.T) {
			if os.Getenv(variable) == "" {
				alone := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", "^"+strings.ReplaceAll(t.Name(), "/", "$/^")+"$")
				alone.Env = append(os.Environ(), variable+"=1")
				if out, err := alone.CombinedOutput(); err != nil || !strings.Contains(string(out), "--- PASS: "+t.Name()) {
					t.Errorf("%v: %v\n%s", options, err, out)
				}
				return
			}
			// With an objective whose step is below the tolerance, HiGHS's cutoff lies above its incumbent.
			model := models.Knapsack(25, 4, 1)
			var nothing strings.Builder
			for j, column := range model.Columns {
				model.Columns[j].Cost *= 1e-4
				fmt.Fprintln(&nothing, column.Name, 0)
			}
			start := filepath.Join(t.TempDir(), "start.sol")
			judge.Must(t, os.WriteFile(start, []byte("=obj= 0\n"+nothing.String()), 0o600))
			solver := judge.Solver(t, model, options...)
			solver.AddLazyConstraints(func(context.Context, []float64) ([]milp.Cut, error) {
				return []milp.Cut{{Index: []int{0, 1}, Value: []float64{-1, -1}, RHS: -1}}, nil
			})
			judge.Must(t, solver.ReadSolution(start))
			if result := judge.Run(t, solver); result.Status != highs.Optimal || math.IsNaN(result.Objective) || result.Callbacks.LazyChecks == 0 {
				t.Errorf("%v: %+v", options, result)
			}
		})
	}
}

// guardAlone is a program that prints the guard's verdict.
const guardAlone = `#include "hooks/guard/layout.hpp"
void HighsMipSolver::run() { vpc::inspected(*this, vpc::original<void(HighsMipSolver*)>(kSearch)); }
int main() { fputs(vpc::mismatchedClass() ? vpc::mismatchedClass() : "none", stdout); }
`

// verdictWith compiles the guard with one more member in a header, before the first line that matches.
// It then sees what a changed library would show it. The member has no name, so that initialisers skip it.
func verdictWith(t *testing.T, header, line string) string {
	t.Helper()
	flagsOf := func(kind string) []string {
		out, err := exec.CommandContext(t.Context(), "../../scripts/pkg-config.sh", kind, "highs").Output()
		if err != nil || strings.Contains(string(out), `\ `) {
			t.Skip("this needs a highs.pc in PKG_CONFIG_PATH, without spaces in its paths")
		}
		return strings.Fields(string(out))
	}
	flags, folder := flagsOf("--cflags"), t.TempDir()
	judge.Must(t, os.CopyFS(folder, os.DirFS(strings.TrimPrefix(flags[0], "-I"))))
	if header != "" {
		text, err := os.ReadFile(filepath.Join(folder, header))
		judge.Must(t, err)
		at := regexp.MustCompile(`(?m)^ +` + line).FindIndex(text)
		if at == nil {
			t.Fatalf("%s has no line %s", header, line)
		}
		judge.Must(t, os.WriteFile(filepath.Join(folder, header), slices.Insert(text, at[0], []byte("long : 64;\n")...), 0o600))
	}
	program := filepath.Join(folder, "guard")
	compile := exec.CommandContext(t.Context(), cmp.Or(os.Getenv("CXX"), "c++"), slices.Concat(
		[]string{"-std=c++17", "-DNDEBUG", "-w", "-fvisibility-inlines-hidden", "-pthread", "-I.", "-I" + folder, "-o", program, "-xc++", "-"},
		flags[1:], flagsOf("--libs"), []string{"-ldl"})...)
	compile.Stdin = strings.NewReader(guardAlone)
	if out, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	out, err := exec.CommandContext(t.Context(), program).CombinedOutput()
	if err != nil {
		t.Errorf("the guard ended with %v", err)
	}
	return string(out)
}

func TestChangedLayoutIsRefused(t *testing.T) {
	const stack = "presolve/HighsPostsolveStack.h"
	for _, c := range []struct{ want, header, line string }{
		{"none", "", ""},
		{"Highs", "Highs.h", "HighsInfo info_;"},
		{"HighsMipSolver", "mip/HighsMipSolver.h", "bool submip;"},
		{"HighsMipSolverData", "mip/HighsMipSolverData.h", "double upper_bound;"},
		{"HighsMipSolverData", stack, "HighsDataStack reductionValues;"},
		{"HighsMipWorker", "mip/HighsMipWorker.h", "double upper_bound;"},
		{"HighsLpRelaxation", "mip/HighsLpRelaxation.h", "Status status;"},
		{"HighsDomain", "mip/HighsDomain.h", "std::vector<double> col_lower_;"},
		{"HighsPseudocost", "mip/HighsPseudocost.h", "HighsInt minreliable;"},
		{"HighsSearch", "mip/HighsSearch.h", "HighsInt depthoffset;"},
		{"HighsSeparation", "mip/HighsSeparation.h", "HighsCutSet cutset;"},
		{"HighsCutPool", "mip/HighsCutPool.h", "std::vector<double> maxabscoef_;"},
		{"HighsPostsolveStack", stack, "double substCost;"},
		{"HighsPostsolveStack", stack, "double fixValue;"},
		{"HighsSymmetryDetection", "presolve/HighsSymmetry.h", "std::vector<Node> nodeStack;"},
	} {
		t.Run(c.want, func(t *testing.T) {
			if testing.Short() && c.want != "HighsCutPool" {
				t.Skip("each case takes a compilation")
			}
			t.Parallel()
			if got := verdictWith(t, c.header, c.line); got != c.want {
				t.Errorf("with a member before %s, the verdict is %q", c.line, got)
			}
		})
	}
}
