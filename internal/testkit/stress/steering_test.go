package stress

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/testkit/judge"
	"github.com/highsvpc/highs-vpc/internal/testkit/models"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

type steeringReach struct{ ruled, offered, kept atomic.Int64 }

// Priorities, a rule, offers from a lazy check and kept rows change the way to the answer, and never the answer.
func TestSteeredSolvesAreRight(t *testing.T) {
	var r steeringReach
	eachSeed(t, func(t *testing.T, seed uint64) { trySteering(t, seed, &r) })
	t.Logf("solves with a rule's choice %d, with offers %d, with kept rows %d", r.ruled.Load(), r.offered.Load(), r.kept.Load())
	if least := int64(*solves / 100); min(r.ruled.Load(), r.offered.Load(), r.kept.Load()) < least {
		t.Errorf("each kind of solve should occur at least %d times", least)
	}
}

func TestPrioritiesOnUnboundedIntegersLetTheSolveEnd(t *testing.T) {
	trySteering(t, 2949, new(steeringReach))
}

func trySteering(t *testing.T, seed uint64, reached *steeringReach) {
	random, c := rand.New(rand.NewPCG(seed, 21)), newTrial(seed)
	c.model, c.user, c.callbacks, c.start = models.Reducible(seed), false, true, false
	truth, shown := truthOf(t, c.model), c
	s := &steerer{model: c.model, optimum: truth.point, random: random, hidden: &hiddenRows{random: random, tolerance: 2e-6}}
	isLazy := random.IntN(3) > 0
	if isLazy {
		shown.model = s.hidden.hide(c.model)
	}
	solver := shown.solver(t)
	s.attach(t, solver, isLazy)
	vpc, err := separator.New(c.vpc)
	judge.Must(t, err)
	solver.AddSeparator(vpc)
	if isLazy && random.IntN(2) == 0 {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		_, _ = solver.Run(ctx) // What goes wrong here does so in the next run too.
		cancel()
		count(map[*atomic.Int64]bool{&reached.kept: len(solver.LazyConstraints()) > 0})
	}
	result, fault := c.solve(t, solver, truth)
	if fault = errors.Join(fault, result.CallbackError, s.hidden.fault, s.fault, faultOf(vpc)); fault != nil {
		t.Fatalf("%v: %v", c, fault)
	}
	count(map[*atomic.Int64]bool{&reached.ruled: s.choices > 0, &reached.offered: s.offers > 0})
}

// steerer makes random choices, and checks what it is shown against an optimal point.
type steerer struct {
	model           *milp.Model
	optimum         []float64 // Or nil.
	hidden          *hiddenRows
	random          *rand.Rand
	choices, offers int
	fault           error
}

func (s *steerer) attach(t *testing.T, solver *highs.Solver, isLazy bool) {
	t.Helper()
	if isLazy {
		solver.AddLazyCheck(s.check, highs.LazyOptions{Keep: true})
	}
	if s.random.IntN(3) == 0 {
		solver.AddBranchingRule(s.choose)
	}
	for j := range s.model.Columns {
		judge.Must(t, solver.SetBranchingPriorities([]int{j}, []int{oneOf(s.random, 0, 0, 0, 1, -1, math.MaxInt, math.MinInt)}))
	}
}

func (s *steerer) choose(_ context.Context, node *highs.NodeView, candidates []int) (int, error) {
	for _, j := range candidates {
		if !s.model.Columns[j].IsInteger() || node.X[j] == math.Round(node.X[j]) {
			s.fault = fmt.Errorf("the candidate %+v is at %v", s.model.Columns[j], node.X[j])
		}
	}
	s.checkBound(node.DualBound)
	s.choices++
	return oneOf(s.random, append(candidates, highs.AnyCandidate)...), nil
}

func (s *steerer) check(ctx context.Context, solution *highs.SolutionView) ([]milp.Cut, error) {
	s.checkBound(solution.DualBound)
	if x, _ := solution.Incumbent(); x != nil {
		if _, feasible := assessWithin(s.model, x, 1e-2); !feasible {
			s.fault = fmt.Errorf("the incumbent %v is not feasible", x)
		}
	}
	if s.optimum != nil && s.random.IntN(3) == 0 {
		offer := slices.Clone(oneOf(s.random, s.optimum, solution.X))
		offer[s.random.IntN(len(offer))] += oneOf(s.random, 0, 1, -1, 0.4, 1e9)
		s.offers++
		s.fault = errors.Join(s.fault, solution.OfferSolution(offer))
	}
	return s.hidden.check(ctx, solution.X)
}

func (s *steerer) checkBound(bound float64) {
	if s.optimum == nil {
		return
	}
	best, _ := assessWithin(s.model, s.optimum, 1e-2)
	if !(sign(s.model)*bound <= best+tolerance(best)) {
		s.fault = fmt.Errorf("the dual bound %v is beyond the optimum %v", bound, sign(s.model)*best)
	}
}
