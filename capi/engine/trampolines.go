package main

// #include "../connect.h"
import "C"

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/highsvpc/highs-vpc/milp"
)

// The functions of vpc.h that take a call, as the loader passes them on.

var errNull = errors.New("an array is null")

//export vpcCallAddCut
func vpcCallAddCut(number C.uintptr_t, why *C.char, count C.int, indices *C.int, values *C.double, lower, upper C.double) C.int {
	return inCall(number, why, func(c *call) (int, error) {
		row := milp.Row{Lower: float64(lower), Upper: float64(upper)}
		if count < 0 {
			return 0, c.addCut(row, fmt.Errorf("it has %d entries", count))
		}
		if count > 0 && (indices == nil || values == nil) {
			return 0, c.addCut(row, errNull)
		}
		row.Index, row.Value = ints(unsafe.Slice(indices, count)), slices.Clone(doubles(values, int(count)))
		return 0, c.addCut(row, nil)
	})
}

//export vpcCallBounds
func vpcCallBounds(number C.uintptr_t, why *C.char, global C.int, lower, upper *C.double) C.int {
	return atNode(number, why, func(c *call) (int, error) {
		bounds := c.node.Bounds
		if global != 0 {
			bounds = c.node.GlobalBounds
		}
		least, most := bounds()
		return 0, cmp.Or(write(lower, least), write(upper, most))
	})
}

//export vpcCallIncumbent
func vpcCallIncumbent(number C.uintptr_t, why *C.char, x, objective *C.double) C.int {
	return inCall(number, why, func(c *call) (int, error) {
		best, value := c.Incumbent()
		if best == nil {
			return 0, nil
		}
		return 1, cmp.Or(write(x, best), write(objective, []float64{value}))
	})
}

//export vpcCallRows
func vpcCallRows(number C.uintptr_t, why *C.char, rows *C.vpc_row_view) C.int {
	return atNode(number, why, func(c *call) (int, error) {
		if rows == nil {
			return 0, errNull
		}
		if c.rows == nil {
			c.rows = pack(c.node.Rows(), &c.pinned)
		}
		// C's memory may hold anything, which Go's write barrier must not take for pointers.
		clear(unsafe.Slice((*byte)(unsafe.Pointer(rows)), unsafe.Sizeof(*rows)))
		*rows = c.rows.view()
		return 0, nil
	})
}

//export vpcCallTableauRow
func vpcCallTableauRow(number C.uintptr_t, why *C.char, column C.int, columns, rows *C.double) C.int {
	return atNode(number, why, func(c *call) (int, error) {
		if column < 0 || int(column) >= len(c.x) {
			return 0, fmt.Errorf("column %d is out of range, as the model has %d columns", column, len(c.x))
		}
		byColumn, byRow, basic := c.node.TableauRow(int(column))
		if !basic {
			return 0, nil
		}
		return 1, cmp.Or(write(columns, byColumn), write(rows, byRow))
	})
}

//export vpcCallOffer
func vpcCallOffer(number C.uintptr_t, why *C.char, x *C.double) C.int {
	return inCall(number, why, func(c *call) (int, error) {
		if x == nil {
			return 0, errNull
		}
		return 0, c.OfferSolution(slices.Clone(doubles(x, len(c.x))))
	})
}

//export vpcCallDualBound
func vpcCallDualBound(number C.uintptr_t, why *C.char, bound *C.double) C.int {
	return inCall(number, why, func(c *call) (int, error) { return 0, write(bound, []float64{c.dualBound}) })
}

//export vpcCallCandidates
func vpcCallCandidates(number C.uintptr_t, why *C.char, columns *C.int) C.int {
	return inCall(number, why, func(c *call) (int, error) {
		if c.kind != branchingRule {
			return 0, fmt.Errorf("a %s has no candidates", c.kind)
		} else if columns == nil {
			return 0, errNull
		}
		for k, j := range c.candidates {
			unsafe.Slice(columns, len(c.candidates))[k] = C.int(j)
		}
		return len(c.candidates), nil
	})
}

//export vpcCallBranchOn
func vpcCallBranchOn(number C.uintptr_t, why *C.char, column C.int) C.int {
	return inCall(number, why, func(c *call) (int, error) { return 0, c.branchOn(int(column)) })
}

// inCall returns what act does, or -1 after writing its error to why.
func inCall(number C.uintptr_t, why *C.char, act func(*call) (int, error)) C.int {
	result, err := withCall(uintptr(number), act)
	if err != nil {
		tellWhy(why, err)
		return -1
	}
	return C.int(result)
}

// atNode serves a function that a lazy callback may not call.
func atNode(number C.uintptr_t, why *C.char, act func(*call) (int, error)) C.int {
	return inCall(number, why, func(c *call) (int, error) {
		if c.node == nil {
			return 0, errors.New("a lazy callback has no node")
		}
		return act(c)
	})
}

func doubles(first *C.double, count int) []float64 { return unsafe.Slice((*float64)(first), count) }

func write(to *C.double, values []float64) error {
	if to == nil && len(values) > 0 {
		return errNull
	}
	copy(doubles(to, len(values)), values)
	return nil
}

func tellWhy(why *C.char, err error) {
	text := unsafe.Slice((*byte)(unsafe.Pointer(why)), C.VPC_TEXT_SIZE)
	length := copy(text[:len(text)-1], err.Error())
	text[length] = 0
}
