package bench

import (
	"cmp"
	"fmt"
	"math"

	"github.com/highsvpc/highs-vpc/highs"
)

const (
	// boundTolerance is HiGHS's MIP feasibility tolerance, to which optima are
	// known. It is relative for values above 1.
	boundTolerance = 1e-6
	// defaultRelativeGap is where HiGHS calls a solution optimal.
	defaultRelativeGap = 1e-4
)

// enclosure is a claim about the optimum, with the objective negated if the
// model maximises. The optimum of an infeasible model is +Inf.
type enclosure struct{ lower, upper float64 }

func sign(in Instance) float64 {
	if in.Maximise {
		return -1
	}
	return 1
}

func minimising(in Instance, value *float64, absent float64) float64 {
	if value == nil {
		return absent
	}
	return sign(in) * *value
}

// knownOptimum is the table's word or, failing that, what stock HiGHS found.
func knownOptimum(in Instance, measured []Record) enclosure {
	if in.Optimum != nil || in.Infeasible {
		optimum := minimising(in, in.Optimum, math.Inf(1))
		return enclosure{optimum, optimum}
	}
	known := enclosure{math.Inf(-1), math.Inf(1)}
	for _, record := range measured {
		if record.Task.Kind == KindStock {
			stock := claim(in, record)
			known = enclosure{max(known.lower, stock.lower), min(known.upper, stock.upper)}
		}
	}
	return known
}

func claim(in Instance, record Record) enclosure {
	none := math.Inf(-1)
	if cuts := record.Cuts; record.Task.Kind == KindCuts {
		if cuts.LPBound != nil && cuts.Bound == nil && !record.Limited {
			return enclosure{math.Inf(1), math.Inf(1)} // The cuts leave no point.
		}
		lower := max(minimising(in, cuts.LPBound, none), minimising(in, cuts.DisjunctiveBound, none), minimising(in, cuts.Bound, none))
		return enclosure{lower, math.Inf(1)}
	}
	upper := minimising(in, record.Solve.Objective, math.Inf(1))
	switch record.Solve.Status {
	case highs.Infeasible:
		return enclosure{math.Inf(1), math.Inf(1)}
	case highs.Optimal:
		return enclosure{upper, upper}
	}
	return enclosure{minimising(in, record.Solve.DualBound, none), upper}
}

// contradiction says how a record conflicts with the known optimum, if it does.
func (p Plan) contradiction(in Instance, known enclosure, record Record) string {
	relative, absolute := boundTolerance, boundTolerance
	// Only a proof, and a cut's bound against a tabulated optimum, are free of HiGHS's gaps.
	tabulated := in.Optimum != nil || in.Infeasible
	if p.Proofs == nil && (record.Task.Kind != KindCuts || !tabulated) {
		solves := cmp.Or(p.Solves, &Solves{})
		relative += max(defaultRelativeGap, solves.option("mip_rel_gap"))
		absolute += solves.option("mip_abs_gap")
	}
	exceeds := func(x, y float64) bool {
		return math.IsInf(x-y, 1) || x-y > max(absolute, relative*max(math.Abs(x), math.Abs(y)))
	}
	describe := func(value float64) string {
		if math.IsInf(value, 1) {
			return "infeasible"
		}
		return fmt.Sprintf("%.10g", sign(in)*value)
	}
	source := "the known optimum"
	if !tabulated {
		source = "stock HiGHS's result"
	}
	claimed := claim(in, record)
	found, expected, kind := claimed.lower, known.upper, "bound"
	if !exceeds(found, expected) {
		found, expected = claimed.upper, known.lower
		if !exceeds(expected, found) {
			return ""
		}
	}
	if found == claimed.upper {
		kind = "result"
	}
	return fmt.Sprintf("the %s (%s) contradicts %s (%s)", kind, describe(found), source, describe(expected))
}
