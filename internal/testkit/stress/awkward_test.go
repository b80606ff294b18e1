package stress

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// A tame model is rewritten in awkward numbers, and some of its rows are hidden behind a lazy
// callback. The optimum must be the tame one, unless HiGHS misses it with the rows written down.
func TestAwkwardSolvesAreRight(t *testing.T) {
	var rejections, setAside atomic.Int64
	eachSeed(t, func(t *testing.T, seed uint64) {
		result, excused := newAwkwardTrial(t, seed).try(t)
		count(map[*atomic.Int64]bool{&rejections: result.Callbacks.LazyRejections > 0, &setAside: excused})
	})
	t.Logf("solves with rejections %d; wrong in stock HiGHS too %d", rejections.Load(), setAside.Load())
	if least := int64(*solves / 2); rejections.Load() < least {
		t.Errorf("the callback should reject a solution in at least %d solves", least)
	}
	limitInherited(t, setAside.Load(), inheritedAwkwardShare())
}

// With all rows written down the rival search runs, and its proofs and solutions meet those numbers.
func TestAwkwardSolvesBesideARivalAreRight(t *testing.T) {
	var closed, setAside atomic.Int64
	eachSeed(t, func(t *testing.T, seed uint64) {
		c := newAwkwardTrial(t, seed)
		c.options = append(c.options, "threads", oneOf(c.random, 1, 2, 2, 8))
		solver := judge.Solver(t, c.Model, c.options...)
		vpc, err := separator.New(separator.Options{Effort: oneOf(c.random, 0, 5.0), Exact: seed%4 == 0})
		judge.Must(t, err)
		solver.AddSeparator(vpc)
		_, fault := c.solve(t, solver)
		if fault != nil && c.isAlwaysRightInStock(t) {
			t.Fatalf("%v: %v", c, fault)
		}
		s := vpc.Statistics()
		if s.Rejected["exact_check_failed"]+s.Rejected["panic"] > 0 {
			t.Errorf("%v: %v", c, s.Rejected)
		}
		count(map[*atomic.Int64]bool{&closed: s.Activities["rival_search"].Calls > 0 && s.Pruned > 0, &setAside: fault != nil})
	})
	t.Logf("trees closed by the rival %d; wrong in stock HiGHS too %d", closed.Load(), setAside.Load())
	if least := int64(*solves / 10); closed.Load() < least {
		t.Errorf("the rival should end at least %d solves", least)
	}
	limitInherited(t, setAside.Load(), inheritedAwkwardShare())
}

// isAlwaysRightInStock tries several seeds, since a fault of HiGHS's own search often depends on its path.
func (c awkwardTrial) isAlwaysRightInStock(t *testing.T) bool {
	for seed := range 5 {
		if _, fault := c.solve(t, judge.Solver(t, c.Model, append(c.options, "random_seed", seed)...)); fault != nil {
			return false
		}
	}
	return true
}

func TestASolutionThatMissesARowByRoundingIsNotLost(t *testing.T) {
	for seed, whose := range map[uint64]string{1965: "the rival's", 304964: "HiGHS's", 304341: "the polished one"} {
		t.Run(whose, func(t *testing.T) {
			c := newAwkwardTrial(t, seed)
			for _, effort := range []float64{0, 5} {
				solver := judge.Solver(t, c.Model, c.options...)
				vpc, err := separator.New(separator.Options{Effort: effort})
				judge.Must(t, err)
				solver.AddSeparator(vpc)
				if _, fault := c.solve(t, solver); fault != nil && !isOldHiGHS() {
					t.Errorf("effort %v: %v", effort, fault)
				}
			}
		})
	}
}

func inheritedAwkwardShare() float64 {
	if isOldHiGHS() {
		return oldAwkwardShare
	}
	return awkwardShare
}

func TestAwkwardSeedsThatOnceFailed(t *testing.T) {
	for seed, fault := range map[uint64]string{
		91:     "an objective row whose free column the scaling drops",
		489:    "a row that rounding keeps from being met within the tolerance",
		933:    "a callback that stops at a row which only rounding violates",
		1995:   "a search that enumerates, as its LP has lost the objective",
		379:    "rows that bound the model, though they have rejected nothing",
		2059:   "a row whose entries are each tame, but far apart",
		3301:   "a stock search that rejects a point by a row which it has",
		200711: "columns far from 0, in rows that are each tame",
		201902: "a free column whose cost the LP takes for 0",
		207154: "a search within bounds that enumerates",
		100970: "an LP's optimum that misses a row by rounding",
		6906:   "a penalised slack a little below its bound",
	} {
		t.Run(fault, func(t *testing.T) {
			if _, excused := newAwkwardTrial(t, seed).try(t); excused && !isOldHiGHS() {
				t.Error("the solve is wrong, if only as stock HiGHS is")
			}
		})
	}
}

