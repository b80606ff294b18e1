package highs

// #include "shim.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/highsvpc/highs-vpc/milp"
)

// HiGHS drops matrix entries up to tinyEntry, which could make a cut invalid,
// and refuses those from hugeEntry on.
const (
	tinyEntry = 1e-9
	hugeEntry = 1e15
)

// epochsPerSearch leaves room in an epoch for the number of restarts.
const epochsPerSearch = 1 << 20

var searchesBegun atomic.Uint64

// search is Go's side of a MIP solve: it calls the separators and applies
// their cuts.
type search struct {
	caller     context.Context
	ctx        *limited
	separators []Separator
	begun      uint64 // This solve's place among all of the process's.
	rootBound  float64
	scales     *scales // Found at the first call of a separator that needs them.
	refusal    error   // Why no separator was called.
	foreignEnd func(refusal error)
}

func newSearch(ctx context.Context, separators []Separator) *search {
	return &search{caller: ctx, separators: separators, rootBound: math.NaN()}
}

func (s *search) begin(plan *C.vpc_plan, timeLimit float64) {
	s.begun, s.scales, s.ctx = searchesBegun.Add(1), nil, withLimits(s.caller, plan._go, timeLimit)
	for _, separator := range s.separators {
		plan.separates = 1
		if _, ok := separator.(Pruner); ok {
			plan.prunes = 1
		}
	}
}

// visit serves one call from HiGHS. It returns the number of cuts applied or,
// before branching, 1 to prune the node.
func (s *search) visit(c *C.vpc_node) int {
	if s.ctx.Context.Err() != nil {
		return 0
	}
	if s.scales == nil && slices.ContainsFunc(s.separators, needsOriginalSpace) {
		if s.scales = scalesAt(c); s.scales == nil {
			return 0 // The solve ends with the exception.
		}
	}
	if c.place == C.VPC_BRANCHING {
		return s.prune(c)
	}
	// All separators see the node before any cut changes it.
	cuts, outcomes := make([][]milp.Cut, len(s.separators)), make([]Outcome, len(s.separators))
	for i, separator := range s.separators {
		outcomes[i].Err = s.show(c, separator, func(node *Node) (err error) {
			cuts[i], err = separator.Separate(s.ctx, node)
			return err
		})
	}
	applied := 0
	for i, separator := range s.separators {
		if outcomes[i].Err == nil {
			outcomes[i] = apply(c, cuts[i], s.scalesFor(separator))
		}
		applied += outcomes[i].Applied
		tell(separator, outcomes[i])
	}
	return applied
}

func (s *search) prune(c *C.vpc_node) int {
	for _, separator := range s.separators {
		if pruner, ok := separator.(Pruner); ok {
			pruned := false
			if err := s.show(c, separator, func(node *Node) error { pruned = pruner.Prune(s.ctx, node); return nil }); err != nil {
				tell(separator, Outcome{Err: err})
			}
			if pruned {
				return 1
			}
		}
	}
	return 0
}

// show lends a separator the node, in the columns that it works in.
func (s *search) show(c *C.vpc_node, to Separator, call func(*Node) error) error {
	node := &Node{
		Depth: int(c.depth), Round: int(c.round), RootDone: c.place == C.VPC_ROOT_END,
		Epoch: s.begun*epochsPerSearch + uint64(c.restarts), Restarts: int(c.restarts), Worker: int(c.worker),
		Objective: float64(c.objective), Cutoff: float64(c.cutoff), Target: float64(c.target),
		ModelRows: int(c.model_rows), Nodes: int64(c.nodes), LPIterations: int64(c.iterations),
		c: c, search: s, scales: s.scalesFor(to),
	}
	defer func() { node.c = nil }()
	return shielded(func() error { return call(node) })
}

func (s *search) scalesFor(separator Separator) *scales {
	if needsOriginalSpace(separator) {
		return s.scales
	}
	return &scales{}
}

func apply(c *C.vpc_node, cuts []milp.Cut, by *scales) (outcome Outcome) {
	var rows []milp.Row
	for _, cut := range cuts {
		if row, ok := rowFor(cut, int(c.lp.columns), by); ok {
			rows = append(rows, row)
		} else {
			outcome.Malformed++
		}
	}
	if len(rows) == 0 {
		return outcome
	}
	packed, applied := packRows(rows, nil, 0), make([]C.uint8_t, len(rows))
	if C.vpc_node_add_cuts(c, C.int(len(rows)), doubles(packed.lower), &packed.start[0],
		unsafe.SliceData(packed.index), doubles(packed.value), &applied[0]) < 0 {
		outcome.Err = errors.New("HiGHS failed to take the cuts")
	}
	for _, flag := range applied {
		outcome.Applied += int(flag)
	}
	outcome.Duplicate = len(rows) - outcome.Applied
	return outcome
}

// rowFor returns the cut in HiGHS's columns and without its zeros, if HiGHS can hold it unaltered.
func rowFor(cut milp.Cut, columns int, by *scales) (milp.Row, bool) {
	if cut.Validate(columns) != nil || math.Abs(cut.RHS) >= hugeEntry {
		return milp.Row{}, false
	}
	row := milp.Row{Lower: cut.RHS}
	for k, value := range cut.Value {
		if value != 0 {
			row.Index, row.Value = append(row.Index, cut.Index[k]), append(row.Value, value*by.column(cut.Index[k]))
		}
	}
	unfit := func(v float64) bool { return math.Abs(v) <= tinyEntry || math.Abs(v) >= hugeEntry }
	return row, len(row.Value) > 0 && !slices.ContainsFunc(row.Value, unfit)
}

func tell(separator Separator, outcome Outcome) {
	if observer, ok := separator.(Observer); ok {
		_ = shielded(func() error { observer.Observe(outcome); return nil }) // Nobody is left to tell.
	}
}

// shielded turns a panic, which must not unwind through C, into an error.
func shielded(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrPanic, cause)
		}
	}()
	return call()
}
