package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
)

func TestNoArgumentsGiveHelp(t *testing.T) {
	for _, line := range []string{"", "--verbose"} {
		if output := vpc(t, 0, line); !strings.Contains(output, "Available Commands") {
			t.Errorf("vpc %s: got %q", line, output)
		}
	}
}

func TestMistakesLeadToWhatIsAllowed(t *testing.T) {
	inFolder(t)
	for line, want := range map[string]string{
		"cutz": "did you mean vpc cuts?",
		"--verbose cutz knapsack.mps --family gmic": "did you mean vpc cuts?",
		"knapsack.mps --leavs 4":                    "see vpc solve --help",
		"bench solve . --seed 4":                    "see vpc bench solve --help",
		"knapsack.mps --vpc rot":                    "root",
		"knapsack.mps --strengthen monodal":         "monoidal",
		"cuts knapsack.mps --strengthen split+rws":  "rows",
		"cuts knapsack.mps --family gmi":            "gmic",
		"bench knapsack.mps --columns V,rot":        "root",
		"bench knapsack.mps --lp high":              "highs",
		"bench solve knapsack.mps --modes auto,nod": "nodes",
	} {
		mentions(t, vpc(t, exitError, line), want)
	}
}

func TestAModelMayBeNamedLikeACommand(t *testing.T) {
	inFolder(t)
	judge.Must(t, os.Link("knapsack.mps", "cutz"))
	judge.Must(t, os.Link("knapsack.mps", "cuts"))
	for _, model := range []string{"cutz", "./cuts", "solve cuts"} {
		vpc(t, 0, model+" --options_file quiet --json out.json")
		if status := readJSON(t, "out.json")["status"]; status != "Optimal" {
			t.Errorf("%s: got %v", model, status)
		}
	}
	mentions(t, vpc(t, 0, "cuts --leaves 2 cuts"), "LP bound")
}
