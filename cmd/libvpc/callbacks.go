package main

// #include "connect.h"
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
	if callback.lazy != nil {
		s.lazy = true
		solver.AddLazyConstraints(func(_ context.Context, x []float64) ([]milp.Cut, error) {
			return s.invoke(callback, &call{kind: "lazy", x: x}, C.vpc_node_view{})
		})
		return nil
	}
	schedule := highs.Schedule{Frequency: int(callback.frequency), MaxDepth: max(int(callback.max_depth), 0), RootOnly: callback.max_depth == 0}
	return solver.AddCutCallback(func(_ context.Context, node *highs.NodeView) ([]milp.Cut, error) {
		view := C.vpc_node_view{objective: C.double(node.Objective), depth: C.int(node.Depth), round: C.int(node.Round), nodes: C.int64_t(node.Nodes)}
		cuts, err := s.invoke(callback, &call{kind: "cut", x: node.X, node: node}, view)
		if err != nil {
			return nil, aborting{err}
		}
		return cuts, nil
	}, schedule)
}

func (s *solve) invoke(callback C.vpc_callback, c *call, view C.vpc_node_view) ([]milp.Cut, error) {
	var why [C.VPC_TEXT_SIZE]C.char
	view.columns = C.int(len(c.x))
	c.open()
	atomic.AddInt32((*int32)(s.job.calling), 1)
	returned := C.vpc_engine_call(callback, C.uintptr_t(c.number), view, (*C.double)(unsafe.SliceData(c.x)), &why[0]) != 0
	atomic.AddInt32((*int32)(s.job.calling), -1)
	c.close()
	s.noticeInterrupt()
	switch {
	case c.badCut != nil:
		return nil, c.badCut
	case !returned:
		return nil, fmt.Errorf("the %s callback %s", c.kind, C.GoString(&why[0]))
	}
	return c.cuts, nil
}

// aborting is an error that stops the solve, in its cause's own words.
type aborting struct{ error }

func (a aborting) Unwrap() []error { return []error{a.error, highs.ErrAbort} }
