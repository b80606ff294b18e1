package host

// #include "hooks/calls.h"
import "C"

import "github.com/highsvpc/highs-vpc/internal/disjunctive"

// The functions that C++ calls to solve a model with disjunctions.

//export vpcPartsBegin
func vpcPartsBegin(handle C.uintptr_t, model *C.vpc_lp, tolerance, absoluteGap, relativeGap C.double) {
	defer shield(handle)
	opts := disjunctive.Options{Tolerance: float64(tolerance), AbsoluteGap: float64(absoluteGap), RelativeGap: float64(relativeGap)}
	runAt(handle).BeginParts(new(lpAt(model)), opts)
}

//export vpcNextPart
func vpcNextPart(handle C.uintptr_t, rows *C.vpc_rows) (c C.vpc_part) {
	defer shield(handle)
	part, sofar := runAt(handle).NextPart()
	c.ending, c.bound = C.int(sofar.Ending), C.double(sofar.Bound)
	if part != nil {
		send(rows, part.Rows)
		c.exists, c.role, c.binaries, c.blamed = 1, C.int(part.Role), C.int(part.Binaries()), C.int(part.Blamed)
	}
	return c
}

//export vpcExtend
func vpcExtend(handle C.uintptr_t, columns C.int, x *C.double) {
	defer shield(handle)
	point := borrow[float64](x, columns)
	copy(point, runAt(handle).Part().Extend(point))
}

//export vpcHolds
func vpcHolds(handle C.uintptr_t, columns C.int, x *C.double) C.int {
	defer shield(handle)
	return flag(runAt(handle).Part().Holds(borrow[float64](x, columns)))
}

//export vpcPartEnds
func vpcPartEnds(handle C.uintptr_t, c *C.vpc_part_outcome) C.int {
	defer shield(handle)
	return flag(runAt(handle).EndPart(disjunctive.Outcome{Ending: disjunctive.Ending(c.ending),
		Solution: borrow[float64](c.x, c.columns), Objective: float64(c.objective), Bound: float64(c.bound)}))
}
