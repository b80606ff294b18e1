package lp

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// ScalingPasses of geometric scaling are enough to settle.
const ScalingPasses = 2

// Scales returns the unit in which an engine should measure each variable. They
// are powers of two, and so change no digit.
func Scales(p *bounded.Problem, passes int) []float64 {
	scale := make([]float64, p.N+p.M)
	columnFactor, rowFactor := scale[:p.N], scale[p.N:]
	for j := range columnFactor {
		columnFactor[j] = p.Unit(j)
	}
	for range passes {
		for i, row := range p.Rows {
			low, high := extremes(row, columnFactor)
			rowFactor[i] = 1 / math.Sqrt(low*high)
		}
		for j, column := range p.Columns() {
			// An integer's tolerance must stay far below 1.
			if !p.Integer[j] {
				low, high := extremes(column, rowFactor)
				columnFactor[j] = powerOfTwo(1 / math.Sqrt(low*high))
			}
		}
	}
	for i, row := range p.Rows {
		_, high := extremes(row, columnFactor)
		scale[p.N+i] = powerOfTwo(high)
	}
	return scale
}

// RowScale returns the unit of a further row, and whether the units of the continuous columns suit it.
func RowScale(p *bounded.Problem, row sparse.Vector, scale []float64) (unit float64, suits bool) {
	const widestRange = 1e3
	low, high := extremes(row, scale)
	return powerOfTwo(high), high <= widestRange*low || !slices.ContainsFunc(row.Index, func(j int32) bool { return !p.Integer[j] })
}

// ScaleCost returns the costs of the scaled variables in a unit near their mean size, and that unit.
func ScaleCost(cost, scale []float64) (scaled []float64, unit float64) {
	scaled = make([]float64, len(scale))
	logSum, count := 0, 0
	for j, c := range cost {
		scaled[j] = c * scale[j]
		if c != 0 {
			_, exponent := math.Frexp(scaled[j])
			logSum, count = logSum+exponent, count+1
		}
	}
	unit = math.Ldexp(1, logSum/max(count, 1))
	for j := range cost {
		scaled[j] /= unit
	}
	return scaled, unit
}

// Multipliers unscales those of the scaled rows, times factor, and drops the noise of their solve.
func Multipliers(scaled, rowScale []float64, factor float64) sparse.Vector {
	const noise = 1e-13 // Relative to the largest entry.
	largest, nonzeros := 0.0, 0
	for _, value := range scaled {
		if square := value * value; square > 0 {
			nonzeros++
			if square > largest {
				largest = square
			}
		}
	}
	index, values, count := make([]int32, nonzeros), make([]float64, nonzeros), 0
	for i, value := range scaled {
		if value*value > noise*noise*largest {
			index[count], values[count] = int32(i), factor*value/rowScale[i]
			count++
		}
	}
	return sparse.Vector{Index: index[:count], Value: values[:count]}
}

// extremes returns the least and greatest scaled size in a line. Entries far
// below the greatest are noise, which must not steer the scaling.
func extremes(line sparse.Vector, factor []float64) (low, high float64) {
	const widestRange = 1e-6
	low = math.Inf(1)
	for k, j := range line.Index {
		size := math.Abs(line.Value[k]) * factor[j]
		if size > high {
			high = size
		}
		if size < low {
			low = size
		}
	}
	if high == 0 {
		return 1, 1
	}
	return max(low, widestRange*high), high
}

func powerOfTwo(value float64) float64 {
	_, exponent := math.Frexp(value * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}
