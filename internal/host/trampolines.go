package host

// #include "hooks/calls.h"
import "C"

import (
	"errors"
	"runtime/cgo"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/presolved"
)

// The functions that C++ calls. It holds a Run only as a cgo.Handle.

func runAt(handle C.uintptr_t) Run { return cgo.Handle(handle).Value().(Run) }

// shield, deferred, ends a panic. The call then returns zero.
func shield(handle C.uintptr_t) {
	if cause := recover(); cause != nil {
		runAt(handle).Panicked(cause)
	}
}

// vpcForeignBegins returns 0 if nobody wants the run, which the caller reports.
//
//export vpcForeignBegins
func vpcForeignBegins(needs *C.vpc_needs) (handle C.uintptr_t) {
	defer func() { _ = recover() }()
	run := Adopt(func(line string) { C.vpc_log(handle, cString(line)) })
	*needs = run.Needs().inC()
	return C.uintptr_t(cgo.NewHandle(run))
}

//export vpcForeignEnds
func vpcForeignEnds(handle C.uintptr_t) (failed C.int) {
	defer cgo.Handle(handle).Delete()
	defer func() { failed = vpcFailed(handle) }()
	defer shield(handle)
	runAt(handle).(ForeignRun).End()
	return 0
}

//export vpcCancelled
func vpcCancelled(handle C.uintptr_t) C.int { return flag(runAt(handle).Cancelled()) }

//export vpcFailed
func vpcFailed(handle C.uintptr_t) C.int { return flag(runAt(handle).Failed()) }

//export vpcSubMipEnds
func vpcSubMipEnds(handle, space C.uintptr_t) { runAt(handle).EndSubMIP(Space(space)) }

//export vpcRootEnds
func vpcRootEnds(handle C.uintptr_t, bound C.double) { runAt(handle).EndRoot(float64(bound)) }

//export vpcForeignReport
func vpcForeignReport(handle C.uintptr_t) *C.char {
	defer shield(handle)
	return C.CString(runAt(handle).(ForeignRun).Summary())
}

//export vpcReport
func vpcReport(handle C.uintptr_t, trouble C.int, text *C.char) {
	defer shield(handle)
	cause := errors.New(C.GoString(text))
	if trouble == C.VPC_LAYOUT {
		cause = layoutError(C.GoString(text))
	}
	runAt(handle).Report(Trouble(trouble), cause)
}

//export vpcRunBegins
func vpcRunBegins(handle C.uintptr_t, model *C.vpc_lp, tolerance C.double) {
	defer shield(handle)
	runAt(handle).Begin(new(lpAt(model)), float64(tolerance))
}

//export vpcSearchBegins
func vpcSearchBegins(handle C.uintptr_t, c *C.vpc_search) C.vpc_plan {
	defer shield(handle)
	return runAt(handle).BeginSearch(&Search{lpAt(&c.given), float64(c.seconds), int(c.threads), c.stock != 0, c, handle}).inC()
}

//export vpcSearchEnds
func vpcSearchEnds(handle C.uintptr_t, nodes C.int64_t) {
	defer shield(handle)
	runAt(handle).EndSearch(int64(nodes))
}

//export vpcPresolved
func vpcPresolved(handle C.uintptr_t, c *C.vpc_reductions) {
	defer shield(handle)
	start, constant := borrow[int32](c.start, c.steps+1), borrow[float64](c.constant, c.steps)
	index := slices.Clone(borrow[int32](c.index, C.int(start[c.steps])))
	value := slices.Clone(borrow[float64](c.value, C.int(start[c.steps])))
	r := presolved.Reduction{Outer: int(c.outer), Kept: slices.Clone(borrow[int32](c.kept, c.columns)),
		Lower: slices.Clone(borrow[float64](c.lower, c.columns)), Upper: slices.Clone(borrow[float64](c.upper, c.columns))}
	for k, column := range borrow[int32](c.column, c.steps) {
		from, to := start[k], start[k+1]
		r.Steps = append(r.Steps, presolved.Step{Column: column, Constant: constant[k], Index: index[from:to], Value: value[from:to]})
	}
	runAt(handle).Presolved(&Reductions{Space(c.space), Space(c.parent), r})
}

