package benchcmd

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/cobra"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o777))
}

func writeModel(t *testing.T, path, script string) {
	t.Helper()
	write(t, path, fakeModel(script))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

// setUp enters a new folder with three models. A step is 1% of the gap of
// alpha and 4% of that of beta, which maximises; gamma has no known optimum.
func setUp(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	self, err := os.Executable()
	must(t, err)
	must(t, os.Symlink(self, "highs"))
	t.Setenv("PATH", dir)
	t.Setenv(callsVariable, filepath.Join(dir, "calls"))
	write(t, "calls", "")
	writeModel(t, "models/alpha.lp", "min lp=0 step=1 opt=100 nodes=300 vpc_nodes=0")
	writeModel(t, "models/beta.lp", "max lp=50 step=-2 opt=0 nodes=800 vpc_nodes=300")
	writeModel(t, "models/gamma.lp", "min lp=1 step=1 opt=70 nodes=0 vpc_nodes=0")
	write(t, "models/instances.tsv", "name\tsets\toptimum\tcut_limit\nalpha\tknown\t100\t9\nbeta\tknown,other\t0\t\n")
}

// vpcBench returns both outputs, with each run of spaces made one space.
func vpcBench(t *testing.T, wantCode int, args ...string) string {
	t.Helper()
	return benchUntil(t.Context(), t, wantCode, args...)
}

func benchUntil(ctx context.Context, t *testing.T, wantCode int, args ...string) string {
	t.Helper()
	var output strings.Builder
	root := &cobra.Command{}
	root.SetOut(&output)
	root.SetErr(&output)
	if code := execute(ctx, root, append([]string{"bench"}, args...)); code != wantCode {
		t.Fatalf("bench %v: exit code %d, want %d\n%s", args, code, wantCode, &output)
	}
	var lines []string
	for line := range strings.Lines(output.String()) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, "\n")
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

// calls returns the runs since it was last called.
func calls(t *testing.T) []string {
	defer write(t, "calls", "")
	return slices.Collect(strings.Lines(read(t, "calls")))
}

func TestPaperTables(t *testing.T) {
	setUp(t)
	contains(t, vpcBench(t, 0, "models", "--leaves", "4,2", "--time_limit", "30"),
		"All 2 2 leaves 12.50 5.00 7.50 12.50 17.50 20.00 25.00 25.00",
		"All 2 4 leaves 12.50 10.00 12.50 17.50 22.50 25.00 30.00 25.00",
		"All 2 Best 12.50 10.00 12.50 17.50 22.50 25.00 30.00 25.00",
		"Set Instances V V+ V++ G+V G+V+ G+V++ root\nAll 2 0 0 2 2 2 2 2",
		"at 4 leaves, VPCs strengthened by the paper's Theorem 1 alone (V+) close\n12.5% of the gap",
		"VPCs with our additions to Theorem 1 (V++) 17.5%",
		"≥10% 1 2 leaves 20.00 8.00 12.00 20.00 28.00 32.00 40.00 40.00",
		"beta 20.00 16.00 20.00 28.00 36.00 40.00 48.00 40.00 4.00 12.00\nalpha 5.00 4.00 5.00 7.00",
		"4 4.0 4.0 75.0 20.0",
		"gamma bounds and times only, no gap closed: no optimum is known")
	contains(t, read(t, "bench-cuts/bounds.csv"), `"gamma",2,1,6,3,4,6,8,9,11,11,`+"\n")
	contains(t, read(t, "bench-cuts/table1.csv"), `"All",2,"Wins",,0,0,2,2,2,2,2`)
	contains(t, read(t, "bench-cuts/report.html"), "<svg", "12.50", "</span> V&#43;</li>", "</span> V&#43;&#43;</li>")
	contains(t, read(t, "bench-cuts/report.txt"), "Bounds by instance")
	runs := calls(t)
	contains(t, strings.Join(runs, ""), "cuts alpha.lp --threads 1 --family both --strengthen best --leaves 4 --limit 9 --time_limit 30 ")
	if want := 3 * (2 + 6*2); len(runs) != want {
		t.Errorf("%d runs, want %d", len(runs), want)
	}
}

func TestOnlyTheoremOneIsCalledVPlus(t *testing.T) {
	setUp(t)
	contains(t, vpcBench(t, 0, "models", "--leaves", "2", "--columns", "V+"), "Tree V+\nAll 2 2 leaves 7.50")
	contains(t, vpcBench(t, 0, "models", "--leaves", "2", "--columns", "V+", "--strengthen", "best"), "Tree V++\nAll 2 2 leaves 12.50")
	contains(t, vpcBench(t, 0, "models", "--leaves", "2", "--strengthen", "monoidal"), "Tree G V V+ G+V G+V+ root\n")
}

func TestPresolveKeepsTheModelsSense(t *testing.T) {
	setUp(t)
	writeModel(t, "easy.lp", "min empty=yes")
	contains(t, vpcBench(t, 0, "models/beta.lp", "easy.lp", "--presolve", "--leaves", "2", "--columns", "v"),
		"All 1 2 leaves 8.00", "easy not measured: presolve solves the model")
	contains(t, strings.Join(calls(t), ""), "cuts presolved.mps")
}

func TestTheSenseIsTheReadersOwn(t *testing.T) {
	setUp(t)
	const pulp = "*SENSE:Maximize\n* lp=50 step=-2\nNAME m\nROWS\n N obj\nCOLUMNS\n x obj 1\nENDATA\n"
	write(t, "pulp/m.mps", pulp)
	write(t, "pulp/m.solu", "=opt= m 0\n")
	contains(t, vpcBench(t, 0, "pulp", "--leaves", "2", "--columns", "V"), "All 1 2 leaves 8.00")
}

func TestTimeLimitIsNoFailure(t *testing.T) {
	setUp(t)
	writeModel(t, "slow.lp", "min lp=3 step=1 warn=1")
	contains(t, vpcBench(t, 0, "slow.lp", "--leaves", "2", "--columns", "V"), "slow 1 of 1 runs ended at the time limit", "slow 2 3 5 -")
}

func TestBoundBeyondOptimumFails(t *testing.T) {
	setUp(t)
	write(t, "wrong.solu", "=opt= alpha 1.5\n=opt= beta 47\n")
	args := []string{"models", "--leaves", "2", "--columns", "V"}
	contains(t, vpcBench(t, 1, append(args, "--optima", "wrong.solu")...),
		"alpha wrong: the bound (2) contradicts the known optimum (1.5)",
		"beta wrong: the bound (46) contradicts the known optimum (47)")
}

func TestOnlyFailuresAreRunAgain(t *testing.T) {
	setUp(t)
	args := []string{"models", "--set", "known", "--leaves", "2", "--columns", "V,V+"}
	write(t, "models/beta.lp.crash", "")
	contains(t, vpcBench(t, 1, args...), "beta failed: signal: killed", "All 1 2 leaves 2.00 3.00")
	must(t, os.Remove("models/beta.lp.crash"))
	calls(t)
	contains(t, vpcBench(t, 0, args...), "2 stored, 2 to do", "All 2 2 leaves 5.00 7.50")
	if runs := calls(t); len(runs) != 2 {
		t.Errorf("ran %q, want beta's two runs", runs)
	}
	writeModel(t, "models/alpha.lp", "min lp=0 step=2")
	contains(t, vpcBench(t, 0, args...), "2 stored, 2 to do", "All 2 2 leaves 6.00 9.00")
}

func TestInterruptionKillsTheChildAndResumes(t *testing.T) {
	setUp(t)
	args := []string{"models", "--leaves", "2", "--columns", "V", "--jobs", "1"}
	write(t, "models/beta.lp.hang", "")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for err := error(nil); err == nil && ctx.Err() == nil; time.Sleep(time.Millisecond) {
			_, err = os.Stat("models/beta.lp.hang")
		}
	}()
	contains(t, benchUntil(ctx, t, 1, args...), "interrupted")
	contains(t, vpcBench(t, 0, args...), "1 stored, 2 to do")
}

