package analysis

import (
	"cmp"
	"fmt"
	"math"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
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

func sign(in instance.Instance) float64 {
	if in.Maximise {
		return -1
	}
	return 1
}

func minimising(in instance.Instance, value *float64, absent float64) float64 {
	if value == nil {
		return absent
	}
	return sign(in) * *value
}

// knownOptimum is the table's word or, failing that, what stock HiGHS found.
func (a *analysis) knownOptimum(in instance.Instance) enclosure {
	if in.Optimum != nil || in.Infeasible {
		optimum := minimising(in, in.Optimum, math.Inf(1))
		return enclosure{optimum, optimum}
	}
	known := enclosure{math.Inf(-1), math.Inf(1)}
	for _, task := range a.Tasks(in) {
		if task.Kind == plan.KindStock && a.records.Done(task) {
			stock := claim(in, a.records[task.Key()])
			known = enclosure{max(known.lower, stock.lower), min(known.upper, stock.upper)}
		}
	}
	return known
}

func claim(in instance.Instance, record store.Record) enclosure {
	none := math.Inf(-1)
	if cuts := record.Cuts; record.Task.Kind == plan.KindCuts {
		if cuts.LPBound != nil && cuts.Bound == nil && !record.Limited {
			return enclosure{math.Inf(1), math.Inf(1)} // The cuts leave no point.
		}
		lower := max(minimising(in, cuts.LPBound, none), minimising(in, cuts.DisjunctiveBound, none), minimising(in, cuts.Bound, none))
		return enclosure{lower, math.Inf(1)}
	}
	upper := minimising(in, record.Solve.Objective, math.Inf(1))
	switch record.Solve.Status {
	case store.StatusInfeasible:
		return enclosure{math.Inf(1), math.Inf(1)}
	case store.StatusOptimal:
		return enclosure{upper, upper}
	}
	return enclosure{minimising(in, record.Solve.DualBound, none), upper}
}

// contradiction says how a record conflicts with the known optimum, if it does.
func (a *analysis) contradiction(in instance.Instance, known enclosure, record store.Record) string {
	relative, absolute := boundTolerance, boundTolerance
	// Only a cut's bound against a tabulated optimum is free of HiGHS's gaps.
	tabulated := in.Optimum != nil || in.Infeasible
	if record.Task.Kind != plan.KindCuts || !tabulated {
		solves := cmp.Or(a.Solves, &plan.Solves{})
		relative += max(defaultRelativeGap, solves.Option("mip_rel_gap", 0))
		absolute += solves.Option("mip_abs_gap", 0)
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
		if found, expected = claimed.upper, known.lower; !exceeds(expected, found) {
			return ""
		}
	}
	if found == claimed.upper {
		kind = "result"
	}
	return fmt.Sprintf("wrong: the %s (%s) contradicts %s (%s)", kind, describe(found), source, describe(expected))
}

// whyNoGap says why gap closed is undefined, if it is.
func whyNoGap(in instance.Instance, lpBound *float64) string {
	switch {
	case in.Infeasible:
		return "the model is infeasible"
	case in.Optimum == nil:
		return "no optimum is known"
	case lpBound == nil:
		return "there is no LP bound"
	case sign(in)*(*in.Optimum-*lpBound) <= boundTolerance*max(1, math.Abs(*in.Optimum)):
		return "the LP bound equals the optimum"
	}
	return ""
}

// gapClosed is in per cent. A run that ended without a bound has closed nothing.
func gapClosed(in instance.Instance, lpBound, bound *float64) float64 {
	switch {
	case whyNoGap(in, lpBound) != "":
		return math.NaN()
	case bound == nil:
		return 0
	}
	return min(max(100*(*bound-*lpBound)/(*in.Optimum-*lpBound), 0), 100)
}
