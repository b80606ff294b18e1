package farkas_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
)

func eachModel(visit func(seed uint64, s *farkas.Premises, points []judge.Point, random *rand.Rand)) {
	for seed := range uint64(1500) {
		model := models.Random(seed)
		if seed%3 == 0 {
			model = models.Hard(seed)
		}
		visit(seed, farkas.NewPremises(bounded.FromModel(model)), judge.Enumerate(model), rand.New(rand.NewPCG(seed, 0)))
	}
}

func anyRows(s *farkas.Premises, random *rand.Rand) sparse.Vector {
	rows := make([]float64, s.M)
	for i := range rows {
		rows[i] = float64(random.IntN(2)) * random.NormFloat64()
	}
	return sparse.Of(rows)
}

// Column 0 of every model is binary.
func splitOnFirstColumn() *proof.Disjunction {
	return &proof.Disjunction{Splits: []proof.Split{proof.VariableSplit(0, 0)},
		Leaves: []proof.Leaf{{Path: []proof.Step{{}}}, {Path: []proof.Step{{Up: true}}}}}
}

// Nothing is trusted, so even multipliers drawn at random give a valid cut or none.
func TestAnyMultipliersRebuildToAValidCut(t *testing.T) {
	rebuilt := 0
	eachModel(func(seed uint64, s *farkas.Premises, points []judge.Point, random *rand.Rand) {
		c := &farkas.Certificate{Disjunction: splitOnFirstColumn(), Cut: make([]float64, s.N)}
		for j := range c.Cut {
			c.Cut[j] = random.NormFloat64()
		}
		for leaf := range c.Leaves {
			c.Terms = append(c.Terms, s.Complete(c.Disjunction, leaf, c.Cut, anyRows(s, random)))
		}
		cut, cutProof, err := s.Rebuild(c, nil, farkas.Form{Unit: 1, Range: 1e6})
		if errors.Is(err, farkas.ErrUnproved) {
			return
		}
		rebuilt++
		judge.Must(t, cmp.Or(err, s.Checker().Cut(t.Context(), cut, c.Disjunction, cutProof)))
		judge.Holds(t, seed, cut, points)
	})
	if rebuilt < 1000 {
		t.Errorf("only %d cuts were rebuilt", rebuilt)
	}
}

func TestImpliedBoundsHoldAtEveryPoint(t *testing.T) {
	implied := 0
	eachModel(func(seed uint64, s *farkas.Premises, points []judge.Point, _ *rand.Rand) {
		for _, bound := range s.Implied {
			cut := milp.Cut{Index: []int{bound.Column}, Value: []float64{1}, RHS: s.Known.Lower[bound.Column]}
			implied++
			if bound.Upper {
				cut.Value[0], cut.RHS = -1, -s.Known.Upper[bound.Column]
			}
			judge.Holds(t, seed, cut, points)
		}
	})
	if implied < 500 {
		t.Errorf("only %d bounds were implied", implied)
	}
}

func TestRaysAndTighteningsLoseNoPoint(t *testing.T) {
	refuted, tightened := 0, 0
	eachModel(func(seed uint64, s *farkas.Premises, points []judge.Point, random *rand.Rand) {
		for range 10 {
			rows := anyRows(s, random)
			if s.Refute(splitOnFirstColumn(), 1, rows, 0) != nil {
				refuted++
				judge.Holds(t, seed, milp.Cut{Index: []int{0}, Value: []float64{-1}}, points)
			}
			sum := s.NewAggregate()
			sum.Set(rows, false)
			for _, bound := range sum.Tighten(s.Known, -sum.Least(s.Known), nil) {
				cut := milp.Cut{Index: []int{bound.Column}, Value: []float64{1}, RHS: bound.Bound}
				tightened++
				if bound.Upper {
					cut.Value[0], cut.RHS = -1, -bound.Bound
				}
				judge.Holds(t, seed, cut, points)
			}
		}
	})
	if refuted < 100 || tightened < 100 {
		t.Errorf("only %d leaves were refuted and %d bounds tightened", refuted, tightened)
	}
}

func TestAnyMultipliersBoundTheCost(t *testing.T) {
	bounds := 0
	eachModel(func(seed uint64, s *farkas.Premises, points []judge.Point, random *rand.Rand) {
		sum, cost := s.NewAggregate(), s.ObjectiveRow(0)
		sum.Set(anyRows(s, random), true)
		least := sum.Least(s.Known)
		if math.IsInf(least, -1) {
			return
		}
		bounds++
		judge.Holds(t, seed, milp.Cut{Index: cost.Index, Value: cost.Value, RHS: least}, points)
		if exact := sum.Exactly(s.Known); !(math.Nextafter(least, math.Inf(-1)) <= exact) {
			t.Errorf("seed %d: %v is claimed, and %v is proved", seed, least, exact)
		}
	})
	if bounds < 500 {
		t.Errorf("only %d bounds were judged", bounds)
	}
}
