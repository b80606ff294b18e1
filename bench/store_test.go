package bench

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/highsvpc/highs-vpc/highs"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func copyOfFixture(t *testing.T, name string) (folder, Plan, []Task) {
	dir := folder(t.TempDir())
	must(t, os.CopyFS(string(dir), os.DirFS("testdata/version1/"+name)))
	p, err := dir.plan()
	must(t, err)
	return dir, p, p.tasks(p.Instances[0])
}

// The fixtures stand for results that users hold: never regenerate them.
func TestVersion1StaysReadable(t *testing.T) {
	for name, want := range map[string][]Record{
		"cuts": {{Cuts: Round{
			LPBound: new(50.0), Bound: new(44.0), Terms: 2, Cuts: 4, Strengthened: 3, Coefficients: 30, CoefficientsStrengthened: 6,
		}}},
		"solve": {
			{Solve: Solve{Status: highs.Optimal, Objective: new(0.0), DualBound: new(0.0), Nodes: 800}},
			{Solve: Solve{Status: highs.Optimal, Objective: new(0.0), DualBound: new(0.0), Nodes: 300, Separator: Separator{Applied: 7}}},
		},
	} {
		dir, _, tasks := copyOfFixture(t, name)
		results, err := Merge("", string(dir))
		must(t, err)
		for i := range want {
			want[i].Task, want[i].Seconds, want[i].CPUSeconds, want[i].PeakBytes = tasks[i], 1.5, 1.25, 1<<24
			if diff := cmp.Diff(want[i], results.Records("beta")[i]); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
		}
	}
}

func TestAStoredPlanDoesNotCreditThePaperWithOurAdditions(t *testing.T) {
	dir, _, _ := copyOfFixture(t, "cuts")
	for range 2 { // The second reads what the first has written.
		results, err := Merge(string(dir), string(dir))
		must(t, err)
		ours, papers := results.Cuts("beta", VPlusPlus, 2), results.Cuts("beta", VPlus, 2)
		if ours.Missing || *ours.Cuts.Bound != 44 || !papers.Missing || results.Plan.Cuts.Columns[0] != VPlusPlus {
			t.Errorf("V++ is %+v and V+ is %+v, in the columns %v", ours, papers, results.Plan.Cuts.Columns)
		}
	}
}

func TestVersion1ResumesOnOneThreadAlone(t *testing.T) {
	for threads, wantDone := range map[int]int{1: 2, 2: 0, 0: 0} {
		stored, _, _ := copyOfFixture(t, "solve")
		resumed, p, _ := copyOfFixture(t, "solve")
		p.Solves.Threads = &threads
		solves, err := p.Solves.settled()
		must(t, err)
		p.Solves = solves
		known, err := resumed.open(p, p)
		must(t, err)
		if _, progress := known.pending(p); progress.Done != wantDone {
			t.Errorf("%d threads: %d tasks are done, want %d", threads, progress.Done, wantDone)
		}
		if _, err := Merge("", string(stored), string(resumed)); (err == nil) != (threads == 1) {
			t.Errorf("%d threads: merging gave %v", threads, err)
		}
	}
}

func TestLaterVersionIsRefused(t *testing.T) {
	dir, p, tasks := copyOfFixture(t, "cuts")
	later := []byte(`{"format_version": 2, "task": 0, "instances": 0}`)
	must(t, os.WriteFile(dir.planPath(), later, 0o666))
	must(t, os.WriteFile(dir.recordPath(tasks[0]), later, 0o666))
	_, planErr := dir.plan()
	_, loadErr := dir.load(p)
	_, openErr := dir.open(p, Plan{})
	for _, err := range []error{planErr, loadErr, openErr} {
		if !errors.Is(err, errLaterFormat) || !strings.Contains(err.Error(), "format version 2") {
			t.Errorf("got %v", err)
		}
	}
}

func TestDamagedRecordIsAFailure(t *testing.T) {
	for _, content := range []string{"", `{"format_version": 1, "ta`, `{"format_version": 1}`} {
		dir, p, tasks := copyOfFixture(t, "cuts")
		must(t, os.WriteFile(dir.recordPath(tasks[0]), []byte(content), 0o666))
		records, err := dir.load(p)
		must(t, err)
		if got := records[tasks[0].key()].Error; !strings.Contains(got, "damaged") {
			t.Errorf("%q: got %q", content, got)
		}
	}
}

func TestMergePrefersSuccess(t *testing.T) {
	good, p, tasks := copyOfFixture(t, "cuts")
	bad, _, _ := copyOfFixture(t, "cuts")
	must(t, bad.save(Record{Task: tasks[0], Error: "crashed"}))
	for _, shards := range [][]string{{string(good), string(bad)}, {string(bad), string(good)}} {
		out := folder(t.TempDir())
		results, err := Merge(string(out), shards...)
		must(t, err)
		stored, err := out.load(p)
		must(t, err)
		if merged := results.byTask; len(merged) != 1 || !merged.done(tasks[0]) || !stored.done(tasks[0]) {
			t.Errorf("merged %v, stored %v", merged, stored)
		}
	}
}
