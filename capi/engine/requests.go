package main

// #include "../connect.h"
import "C"

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"syscall"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/conflict"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/prove"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/tree"
)

// request is what the Python package asks for outside a solve, on its object's model. It has one of the tasks.
type request struct {
	Prove      *proofTask
	Cuts       *cutsTask
	Strengthen *strengthenTask
	Explain    bool
}

func (r request) serve(ctx context.Context, s *solve, own *highs.Solver) (any, error) {
	if r.Explain {
		return explain(ctx, own)
	}
	model, err := own.Model()
	switch {
	case err != nil:
		return nil, err
	case r.Cuts != nil:
		return r.Cuts.run(ctx, model)
	case r.Strengthen != nil:
		return r.Strengthen.run(ctx, model)
	}
	return r.Prove.run(ctx, s, model)
}

// answer has a result, or an error with the name of Python's exception for it.
type answer struct {
	Result    any       `json:"result,omitempty"`
	Error     string    `json:"error,omitempty"`
	Exception string    `json:"exception,omitempty"`
	Errno     int       `json:"errno,omitempty"`
	Point     []float64 `json:"point,omitempty"` // One that refutes what was given.
}

func answerOf(result any, err error) answer {
	if err == nil {
		return answer{Result: result}
	}
	failure := answer{Error: err.Error(), Exception: "RuntimeError"}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		failure.Exception, failure.Errno = "OSError", int(errno)
	} else if shown, ok := errors.AsType[refuted](err); ok {
		failure.Exception, failure.Point = "ValueError", shown.point
	} else if isOneOf(err, milp.ErrInvalid, milp.ErrSemiContinuous, milp.ErrDisjunctive, separator.ErrOption, prove.ErrUnbounded,
		highs.ErrQuadratic, conflict.ErrFeasible, tree.ErrNoOptimum) {
		failure.Exception = "ValueError"
	}
	return failure
}

func isOneOf(err error, kinds ...error) bool {
	return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) })
}

//export vpcAnswer
func vpcAnswer(job *C.vpc_job, text *C.char) *C.char {
	encoded, err := json.Marshal(answerOf(withModel(job, func(ctx context.Context, s *solve, own *highs.Solver) (any, error) {
		var asked request
		if err := json.Unmarshal([]byte(C.GoString(text)), &asked); err != nil {
			return nil, err
		}
		return asked.serve(ctx, s, own)
	})))
	if err != nil {
		encoded, _ = json.Marshal(answerOf(nil, err)) // That has only texts.
	}
	return C.CString(string(encoded))
}

type modelTask func(context.Context, *solve, *highs.Solver) (any, error)

// withModel runs a task on the job's object, until that is interrupted. It keeps off the caller's thread, for which
// HiGHS holds a scheduler of the size that the program has chosen.
func withModel(job *C.vpc_job, task modelTask) (result any, err error) {
	var elsewhere sync.WaitGroup
	elsewhere.Go(func() { result, err = task.run(job) })
	elsewhere.Wait()
	return result, err
}

// run lets no panic out.
func (task modelTask) run(job *C.vpc_job) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in highs-vpc: %v", cause)
		}
	}()
	own, err := highs.Borrow(job.highs, disjunctionsOf(job))
	if err != nil {
		return nil, err
	}
	defer own.Close()
	ctx, cancel := context.WithCancel(context.Background())
	s := &solve{job: job, cancel: cancel}
	var polling sync.WaitGroup
	polling.Go(func() { s.poll(ctx) })
	defer polling.Wait()
	defer cancel()
	return task(ctx, s, own)
}

// tell passes some numbers to the job's callback, and ends the task if that fails.
func (s *solve) tell(numbers ...float64) {
	var why [C.VPC_TEXT_SIZE]C.char
	view := C.vpc_node_view{columns: C.int(len(numbers))}
	if C.vpc_engine_call(s.job, *s.job.callbacks, 0, view, (*C.double)(&numbers[0]), &why[0]) == 0 {
		s.cancel()
	}
}
