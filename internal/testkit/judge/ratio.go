package judge

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// ReportRatios reports their geometric mean, and as "-within" the factor that two standard errors make.
func ReportRatios(b *testing.B, name string, ratios []float64) {
	logs := make([]float64, len(ratios))
	for k, ratio := range ratios {
		logs[k] = math.Log(ratio)
	}
	mean, deviation := stat.MeanStdDev(logs, nil)
	b.ReportMetric(math.Exp(mean), name)
	b.ReportMetric(math.Exp(2*stat.StdErr(deviation, float64(len(logs)))), name+"-within")
}
