package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/highsvpc/highs-vpc/highs"
)

func TestParseStockLog(t *testing.T) {
	for log, want := range map[string]Solve{
		`   Thread count: 4 available cores, 8 logical processors, using up to 1 workers across 3 threads.
        Nodes      |    B&B Tree     |

Solving report
  Model             Status
  Status            Time limit reached
  Primal bound      inf
  Dual bound        -873833.422181
  Solution status   -
  Nodes             12
  LP iterations     1609
                    0 (strong br.)
`: {Status: highs.TimeLimit, DualBound: new(-873833.422181), Nodes: 12, LPIterations: 1609, Threads: new(3)},
		"Model status        : Optimal\nObjective value     :  3.5000000000e+00\n":    {Status: highs.Optimal, Objective: new(3.5)},
		"Model status        : Infeasible\nObjective value     :  0.0000000000e+00\n": {Status: highs.Infeasible},
		"": {},
	} {
		if diff := cmp.Diff(want, parseStockLog(log)); diff != "" {
			t.Errorf("%s\n%s", log, diff)
		}
	}
}

// FuzzParseStockLog checks that any log gives a result that can be stored, and
// that nothing before the closing report, such as the report on the completion
// of a partial start, changes what is read from it.
func FuzzParseStockLog(f *testing.F) {
	f.Add("Running HiGHS\n        Nodes      |    B&B Tree\n", "Status", 37.0, -1.5e-9, int64(12))
	f.Add("\nSolving report\n  Status   Infeasible\n  Primal bound   nan\n  Nodes   3\n", "Nodes 4", math.Inf(1), 1e300, int64(0))
	f.Add("Model status : Optimal\nObjective value : 1e999\n", "", -2.5, math.Inf(-1), int64(math.MaxInt64))
	f.Fuzz(func(t *testing.T, earlier, model string, primal, dual float64, nodes int64) {
		alone := parseStockLog(earlier)
		if _, err := json.Marshal(alone); err != nil || !strings.Contains(earlier, string(alone.Status)) || strings.Contains(string(alone.Status), "\n") {
			t.Errorf("got %+v, %v", alone, err)
		}
		log := earlier + fmt.Sprintf(`
Solving report
  Model             %s
  Status            Time limit reached
  Primal bound      %v
  Dual bound        %v
  Nodes             %d
  Repair LPs        0
  LP iterations     %d
                    5 (strong br.)
`, strings.ReplaceAll(model, "\n", " "), primal, dual, nodes, nodes/2)
		want := Solve{Status: highs.TimeLimit, Nodes: nodes, LPIterations: nodes / 2}
		if math.Abs(primal) <= math.MaxFloat64 {
			want.Objective = &primal
		}
		if math.Abs(dual) <= math.MaxFloat64 {
			want.DualBound = &dual
		}
		want.Threads = threadCount(earlier)
		if diff := cmp.Diff(want, parseStockLog(log)); diff != "" {
			t.Errorf("%s\n%s", log, diff)
		}
	})
}
