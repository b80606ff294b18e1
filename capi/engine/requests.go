package main

// #include "../connect.h"
import "C"

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"syscall"

	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/prove"
	"github.com/highsvpc/highs-vpc/separator"
)

// request is what the Python package asks for outside a solve. It has one of the tasks.
type request struct {
	Model sentModel
	Prove *proofTask
}

// sentModel is HiGHS's own, with its matrix by columns.
type sentModel struct {
	Maximize           bool
	Offset             float64
	Names              []string
	Kinds              []milp.Kind
	Cost               []float64
	Lower, Upper       []bound
	RowLower, RowUpper []bound
	Start, Index       []int
	Value              []float64
}

// bound is infinite at the greatest double, as JSON has no infinity.
type bound float64

func (b bound) value() float64 {
	if math.Abs(float64(b)) == math.MaxFloat64 {
		return math.Copysign(math.Inf(1), float64(b))
	}
	return float64(b)
}

func (sent sentModel) model() *milp.Model {
	model := &milp.Model{Maximize: sent.Maximize, Offset: sent.Offset, Rows: make([]milp.Row, len(sent.RowLower))}
	for i := range model.Rows {
		model.Rows[i].Lower, model.Rows[i].Upper = sent.RowLower[i].value(), sent.RowUpper[i].value()
	}
	for j, cost := range sent.Cost {
		column := milp.Column{Name: sent.Names[j], Cost: cost, Lower: sent.Lower[j].value(), Upper: sent.Upper[j].value(), Kind: sent.Kinds[j]}
		model.Columns = append(model.Columns, column)
		for k := sent.Start[j]; k < sent.Start[j+1]; k++ {
			row := &model.Rows[sent.Index[k]]
			row.Index, row.Value = append(row.Index, j), append(row.Value, sent.Value[k])
		}
	}
	return model
}

// answer has a result, or an error with the name of Python's exception for it.
type answer struct {
	Result    any    `json:"result,omitempty"`
	Error     string `json:"error,omitempty"`
	Exception string `json:"exception,omitempty"`
	Errno     int    `json:"errno,omitempty"`
}

func answerOf(result any, err error) answer {
	if err == nil {
		return answer{Result: result}
	}
	failure := answer{Error: err.Error(), Exception: "RuntimeError"}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		failure.Exception, failure.Errno = "OSError", int(errno)
	} else if isOneOf(err, milp.ErrInvalid, milp.ErrSemiContinuous, separator.ErrOption, prove.ErrUnbounded) {
		failure.Exception = "ValueError"
	}
	return failure
}

func isOneOf(err error, kinds ...error) bool {
	return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) })
}

//export vpcAnswer
func vpcAnswer(job *C.vpc_job, text *C.char) *C.char {
	encoded, err := json.Marshal(answerOf(serve(job, C.GoString(text))))
	if err != nil {
		encoded, _ = json.Marshal(answerOf(nil, err)) // That has only texts.
	}
	return C.CString(string(encoded))
}

func serve(job *C.vpc_job, text string) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in highs-vpc: %v", cause)
		}
	}()
	var asked request
	if err := json.Unmarshal([]byte(text), &asked); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := &solve{job: job, cancel: cancel}
	var polling sync.WaitGroup
	polling.Go(func() { s.poll(ctx) })
	defer polling.Wait()
	defer cancel()
	return asked.Prove.run(ctx, s, asked.Model.model())
}

// tell passes some numbers to the job's callback, and ends the task if that fails.
func (s *solve) tell(numbers ...float64) {
	var why [C.VPC_TEXT_SIZE]C.char
	view := C.vpc_node_view{columns: C.int(len(numbers))}
	if C.vpc_engine_call(s.job, *s.job.callbacks, 0, view, (*C.double)(&numbers[0]), &why[0]) == 0 {
		s.cancel()
	}
}
