package cli

import (
	"fmt"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

// Its LP is feasible, and so only the integers make the conflict.
const oddHours = `min
 a + b + c
st
 spare: a + c >= 1
 hours: 4 a + 6 b = 2
 rule: z = 1 -> c >= 5
bounds
 a <= 9
gen
 a b
bin
 z
end
`

func TestExplainNamesTheRowsAndBounds(t *testing.T) {
	inFolder(t)
	write(t, "model.lp", oddHours)
	mentions(t, vpc(t, 0, "explain model.lp --json out.json --write_iis_model_file part.lp"), "hours: +4 a +6 b = 2", "0 <= a <= 9", "b >= 0")
	found := readJSON(t, "out.json")
	judge.Same(t, "the conflict", fmt.Sprint(found["rows"], found["columns"], found["indicators"], found["minimal"]), "[hours] [a b] [] true")
	write(t, "iis", "write_iis_model_file = iis.lp\n")
	vpc(t, 0, "model.lp --options_file quiet --options_file iis")
	judge.Same(t, "the solve's file", read(t, "iis.lp"), read(t, "part.lp"))
	vpc(t, 0, "iis.lp --options_file quiet --json out.json")
	judge.Same(t, "its status", readJSON(t, "out.json")["status"], "Infeasible")
}

func TestExplainRefusesWhatHasNoConflict(t *testing.T) {
	inFolder(t)
	mentions(t, vpc(t, exitError, "explain knapsack.mps"), "the model is feasible")
	mentions(t, vpc(t, exitError, "explain knapsack.mps --time_limit 0"), "time limit")
	mentions(t, vpc(t, exitError, "explain knapsack.mps --write_iis_model_file knapsack.mps"), "is the model")
}
