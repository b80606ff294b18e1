package benchcmd

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/cobra"
)

// The test binary stands in for vpc, and for highs when linked under that name.
const (
	fakeVariable = "VPC_BENCH_FAKE"
	// callsVariable names a file that gains a line for each run.
	callsVariable = "VPC_BENCH_FAKE_CALLS"
)

func TestMain(m *testing.M) {
	if os.Getenv(fakeVariable) != "" {
		os.Exit(fake(os.Args[1:]))
	}
	os.Setenv(fakeVariable, "1")
	os.Setenv("GORACE", "atexit_sleep_ms=0") // Or, with -race, every child idles for a second.
	os.Exit(m.Run())
}

func execute(ctx context.Context, root *cobra.Command, args []string) int {
	root.AddCommand(New())
	root.SetArgs(args)
	root.SilenceUsage = true
	err := root.ExecuteContext(ctx)
	var coded interface{ ExitCode() int }
	switch {
	case errors.As(err, &coded):
		return coded.ExitCode()
	case err != nil:
		return 255
	}
	return 0
}

// fakeModel takes a sense, then words such as "lp=10" that script the result. They go into a comment.
func fakeModel(script string) string {
	sense, words, _ := strings.Cut(script, " ")
	return fmt.Sprintf("\\ %s\n%s\n x\nend\n", words, sense)
}

type script map[string]string

func (s script) number(key string) float64 {
	value, _ := strconv.ParseFloat(s[key], 64)
	return value
}

func fake(args []string) int {
	isStock := filepath.Base(os.Args[0]) == "highs"
	switch {
	case args[0] == "--version" && isStock:
		fmt.Println("HiGHS version 1.15.1 Githash 0. Copyright")
		return 0
	case filepath.Base(os.Args[0]) == "scip":
		return fakeSCIP(args)
	case args[0] == "--version":
		fmt.Println("vpc 0.0.0 (HiGHS 1.15.1)")
		return 0
	case args[0] == "bench":
		return execute(context.Background(), &cobra.Command{}, args)
	case isStock:
		args = slices.Insert(args, 0, "stock")
	}
	if calls, err := os.OpenFile(os.Getenv(callsVariable), os.O_APPEND|os.O_WRONLY, 0); err == nil {
		fmt.Fprintln(calls, args[0], filepath.Base(args[1]), strings.Join(args[2:], " "))
	}
	model, _ := os.ReadFile(args[1])
	s := script{}
	for _, word := range strings.Fields(string(model)) {
		key, value, _ := strings.Cut(word, "=")
		s[key] = value
	}
	for i := 2; i+1 < len(args); i += 2 {
		s[args[i]] = args[i+1]
	}
	if _, err := os.Stat(args[1] + ".crash"); err == nil {
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
	}
	if os.Remove(args[1]+".hang") == nil {
		time.Sleep(time.Hour)
	}
	options, _ := os.ReadFile(s["--options_file"])
	switch presolved, found := strings.CutPrefix(string(options), "write_presolved_model_file = "); {
	case found:
		return fakePresolve(s, strings.TrimSpace(presolved))
	case args[0] == "verify":
		return int(s.number("forged"))
	case args[0] == "prove":
		result := `{"status": "Optimal", "objective": %s, "dual_bound": %[1]s, "nodes": 7, "bytes": %d, "cuts": 3, "strengthened": 2}`
		return writeOrFail(s["--json"], fmt.Appendf(nil, result, s["opt"], map[bool]int{false: 1e6, true: 4e6}[slices.Contains(args, "--no_cuts")]))
	case args[0] == "cuts":
		return fakeCuts(s)
	}
	return fakeSolve(s, isStock, strings.Contains(string(options), "mip_max_nodes"))
}

// fakeSCIP settles alpha alone.
func fakeSCIP(args []string) int {
	model, _ := os.ReadFile("model.lp")
	switch {
	case args[0] == "--version":
		fmt.Println("SCIP version 10.1.0 [precision: 8 byte]")
		return 0
	case bytes.Contains(model, []byte("opt=100")):
		fmt.Println("SCIP Status        : problem is solved [optimal solution found]\nSolving Nodes      : 225\nPrimal Bound       : +1.0e+02 (2 solutions)")
	default:
		fmt.Println("SCIP Status        : solving was interrupted [time limit reached]\nPrimal Bound       : +1.0e+20 (0 solutions)")
	}
	return writeOrFail("proof.vipr", make([]byte, 5e6))
}

// fakePresolve negates a maximising model, as HiGHS does.
func fakePresolve(s script, path string) int {
	if s["empty"] != "" {
		fmt.Println("Presolve status: Reduced to empty")
		return 1
	}
	return writeOrFail(path, []byte(fakeModel(fmt.Sprintf("min lp=%v step=%v", -s.number("lp"), -s.number("step")))))
}

// fakeCuts moves the bound by 5 steps for GMICs, one a leaf for VPCs, and one
// for strengthening them.
func fakeCuts(s script) int {
	steps := s.number("--leaves")
	if s["--family"] != "vpc" {
		steps += 5
	}
	steps += map[string]float64{"monoidal": 1, "best": 3}[s["--strengthen"]]
	result, _ := json.Marshal(map[string]any{
		"lp_bound": s.number("lp"), "bound": s.number("lp") + steps*s.number("step"), "disjunctive_bound": nil,
		"terms": s.number("--leaves"), "cuts": 4, "strengthened": 3, "coefficients": 30, "coefficients_strengthened": 6,
	})
	return writeOrFail(s["--json"], result) + int(s.number("warn"))
}

func fakeSolve(s script, isStock, rootOnly bool) int {
	status, objective, bound := "Optimal", s.number("opt"), s.number("opt")
	if rootOnly {
		status, bound = "Solution limit reached", s.number("lp")+10*s.number("step")
	}
	if isStock {
		fmt.Printf("\nSolving report\n  Status  %s\n  Primal bound  %v\n  Dual bound  %v\n  Nodes  %s\n", status, objective, bound, s["nodes"])
		return 0
	}
	if rootOnly {
		bound += 5 * s.number("step")
	}
	result, _ := json.Marshal(map[string]any{
		"status": status, "objective": objective + s.number("error"), "dual_bound": bound,
		"nodes": s.number("vpc_nodes"), "separator": map[string]any{
			"applied": 7, "applied_strengthened": 3, "background_seconds": 0.5, "waited_seconds": 0.25,
			"activities": map[string]any{"search": map[string]any{"calls": 2, "seconds": 0.75, "nodes": 40, "lp_iterations": 600}},
		},
	})
	return writeOrFail(s["--json"], result)
}

func writeOrFail(path string, content []byte) int {
	if os.WriteFile(path, content, 0o600) != nil {
		return 255
	}
	return 0
}
