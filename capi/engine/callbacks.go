package main

// #include "../connect.h"
import "C"

import (
	"context"
	"fmt"
	"sync/atomic"
	"unsafe"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/milp"
)

// attach makes one of the program's callbacks a callback of the solver.
func (s *solve) attach(solver *highs.Solver, callback C.vpc_callback) error {
	switch {
	case callback.lazy != nil:
		s.lazy = true
		solver.AddLazyCheck(func(_ context.Context, solution *highs.SolutionView) ([]milp.Cut, error) {
			c := &call{kind: lazyCallback, view: solution, x: solution.X, dualBound: solution.DualBound}
			if err := s.invoke(callback, c); err != nil {
				return nil, err
			}
			s.found.add(c.cuts, callback.keeps != 0)
			return cutsOf(c.cuts), nil
		}, highs.LazyOptions{})
	case callback.branches != 0:
		solver.AddBranchingRule(func(_ context.Context, node *highs.NodeView, candidates []int) (int, error) {
			c := callAt(branchingRule, node)
			c.candidates = candidates
			err := s.invoke(callback, c)
			return c.choice, err
		})
	default:
		schedule := highs.Schedule{Frequency: int(callback.frequency), MaxDepth: max(int(callback.max_depth), 0), RootOnly: callback.max_depth == 0}
		return solver.AddCutCallback(func(_ context.Context, node *highs.NodeView) ([]milp.Cut, error) {
			c := callAt(cutCallback, node)
			if err := s.invoke(callback, c); err != nil {
				return nil, aborting{err}
			}
			return cutsOf(c.cuts), nil
		}, schedule)
	}
	return nil
}

func callAt(kind string, node *highs.NodeView) *call {
	return &call{kind: kind, view: node, x: node.X, dualBound: node.DualBound, node: node, choice: highs.AnyCandidate}
}

func (s *solve) invoke(callback C.vpc_callback, c *call) error {
	var view C.vpc_node_view
	if node := c.node; node != nil {
		view = C.vpc_node_view{objective: C.double(node.Objective), depth: C.int(node.Depth), round: C.int(node.Round), nodes: C.int64_t(node.Nodes)}
	}
	var why [C.VPC_TEXT_SIZE]C.char
	view.columns = C.int(len(c.x))
	c.open()
	atomic.AddInt32((*int32)(s.job.calling), 1)
	x := (*C.double)(unsafe.SliceData(c.x))
	returned := C.vpc_engine_call(s.job, callback, C.uintptr_t(c.number), view, x, &why[0]) != 0
	atomic.AddInt32((*int32)(s.job.calling), -1)
	c.close()
	s.noticeInterrupt()
	if c.fault == nil && !returned {
		return fmt.Errorf("the %s %s", c.kind, C.GoString(&why[0]))
	}
	return c.fault
}

// aborting is an error that stops the solve, in its cause's own words.
type aborting struct{ error }

func (a aborting) Unwrap() []error { return []error{a.error, highs.ErrAbort} }
