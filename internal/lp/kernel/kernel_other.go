//go:build !amd64

package kernel

var vectorised = false

// These are never called here.
var (
	drain     func(x []float64, tiny float64, index []int32, value []float64) int
	outside   func(x, lower, upper []float64, tolerance float64, index []int32) int
	addScaled func(sum []float64, factor float64, x []float64)
	eliminate func(x []float64, steps []Step)
	multiply  func(x, factors []float64)
)