type awkwardTrial struct {
	models.Rewriting
	seed      uint64
	random    *rand.Rand
	optimum   float64 // As minimised.
	tolerance float64
	options   []any
	separator bool
}

func (c awkwardTrial) String() string {
	return fmt.Sprintf("seed %d, %s, options %v, separator %v", c.seed, strings.Join(c.Changes, ", "), c.options, c.separator)
}

func newAwkwardTrial(t *testing.T, seed uint64) awkwardTrial {
	t.Helper()
	tame, random := models.Tame(seed), rand.New(rand.NewPCG(seed, 12))
	c := awkwardTrial{Rewriting: models.Awkward(tame, seed), seed: seed, random: random,
		tolerance: oneOf(random, 1e-6, 1e-6, 1e-6, 1e-6, 1e-5, 1e-7, 1e-8), separator: random.IntN(4) > 0}
	// One in ten is an LP. A big-M row has another relaxation than the row that it stands for.
	if seed%10 == 0 && !slices.Contains(c.Changes, "big-M rows") {
		relax(tame)
		relax(c.Model)
	}
	c.optimum = c.Factor * truthOf(t, tame).objective
	c.options = []any{"mip_rel_gap", 0, "mip_feasibility_tolerance", c.tolerance, "threads", 1}
	if random.IntN(5) == 0 {
		c.options = append(c.options, "threads", oneOf(random, 2, 4), "parallel", "on")
	}
	if random.IntN(10) == 0 {
		c.options = append(c.options, "presolve", "off")
	}
	return c
}

func relax(model *milp.Model) {
	for j := range model.Columns {
		model.Columns[j].Kind = milp.Continuous
	}
}

// try fails the test if the solve is wrong, unless stock HiGHS excuses it.
func (c awkwardTrial) try(t *testing.T) (result highs.Result, excused bool) {
	t.Helper()
	result, fault := c.solveLazily(t)
	if fault == nil {
		return result, false
	}
	if _, stockFault := c.solve(t, judge.Solver(t, c.Model, c.options...)); stockFault == nil {
		t.Fatalf("%v: %v", c, fault)
	}
	t.Logf("%v: %v, and stock HiGHS is wrong too", c, fault)
	return result, true
}

func (c awkwardTrial) solveLazily(t *testing.T) (highs.Result, error) {
	t.Helper()
	hidden := &hiddenRows{random: c.random, tolerance: c.tolerance}
	solver := judge.Solver(t, hidden.hide(c.Model), c.options...)
	solver.AddLazyConstraints(hidden.violated)
	if c.separator {
		vpc, err := separator.New(separator.Options{})
		judge.Must(t, err)
		solver.AddSeparator(vpc)
	}
	return c.solve(t, solver)
}

// solve returns what is wrong with a solver's result.
func (c awkwardTrial) solve(t *testing.T, solver *highs.Solver) (highs.Result, error) {
	t.Helper()
	ctx, cancel := context.WithTimeoutCause(t.Context(), patience/3, errors.New("the solve did not end"))
	defer cancel()
	result, err := solver.Run(ctx)
	if err != nil {
		return result, errors.Join(err, context.Cause(ctx))
	}
	solution, err := solver.Solution()
	judge.Must(t, errors.Join(err, solver.Close()))
	if result.Status != highs.Optimal {
		return result, fmt.Errorf("the status is %q", result.Status)
	}
	if found := result.Objective * sign(c.Model); !judge.Within(found, c.optimum, 10*max(c.tolerance, 1e-6)*(math.Abs(c.optimum)+100*c.Factor)) {
		return result, fmt.Errorf("the objective, as minimised, is %v and not %v", found, c.optimum)
	}
	for i, row := range c.Model.Rows {
		// A callback's row is met as closely as its terms can be added up.
		if activity, size := activityOf(row, solution.Columns); !(max(row.Lower-activity, activity-row.Upper) <= 2*c.tolerance+1e-10*size) {
			return result, fmt.Errorf("row %d is at %v, outside [%v, %v]", i, activity, row.Lower, row.Upper)
		}
	}
	return result, nil
}
