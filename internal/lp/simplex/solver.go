// Package simplex is a dual simplex method for many short, warm solves.
//
// A call of HiGHS's simplex solver rescales and rebuilds the matrix, which costs
// more than the few pivots of a strong-branching probe. Here a solve costs
// its pivots alone, and a whole State is saved or restored by a copy. The result
// depends only on that state, so probes give the same answers on any number of
// threads.
//
// No cut's validity rests on this package: its duals are only proposals, which
// package proof checks with directed rounding.
package simplex

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/bounded"
)

// Status says where a variable sits in a basis. The values are HiGHS's.
type Status uint8

// AtZero is for a nonbasic variable without bounds.
const (
	AtLower Status = iota
	Basic
	AtUpper
	AtZero
)

// State is a basis with its factor, its bounds and its solution.
type State struct {
	lower, upper []float64 // By variable, scaled.
	status       []Status
	reduced      []float64
	basic        []int32 // By position.
	value        []float64
	weight       []float64 // Steepest-edge norms.
	lu           *factor
	updates      []eta
	updateCost   int     // The nonzeros of updates.
	excessCost   int     // What solves have paid for updates since the last factorisation.
	factorCost   int     // What that factorisation cost.
	objective    float64 // Scaled and perturbed.
	stale        bool    // value and objective await recomputing.
}

// copyFrom keeps s's own memory.
func (s *State) copyFrom(from *State) {
	own := *s
	*s = *from
	s.lower, s.upper = overwrite(own.lower, from.lower), overwrite(own.upper, from.upper)
	s.status, s.reduced = overwrite(own.status, from.status), overwrite(own.reduced, from.reduced)
	s.basic, s.value = overwrite(own.basic, from.basic), overwrite(own.value, from.value)
	s.weight, s.updates = overwrite(own.weight, from.weight), overwrite(own.updates, from.updates)
}

func overwrite[T any](memory, with []T) []T { return append(memory[:0], with...) }

// Solver solves min cost·x over a problem's rows, within bounds of its own.
type Solver struct {
	*matrix
	State
	cost      []float64 // By variable, scaled.
	perturbed []float64
	costScale float64 // True cost per scaled cost.

	// Work counts the arithmetic done, in rough nanoseconds. Unlike a clock it
	// repeats exactly, so budgets are stated in it.
	Work   int64
	Pivots int64
	// WorkLimit, unless it is 0, is the Work at which solves stop.
	WorkLimit int64

	rho, column, tau, alpha []float64
	entries                 []int32
	candidates              []candidate
	flips                   []int32
	raySign                 float64
	store                   arena
	elimination             elimination
}

// New returns a solver with p's costs and bounds. SetBasis must come next.
func New(p *bounded.Problem) *Solver { return newSolver(p, scalingPasses) }

// NewUnscaled is New for a problem whose columns the caller has scaled.
func NewUnscaled(p *bounded.Problem) *Solver { return newSolver(p, 0) }

func newSolver(p *bounded.Problem, passes int) *Solver {
	s := &Solver{matrix: newMatrix(p, passes)}
	size := p.N + p.M
	s.lower, s.upper, s.reduced = make([]float64, size), make([]float64, size), make([]float64, size)
	s.status, s.basic = make([]Status, size), make([]int32, p.M)
	s.value, s.weight = make([]float64, p.M), make([]float64, p.M)
	s.allocateWorkspace()
	s.LoadBounds(p.Box)
	s.loadCost(p.Cost)
	s.Work = int64(30*s.nonzeros + 40*size)
	return s
}

// Clone returns a solver in the same state, for another goroutine.
func (s *Solver) Clone() *Solver {
	clone := &Solver{matrix: s.matrix, cost: s.cost, perturbed: s.perturbed, costScale: s.costScale}
	clone.copyFrom(&s.State)
	clone.allocateWorkspace()
	return clone
}

func (s *Solver) allocateWorkspace() {
	s.rho, s.column, s.tau = make([]float64, s.m), make([]float64, s.m), make([]float64, s.m)
	s.alpha = make([]float64, s.n+s.m)
}

// Save copies the solver's state into a State, reusing its memory.
func (s *Solver) Save(into *State) {
	into.copyFrom(&s.State)
	s.Work += int64(s.n + 2*s.m)
}

// Restore returns to a state that was saved under the same costs.
func (s *Solver) Restore(from *State) {
	s.copyFrom(from)
	s.Work += int64(s.n + 2*s.m)
}

// LoadBounds replaces the bounds of the first variables, as many as box has.
// SetBasis must come next.
func (s *Solver) LoadBounds(box bounded.Box) {
	for j := range box.Lower {
		s.lower[j], s.upper[j] = box.Lower[j]/s.scale[j], box.Upper[j]/s.scale[j]
	}
}

// SetBounds changes one variable's bounds.
func (s *Solver) SetBounds(j int, lower, upper float64) {
	before := s.nonbasicValue(j)
	s.lower[j], s.upper[j] = lower/s.scale[j], upper/s.scale[j]
	if s.status[j] != Basic {
		s.place(j)
		s.stale = s.stale || s.nonbasicValue(j) != before
	}
}

// Bounds returns one variable's bounds.
func (s *Solver) Bounds(j int) (lower, upper float64) {
	return s.lower[j] * s.scale[j], s.upper[j] * s.scale[j]
}

