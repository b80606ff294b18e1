package stress

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/separator"
)

var (
	withStock = flag.Bool("stock", false, "also count the awkward solves that stock HiGHS gets wrong")
	listFile  = flag.String("into", "", "a file for TestListAwkwardSolves to write")
)

// Each model has awkward numbers and a known optimum, which alone judges the solve.
func TestAwkwardSolvesAreRight(t *testing.T) {
	var wrong, wrongInStock, closed, checked, again atomic.Int64
	eachSeed(t, func(t *testing.T, seed uint64) {
		c := newAwkwardTrial(t, seed)
		solver := judge.Solver(t, c.Model, c.Options...)
		vpc, err := separator.New(separator.Options{Effort: oneOf(c.random, 0, 0, 5.0), Exact: seed%8 == 0})
		judge.Must(t, err)
		solver.AddSeparator(vpc)
		_, log, fault := c.solve(t, solver)
		if fault = errors.Join(fault, faultOf(vpc)); fault != nil {
			t.Errorf("%v: %v", c, fault)
		}
		s := vpc.Statistics()
		count(map[*atomic.Int64]bool{&wrong: fault != nil, &closed: s.Activities["rival_search"].Calls > 0 && s.Pruned > 0,
			&checked: strings.Contains(log, "Checking the answer"), &again: strings.Contains(log, "Solving again")})
		if *withStock {
			c.patience = 10 * time.Second
			_, _, fault = c.solve(t, judge.Solver(t, c.Model, c.Options...))
			count(map[*atomic.Int64]bool{&wrongInStock: fault != nil})
		}
	})
	t.Logf("wrong %d; ended by our solver %d, checked by the exact search %d, solved again %d", wrong.Load(), closed.Load(), checked.Load(), again.Load())
	if *withStock {
		t.Logf("wrong in stock HiGHS %d", wrongInStock.Load())
	}
	if least := int64(*solves / 20); min(closed.Load(), checked.Load()) < least {
		t.Errorf("our solver and the exact search should each end at least %d solves", least)
	}
}

// The same holds with some of the rows behind a lazy callback.
func TestAwkwardLazySolvesAreRight(t *testing.T) {
	var wrong, rejections atomic.Int64
	eachSeed(t, func(t *testing.T, seed uint64) {
		result := newAwkwardTrial(t, seed).tryLazily(t)
		count(map[*atomic.Int64]bool{&wrong: t.Failed(), &rejections: result.Callbacks.LazyRejections > 0})
	})
	t.Logf("wrong %d; solves with rejections %d", wrong.Load(), rejections.Load())
	if least := int64(*solves / 2); rejections.Load() < least {
		t.Errorf("the callback should reject a solution in at least %d solves", least)
	}
}

// The tests of the wheel solve the same models. Python reads the JSON of each line, and takes 1e30 for infinite.
func TestListAwkwardSolves(t *testing.T) {
	if *listFile == "" {
		t.Skip("it needs -into")
	}
	var lines bytes.Buffer
	finite := func(value float64) float64 { return max(-1e30, min(value, 1e30)) }
	for seed := *first; seed < *first+*solves; seed++ {
		c := newAwkwardTrial(t, seed)
		for j, column := range c.Model.Columns {
			c.Model.Columns[j].Lower, c.Model.Columns[j].Upper = finite(column.Lower), finite(column.Upper)
		}
		for i, row := range c.Model.Rows {
			c.Model.Rows[i].Lower, c.Model.Rows[i].Upper = finite(row.Lower), finite(row.Upper)
		}
		c.Optimum = finite(c.Optimum)
		judge.Must(t, json.NewEncoder(&lines).Encode(c))
	}
	judge.Must(t, os.WriteFile(*listFile, lines.Bytes(), 0o600))
}

func TestASolutionThatMissesARowByRoundingIsNotLost(t *testing.T) {
	for seed, whose := range map[uint64]string{1965: "our solver's", 304964: "HiGHS's", 304341: "the final one"} {
		t.Run(whose, rewrittenTrial(t, seed).tryEfforts)
	}
}

func TestACutBesideABigMDoesNotShiftTheOptimum(t *testing.T) {
	newAwkwardTrial(t, 900971).tryEfforts(t)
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
		t.Run(fault, func(t *testing.T) { rewrittenTrial(t, seed).tryLazily(t) })
	}
	t.Run("a lazy row that is met only within a raised tolerance", func(t *testing.T) { newAwkwardTrial(t, 606029).tryLazily(t) })
	t.Run("a lazy row with a modest big M", func(t *testing.T) { newAwkwardTrial(t, 914313).tryLazily(t) })
}
