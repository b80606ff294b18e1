// Package simplex is the built-in LP engine: a dual simplex method for many short,
// warm solves.
//
// A call of HiGHS's simplex solver sets up its work arrays anew, which on a small LP
// costs more than the few pivots of a strong-branching probe. Here a solve costs its
// pivots alone, and a state is saved or restored by a copy. For that the factor is updated
// in product form: a Forrest–Tomlin update would change the factor that states share.
package simplex

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/kernel"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

// warm is a basis's factor and solution, scaled.
type warm struct {
	reduced []float64 // By variable.
	moves   []direction

	basic              []int32 // By position.
	value, least, most []float64
	weight             []float64 // Steepest-edge norms.

	lu         *factor
	updates    []eta
	paces      [uses][2]pace
	updateCost int // Of applying all of them.
	excessCost int // What solves have paid for updates since the last factorisation.
	factorCost int // What that factorisation cost.

	priced          *rowwise // It has each column that is not fixed.
	pricingCost     int      // Since that was built.
	unfixedNonzeros int
	unpriced        bool // The reduced costs of fixed variables are stale.

	perturbedCost float64 // Perturbed.
	nonbasicCost  float64 // The true cost of the nonbasic variables.
	stale         bool    // These two and value await recomputing.
}

// copyFrom keeps w's own memory.
func (w *warm) copyFrom(from *warm) {
	own := *w
	*w = *from
	clear(own.updates[min(len(own.updates), len(from.updates)):]) // They would keep their vectors alive.
	w.reduced, w.moves, w.basic = overwrite(own.reduced, from.reduced), overwrite(own.moves, from.moves), overwrite(own.basic, from.basic)
	w.value, w.least, w.most = overwrite(own.value, from.value), overwrite(own.least, from.least), overwrite(own.most, from.most)
	w.weight, w.updates = overwrite(own.weight, from.weight), overwrite(own.updates, from.updates)
}

func overwrite[T any](memory, with []T) []T { return append(memory[:0], with...) }

// Solver implements lp.Solver and lp.Forker.
type Solver struct {
	*matrix
	*work.Meter
	warm
	box              *lp.Box
	lower, upper     []float64 // The box, scaled.
	status           []lp.Status
	stamp            uint64    // Of the state that the solver is in, or 0.
	cost             []float64 // By variable, scaled.
	perturbed        []float64
	perturbationSize float64
	costScale        float64 // True cost per scaled cost.

	// What changes of bounds have left to do.
	moved   []move
	unknown bool // The bounds of some basic variables.

	dense, wide        []float64 // By position and by variable. They are zero between uses.
	byRow              []float64
	rho, column, alpha sparse.Vector
	support            []int32
	candidates         []candidate
	pricing            int // The work of the last row of the tableau.
	raySign            float64
	store              arena
	elimination        elimination
	sieve              *rowwise // The columns in play, while a solve sifts.
}

// move is a change of a nonbasic variable that the basic ones have yet to follow.
type move struct {
	variable int32
	by       float64
}

// New is the lp.Engine.
func New(p *bounded.Problem, meter *work.Meter) lp.Solver {
	return newSolver(p, meter, lp.ScalingPasses)
}

// NewUnscaled is New for a problem whose columns the caller has scaled.
func NewUnscaled(p *bounded.Problem, meter *work.Meter) lp.Solver { return newSolver(p, meter, 0) }

func newSolver(p *bounded.Problem, meter *work.Meter, passes int) *Solver {
	s := allocate(newMatrix(p, passes), lp.NewBox(p.Box), meter)
	s.cost, s.costScale = lp.ScaleCost(p.Cost, s.scale)
	s.Work += int64(30*s.nonzeros + 40*(s.n+s.m))
	return s
}

// Fork returns a solver of the same problem. Restore must come next.
func (s *Solver) Fork(meter *work.Meter) lp.Solver {
	fork := allocate(s.matrix, s.box.Fresh(), meter)
	fork.cost, fork.perturbed, fork.perturbationSize, fork.costScale = s.cost, s.perturbed, s.perturbationSize, s.costScale
	return fork
}

func allocate(a *matrix, box *lp.Box, meter *work.Meter) *Solver {
	s, size := &Solver{matrix: a, box: box, Meter: meter}, a.n+a.m
	for _, byVariable := range []*[]float64{&s.lower, &s.upper, &s.reduced, &s.wide} {
		*byVariable = make([]float64, size)
	}
	for _, byPosition := range []*[]float64{&s.value, &s.least, &s.most, &s.weight, &s.dense, &s.byRow} {
		*byPosition = make([]float64, a.m)
	}
	room := func(length int) sparse.Vector {
		return sparse.Vector{Index: make([]int32, 0, length+kernel.Slack), Value: make([]float64, 0, length+kernel.Slack)}
	}
	s.rho, s.column, s.alpha = room(a.m), room(a.m), room(size)
	s.status, s.moves, s.basic = make([]lp.Status, size), make([]direction, size), make([]int32, a.m)
	for j := range size {
		s.scaleBounds(j)
	}
	return s
}

