package report

import (
	"testing"

	"github.com/highsvpc/highs-vpc/bench"
)

func solveOn(threads int) bench.Plan {
	return bench.Plan{Instances: two, Solves: &bench.Solves{Modes: []string{"auto"}, Seeds: []int{0}, Threads: &threads}}
}

// busier makes vpc the faster in wall time and the slower in processor time.
func busier(r *bench.Record) {
	name := r.Task.Instance + " " + string(r.Task.Kind)
	r.Seconds = map[string]float64{"a stock": 3, "b stock": 8, "a solve": 1, "b solve": 7}[name]
	r.CPUSeconds = map[string]float64{"a stock": 3, "b stock": 8, "a solve": 4, "b solve": 19}[name]
	if r.Task.Kind == bench.KindSolve {
		r.Solve.Separator = bench.Separator{Seconds: 3, BackgroundSeconds: new(2.0), WaitedSeconds: new(0.2)}
	}
}

func TestSeveralThreadsAreComparedByWallTime(t *testing.T) {
	wantText(t, reportOn(t, solveOn(4), busier),
		"4 threads; seeds 0; wall time", "Seconds are wall time.",
		"is faster than stock HiGHS: it takes 0.60 times as long", "it keeps 2.88 cores busy and stock HiGHS 1.00.",
		"auto 2 0 3.000 0.600 0.333 0.875", "- wall 4",
		"stock 5.000 5.000 1.00 - - - auto 3.000 9.000 2.88 25.0 50.0 5.0", // √(5·20) − 1, 23/8, 2/8, 4/8, 0.4/8
		"0 0.87 - Use of the cores",                                        // The worst instance.
		"auto 100.0 100.0 100.0",                                           // The profile.
		"a auto 1.000 0.33 0 - 0 300.0 0 4.00 20.0")
	wantText(t, reportOn(t, solveOn(1), busier),
		"One thread; seeds 0; processor time", "Seconds are processor time.",
		"is slower than stock HiGHS: it takes 1.80 times as long", "- processor 1")
}

func TestDefaultThreadsComeFromTheStockLog(t *testing.T) {
	for want, logged := range map[string]map[string]*int{
		"6 threads, HiGHS's default; seeds": {"b": new(6)},
		"HiGHS's default threads; seeds 0;": {"a": new(2), "b": new(6)},
		"HiGHS's default threads; seeds":    nil,
	} {
		wantText(t, reportOn(t, solveOn(0), func(r *bench.Record) {
			r.Seconds = 1
			if r.Task.Kind == bench.KindStock {
				r.Solve.Threads = logged[r.Task.Instance]
			}
		}), want, "wall time")
	}
}

func TestWhatOneRunDidNotRecordIsMissing(t *testing.T) {
	r := reportOn(t, solveOn(2), func(r *bench.Record) {
		r.Seconds = 1
		if r.Task.Kind == bench.KindSolve && r.Task.Instance == "a" {
			r.Solve.Separator = bench.Separator{
				AppliedStrengthened: new(1), BackgroundSeconds: new(0.5), WaitedSeconds: new(0.5),
				Activities: &map[string]bench.Cost{"search": {Calls: 1}},
			}
		}
	})
	wantText(t, r, "1.00 - Use of the cores", "auto 1.000 1.000 1.00 - - - Performance profile")
}
