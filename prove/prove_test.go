package prove_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/prove"
	"github.com/highsvpc/highs-vpc/separator"
)

// stoppedAfter ends a proof at one of its looks at the progress.
func stoppedAfter(t *testing.T, model *milp.Model, looks int, opts prove.Options) (prove.Result, string) {
	exact, err := model.Exact()
	judge.Must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts.Watch = func(prove.Progress) {
		if looks--; looks == 0 {
			cancel()
		}
	}
	path := filepath.Join(t.TempDir(), "proof.vipr")
	result, err := prove.Solve(ctx, exact, path, opts)
	judge.Must(t, err)
	holds(t, exact, path, result)
	return result, path
}

func TestAnInterruptLeavesTheRangeSoFar(t *testing.T) {
	for seed := range uint64(4) {
		model := models.Knapsack(90, 12, seed)
		lp := judge.LPBound(t, model)
		result, _ := stoppedAfter(t, model, 3+int(seed), prove.Options{Threads: 1 + int(seed%2)})
		if result.Status != highs.Interrupted || !(0 < result.Objective && result.Objective < result.DualBound && result.DualBound < lp) {
			t.Errorf("seed %d: %s: %s The LP's bound is %v.", seed, result.Status, result.Range, lp)
		}
	}
}

func TestOneThreadWritesTheSameFileAgain(t *testing.T) {
	var files [2][]byte
	for k := range files {
		_, path := stoppedAfter(t, models.Knapsack(40, 6, 1), 0, prove.Options{Threads: 1})
		files[k], _ = os.ReadFile(path)
	}
	if len(files[0]) == 0 || !bytes.Equal(files[0], files[1]) {
		t.Errorf("the files differ, with %d and %d bytes", len(files[0]), len(files[1]))
	}
}

func TestEachKindOfCutIsDerivedAndUsed(t *testing.T) {
	for _, strengthen := range []separator.Strengthening{"none", "monoidal", "monoidal+rows", "split+rows", "best"} {
		core, logs := observer.New(zap.InfoLevel)
		var cuts, strengthened, vpcs, underived int64
		for seed := range uint64(6) {
			model := []*milp.Model{models.Knapsack(30, 5, seed), models.FixedCharge(9, seed)}[seed%2]
			result, _ := stoppedAfter(t, model, 8, prove.Options{Threads: 1, Strengthen: strengthen, Leaves: 5, Logger: zap.New(core)})
			cuts, strengthened = cuts+int64(result.Cuts), strengthened+int64(result.Strengthened)
		}
		for _, entry := range logs.FilterMessage("VPCs").All() {
			vpcs += entry.ContextMap()["cuts"].(int64)
		}
		for _, entry := range logs.FilterMessage("cuts left out").All() {
			underived += int64(entry.ContextMap()["reasons"].(map[string]int)["not_derived"])
		}
		if cuts == 0 || vpcs < 5 || underived > 0 || strengthened > cuts || strengthened == 0 != (strengthen == "none") {
			t.Errorf("with %s, %d cuts are used and %d strengthened; %d VPCs were made, and %d cuts not derived", strengthen, cuts, strengthened, vpcs, underived)
		}
	}
}

func TestPublicOptimaAreProved(t *testing.T) {
	for name, optimum := range map[string]float64{"lseu": 1120, "flugpl": 1201500, "dcmulti": 188182, "bell5": 8966406.49152, "enigma": 0} {
		model, _, err := certificate.ReadModel(t.Context(), filepath.Join(judge.Shared(t, "proofs"), name+".mps.gz"))
		judge.Must(t, err)
		path := filepath.Join(t.TempDir(), "proof.vipr")
		result, err := prove.Solve(t.Context(), model, path, prove.Options{})
		judge.Must(t, err)
		holds(t, model, path, result)
		if result.Status != highs.Optimal || !judge.Near(result.Objective, optimum, 1e-9) {
			t.Errorf("%s: %s: %s", name, result.Status, result.Range)
		}
	}
}
