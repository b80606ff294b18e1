//go:build !amd64

package kernel

var vectorised = false

// These are never called here.
var (
	drainWide     func(x []float64, tiny float64, index []int32, value []float64) int
	outsideWide   func(x, lower, upper []float64, tolerance float64, index []int32) int
	addScaledWide func(sum []float64, factor float64, x []float64)
	eliminateWide func(x []float64, steps []Step)
	multiplyWide  func(x, factors []float64)
)
