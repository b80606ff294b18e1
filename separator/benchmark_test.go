package separator

import (
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

// BenchmarkScaling makes one round for a model, and for one of ten times the size.
func BenchmarkScaling(b *testing.B) {
	for _, sites := range []int{200, 2000} {
		b.Run(fmt.Sprint(8*sites, "_columns"), func(b *testing.B) {
			model := models.FixedCharge(sites, 1)
			runtime.GC()
			peak := watchHeap(b)
			for b.Loop() {
				generate(b, model, GenerateOptions{Limit: 20})
			}
			b.ReportMetric(float64(peak.Load())/1e6, "peak-heap-MB")
		})
	}
}

// BenchmarkShortSolves gives the default's time over stock's, side by side, by how long stock takes.
func BenchmarkShortSolves(b *testing.B) {
	took := func(model *milp.Model, separator highs.Separator) float64 {
		start := time.Now()
		solveWith(b, model, separator)
		return time.Since(start).Seconds()
	}
	ratios := make(map[string][]float64)
	for seed := uint64(0); b.Loop(); seed++ {
		for _, model := range []*milp.Model{models.Random(seed), models.Varied(seed), models.Tame(seed), models.Knapsack(6+int(seed%12), 2, seed), models.FixedCharge(4+int(seed%5), seed)} {
			// The class comes from a run of its own, or chance would favour us in the slower ones.
			class := fmt.Sprintf("under-%gms", math.Pow(10, math.Ceil(math.Log10(max(1e3*took(model, nil), 2)))))
			ratios[class] = append(ratios[class], took(model, newSeparator(b, Options{}))/took(model, nil))
		}
	}
	for class, values := range ratios {
		judge.ReportRatios(b, class, values)
		b.ReportMetric(float64(len(values)), class+"-models")
	}
}

// BenchmarkTuningSolves gives each model of the public tuning sets a second. Its profile guides the compiler.
func BenchmarkTuningSolves(b *testing.B) {
	names := slices.Concat(judge.Set(b, "solve-tune"), judge.Set(b, "medium-tune"))
	for b.Loop() {
		for _, name := range names {
			solveWith(b, judge.Instance(b, name), newSeparator(b, Options{}), "time_limit", 1)
		}
	}
}

func watchHeap(b *testing.B) *atomic.Uint64 {
	peak, ctx := new(atomic.Uint64), b.Context()
	go func() {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for ; ctx.Err() == nil; time.Sleep(time.Millisecond) {
			metrics.Read(sample)
			peak.Store(max(peak.Load(), sample[0].Value.Uint64()))
		}
	}()
	return peak
}
