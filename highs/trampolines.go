package highs

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/cgo"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host/foreign"
	"github.com/highsvpc/highs-vpc/internal/solver"
)

// The functions that C++ calls. C holds a search only as a cgo.Handle.

func searchAt(handle C.uintptr_t) *search { return cgo.Handle(handle).Value().(*search) }

// serve runs a call on a search. A panic of our own code stops the solve.
func serve(handle C.uintptr_t, call func(*search)) {
	s := searchAt(handle)
	if err := shielded(func() error { call(s); return nil }); err != nil {
		s.fail(err)
	}
}

// vpcForeignBegins returns the handle for a solve that Go did not start, or 0 if nobody wants it.
//
//export vpcForeignBegins
func vpcForeignBegins(needs *C.vpc_needs) (handle C.uintptr_t) {
	_ = shielded(func() error { // The caller reports the missing handle.
		if foreign.Begin != nil {
			var solver Solver
			solve := foreign.Begin(&solver, func(line string) {
				text := C.CString(line)
				defer C.free(unsafe.Pointer(text))
				C.vpc_log(handle, text)
			})
			solver.byColumn = byColumn{priorities: solve.Priorities, kept: solve.Kept}
			s := newSearch(solve.Context, solver.attachments)
			s.foreign, *needs, handle = solve, s.needs(), C.uintptr_t(cgo.NewHandle(s))
		}
		return nil
	})
	return handle
}

//export vpcForeignReport
func vpcForeignReport(handle C.uintptr_t) (text *C.char) {
	serve(handle, func(s *search) {
		text = C.CString(s.foreign.Report(Result{HiGHSNodes: s.highsNodes, RootBound: finiteOrNaN(s.rootBound), Callbacks: s.statistics}))
	})
	return text
}

// vpcForeignEnds returns whether the solve has failed.
//
//export vpcForeignEnds
func vpcForeignEnds(handle C.uintptr_t) C.int {
	defer cgo.Handle(handle).Delete()
	serve(handle, func(s *search) {
		s.foreign.End(Result{Callbacks: s.statistics, CallbackError: s.firstError}, cmp.Or(s.failure, s.refusal))
	})
	return flag(searchAt(handle).failure != nil)
}

//export vpcRunBegins
func vpcRunBegins(handle C.uintptr_t, model *C.vpc_lp, tolerance C.double) {
	serve(handle, func(s *search) { s.prepare(model, float64(tolerance)) })
}

//export vpcSearchBegins
func vpcSearchBegins(plan *C.vpc_plan) { serve(plan._go, func(s *search) { s.begin(plan) }) }

//export vpcSearchEnds
func vpcSearchEnds(handle C.uintptr_t, nodes C.int64_t) {
	serve(handle, func(s *search) { s.end(int64(nodes)) })
}

//export vpcPresolved
func vpcPresolved(handle C.uintptr_t, reductions *C.vpc_reductions) {
	serve(handle, func(s *search) { s.presolved(reductions) })
}

//export vpcSubMipEnds
func vpcSubMipEnds(handle, space C.uintptr_t) { delete(searchAt(handle).spaces, uintptr(space)) }

//export vpcRootEnds
func vpcRootEnds(handle C.uintptr_t, bound C.double) { searchAt(handle).rootBound = float64(bound) }

//export vpcSeparate
func vpcSeparate(handle C.uintptr_t, node *C.vpc_node) (result C.int) {
	serve(handle, func(s *search) { result = C.int(s.visit(node)) })
	return result
}

//export vpcTame
func vpcTame(handle C.uintptr_t, model *C.vpc_lp, cutoff C.double, bold C.int, tolerance C.double) {
	how := solver.Taming{Cutoff: float64(cutoff), Bold: bold != 0, Tolerance: float64(tolerance)}
	serve(handle, func(*search) { tame(model, how) })
}

//export vpcConfirm
func vpcConfirm(handle C.uintptr_t, task *C.vpc_task) (ending C.int) {
	serve(handle, func(s *search) { ending = C.int(s.confirm(task)) })
	return ending
}

//export vpcCheck
func vpcCheck(handle C.uintptr_t, query *C.vpc_query) (verdict C.int) {
	verdict = C.VPC_REJECTED
	serve(handle, func(s *search) {
		if query.rows != nil {
			found, rows := s.enforce(query)
			send(query.rows, rows)
			verdict = found
		} else if x, _ := s.pointOf(query); s.accepts(x, query) {
			verdict = C.VPC_ACCEPTED
		}
	})
	return verdict
}

//export vpcNextOffer
func vpcNextOffer(handle C.uintptr_t, given *C.vpc_lp, x *C.double) {
	serve(handle, func(s *search) { copy(borrow[float64](x, given.columns), s.nextOffer(given)) })
}

//export vpcKnownRows
func vpcKnownRows(handle C.uintptr_t, from C.int, rows *C.vpc_rows) {
	serve(handle, func(s *search) { send(rows, s.checker.pool.Rows()[from:]) })
}

//export vpcNeededRows
func vpcNeededRows(handle C.uintptr_t) (count C.int) {
	serve(handle, func(s *search) { count = C.int(s.checker.needed) })
	return count
}

//export vpcTakeCuts
func vpcTakeCuts(handle C.uintptr_t, rows *C.vpc_rows) {
	serve(handle, func(s *search) { send(rows, s.checker.takeCuts()) })
}

//export vpcCancelled
func vpcCancelled(handle C.uintptr_t) C.int { return flag(searchAt(handle).caller.Err() != nil) }

// vpcReport tells of a trouble, and returns whether the solve has failed.
//
//export vpcReport
func vpcReport(handle C.uintptr_t, trouble C.int, text *C.char) C.int {
	serve(handle, func(s *search) {
		switch trouble {
		case C.VPC_LAYOUT:
			if s.refusal = layoutError(C.GoString(text)); len(s.lazy) > 0 {
				s.fail(s.refusal)
			}
		case C.VPC_UNBOUNDED:
			s.fail(ErrUnboundedWithoutLazy)
		case C.VPC_UNHOOKED:
			s.fail(fmt.Errorf("%w: %s", ErrIncompatible, C.GoString(text)))
		case C.VPC_TROUBLE:
			s.fail(errors.New(C.GoString(text)))
		}
	})
	return flag(searchAt(handle).failure != nil)
}
