package bench

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/highsvpc/highs-vpc/highs"
)

func TestParseStockLog(t *testing.T) {
	for log, want := range map[string]Solve{
		`        Nodes      |    B&B Tree     |

Solving report
  Model             Status
  Status            Time limit reached
  Primal bound      inf
  Dual bound        -873833.422181
  Solution status   -
  Nodes             12
  LP iterations     1609
                    0 (strong br.)
`: {Status: highs.TimeLimit, DualBound: new(-873833.422181), Nodes: 12, LPIterations: 1609},
		"Model status        : Optimal\nObjective value     :  3.5000000000e+00\n":    {Status: highs.Optimal, Objective: new(3.5)},
		"Model status        : Infeasible\nObjective value     :  0.0000000000e+00\n": {Status: highs.Infeasible},
		"": {},
	} {
		if diff := cmp.Diff(want, parseStockLog(log)); diff != "" {
			t.Errorf("%s\n%s", log, diff)
		}
	}
}
