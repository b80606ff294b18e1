package separator

import (
	"fmt"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/generator"
)

// Strengthening says how cuts are strengthened: one of the constants, or
// techniques joined by "+", such as "monoidal+split". The empty value means Best.
//
// The techniques are monoidal (Theorem 1), split (shifts of the tree's splits),
// rows (rows of integer activity count as variables), tree (a second tree,
// whose splits are shifted before its leaves are solved), slack (terms give up what
// the cut does not need), reoptimise (each term is solved again for another
// certificate) and selective (only binding cuts are reoptimised).
type Strengthening string

// Best is all of the techniques.
const (
	None     Strengthening = "none"
	Monoidal Strengthening = "monoidal"
	Best     Strengthening = "best"
)

var techniquesByName = map[string]generator.Technique{
	"none": 0, "best": generator.Best,
	"monoidal": generator.Monoid, "split": generator.PerSplit, "rows": generator.Rows,
	"tree": generator.ShiftedTree, "slack": generator.Slack, "reoptimise": generator.Reoptimise, "selective": generator.Selective,
}

func (s Strengthening) techniques() (set generator.Technique, err error) {
	if s == "" {
		return generator.Best, nil
	}
	for name := range strings.SplitSeq(string(s), "+") {
		technique, known := techniquesByName[name]
		if !known {
			return 0, fmt.Errorf("%w: strengthen is %q, and must be none, monoidal, best, or some of monoidal, split, rows, tree, slack, reoptimise and selective joined by +", ErrOption, s)
		}
		set |= technique
	}
	return set, nil
}
