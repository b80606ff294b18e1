package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/separator"
)

// Plan is one experiment on a set of instances: Cuts, Solves or Proofs. Its tasks
// follow from it alone, so that shards, a resumed run and a merge agree on them.
type Plan struct {
	Instances []Instance `json:"instances"`
	// VPC, Stock and SCIP are set by Run, to the programs that it measures.
	VPC   Program `json:"vpc"`
	Stock Program `json:"stock,omitzero"`
	SCIP  Program `json:"scip,omitzero"`
	// TimeLimit is in seconds for each task. Default: none.
	TimeLimit float64 `json:"time_limit,omitempty"`
	// LP says who solves the LPs of the trees: "highs", "builtin" or "auto".
	// Default: the separator's own.
	LP     string  `json:"lp,omitempty"`
	Cuts   *Cuts   `json:"cuts,omitempty"`
	Solves *Solves `json:"solves,omitempty"`
	Proofs *Proofs `json:"proofs,omitempty"`
}

func badOption(format string, args ...any) error {
	return fmt.Errorf("%w: %w", separator.ErrOption, fmt.Errorf(format, args...))
}

// settled checks the plan, and returns a copy with its defaults filled in and
// one spelling for each value, so that equal work has equal tasks.
func (p Plan) settled(ctx context.Context) (_ Plan, err error) {
	switch {
	case !p.hasOneExperiment():
		return p, badOption("a plan must have either Cuts or Solves or Proofs")
	case p.Proofs != nil && p.LP != "":
		return p, badOption("lp is not for Proofs")
	case len(p.Instances) == 0:
		return p, badOption("a plan must have an instance")
	case !(p.TimeLimit >= 0):
		return p, badOption("time_limit is %v, and must not be negative", p.TimeLimit)
	case !slices.Contains([]string{"", "highs", "builtin", "auto"}, p.LP):
		return p, badOption("lp is %q, and must be highs, builtin or auto", p.LP)
	case p.Cuts != nil:
		p.Cuts, err = p.Cuts.settled()
	case p.Proofs != nil:
		p.Proofs, err = p.Proofs.settled()
	default:
		p.Solves, err = p.Solves.settled()
	}
	if err != nil {
		return p, err
	}
	if math.IsInf(p.TimeLimit, 1) {
		p.TimeLimit = 0
	}
	p.Instances = slices.Clone(p.Instances)
	taken := map[string]bool{}
	for i, in := range p.Instances {
		if in, err = in.identified(ctx); err != nil {
			return p, err
		}
		if taken[in.Name] {
			return p, badOption("two instances are named %q", in.Name)
		}
		p.Instances[i], taken[in.Name] = in, true
	}
	return p, ctx.Err() // A model whose reading was cut short has no sense.
}

func (p Plan) hasOneExperiment() bool {
	given := []bool{p.Cuts != nil, p.Solves != nil, p.Proofs != nil}
	return len(slices.DeleteFunc(given, func(is bool) bool { return !is })) == 1
}

// shard returns the plan for every count-th instance from the index-th, counted
// from 1. An instance is not split, so its times come from one machine.
func (p Plan) shard(index, count int) Plan {
	all := p.Instances
	p.Instances = nil
	for i, in := range all {
		if i%count == index-1 {
			p.Instances = append(p.Instances, in)
		}
	}
	return p
}

func sortedSet[T cmp.Ordered](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}