//export vpcSeparate
func vpcSeparate(handle C.uintptr_t, c *C.vpc_round) C.int {
	defer shield(handle)
	return C.int(runAt(handle).Separate(&Round{nodeAt(&c.node), Place(c.place), int(c.number)}))
}

//export vpcPrune
func vpcPrune(handle C.uintptr_t, c *C.vpc_node) C.int {
	defer shield(handle)
	return flag(runAt(handle).Prune(new(nodeAt(c))))
}

//export vpcChoose
func vpcChoose(handle C.uintptr_t, c *C.vpc_node) C.int {
	defer shield(handle)
	return flag(runAt(handle).Choose(new(nodeAt(c))))
}

//export vpcSolveSubMip
func vpcSolveSubMip(handle C.uintptr_t, c *C.vpc_sub_mip) {
	defer shield(handle)
	done, exhausted, iterations := runAt(handle).SolveSubMIP(new(nodeAt(&c.node)))
	c.done, c.exhausted, c.iterations = flag(done), flag(exhausted), C.int64_t(iterations)
}

//export vpcShowRoot
func vpcShowRoot(handle C.uintptr_t, c *C.vpc_root) {
	defer shield(handle)
	runAt(handle).ShowRoot(&Root{nodeAt(&c.node), c.done != 0, borrow[int32](c.origins, c.node.lp.columns),
		float64(c.objective_scale), float64(c.absolute_gap), float64(c.relative_gap)})
}

//export vpcPause
func vpcPause(handle C.uintptr_t, c *C.vpc_pause) C.vpc_reply {
	defer shield(handle)
	reply := runAt(handle).Pause(pauseAt(c))
	return C.vpc_reply{C.int64_t(reply.Next), flag(reply.Urgent), C.int(reply.Oldest)}
}

//export vpcTame
func vpcTame(handle C.uintptr_t, model *C.vpc_lp, cutoff C.double, bold C.int, tolerance C.double) {
	defer shield(handle)
	lp := lpAt(model)
	lp.overwrite(runAt(handle).Tame(lp.Model(), float64(cutoff), bold != 0, float64(tolerance)))
}

//export vpcConfirm
func vpcConfirm(handle C.uintptr_t, c *C.vpc_task) C.int {
	defer shield(handle)
	return C.int(runAt(handle).Confirm(&Task{lpAt(&c.model), int(c.written), borrow[float64](c.start, c.model.columns),
		float64(c.tolerance), float64(c.absolute_gap), float64(c.relative_gap), int64(c.work), c}))
}

//export vpcAccepts
func vpcAccepts(handle C.uintptr_t, c *C.vpc_point) C.int {
	defer shield(handle)
	return flag(runAt(handle).Accepts(new(pointAt(c))))
}

//export vpcEnforce
func vpcEnforce(handle C.uintptr_t, c *C.vpc_lp_point, needed *C.vpc_rows) C.int {
	defer shield(handle)
	accepted, rows := runAt(handle).Enforce(&LPPoint{pointAt(&c.point), uintptr(c.lp), c.integral != 0, int(c.round)})
	send(needed, rows)
	return flag(accepted)
}

//export vpcNextOffer
func vpcNextOffer(handle C.uintptr_t, columns C.int, x *C.double) {
	defer shield(handle)
	copy(borrow[float64](x, columns), runAt(handle).NextOffer())
}

//export vpcKnownRows
func vpcKnownRows(handle C.uintptr_t, from C.int, to *C.vpc_rows) {
	defer shield(handle)
	rows, _ := runAt(handle).KnownRows()
	send(to, rows[from:])
}

//export vpcNeededRows
func vpcNeededRows(handle C.uintptr_t) C.int {
	defer shield(handle)
	_, needed := runAt(handle).KnownRows()
	return C.int(needed)
}

//export vpcTakeCuts
func vpcTakeCuts(handle C.uintptr_t, to *C.vpc_rows) {
	defer shield(handle)
	send(to, runAt(handle).TakeCuts())
}
