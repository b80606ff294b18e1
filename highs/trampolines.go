package highs

// #include "shim.h"
import "C"

import (
	"context"
	"runtime/cgo"

	"github.com/highsvpc/highs-vpc/internal/foreign"
)

// The functions that C++ calls. C holds a search only as a cgo.Handle.

func searchAt(handle C.uintptr_t) *search { return cgo.Handle(handle).Value().(*search) }

// vpcSearchBegins gets handle 0 for a solve that Go did not start.
//
//export vpcSearchBegins
func vpcSearchBegins(plan *C.vpc_plan, timeLimit C.double) {
	_ = shielded(func() error {
		if plan._go == 0 && foreign.Begin != nil {
			s := newSearch(context.Background(), nil)
			var attached any
			attached, s.foreignEnd = foreign.Begin()
			if separator, ok := attached.(Separator); ok {
				s.separators = []Separator{separator}
			}
			plan._go = C.uintptr_t(cgo.NewHandle(s))
		}
		if plan._go != 0 {
			searchAt(plan._go).begin(plan, float64(timeLimit))
		}
		return nil
	})
}

//export vpcSearchEnds
func vpcSearchEnds(handle C.uintptr_t, mismatchedClass *C.char) {
	_ = shielded(func() error {
		s := searchAt(handle)
		s.ctx.cancel()
		if mismatchedClass != nil {
			s.refusal = layoutError(C.GoString(mismatchedClass))
		}
		if s.foreignEnd != nil {
			cgo.Handle(handle).Delete()
			s.foreignEnd(s.refusal)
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