func TestShardsMergeToTheWholeRun(t *testing.T) {
	setUp(t)
	run := func(flags ...string) {
		vpcBench(t, 0, append([]string{"models", "--leaves", "2", "--columns", "V,V+"}, flags...)...)
	}
	run("--out", "whole")
	wantRuns := calls(t)
	run("--out", "one", "--shard", "1/2")
	contains(t, vpcBench(t, 1, "merge", "one"), "beta missing")
	run("--out", "two", "--shard", "2/2")
	if diff := cmp.Diff(slices.Sorted(slices.Values(wantRuns)), slices.Sorted(slices.Values(calls(t)))); diff != "" {
		t.Error(diff)
	}
	vpcBench(t, 0, "merge", "one", "two", "one", "--out", "merged")
	for _, table := range []string{"/table1.csv", "/bounds.csv", "/shares.csv"} {
		if diff := cmp.Diff(read(t, "whole"+table), read(t, "merged"+table)); diff != "" {
			t.Error(diff)
		}
	}
	run("--out", "empty", "--shard", "9/9")
	run("--out", "other", "--strengthen", "none")
	contains(t, vpcBench(t, 255, "merge", "one", "other", "--out", "mixed"), "not shards of one run")
}

func TestSolveReusesStockRunsAndInterleaves(t *testing.T) {
	setUp(t)
	args := []string{"solve", "models", "--set", "known", "--seeds", "0,1"}
	// Stock: √(400·900) − 100 = 500 nodes. Ours: √(100·400) − 100 = 100. The
	// extreme draws are alpha alone, 0/300, and beta alone, 300/800.
	contains(t, vpcBench(t, 0, args...), " 500.0 1.000 - -", " 100.0 0.200 0.000 0.375")
	var order []string
	for _, run := range calls(t) {
		order = append(order, strings.Fields(run)[0])
	}
	if diff := cmp.Diff(strings.Fields("stock solve solve stock solve stock stock solve"), order); diff != "" {
		t.Error(diff)
	}
	contains(t, vpcBench(t, 0, append(args, "--modes", "auto,root  --leaves 16")...), "8 stored, 4 to do")
	for _, run := range calls(t) {
		contains(t, run, "--vpc root --leaves 16 ")
	}
}

