package highs

// #include "shim.h"
import "C"

import (
	"context"
	"runtime/cgo"

	"github.com/highsvpc/highs-vpc/internal/foreign"
)

// The functions that hooks.cpp calls. C holds a search only as a cgo.Handle.

func searchAt(handle C.uintptr_t) *search { return cgo.Handle(handle).Value().(*search) }

// vpcSearchBegins gets handle 0 for a solve that Go did not start.
//
//export vpcSearchBegins
func vpcSearchBegins(handle C.uintptr_t, timeLimit C.double) C.uintptr_t {
	_ = shielded(func() error {
		if handle == 0 && foreign.Begin != nil {
			s := newSearch(context.Background(), nil)
			var attached any
			attached, s.foreignEnd = foreign.Begin()
			if separator, ok := attached.(Separator); ok {
				s.separators = []Separator{separator}
			}
			handle = C.uintptr_t(cgo.NewHandle(s))
		}
		if handle != 0 {
			searchAt(handle).begin(float64(timeLimit))
		}
		return nil
	})
	return handle
}

//export vpcSearchEnds
func vpcSearchEnds(handle C.uintptr_t) {
	_ = shielded(func() error {
		s := searchAt(handle)
		s.cancel()
		if s.foreignEnd != nil {
			cgo.Handle(handle).Delete()
			s.foreignEnd()
		}
		return nil
	})
}

//export vpcRootEnds
func vpcRootEnds(handle C.uintptr_t, bound C.double) { searchAt(handle).rootBound = float64(bound) }

//export vpcSeparate
func vpcSeparate(handle C.uintptr_t, node *C.vpc_node) (result C.int) {
	_ = shielded(func() error {
		result = C.int(searchAt(handle).visit(node))
		return nil
	})
	return result
}
