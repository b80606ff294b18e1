package separator

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

func generate(tb testing.TB, model *milp.Model, opts GenerateOptions) *Generated {
	tb.Helper()
	result, err := Generate(tb.Context(), model, opts)
	judge.Must(tb, err)
	return result
}

func verify(tb testing.TB, model *milp.Model, result *Generated) {
	tb.Helper()
	var stored bytes.Buffer
	judge.Must(tb, result.WriteCertificate(&stored))
	cuts, err := certificate.Verify(tb.Context(), model, &stored)
	judge.Must(tb, err)
	if len(cuts) != len(result.Cuts) || len(cuts) > 0 && !reflect.DeepEqual(cuts, result.Cuts) {
		tb.Fatalf("the certificate holds %v, and the result %v", cuts, result.Cuts)
	}
	if refused := result.Rejected[string(screen.ExactCheck)]; refused > 0 {
		tb.Fatalf("directed rounding gave %d cuts that the exact checker refuses", refused)
	}
}

func cases(full int) uint64 {
	if testing.Short() {
		return uint64(full / 50)
	}
	return uint64(full)
}

func TestCutsHoldAtEveryFeasiblePoint(t *testing.T) {
	strengthenings := []Strengthening{Best, None, Monoidal, Best, "split+rows", "monoidal+rows+slack+reoptimise", "tree+monoidal"}
	for name, family := range map[string]func(uint64) *milp.Model{"random": models.Random, "hard": models.Hard} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			count, cuts, strengthened := cases(5000), 0, 0
			for seed := range count {
				model := family(seed)
				result, err := Generate(t.Context(), model, GenerateOptions{Leaves: 2 + int(seed%5), Limit: 6, Rounds: 1 + int(seed%3),
					Strengthen: strengthenings[seed%7], Family: []Family{VPC, Both}[seed%2], Certify: true,
					LP: []tree.Engine{tree.Auto, tree.Auto, tree.Auto, tree.HiGHS}[seed/2%4]})
				if errors.Is(err, tree.ErrNoOptimum) {
					continue
				}
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				if len(result.Cuts) == 0 {
					continue
				}
				t.Run("", func(t *testing.T) {
					for _, point := range judge.Enumerate(model) {
						for _, cut := range result.Cuts {
							if point.Violates(cut) {
								t.Fatalf("seed %d: %v cuts off %v", seed, cut, point.Rounded)
							}
						}
					}
					t.Log("seed", seed)
					verify(t, model, result)
				})
				cuts, strengthened = cuts+len(result.Cuts), strengthened+result.Strengthened
			}
			t.Logf("%d cuts, %d strengthened", cuts, strengthened)
			if cuts < int(count/2) || strengthened < int(count/10) {
				t.Errorf("only %d cuts, %d strengthened", cuts, strengthened)
			}
		})
	}
}

func TestCutsReachTheDisjunctiveBoundAndStrengtheningPassesIt(t *testing.T) {
	var plain, monoidal, best float64
	for seed := range uint64(10) {
		model := models.Knapsack(30, 3, seed)
		bound := func(how Strengthening) *Generated {
			return generate(t, model, GenerateOptions{Leaves: 2, Limit: 10, Strengthen: how})
		}
		result := bound(None)
		if !judge.Within(result.Bound, result.DisjunctiveBound, 1e-3) || result.Strengthened != 0 {
			t.Errorf("seed %d: unstrengthened cuts reach %v, and their tree %v", seed, result.Bound, result.DisjunctiveBound)
		}
		plain, monoidal, best = plain+result.Bound, monoidal+bound(Monoidal).Bound, best+bound(Best).Bound
	}
	if !(best < monoidal && monoidal < plain-0.1) { // The models maximise.
		t.Errorf("summed bounds: none %v, monoidal %v, best %v", plain, monoidal, best)
	}
}

// The paper's headline: no branching raises this bound, and the monoid alone closes the gap.
func TestMonoidClosesTheGapOf10teams(t *testing.T) {
	const lpBound, optimum = 917, 924
	model, share := judge.Instance(t, "10teams"), 0.9
	if version, _ := highs.Version(); version == "1.15.1" {
		share = 0.8 // The figure depends on which of very many optimal bases the first LP ends at.
	}
	plain := generate(t, model, GenerateOptions{Leaves: 2, Strengthen: None})
	result := generate(t, model, GenerateOptions{Leaves: 2, Strengthen: Monoidal, Certify: true})
	verify(t, model, result)
	if !(plain.Bound <= lpBound+1e-3) || !(result.Bound >= lpBound+share*(optimum-lpBound)) {
		t.Errorf("the bound is %v without strengthening, and %v with", plain.Bound, result.Bound)
	}
}

func TestBothFamiliesAreNeverWeakerThanVPCsAlone(t *testing.T) {
	for seed := range cases(150) {
		model, opts := models.Knapsack(20, 3, seed), GenerateOptions{Leaves: 4, Limit: 2, Rounds: 1 + int(seed%3), Certify: true}
		alone := generate(t, model, opts)
		opts.Family = Both
		both := generate(t, model, opts)
		verify(t, model, both)
		if !(both.Bound <= alone.Bound+1e-6) { // The knapsack is maximised.
			t.Errorf("seed %d: %v with both, and %v with VPCs alone", seed, both.Bound, alone.Bound)
		}
	}
}

