package kernel

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// For each mask of four lanes: the numbers of its lanes, and those of their 32-bit halves.
var (
	lanes  [16][8]int32
	halves [16][8]int32
)

func init() {
	for mask := range lanes {
		count := 0
		for lane := range int32(4) {
			if mask>>lane&1 != 0 {
				lanes[mask][count], halves[mask][2*count], halves[mask][2*count+1] = lane, 2*lane, 2*lane+1
				count++
			}
		}
	}
}

//go:noescape
func drainWide(x []float64, tiny float64, index []int32, value []float64) int

//go:noescape
func outsideWide(x, lower, upper []float64, tolerance float64, index []int32) int

//go:noescape
func addScaledWide(sum []float64, factor float64, x []float64)

//go:noescape
func eliminateWide(x []float64, steps []Step)

//go:noescape
func multiplyWide(x, factors []float64)