func TestBothProgramsGetTheThreads(t *testing.T) {
	setUp(t)
	args := []string{"solve", "models/alpha.lp", "--seeds", "0"}
	for _, c := range []struct{ flags, threads, setting string }{
		{"--jobs 2", "1", "One thread; seeds 0; processor time"},
		{"--threads 3", "3", "3 threads; seeds 0; wall time"},
		{"--threads 0", "0", "HiGHS's default threads; seeds 0; wall time"},
	} {
		contains(t, vpcBench(t, 0, append(args, strings.Fields(c.flags)...)...), c.setting)
		contains(t, strings.Join(calls(t), ""), "stock alpha.lp --threads "+c.threads+" ", "solve alpha.lp --threads "+c.threads+" ")
		contains(t, vpcBench(t, 0, "merge", "bench-solve"), c.setting, "auto search 100.0 0.750 2.0 40 600")
		contains(t, read(t, "bench-solve/runs.csv"), ",3,0.5,0.25\n")
	}
	contains(t, vpcBench(t, 0, append(args, "--threads", "1")...), "2 stored, 0 to do")
}

func TestThreadsOverrideTheOptionsFile(t *testing.T) {
	setUp(t)
	write(t, "options", "Threads: 4\n")
	args := []string{"solve", "models/alpha.lp", "--seeds", "0", "--options_file", "options"}
	contains(t, vpcBench(t, 0, args...), "--threads is 1, and overrides threads = 4", "One thread", "threads = 4 (overridden by --threads)")
	if output := vpcBench(t, 0, append(args, "--threads", "4")...); strings.Contains(output, "overrid") {
		t.Errorf("a file that agrees is overridden:\n%s", output)
	}
}

func TestLPBoundStaysOnOneThread(t *testing.T) {
	setUp(t)
	write(t, "options", "mip_max_nodes = 1\n")
	vpcBench(t, 0, "solve", "models/alpha.lp", "--seeds", "0", "--threads", "2", "--options_file", "options")
	contains(t, strings.Join(calls(t), ""), "cuts alpha.lp --threads 1 ")
}

func TestSolveWithoutOptimaAllowsTheGapOfTheOptions(t *testing.T) {
	setUp(t)
	write(t, "options", "mip_rel_gap = 1e-3\n")
	writeModel(t, "bare/near.lp", "min opt=1000 error=0.9")
	writeModel(t, "bare/far.lp", "min opt=1000 error=1.1")
	contains(t, vpcBench(t, 1, "solve", "bare", "--seeds", "0", "--threads", "0", "--options_file", "options"),
		"far wrong: the result (1001.1) contradicts", "near no optimum is known", "1 of 2 instances")
}

func TestSolveChecksOptima(t *testing.T) {
	setUp(t)
	writeModel(t, "models/alpha.lp", "min opt=100 error=0.009")
	vpcBench(t, 0, "solve", "models/alpha.lp", "--seeds", "0")
	writeModel(t, "models/alpha.lp", "min opt=100 error=0.02")
	writeModel(t, "models/gamma.lp", "min opt=70 error=-1")
	contains(t, vpcBench(t, 1, "solve", "models", "--seeds", "0"),
		"alpha wrong: the result (100.02) contradicts the known optimum (100)",
		"gamma wrong: the result (69) contradicts stock HiGHS's result (70)")
}

func TestSolveGivesGapClosedAtTheRoot(t *testing.T) {
	setUp(t)
	write(t, "options", "mip_max_nodes = 1\n")
	contains(t, vpcBench(t, 0, "solve", "models", "--seeds", "0", "--modes", "root", "--options_file", "options"),
		"stock 2 25.00 0.00", "root 2 37.50 12.50")
}

