package highs

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/milp"
)

// CutCallback returns cuts for a node's fractional solution, in the model's columns.
// Each must hold at every feasible point that is better than the incumbent. Those that
// the solution violates enter the LP, and the callback is then called again. The terms of
// a column that a cut names twice are added up, here and in a LazyCallback.
//
// An error, a panic or a bad cut costs that call's cuts, and shows in Result.CallbackError.
// The solve goes on, unless the error wraps ErrAbort.
type CutCallback func(ctx context.Context, node *NodeView) ([]milp.Cut, error)

// LazyCallback checks a solution x that meets the model's rows, with its integer columns
// rounded. It returns constraints, which become part of the model. x is accepted unless it
// violates one of them by more than mip_feasibility_tolerance. The callback may keep x.
//
// An error, a panic or a bad constraint stops the solve, and Run returns it.
type LazyCallback func(ctx context.Context, x []float64) ([]milp.Cut, error)

// LazyCheck is a LazyCallback that also sees the bound and the incumbent, and may offer a solution.
type LazyCheck func(ctx context.Context, solution *SolutionView) ([]milp.Cut, error)

// LazyOptions says what becomes of a LazyCheck's constraints.
type LazyOptions struct {
	// Keep has them hold in later Runs too, outside the model, until that is replaced.
	Keep bool
}

// Schedule says at which nodes to call. The zero value means all. The root is always among them.
type Schedule struct {
	Frequency int  // If positive, only at the depths that are its multiples.
	MaxDepth  int  // If positive, at no greater depth.
	RootOnly  bool // At no other node.
	// DivesOnly keeps to the first node of each dive, where HiGHS separates its own cuts.
	DivesOnly bool
}

// ScheduledSeparator is a Separator that chooses its nodes. Any other has DivesOnly.
type ScheduledSeparator interface {
	Separator
	Schedule() Schedule
}

// CallbackStatistics counts the calls of a Run's CutCallbacks and LazyCallbacks.
type CallbackStatistics struct {
	CutCalls        int `json:"cut_calls"`
	CutsApplied     int `json:"cuts_applied"`     // Their cuts that entered an LP.
	LazyChecks      int `json:"lazy_checks"`      // Solutions shown to the lazy callbacks.
	LazyRejections  int `json:"lazy_rejections"`  // Those of them that were rejected.
	LazyConstraints int `json:"lazy_constraints"` // Different constraints that came back, and had not been kept.
	Failures        int `json:"failures"`         // Calls that failed, those of Separators too.
}

type scheduledCallback struct {
	call CutCallback
	when Schedule
}

type attachedCheck struct {
	call LazyCheck
	LazyOptions
}

// attachments are what a user has added to a solver.
type attachments struct {
	separators []Separator
	cuts       []scheduledCallback
	lazy       []attachedCheck
	rules      []BranchingRule
	checked    bool // The answer is checked even without any of them.
	byColumn
}

// byColumn are those that name the model's columns, and so end with it.
type byColumn struct {
	priorities   []int      // Columns beyond them have 0.
	kept, found  []milp.Cut // The lazy constraints for the next Run, and those that held in the last.
	disjunctions milp.Disjunctions
}

// AddCutCallback attaches a cut callback to every later Run. Presolve and restarts stay
// on, but for the few rules after which a cut could not be restated. The callbacks of one
// Run are never called two at once.
func (s *Solver) AddCutCallback(callback CutCallback, when Schedule) error {
	if when.Frequency < 0 || when.MaxDepth < 0 {
		return fmt.Errorf("%w: the frequency is %d and the depth limit %d, and neither may be negative",
			milp.ErrInvalid, when.Frequency, when.MaxDepth)
	}
	s.cuts = append(s.cuts, scheduledCallback{callback, when})
	return nil
}

// AddLazyConstraints attaches a lazy callback to every later Run. No solution is then
// accepted, reported or returned until each such callback has accepted it. A model that is
// badly scaled, or unbounded without its lazy constraints, is solved more than once.
func (s *Solver) AddLazyConstraints(callback LazyCallback) {
	s.AddLazyCheck(func(ctx context.Context, solution *SolutionView) ([]milp.Cut, error) {
		return callback(ctx, solution.X)
	}, LazyOptions{})
}

// AddLazyCheck is AddLazyConstraints with more to see, and with options.
func (s *Solver) AddLazyCheck(check LazyCheck, opts LazyOptions) {
	s.lazy = append(s.lazy, attachedCheck{check, opts})
}

// LazyConstraints returns the different ones that the last Run was given, and those kept from before it.
// One whose coefficients are all below 1 comes back scaled by a power of two.
func (s *Solver) LazyConstraints() []milp.Cut {
	cuts := slices.Clone(s.found)
	for i, cut := range cuts {
		cuts[i].Index, cuts[i].Value = slices.Clone(cut.Index), slices.Clone(cut.Value)
	}
	return cuts
}

func scheduleOf(separator Separator) Schedule {
	if scheduled, ok := separator.(ScheduledSeparator); ok {
		return scheduled.Schedule()
	}
	return Schedule{DivesOnly: true}
}

func (s Schedule) everyNode() bool { return !s.RootOnly && !s.DivesOnly }

func (s Schedule) coversDepth(depth int) bool {
	return !s.RootOnly && (s.Frequency <= 0 || depth%s.Frequency == 0) && (s.MaxDepth <= 0 || depth <= s.MaxDepth)
}

// admit checks a callback's cuts, and returns copies that HiGHS can hold. A cut of small
// coefficients is scaled up, as HiGHS's tolerances are absolute.
func admit(cuts []milp.Cut, columns int) ([]milp.Cut, error) {
	admitted := make([]milp.Cut, len(cuts))
	for i, cut := range cuts {
		cut, err := usercut.Summed(cut, columns)
		if err != nil {
			return nil, badCut(i, err)
		}
		largest, scale := 0.0, 1.0
		for _, value := range cut.Value {
			largest = max(largest, math.Abs(value))
		}
		if _, exponent := math.Frexp(largest); largest > 0 && largest < 1 {
			scale = math.Ldexp(1, min(1-exponent, maxScaleExponent))
		}
		row := milp.Cut{Index: make([]int, 0, len(cut.Index)), Value: make([]float64, 0, len(cut.Index)), RHS: scale * cut.RHS}
		for k, value := range cut.Value {
			if math.Abs(scale*value) > presolved.TinyEntry {
				row.Index, row.Value = append(row.Index, cut.Index[k]), append(row.Value, scale*value)
			}
		}
		admitted[i] = row
	}
	return admitted, nil
}

// maxScaleExponent keeps a cut that is all rounding noise, of 1e-16 or so, from being
// scaled up to one that counts.
const maxScaleExponent = 20

func badCut(number int, cause error) error {
	return fmt.Errorf("%w: number %d of those returned: %w", ErrBadCut, number, cause)
}
