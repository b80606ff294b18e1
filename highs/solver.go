package highs

/*
#cgo pkg-config: highs
#cgo CXXFLAGS: -std=c++17 -DNDEBUG -fvisibility-inlines-hidden
#cgo LDFLAGS: -ldl
#include <stdlib.h>
#include "shim.h"
*/
import "C"

import (
	"runtime"
	"unsafe"
)

// Solver is one instance of HiGHS. It is silent until the option output_flag
// is set.
type Solver struct {
	c        *C.vpc_solver
	cleanup  runtime.Cleanup
	warnings []error
	attachments
}

// New returns a solver with an empty model. It refuses, with ErrIncompatible,
// a HiGHS library that does not match the headers of the build.
func New() (*Solver, error) {
	if err := checkCompatible(identities()); err != nil {
		return nil, err
	}
	s := &Solver{c: C.vpc_new()}
	if s.c == nil {
		return nil, &Error{Op: "create a solver", Code: -1, Message: "out of memory"}
	}
	s.cleanup = runtime.AddCleanup(s, func(c *C.vpc_solver) { C.vpc_free(c) }, s.c)
	return s, nil
}

// Close frees the solver's memory. A second call does nothing.
func (s *Solver) Close() error {
	if s.c != nil {
		s.cleanup.Stop()
		C.vpc_free(s.c)
		s.c = nil
	}
	return nil
}

// call runs a shim function and turns its failure into an Error.
func (s *Solver) call(op string, function func() C.int) error {
	if s.c == nil {
		return ErrClosed
	}
	defer runtime.KeepAlive(s)
	if code := function(); code < 0 {
		return &Error{Op: op, Code: int(code), Message: oneLine(C.GoString(C.vpc_error(s.c)))}
	}
	return nil
}

// cString returns a C string in Go's memory, for the length of one call.
func cString(text string) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.StringData(text + "\x00")))
}

func doubles(values []float64) *C.double {
	return (*C.double)(unsafe.Pointer(unsafe.SliceData(values)))
}

// borrow views C's memory as a slice.
func borrow[T, CT any](data *CT, length C.int) []T {
	if data == nil {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(data)), int(length))
}
