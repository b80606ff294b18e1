package judge

import (
	"slices"
	"testing"

	"github.com/highsvpc/highs-vpc/bench/stats"
)

// ReportRatios reports their geometric mean, and as "-low" and "-high" its 95% interval.
func ReportRatios(b *testing.B, name string, ratios []float64) {
	mean := stats.CompareMeans(ratios, slices.Repeat([]float64{1}, len(ratios)), 0)
	b.ReportMetric(mean.Value, name)
	b.ReportMetric(mean.Low, name+"-low")
	b.ReportMetric(mean.High, name+"-high")
}