// Close does nothing.
func (s *Solver) Close() {}

// Save renews the factor first, if that will pay over the pivots.
func (s *Solver) Save(into *lp.State, pivots int) {
	if pivots > 0 && (pivots*s.updateCost > s.factorCost || len(s.updates) > maxUpdates/2) {
		s.refactor()
		s.hold()
	}
	s.catchUp()
	if pivots > 0 {
		s.dropFixed()
	}
	saved, ok := into.Warm.(*warm)
	if !ok {
		saved = new(warm)
	}
	saved.copyFrom(&s.warm)
	into.Warm, s.stamp = saved, into.Record(s.status, s.box)
	s.Work += s.copyCost(into)
}

func (s *Solver) copyCost(of *lp.State) int64 { return int64(100 + s.n/2 + 2*s.m + len(of.Bounds)) }

// Restore factorises the basis anew if the state has no factor.
func (s *Solver) Restore(from *lp.State) {
	s.Work += s.copyCost(from)
	if s.stamp == from.Stamp { // It counts alike on any thread.
		return
	}
	s.box.Restore(from, s.scaleBounds)
	if saved, ok := from.Warm.(*warm); ok && s.perturbed != nil {
		copy(s.status, from.Basis)
		s.copyFrom(saved)
		s.moved, s.unknown = s.moved[:0], false
	} else {
		s.load(from.Basis)
		s.hold()
	}
	s.stamp = from.Stamp
}

func (s *Solver) scaleBounds(j int) {
	s.lower[j], s.upper[j] = s.box.Lower[j]/s.scale[j], s.box.Upper[j]/s.scale[j]
}

// SetBounds implements lp.Solver.
func (s *Solver) SetBounds(j int, lower, upper float64) {
	before, wasFixed, fixes := s.nonbasicValue(j), s.lower[j] == s.upper[j], lower == upper
	if wasFixed && !fixes {
		s.priceFixed()
		s.priced = s.whole
	}
	if j < s.n && fixes && !wasFixed {
		s.unfixedNonzeros -= len(s.columns[j].Index)
	} else if j < s.n && wasFixed && !fixes {
		s.unfixedNonzeros += len(s.columns[j].Index)
	}
	s.box.Set(j, lower, upper)
	s.scaleBounds(j)
	s.stamp, s.Work = 0, s.Work+15
	if s.status[j] == lp.Basic {
		s.unknown = true
		return
	}
	s.place(j)
	if s.nonbasicValue(j) != before {
		s.moved = append(s.moved, move{int32(j), s.nonbasicValue(j) - before})
		// A remote value would swamp those that it is taken from, and a fixed variable has no price.
		s.stale = s.stale || math.Abs(before) > remoteValue || wasFixed
	}
}

// Bounds implements lp.Solver.
func (s *Solver) Bounds(j int) (lower, upper float64) { return s.box.Lower[j], s.box.Upper[j] }

// SetBasis wants a basis that is close to dual feasible: where it is not, and no
// bound flip helps, the cost is shifted.
func (s *Solver) SetBasis(status []lp.Status) {
	s.perturbed = nil
	s.load(status)
	s.flip()
}

func (s *Solver) load(status []lp.Status) {
	clear(s.status)
	copy(s.status, status)
	for j := max(len(status), s.n); j < s.n+s.m; j++ {
		s.status[j] = lp.Basic
	}
	s.priced, s.pricingCost, s.unfixedNonzeros, s.paces = s.whole, 0, 0, [uses][2]pace{}
	for j, column := range s.columns {
		if s.lower[j] != s.upper[j] {
			s.unfixedNonzeros += len(column.Index)
		}
	}
	s.lu, s.stamp = nil, 0
	if s.perturbed != nil {
		s.refactor()
		return
	}
	s.perturbed, s.perturbationSize = make([]float64, len(s.cost)), usualPerturbation
	s.perturbBasic()
	s.refactor()
	s.dampPerturbation()
	s.perturbNonbasic()
}

// Maximise makes column j the whole objective. SetBasis must have come before.
func (s *Solver) Maximise(j int) {
	clear(s.cost)
	s.cost[j], s.costScale, s.stamp = -1, s.scale[j], 0
	copy(s.perturbed, s.cost)
	s.computeReducedCosts()
	s.flip()
	s.perturbNonbasic()
}