func TestBadInputIsRefusedBeforeAnyRun(t *testing.T) {
	setUp(t)
	write(t, "bad", "threads = 1\rno_such_option = 1\r")
	write(t, "old-highs", "#!/bin/sh\necho HiGHS version 1.9.0\n")
	for args, want := range map[string]string{
		"":                                  "name a folder",
		"absent":                            "no such file",
		"models --leaves 1":                 "leaves is 1",
		"models --columns W":                `"W", which is none of`,
		"models --columns root":             "a column of cuts",
		"models --strengthen all":           "strengthen",
		"models --shard 0/2":                "--shard",
		"models --shard 3/2":                "--shard",
		"models --jobs 0":                   "--jobs",
		"models --time_limit -1":            "time_limit",
		"models --set none":                 "no model is in the set",
		"models --out calls":                "not a directory",
		"models --highs ./old-highs":        "1.9.0",
		"solve models --modes fast":         "modes",
		"solve models --seeds -1":           "seeds",
		"solve models --options_file no":    "--options_file",
		"solve models --options_file bad":   "line 2",
		"solve models --threads -1":         "threads is -1",
		"solve models --threads 2 --jobs 2": "jobs is 2, and must be 1",
		"solve models --threads 0 --jobs 2": "jobs is 2, and must be 1",
		"models --lp fast":                  "highs, builtin or auto",
		"models --columns=":                 "--columns must not be empty",
		"models --highs absent":             "name it with --highs",
		"merge models":                      "holds no results",
		"merge one two":                     "needs --out",
	} {
		contains(t, vpcBench(t, 255, strings.Fields(args)...), want)
	}
	if runs := calls(t); len(runs) > 0 {
		t.Errorf("ran %q", runs)
	}
}

func TestBothProgramsGetPlainOptions(t *testing.T) {
	setUp(t)
	write(t, "options", "\uFEFFMIP_max_nodes;1e0\r# A comment\rmip_rel_gap: 0.1 # wide\rlog_file = a b.log\r")
	contains(t, vpcBench(t, 0, "solve", "models/alpha.lp", "--seeds", "0", "--options_file", "options"), "closes 15.0% of the gap at the root")
	records, err := filepath.Glob("bench-solve/records/*")
	must(t, err)
	var all string
	for _, path := range records {
		all += read(t, path)
	}
	if plain := `"mip_max_nodes = 1\nmip_rel_gap = 0.1\nlog_file = \"a b.log\"\n"`; strings.Count(all, plain) != 2 {
		t.Errorf("want %s for stock and vpc in:\n%s", plain, all)
	}
}

func TestLPGoesToVPCAlone(t *testing.T) {
	setUp(t)
	for args, want := range map[string][]string{
		"models/alpha.lp --leaves 2 --columns V":                                 {""},
		"models/alpha.lp --leaves 2 --columns V,root --lp highs --jobs 1":        {"highs", ""},
		"solve models/alpha.lp --seeds 0 --lp highs --modes auto,root_--lp_auto": {"", "highs", "auto"},
	} {
		words := strings.Fields(args)
		words[len(words)-1] = strings.ReplaceAll(words[len(words)-1], "_", " ")
		vpcBench(t, 0, words...)
		var got []string
		for _, run := range calls(t) {
			_, rest, _ := strings.Cut(run, "--lp ")
			engine, _, _ := strings.Cut(rest, " --json")
			got = append(got, engine)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", args, diff)
		}
	}
}

func TestProofsAreCheckedAndCompared(t *testing.T) {
	setUp(t)
	self, err := os.Executable()
	must(t, err)
	must(t, os.Symlink(self, "scip"))
	args := []string{"prove", "models", "--scip", "scip", "--variants=--no_cuts", "--time_limit", "30"}
	output := vpcBench(t, 0, args...)
	contains(t, output, "Of 3 instances, vpc prove settles 3 and exact SCIP 1", "SCIP: SCIP version 10.1.0\n")
	table := read(t, "bench-prove/provers.csv")
	for _, sizes := range []string{`--no_cuts",3,.*,3,0\.25`, `exact SCIP",1,.*,1,0\.2`} {
		if !regexp.MustCompile(sizes).MatchString(table) {
			t.Errorf("no %s in:\n%s", sizes, table)
		}
	}
	contains(t, vpcBench(t, 0, "merge", "bench-prove", "--out", "merged"), "vpc prove settles 3")

	writeModel(t, "models/alpha.lp", "min opt=100 forged=1")
	writeModel(t, "models/beta.lp", "max opt=0.00001")
	contains(t, vpcBench(t, 1, args...), "vpc verify refuses the proof", "contradicts the known optimum")
}
