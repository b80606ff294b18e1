package highs

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

// BranchingRule chooses the column on which HiGHS branches at a node. It returns one of the candidates, which
// are fractional integer columns of the model in increasing order, or AnyCandidate.
//
// An error, a panic or any other answer stops the solve, and Run returns it.
type BranchingRule func(ctx context.Context, node *NodeView, candidates []int) (column int, err error)

// AnyCandidate leaves the choice to the next rule, and in the end to the priorities and HiGHS.
const AnyCandidate = -1

// endlessDepth is where unbounded columns lose their priority. Branching on them alone may never end.
const endlessDepth = 100

// AddBranchingRule attaches a rule to every later Run. HiGHS's tree is then the only one
// that decides the solve: package separator still makes cuts, but closes no node.
func (s *Solver) AddBranchingRule(rule BranchingRule) { s.rules = append(s.rules, rule) }

// SetBranchingPriorities has later Runs branch only on the fractional columns of the highest priority, in
// HiGHS's tree and in those of package separator. The default is 0. They last until the model is replaced.
func (s *Solver) SetBranchingPriorities(columns, priorities []int) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	if len(columns) != len(priorities) {
		return fmt.Errorf("%w: there are %d priorities for %d columns", milp.ErrInvalid, len(priorities), len(columns))
	}
	for _, j := range columns {
		if j < 0 || j >= lp.Columns() {
			return fmt.Errorf("%w: column %d is out of range, as the model has %d columns", milp.ErrInvalid, j, lp.Columns())
		}
	}
	if s.priorities == nil {
		s.priorities = make([]int, lp.Columns())
	}
	for k, j := range columns {
		s.priorities[j] = priorities[k]
	}
	return nil
}

func (a *attachments) hasPriorities() bool {
	return slices.ContainsFunc(a.priorities, func(priority int) bool { return priority != 0 })
}

func (a *attachments) steers() bool { return len(a.rules) > 0 || a.hasPriorities() }

// ranking is what branching needs to know of the presolved model.
type ranking struct {
	proxies    []int // For each of the user's columns, the LP's column that decides it, if one does.
	priorities []int // By the LP's columns. One that stands for several has their highest.
}

func (r *run) rank(space *presolved.Space, columns int) {
	r.ranking = ranking{proxies: space.Proxies()[:r.columns]}
	if !r.hasPriorities() {
		return
	}
	priorities, given := make([]int, columns), make([]bool, columns)
	for j, k := range r.ranking.proxies {
		if k < 0 || !r.integer[j] {
			continue
		}
		priority := 0
		if j < len(r.priorities) {
			priority = r.priorities[j]
		}
		if !given[k] || priority > priorities[k] {
			priorities[k], given[k] = priority, true
		}
	}
	r.ranking.priorities = priorities
}

// Choose narrows HiGHS's candidates, and reports whether a rule has left only one. HiGHS's own
// list is not used, as it has swapped some columns for others that are equivalent or symmetric.
func (r *run) Choose(at *host.Node) (chosen bool) {
	if r.isOver() {
		return false
	}
	fractional := fractionalAt(at)
	if column := r.askRules(at, fractional); column != AnyCandidate {
		at.SetCandidates(r.ranking.proxies[column])
		return true
	}
	var first []int
	top, mixed := 0, false
	for k, priority := range r.ranking.priorities {
		if !fractional[k] {
			continue
		}
		mixed = mixed || first != nil && priority != top
		if first == nil || priority > top {
			first, top = first[:0], priority
		}
		if priority == top {
			first = append(first, k)
		}
	}
	isUnbounded := func(k int) bool { return math.IsInf(at.LocalUpper[k]-at.LocalLower[k], 0) }
	if mixed && (at.Depth < endlessDepth || !slices.ContainsFunc(first, isUnbounded)) {
		at.SetCandidates(first...)
	}
	return false
}

// fractionalAt marks the LP's columns on which a branching would change both sides.
func fractionalAt(at *host.Node) []bool {
	fractional := make([]bool, at.Columns())
	for k, value := range at.X {
		room := min(math.Abs(value-math.Round(value)), value-at.LocalLower[k], at.LocalUpper[k]-value)
		fractional[k] = at.Kinds[k] != milp.Continuous && room > at.Tolerance
	}
	return fractional
}

// askRules returns the first answer that is a column.
func (r *run) askRules(at *host.Node, fractional []bool) int {
	for _, rule := range r.rules {
		view := r.viewOf(at)
		var candidates []int
		for j, k := range r.ranking.proxies {
			if k >= 0 && fractional[k] && r.integer[j] && math.Abs(view.X[j]-math.Round(view.X[j])) > r.tolerance {
				candidates = append(candidates, j)
			}
		}
		if len(candidates) == 0 { // Only columns that presolve has found to be integers are fractional.
			break
		}
		column := AnyCandidate
		err := shielded(func() (err error) { column, err = rule(r.ctx, view, slices.Clone(candidates)); return err })
		view.node = nil
		if err == nil && column != AnyCandidate && !slices.Contains(candidates, column) {
			err = fmt.Errorf("%w: column %d is not one of the %d candidates", milp.ErrInvalid, column, len(candidates))
		}
		if err != nil {
			r.statistics.Failures++
			r.abort(fmt.Errorf("the branching rule failed: %w", err))
			break
		}
		if column != AnyCandidate {
			return column
		}
	}
	return AnyCandidate
}
