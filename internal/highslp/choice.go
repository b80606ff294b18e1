package highslp

import (
	"fmt"

	"github.com/highsvpc/highs-vpc/internal/search/node"
)

var library = &node.Library{New: New}

// The two ways in which a search can use HiGHS's simplex method.
var (
	Always   = node.Engine{Library: library, Always: true}
	Fallback = node.Engine{Library: library}
)

// Choose returns the engine for a value of the option lp, where the empty one is "auto". Its error follows the option's name.
func Choose(name string) (node.Engine, error) {
	switch name {
	case "", "auto":
		return Fallback, nil
	case "highs":
		return Always, nil
	case "builtin":
		return node.Builtin, nil
	}
	return node.Engine{}, fmt.Errorf("is %q, and must be highs, builtin or auto", name)
}
