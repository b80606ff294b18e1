// Package stats holds the statistics by which solvers are compared. A statistic
// of no values is NaN.
package stats

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// resamples leaves 250 draws in each tail of a 95% interval.
const resamples = 10_000

// ShiftedGeometricMean returns (∏(vᵢ + shift))^(1/n) − shift. The shift keeps
// the easiest instances from deciding the mean.
func ShiftedGeometricMean(values []float64, shift float64) float64 {
	if shift == 0 {
		return stat.GeometricMean(values, nil)
	}
	logs := make([]float64, len(values))
	for i, value := range values {
		logs[i] = math.Log1p(value / shift) // Exact at zero.
	}
	return shift * math.Expm1(stat.Mean(logs, nil))
}

// Ratio is an estimate with its 95% confidence interval.
type Ratio struct{ Value, Low, High float64 }

// CompareMeans divides the shifted geometric mean of values by that of base.
// The interval is a percentile bootstrap over the pairs (values[i], base[i]).
// Its seed is fixed, so that the same results give the same report. It is NaN
// for a single pair, which says nothing of the spread.
func CompareMeans(values, base []float64, shift float64) Ratio {
	ratio := Ratio{divideMeans(values, base, shift), math.NaN(), math.NaN()}
	if len(values) < 2 {
		return ratio
	}
	random := rand.New(rand.NewPCG(1, 1))
	drawnValues, drawnBase := slices.Clone(values), slices.Clone(base)
	draws := make([]float64, resamples)
	for d := range draws {
		for i := range values {
			pick := random.IntN(len(values))
			drawnValues[i], drawnBase[i] = values[pick], base[pick]
		}
		draws[d] = divideMeans(drawnValues, drawnBase, shift)
	}
	slices.Sort(draws)
	ratio.Low = stat.Quantile(0.025, stat.Empirical, draws, nil)
	ratio.High = stat.Quantile(0.975, stat.Empirical, draws, nil)
	return ratio
}

func divideMeans(values, base []float64, shift float64) float64 {
	numerator, denominator := ShiftedGeometricMean(values, shift), ShiftedGeometricMean(base, shift)
	if numerator == denominator {
		return 1 // Also when neither solver needed a node.
	}
	return numerator / denominator
}

// Profile is one solver's performance profile: its cost on each problem over
// that of the best solver, in ascending order, with +Inf where it failed.
type Profile []float64

// Profiles takes costs by solver and then by problem, with +Inf for a failure.
func Profiles(costs [][]float64) []Profile {
	profiles := make([]Profile, len(costs))
	for solver, own := range costs {
		for problem, cost := range own {
			if !math.IsInf(cost, 1) {
				best := cost
				for _, other := range costs {
					best = min(best, other[problem])
				}
				cost /= best
			}
			profiles[solver] = append(profiles[solver], cost)
		}
		slices.Sort(profiles[solver])
	}
	return profiles
}

// Within returns the share of problems solved within factor of the best cost.
func (p Profile) Within(factor float64) float64 {
	count, _ := slices.BinarySearch(p, math.Nextafter(factor, math.Inf(1)))
	return float64(count) / float64(len(p))
}
