// Package kernel holds the simplex method's loops over whole vectors. Each has a version in
// AVX2 and a portable one, which give the same bits, so that a search repeats on either.
package kernel

import "math"

// Slack is the room that an output needs beyond its input's length, as the vector versions write in fours.
const Slack = 4

// Drain clears x, and returns the count of its entries that exceed tiny in size. It lists them in index and value.
func Drain(x []float64, tiny float64, index []int32, value []float64) (count int) {
	index, value = index[:len(x)+Slack], value[:len(x)+Slack]
	done := 0
	if vectorised {
		done = len(x) &^ 15
		count = drainWide(x[:done], tiny, index, value)
	}
	for i := done; i < len(x); i++ {
		if v := x[i]; v != 0 {
			x[i] = 0
			if !(math.Abs(v) <= tiny) {
				index[count], value[count] = int32(i), v
				count++
			}
		}
	}
	return count
}

// Outside lists the places at which x passes a bound by more than the tolerance, and returns their count.
func Outside(x, lower, upper []float64, tolerance float64, index []int32) (count int) {
	lower, upper, index = lower[:len(x)], upper[:len(x)], index[:len(x)+Slack]
	done := 0
	if vectorised {
		done = len(x) &^ 3
		count = outsideWide(x[:done], lower, upper, tolerance, index)
	}
	for i := done; i < len(x); i++ {
		if lower[i]-x[i] > tolerance || x[i]-upper[i] > tolerance {
			index[count] = int32(i)
			count++
		}
	}
	return count
}

// AddScaled adds factor·x to sum.
func AddScaled(sum []float64, factor float64, x []float64) {
	sum = sum[:len(x)]
	done := 0
	if vectorised {
		done = len(x) &^ 7
		addScaledWide(sum, factor, x[:done])
	}
	for i := done; i < len(x); i++ {
		sum[i] += float64(factor * x[i]) // The conversion forbids a fused multiply-add.
	}
}

// Step subtracts Value·x[From] from x[To].
type Step struct {
	From, To int32
	Value    float64
}

// Eliminate takes the steps in order. Their places must lie within x, which the vector version does not check.
func Eliminate(x []float64, steps []Step) {
	if vectorised {
		eliminateWide(x, steps)
		return
	}
	for _, step := range steps {
		x[step.To] -= float64(step.Value * x[step.From])
	}
}

// Multiply multiplies x by the factors, entry by entry.
func Multiply(x, factors []float64) {
	x = x[:len(factors)]
	done := 0
	if vectorised {
		done = len(x) &^ 3
		multiplyWide(x, factors[:done])
	}
	for i := done; i < len(x); i++ {
		x[i] *= factors[i]
	}
}
