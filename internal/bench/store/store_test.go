package store

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/highsvpc/highs-vpc/internal/bench/child"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func copyOfFixture(t *testing.T, name string) (Folder, plan.Plan, []plan.Task) {
	folder := Folder(t.TempDir())
	must(t, os.CopyFS(string(folder), os.DirFS("testdata/version1/"+name)))
	p, err := folder.Plan()
	must(t, err)
	return folder, p, p.Tasks(p.Instances[0])
}

// The fixtures stand for results that users hold: never regenerate them.
func TestVersion1StaysReadable(t *testing.T) {
	usage := child.Usage{Seconds: 1.5, CPUSeconds: 1.25, PeakBytes: 1 << 24}
	for name, want := range map[string][]Record{
		"cuts": {{Usage: usage, Cuts: Cuts{
			LPBound: new(50.0), Bound: new(44.0), Terms: 2, Cuts: 4, Strengthened: 3, Coefficients: 30, CoefficientsStrengthened: 6,
		}}},
		"solve": {
			{Usage: usage, Solve: Solve{Status: StatusOptimal, Objective: new(0.0), DualBound: new(0.0), Nodes: 800}},
			{Usage: usage, Solve: Solve{Status: StatusOptimal, Objective: new(0.0), DualBound: new(0.0), Nodes: 300, Separator: Separator{Applied: 7}}},
		},
	} {
		folder, p, tasks := copyOfFixture(t, name)
		records, err := folder.Load(p)
		must(t, err)
		for i := range want {
			want[i].Task = tasks[i]
			if diff := cmp.Diff(want[i], records[tasks[i].Key()]); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
		}
	}
}

func TestLaterVersionIsRefused(t *testing.T) {
	folder, p, tasks := copyOfFixture(t, "cuts")
	later := []byte(`{"format_version": 2, "task": 0, "instances": 0}`)
	must(t, os.WriteFile(folder.planPath(), later, 0o666))
	must(t, os.WriteFile(folder.recordPath(tasks[0]), later, 0o666))
	_, planErr := folder.Plan()
	_, loadErr := folder.Load(p)
	for _, err := range []error{planErr, loadErr, folder.Begin(p)} {
		if !errors.Is(err, errLaterFormat) || !strings.Contains(err.Error(), "format version 2") {
			t.Errorf("got %v", err)
		}
	}
}

func TestDamagedRecordIsAFailure(t *testing.T) {
	for _, content := range []string{"", `{"format_version": 1, "ta`, `{"format_version": 1}`} {
		folder, p, tasks := copyOfFixture(t, "cuts")
		must(t, os.WriteFile(folder.recordPath(tasks[0]), []byte(content), 0o666))
		records, err := folder.Load(p)
		must(t, err)
		if got := records[tasks[0].Key()].Error; !strings.Contains(got, "damaged") {
			t.Errorf("%q: got %q", content, got)
		}
	}
}

func TestMergePrefersSuccess(t *testing.T) {
	good, _, tasks := copyOfFixture(t, "cuts")
	bad, _, _ := copyOfFixture(t, "cuts")
	must(t, bad.Save(Record{Task: tasks[0], Error: "crashed"}))
	for _, shards := range [][]Folder{{good, bad}, {bad, good}} {
		out := Folder(t.TempDir())
		p, merged, err := out.Merge(shards)
		must(t, err)
		stored, err := out.Load(p)
		must(t, err)
		if len(merged) != 1 || !merged.Done(tasks[0]) || !stored.Done(tasks[0]) {
			t.Errorf("merged %v, stored %v", merged, stored)
		}
	}
}