func TestCutsOfASuppliedDisjunctionReachItsBound(t *testing.T) {
	model := models.Knapsack(20, 3, 1)
	r, err := tree.Relax(t.Context(), model, tree.Auto)
	judge.Must(t, err)
	// The number of items taken is an integer.
	atLeast, atMost, count := milp.Cut{}, milp.Cut{}, math.Floor(floats.Sum(r.Point()))
	for j := range model.Columns {
		atLeast = milp.Cut{Index: append(atLeast.Index, j), Value: append(atLeast.Value, 1), RHS: count + 1}
		atMost = milp.Cut{Index: atLeast.Index, Value: append(atMost.Value, -1), RHS: -count}
	}
	d, err := tree.Supply(t.Context(), r, [][]milp.Cut{{atLeast}, {atMost}})
	judge.Must(t, err)
	result := generate(t, model, GenerateOptions{Disjunction: d, Certify: true})
	verify(t, model, result)
	if !(d.Bound() < r.Bound()-1e-3) || !judge.Within(result.DisjunctiveBound, d.Bound(), 1e-4) || !(result.Bound <= d.Bound()+1e-4) {
		t.Errorf("got %+v, for a disjunction of bound %v", result, d.Bound())
	}
}

func TestCutsDoNotDependOnThreads(t *testing.T) {
	for _, model := range []*milp.Model{models.FixedCharge(20, 1), models.Knapsack(40, 6, 1)} {
		one := generate(t, model, GenerateOptions{Leaves: 16, Rounds: 2, Threads: 1})
		for _, threads := range []int{1, 2, 5} {
			if again := generate(t, model, GenerateOptions{Leaves: 16, Rounds: 2, Threads: threads}); len(one.Cuts) == 0 || !reflect.DeepEqual(one.Cuts, again.Cuts) {
				t.Errorf("%s: %d threads give other cuts", model.Name, threads)
			}
		}
	}
}

func TestLimitIsPerRoundAndFamily(t *testing.T) {
	model := models.Knapsack(40, 8, 2)
	for opts, want := range map[GenerateOptions]int{{Limit: 2, Rounds: 3}: 2 * 3, {Limit: 2, Family: Both}: 2 * 2} {
		if result := generate(t, model, opts); len(result.Cuts) != want {
			t.Errorf("%+v: got %d cuts, want %d", opts, len(result.Cuts), want)
		}
	}
}

// In an odd cycle the only cut that matters restates the objective. A further
// column, fixed by an equality, must not disguise it.
func TestNoCutIsParallelToTheObjective(t *testing.T) {
	model := &milp.Model{Columns: make([]milp.Column, 4), Rows: []milp.Row{{Lower: 7, Upper: 7, Index: []int{3}, Value: []float64{1}}}}
	for j := range 3 {
		model.Columns[j] = milp.Column{Cost: 1, Upper: 1, Kind: milp.Integer}
		model.Rows = append(model.Rows, milp.Row{Lower: 1, Upper: math.Inf(1), Index: []int{j, (j + 1) % 3}, Value: []float64{1, 1}})
	}
	model.Columns[3] = milp.Column{Cost: 5, Upper: 10}
	result := generate(t, model, GenerateOptions{Leaves: 2, Family: Both})
	for _, cut := range result.Cuts {
		normal := make([]float64, 4)
		for k, j := range cut.Index {
			normal[j] = cut.Value[k]
		}
		if cosine := floats.Sum(normal[:3]) / math.Sqrt(3) / floats.Norm(normal[:3], 2); !(cosine < 0.9999) {
			t.Errorf("%v has cosine %v", cut, cosine)
		}
	}
	if result.Rejected[string(screen.Parallel)] == 0 {
		t.Errorf("no candidate was recognised: %v", result.Rejected)
	}
}

func TestIntegerInfeasibleModelIsProvedSo(t *testing.T) {
	model := &milp.Model{
		Columns: []milp.Column{{Cost: 1, Upper: 1, Kind: milp.Integer}, {Upper: 1, Kind: milp.Integer}},
		Rows:    []milp.Row{{Lower: 1, Upper: 1, Index: []int{0, 1}, Value: []float64{2, 2}}},
	}
	result := generate(t, model, GenerateOptions{Certify: true})
	verify(t, model, result)
	if len(result.Cuts) != 1 || result.Terms != 0 || !math.IsNaN(result.Bound) {
		t.Errorf("got %+v", result)
	}
}

func TestEndedContextGivesWhatThereIs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := Generate(ctx, models.FixedCharge(50, 1), GenerateOptions{}); err != nil || !result.Stopped || len(result.Cuts) != 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	model := models.Knapsack(5, 1, 1)
	for _, opts := range []GenerateOptions{{Leaves: 1}, {Limit: -1}, {Family: "mir"}, {Strengthen: "monoidal+"}} {
		if _, err := Generate(t.Context(), model, opts); !errors.Is(err, ErrOption) {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
	model.Rows[0].Value[2] = math.NaN()
	if _, err := Generate(t.Context(), model, GenerateOptions{}); !errors.Is(err, milp.ErrInvalid) {
		t.Errorf("NaN: got %v", err)
	}
}

func TestPublicInstancesVerify(t *testing.T) {
	for name, optimum := range map[string]float64{"bell5": 8966406.492, "lseu": 1120, "misc03": 3360, "flugpl": 1201500, "p0201": 7615} {
		model := judge.Instance(t, name)
		result := generate(t, model, GenerateOptions{Family: Both, Rounds: 2, Certify: true})
		verify(t, model, result)
		if !(result.Bound > result.LPBound) || result.Bound > optimum*(1+1e-9) {
			t.Errorf("%s: the bound goes from %v to %v, and the optimum is %v", name, result.LPBound, result.Bound, optimum)
		}
	}
}
