package filetest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "input.txt")
	judge.Must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestReadOptionsAppliesEveryLine(t *testing.T) {
	solver := judge.Solver(t, nil)
	judge.Must(t, solver.ReadOptions(fileWith(t, "\ufeff# mine\rmip_max_nodes = 1E+03 # few\rpresolve;\"off\";\rtime_limit\t2.5\rmip_allow_restart = FALSE")))
	for name, want := range map[string]string{"mip_max_nodes": "1000", "presolve": "off", "time_limit": "2.5", "mip_allow_restart": "false"} {
		if got, err := solver.Option(name); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestReadOptionsRefusesWhatHighsMisreads(t *testing.T) {
	for line, want := range map[string]string{
		"time_limit = ": "needs a number", "time_limit = 1-2": "not a number", "mip_max_nodes = 4294967297": "at most",
		"mip_rel_gap = -1": "below", "no_such_option = 1": "unknown", "presolve": "name = value",
	} {
		path := fileWith(t, "threads = 1\n"+line)
		if err := judge.Solver(t, nil).ReadOptions(path); err == nil || !strings.Contains(err.Error(), path+": line 2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}
