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
	"time"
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
	ctx        context.Context // caller, with the time limit.
	cancel     context.CancelFunc
	separators []Separator
	begun      uint64 // This solve's place among all of the process's.
	rootBound  float64
	foreignEnd func()
}

func newSearch(ctx context.Context, separators []Separator) *search {
	return &search{caller: ctx, separators: separators, rootBound: math.NaN()}
}

func (s *search) begin(timeLimit float64) {
	s.begun = searchesBegun.Add(1)
	const century = 100 * 365 * 24 * 3600
	s.ctx, s.cancel = context.WithTimeout(s.caller, time.Duration(min(timeLimit, century)*float64(time.Second)))
}

// visit serves one call from hooks.cpp. It returns the number of cuts applied
// or, before branching, 1 to prune the node.
func (s *search) visit(c *C.vpc_node) int {
	if len(s.separators) == 0 || s.ctx.Err() != nil {
		return 0
	}
	node := &Node{
		Depth: int(c.depth), Round: int(c.round), RootDone: c.place == C.VPC_ROOT_END,
		Epoch: s.begun*epochsPerSearch + uint64(c.restarts), Restarts: int(c.restarts), Worker: int(c.worker),
		Objective: float64(c.objective), Cutoff: float64(c.cutoff), Target: float64(c.target),
		ModelRows: int(c.model_rows), Nodes: int64(c.nodes), LPIterations: int64(c.iterations),
		c: c,
	}
	defer func() { node.c = nil }()
	if c.place == C.VPC_BRANCHING {
		return s.prune(node)
	}
	// All separators see the node before any cut changes it.
	cuts, outcomes := make([][]milp.Cut, len(s.separators)), make([]Outcome, len(s.separators))
	for i, separator := range s.separators {
		outcomes[i].Err = shielded(func() (err error) {
			cuts[i], err = separator.Separate(s.ctx, node)
			return err
		})
	}
	applied := 0
	for i, separator := range s.separators {
		if outcomes[i].Err == nil {
			outcomes[i] = apply(c, cuts[i])
		}
		applied += outcomes[i].Applied
		tell(separator, outcomes[i])
	}
	return applied
}

func (s *search) prune(node *Node) int {
	for _, separator := range s.separators {
		if pruner, ok := separator.(Pruner); ok {
			pruned := false
			if err := shielded(func() error { pruned = pruner.Prune(s.ctx, node); return nil }); err != nil {
				tell(separator, Outcome{Err: err})
			}
			if pruned {
				return 1
			}
		}
	}
	return 0
}

func apply(c *C.vpc_node, cuts []milp.Cut) (outcome Outcome) {
	var rows []milp.Row
	for _, cut := range cuts {
		if row, ok := rowFor(cut, int(c.lp.columns)); ok {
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

// rowFor returns the cut without its zeros, if HiGHS can hold it unaltered.
func rowFor(cut milp.Cut, columns int) (milp.Row, bool) {
	if cut.Validate(columns) != nil || math.Abs(cut.RHS) >= hugeEntry {
		return milp.Row{}, false
	}
	row := milp.Row{Lower: cut.RHS}
	for k, value := range cut.Value {
		if value != 0 {
			row.Index, row.Value = append(row.Index, cut.Index[k]), append(row.Value, value)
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
