package report

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/bench"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// reportOn stores a plan with the records that fill gives, and reports on it.
func reportOn(t *testing.T, plan bench.Plan, fill func(*bench.Record)) *Report {
	t.Helper()
	dir := t.TempDir()
	store := func(path string, value any) {
		content, err := json.Marshal(value)
		must(t, err)
		must(t, os.MkdirAll(filepath.Join(dir, "records"), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, path), append([]byte(`{"format_version":1,`), content[1:]...), 0o666))
	}
	store("plan.json", plan)
	empty, err := bench.Merge("", dir)
	must(t, err)
	for _, in := range plan.Instances {
		for _, record := range empty.Records(in.Name) {
			fill(&record)
			task := record.Task
			key := sha256.Sum256([]byte(strings.Join(append([]string{in.Name, "", "false", string(task.Kind), task.Options, "", ""}, task.Flags...), "\x00")))
			store(fmt.Sprintf("records/%x.json", key[:16]), record)
		}
	}
	results, err := bench.Merge("", dir)
	must(t, err)
	return New(results)
}

// wantText searches the text with each run of white space made one space.
func wantText(t *testing.T, r *Report, wanted ...string) {
	t.Helper()
	var raw strings.Builder
	must(t, r.WriteText(&raw))
	text := strings.Join(strings.Fields(raw.String()), " ")
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, &raw)
		}
	}
}

func wantCharts(t *testing.T, r *Report, want int) {
	t.Helper()
	dir := t.TempDir()
	must(t, r.Save(dir))
	page, err := os.ReadFile(filepath.Join(dir, "report.html"))
	must(t, err)
	if got := strings.Count(string(page), "<svg"); got != want {
		t.Errorf("%d charts, want %d", got, want)
	}
}

var (
	two   = []bench.Instance{{Name: "a", Optimum: new(100.0)}, {Name: "b", Optimum: new(100.0)}}
	solve = bench.Plan{Instances: two, Solves: &bench.Solves{Modes: []string{"auto"}, Seeds: []int{0}}}
)

func TestCutTimes(t *testing.T) {
	plan := bench.Plan{Instances: two, Cuts: &bench.Cuts{Leaves: []int{2}, Columns: []bench.Column{bench.VPlus, bench.Root}}}
	r := reportOn(t, plan, func(r *bench.Record) {
		name := r.Task.Instance + " " + string(r.Task.Kind)
		r.Seconds = map[string]float64{"a cuts": 1, "b cuts": 2, "a stock": 10, "b stock": 2}[name]
		if name == "a cuts" {
			r.Cuts = bench.Round{Cuts: 4, Strengthened: 1, Shifted: new(2)}
		}
	})
	wantText(t, r, "V+ Time 1.500", "V+ Time a cut 0.2500", "V+ Time ÷ root 0.250", "2 0.0 2.0 25.0 - 50.0", "Gap closed is undefined")
	wantCharts(t, r, 1)
}

func TestGapTableHasOnlyPercentagesAndNoRowTwice(t *testing.T) {
	plan := bench.Plan{Instances: two, Cuts: &bench.Cuts{Leaves: []int{2}, Columns: []bench.Column{bench.G, bench.V}}}
	r := reportOn(t, plan, func(r *bench.Record) {
		r.Cuts = bench.Round{LPBound: new(0.0), Bound: new(30.0)}
		if slices.Contains(r.Task.Flags, "gmic") {
			r.Cuts.Bound = new(20.0)
		}
	})
	wantText(t, r, "at 2 leaves, unstrengthened VPCs (V) close 30.0% of the gap; GMICs",
		"Tree G V All 2 2 leaves 20.00 30.00 Wins over GMICs", "Set Instances V All 2 2 Table 3")
	wantCharts(t, r, 2)
}

func TestSolveTimes(t *testing.T) {
	r := reportOn(t, solve, func(r *bench.Record) {
		name := r.Task.Instance + " " + string(r.Task.Kind)
		r.CPUSeconds = map[string]float64{"a stock": 3, "b stock": 8, "a solve": 1, "b solve": 7}[name]
		r.Seconds, r.Solve.Separator.Applied = 2*r.CPUSeconds, map[string]int{"a solve": 6}[name]
		r.Solve.Separator.Seconds = map[string]float64{"a solve": 1.2, "b solve": 2.8}[name]
		r.PeakBytes, r.Limited = cmp.Or(map[string]int64{"b solve": 400}[name], 100), name == "b stock"
	})
	wantText(t, r,
		"is faster than stock HiGHS: it takes 0.60 times as long (95% interval 0.33 to 0.8", "The time limit ended 1 of their 4 runs.",
		"stock 2 1 5.000 1.000",            // √(4·9) − 1
		"auto 2 0 3.000 0.600 0.333 0.875", // √(2·8) − 1; a alone and b alone bound the interval.
		"auto 25.0 60.0 3.0 2.00 - 50 0.87",
		"stock 0.0 0.0 0.0 0.0 0.0 50.0 50.0 auto 100.0")
	wantCharts(t, r, 2)
}

func TestGapLeft(t *testing.T) {
	r := reportOn(t, solve, func(r *bench.Record) {
		name := r.Task.Instance + " " + string(r.Task.Kind)
		r.Seconds, r.Limited = 30, name != "a solve"
		r.Solve.DualBound = new(map[string]float64{"a stock": 97, "b stock": 50, "a solve": 99.999, "b solve": 76}[name])
		if name != "b stock" {
			r.Solve.Objective = new(100.0)
		}
	})
	// √(4·101) − 1 and √(1·25) − 1.
	wantText(t, r, "It leaves 0.21 times stock HiGHS's gap.", "stock 19.10 1.000", "auto 4.00 0.209 0.000 0.240")
}

func TestUnrecordedSeparatorNodesAreMissing(t *testing.T) {
	for want, nodes := range map[string]map[string]*int64{
		"500.0": {"a": new(int64(300)), "b": new(int64(800))}, // √(400·900) − 100
		"0.0":   {"a": new(int64(0)), "b": new(int64(0))},
		"-":     {"a": new(int64(300))},
	} {
		r := reportOn(t, solve, func(r *bench.Record) {
			r.Seconds = 1
			if r.Task.Kind == bench.KindSolve {
				r.Solve.Separator.Nodes = nodes[r.Task.Instance]
			}
		})
		wantText(t, r, "no clear difference", "1.000 "+want+" processor 1 Cost of the separator")
		wantCharts(t, r, 2)
	}
}

func TestFailuresQualifyTheFinding(t *testing.T) {
	for failing, want := range map[string]string{
		"a":  "one instance gives no interval. This leaves out 1 instance",
		"ab": "There is no finding",
	} {
		r := reportOn(t, solve, func(r *bench.Record) {
			r.Seconds = 1
			if strings.Contains(failing, r.Task.Instance) {
				r.Error = "crashed"
			}
		})
		wantText(t, r, want, "a failed: crashed")
		if r.Failed() != len(failing) {
			t.Errorf("%d failed, want %d", r.Failed(), len(failing))
		}
		wantCharts(t, r, 2*(2-len(failing)))
	}
}