// SetBasis starts from the given statuses, or from the rows' own variables if
// they are nil. The basis should be close to dual feasible: where it is not,
// and no bound flip helps, the cost is shifted.
func (s *Solver) SetBasis(status []Status) {
	clear(s.status)
	copy(s.status, status)
	for j := max(len(status), s.n); j < s.n+s.m; j++ {
		s.status[j] = Basic
	}
	s.lu = nil
	s.perturb()
	s.refactor()
}

// SetCost replaces the columns' costs and keeps the basis.
func (s *Solver) SetCost(cost []float64) {
	s.loadCost(cost)
	s.perturb()
	s.computeReducedCosts()
}

func (s *Solver) loadCost(cost []float64) {
	s.cost = make([]float64, s.n+s.m)
	logSum, count := 0, 0
	for j, c := range cost {
		if s.cost[j] = c * s.scale[j]; c != 0 {
			_, exponent := math.Frexp(s.cost[j])
			logSum, count = logSum+exponent, count+1
		}
	}
	s.costScale = math.Ldexp(1, logSum/max(count, 1))
	for j := range cost {
		s.cost[j] /= s.costScale
	}
}

// perturb breaks the ties that stall the dual simplex method, always towards
// dual feasibility.
func (s *Solver) perturb() {
	const size = 2e-7
	s.perturbed = slices.Clone(s.cost)
	for j := range s.n {
		random := float64(uint32(j+1)*2654435761) / (1 << 32) // Knuth's multiplicative hash.
		step := size * (1 + random) * (1 + math.Abs(s.cost[j]))
		switch {
		case math.IsInf(s.lower[j], 0) && math.IsInf(s.upper[j], 0):
		case s.status[j] == AtUpper || math.IsInf(s.lower[j], 0):
			s.perturbed[j] -= step
		default:
			s.perturbed[j] += step
		}
	}
	s.Work += int64(4 * s.n)
}

func (s *Solver) nonbasicValue(j int) float64 {
	switch s.status[j] {
	case AtLower:
		return s.lower[j]
	case AtUpper:
		return s.upper[j]
	}
	return 0
}

// place puts a nonbasic variable at the bound that its reduced cost asks for.
// If there is none, the cost is shifted to make the reduced cost zero.
func (s *Solver) place(j int) {
	hasLower, hasUpper, d := s.lower[j] > math.Inf(-1), s.upper[j] < math.Inf(1), s.reduced[j]
	switch {
	case hasLower && hasUpper:
		if d < -dualTolerance {
			s.status[j] = AtUpper
		} else if d > dualTolerance || s.status[j] == AtZero {
			s.status[j] = AtLower
		}
	case hasLower:
		s.status[j], s.reduced[j] = AtLower, max(d, 0)
	case hasUpper:
		s.status[j], s.reduced[j] = AtUpper, min(d, 0)
	default:
		s.status[j], s.reduced[j] = AtZero, 0
	}
}

// refactor factorises the basis anew, which also clears accumulated error.
func (s *Solver) refactor() {
	weightOf := s.alpha
	if s.lu != nil {
		for i, j := range s.basic {
			weightOf[j] = s.weight[i]
		}
	}
	s.lu, s.factorCost = s.elimination.factorise(s.matrix, s.status, s.basic)
	for i, j := range s.basic {
		if s.weight[i] = weightOf[j]; s.weight[i] == 0 {
			s.weight[i] = 1
		}
	}
	clear(weightOf)
	s.updates, s.updateCost, s.excessCost = s.updates[:0], 0, 0
	s.Work += int64(s.factorCost)
	s.factorCost += 2 * s.nonzeros
	s.computeReducedCosts()
}

// duals leaves B⁻ᵀ times the basic costs in tau.
func (s *Solver) duals(cost []float64) []float64 {
	for i, j := range s.basic {
		s.tau[i] = cost[j]
	}
	s.solveTransposed(s.tau)
	return s.tau
}

func (s *Solver) computeReducedCosts() {
	copy(s.reduced, s.perturbed)
	for i, y := range s.duals(s.perturbed) {
		if y != 0 {
			s.rows[i].AddTo(s.reduced, -y)
			s.reduced[s.n+i] -= y
			s.Work += int64(len(s.rows[i].Index))
		}
	}
	for j, status := range s.status {
		if status == Basic {
			s.reduced[j] = 0
		} else {
			s.place(j)
		}
	}
	s.stale = true
	s.Work += int64(3 * (s.n + s.m))
}

func (s *Solver) computeValues() {
	clear(s.value)
	s.objective = 0
	for j := range s.status {
		if z := s.nonbasicValue(j); z != 0 {
			s.addColumn(s.value, j, -z)
			s.objective += s.perturbed[j] * z
		}
	}
	s.solveBasis(s.value)
	for i, j := range s.basic {
		s.objective += s.perturbed[j] * s.value[i]
	}
	s.stale = false
	s.Work += int64(2*(s.n+s.m) + s.nonzeros/4)
}

func (s *Solver) solveBasis(b []float64) {
	s.lu.solve(b)
	for k := range s.updates {
		s.updates[k].apply(b)
	}
	s.Work += int64(len(s.lu.lower) + 2*len(s.lu.upper) + (s.lu.nonzeros+s.updateCost)/3)
}

func (s *Solver) solveTransposed(b []float64) {
	for k := len(s.updates) - 1; k >= 0; k-- {
		e := &s.updates[k]
		b[e.row] = (b[e.row] - e.Dot(b)) * e.inverse
	}
	s.lu.solveTransposed(b)
	s.Work += int64(s.m + s.lu.nonzeros/3 + s.updateCost)
}
