package prove_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/prove"
	"github.com/highsvpc/highs-vpc/separator"
)

var (
	firstSeed = flag.Uint64("first", 0, "the first seed of the random models")
	seeds     = flag.Uint64("seeds", 60, "how many of each kind")
	keepIn    = flag.String("keep", "", "a folder to leave their proofs in, for another checker")
)

// patience is far more than any of these needs.
const patience = time.Minute

// verified proves a model, and fails the test unless the checker finds just what the prover has reported.
func verified(t *testing.T, model *milp.Model, opts prove.Options) (prove.Result, error) {
	t.Helper()
	exact, err := model.Exact()
	if err != nil {
		return prove.Result{}, err
	}
	path := filepath.Join(t.TempDir(), "proof.vipr")
	if *keepIn != "" {
		path = filepath.Join(*keepIn, fmt.Sprintf("%x.vipr", t.Name()))
	}
	if opts.TimeLimit == 0 {
		opts.TimeLimit = patience
	}
	result, err := prove.Solve(t.Context(), exact, path, opts)
	if err == nil {
		holds(t, exact, path, result)
	}
	return result, err
}

func holds(t *testing.T, model *milp.ExactModel, path string, result prove.Result) {
	t.Helper()
	file, err := os.Open(path)
	judge.Must(t, err)
	defer file.Close()
	checked, err := certificate.VerifyProof(t.Context(), model, file)
	if err != nil || fmt.Sprint(checked.Infeasible, checked.Lower, checked.Upper) != fmt.Sprint(result.Infeasible, result.Lower, result.Upper) {
		t.Fatalf("the prover says %q, and the checker %q and %v", result.Range, checked, err)
	}
}

// optionsFor varies them with the seed.
func optionsFor(seed uint64) prove.Options {
	return prove.Options{Threads: 1 + int(seed%3/2), Seed: int(seed), NoCuts: seed%7 == 6, Leaves: int(seed%4/3) * 4,
		Strengthen: []separator.Strengthening{"best", "monoidal", "none", "monoidal+rows", "best"}[seed%5]}
}

func eachSeed(t *testing.T, run func(t *testing.T, seed uint64)) {
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { run(t, seed) })
	}
}

func asTyped(value float64) float64 {
	typed, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 14, 64), 64)
	return typed
}

func TestKnownOptimaAreProved(t *testing.T) {
	for _, kind := range models.KnownKinds {
		t.Run(kind, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, seed uint64) {
				known := models.Solved(kind, seed)
				for i := range known.Model.Rows { // Their sides are sums of doubles, and the optimum is that of the decimals.
					row := &known.Model.Rows[i]
					row.Lower, row.Upper = asTyped(row.Lower), asTyped(row.Upper)
				}
				for j := range known.Model.Columns {
					known.Model.Columns[j].Lower = asTyped(known.Model.Columns[j].Lower)
				}
				want := known.Model.Offset + known.Optimum
				if known.Model.Maximize {
					want = known.Model.Offset - known.Optimum
				}
				result, err := verified(t, known.Model, optionsFor(seed))
				judge.Must(t, err)
				switch {
				case math.IsInf(known.Optimum, 1) || known.Tolerance > 0: // No point meets those exactly.
					judge.Same(t, "the status", result.Status, highs.Infeasible)
				case result.Status != highs.Optimal || !judge.Near(result.Objective, want, 2e-9):
					t.Errorf("%s: %s The optimum is %v.", result.Status, result.Range, want)
				}
			})
		})
	}
}

// The checker is the judge here. The prover must only come to an end.
func TestRandomModelsAreSettled(t *testing.T) {
	awkward := func(seed uint64) *milp.Model { return models.Awkward(models.Tame(seed), seed).Model }
	for name, generate := range map[string]func(uint64) *milp.Model{
		"random": models.Random, "hard": models.Hard, "varied": models.Varied, "reducible": models.Reducible, "awkward": awkward,
	} {
		t.Run(name, func(t *testing.T) {
			eachSeed(t, func(t *testing.T, seed uint64) {
				model := generate(seed)
				switch result, err := verified(t, model, optionsFor(seed)); {
				case errors.Is(err, milp.ErrSemiContinuous):
				case errors.Is(err, prove.ErrUnbounded):
					if hasFiniteBox(model) {
						t.Error(err)
					}
				case result.Status == prove.Unfinished && !hasFiniteBox(model): // Branching need not end.
				case err != nil || result.Status != highs.Optimal && result.Status != highs.Infeasible:
					t.Errorf("%s after %d nodes: %s %v", result.Status, result.Nodes, result.Range, err)
				}
			})
		})
	}
}

func hasFiniteBox(model *milp.Model) bool {
	for _, column := range model.Columns {
		if math.IsInf(column.Upper-column.Lower, 0) {
			return false
		}
	}
	return true
}
