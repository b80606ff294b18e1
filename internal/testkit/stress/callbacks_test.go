package stress

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// callbackReach counts the solves that have exercised each thing.
type callbackReach struct{ rejections, infeasible, cuts, vpcs, pruned, limited, unbounded atomic.Int64 }

// Some rows are hidden behind a lazy callback, and the answer must be that of the whole model.
// One seed in five hides none, and has the cut callback with all the presolve that it keeps.
func TestSolvesWithCallbacksAreRight(t *testing.T) {
	var r callbackReach
	eachSeed(t, func(t *testing.T, seed uint64) { tryCallbacks(t, seed, &r) })
	t.Logf("solves with rejections %d, infeasible %d, with a callback's cuts %d, with VPCs %d, with pruning %d, stopped at a limit %d, "+
		"unbounded without their lazy rows %d", r.rejections.Load(), r.infeasible.Load(), r.cuts.Load(),
		r.vpcs.Load(), r.pruned.Load(), r.limited.Load(), r.unbounded.Load())
	if least := int64(*solves / 100); min(r.rejections.Load(), r.infeasible.Load(), r.cuts.Load(), r.vpcs.Load(), r.pruned.Load(), r.limited.Load()) < least {
		t.Errorf("each kind of solve should occur at least %d times", least)
	}
}

func TestSeedsThatCallbacksOnceFailed(t *testing.T) {
	for seed, fault := range map[uint64]string{
		545:    "a first LP that is unbounded, and that its presolve calls infeasible",
		10437:  "a solution that passes only with its integers rounded",
		11773:  "an even sum that must be odd, beside unbounded integers",
		21233:  "a callback that stops at a row which is violated only within the tolerance",
		21270:  "a point at an infinite bound",
		930033: "a dive that raises two unbounded integers in turn",
	} {
		t.Run(fault, func(t *testing.T) { tryCallbacks(t, seed, new(callbackReach)) })
	}
}

func tryCallbacks(t *testing.T, seed uint64, reached *callbackReach) {
	random, c := rand.New(rand.NewPCG(seed, 9)), newTrial(seed)
	c.model, c.user, c.callbacks = models.Reducible(seed), false, true
	if random.IntN(25) == 0 {
		relax(c.model)
	}
	truth, shown, hidden := truthOf(t, c.model), c, &hiddenRows{random: random, tolerance: 2e-6}
	isLazy := random.IntN(5) > 0
	if isLazy {
		shown.model = hidden.hide(c.model)
	}
	if random.IntN(2) == 0 { // The start may then violate a hidden row.
		shown.startOf = shown.model
	} else {
		shown.startOf = c.model
	}
	solver := shown.solver(t)
	if isLazy {
		solver.AddLazyConstraints(hidden.check)
	}
	cutter := &cutter{t: t, model: c.model, optimum: truth.point, random: random}
	if !isLazy || random.IntN(3) == 0 {
		judge.Must(t, solver.AddCutCallback(cutter.separate, highs.Schedule{Frequency: random.IntN(3)}))
	}
	vpc, err := separator.New(c.vpc)
	judge.Must(t, err)
	if random.IntN(4) > 0 {
		solver.AddSeparator(vpc)
	}

	result, fault := c.solve(t, solver, truth)
	if fault = errors.Join(fault, result.CallbackError, hidden.fault, faultOf(vpc)); fault != nil {
		t.Fatalf("%v, %d rows hidden, %d cuts: %v", c, len(hidden.rows), result.Callbacks.CutsApplied, fault)
	}
	count(map[*atomic.Int64]bool{&reached.rejections: result.Callbacks.LazyRejections > 0, &reached.infeasible: result.Status == highs.Infeasible,
		&reached.cuts: result.Callbacks.CutsApplied > 0, &reached.vpcs: vpc.Statistics().Applied > 0,
		&reached.pruned: vpc.Statistics().Pruned > 0, &reached.limited: stoppedAtLimit(result.Status),
		&reached.unbounded: isLazy && isUnboundedLP(t, shown.model)})
}

func isUnboundedLP(t *testing.T, model *milp.Model) bool {
	t.Helper()
	relaxed := *model
	relaxed.Columns = slices.Clone(model.Columns)
	for j := range relaxed.Columns {
		column := &relaxed.Columns[j]
		column.Lower, column.Upper = column.Range()
		column.Kind = milp.Continuous
	}
	status := judge.Run(t, judge.Solver(t, &relaxed, "threads", 1)).Status
	return status == highs.Unbounded || status == highs.UnboundedOrInfeasible
}

// hiddenRows is a lazy callback for the rows that it has taken out of a model.
type hiddenRows struct {
	random *rand.Rand
	shown  milp.Model
	rows   []milp.Row
	most   int  // Constraints in one answer.
	all    bool // An answer also has constraints that are met.
	fault  error

	tolerance float64 // By which a row may be violated.
}

func (h *hiddenRows) hide(model *milp.Model) *milp.Model {
	h.shown, h.most, h.all = *model, oneOf(h.random, 1, 3, math.MaxInt), h.random.IntN(8) == 0
	h.shown.Rows = nil
	share := oneOf(h.random, 0.2, 0.2, 0.5, 0.5, 1)
	for _, row := range model.Rows {
		if h.random.Float64() < share {
			h.rows = append(h.rows, row)
		} else {
			h.shown.Rows = append(h.shown.Rows, row)
		}
	}
	return &h.shown
}

// check also asks that the point meet the rows that are not hidden.
func (h *hiddenRows) check(ctx context.Context, x []float64) ([]milp.Cut, error) {
	if _, feasible := assessWithin(&h.shown, x, 1e-2); !feasible { // Rounding the integers can cost a row that much.
		h.fault = fmt.Errorf("the lazy callback was shown %v, which is not feasible", x)
	}
	return h.violated(ctx, x)
}

func (h *hiddenRows) violated(_ context.Context, x []float64) (cuts []milp.Cut, _ error) {
	for _, row := range h.rows {
		negated := make([]float64, len(row.Value))
		for k, value := range row.Value {
			negated[k] = -value
		}
		for _, cut := range []milp.Cut{{Index: row.Index, Value: row.Value, RHS: row.Lower}, {Index: row.Index, Value: negated, RHS: -row.Upper}} {
			if !math.IsInf(cut.RHS, 0) && (h.all || cut.Violation(x) > h.tolerance && len(cuts) < h.most) {
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts, nil
}
