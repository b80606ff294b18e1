package highs

// #include "shim.h"
import "C"

import (
	"context"
	"fmt"
	"math"
	"slices"
	"unsafe"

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
		if j < 0 || j >= int(lp.columns) {
			return fmt.Errorf("%w: column %d is out of range, as the model has %d columns", milp.ErrInvalid, j, lp.columns)
		}
	}
	if s.priorities == nil {
		s.priorities = make([]int, lp.columns)
	}
	for k, j := range columns {
		s.priorities[j] = priorities[k]
	}
	return nil
}

// BranchingPriorities returns the user's priority for each column of the LP, or nil if there are none.
func (n *Node) BranchingPriorities() []int {
	if n.lp(); n.c.place == C.VPC_SUB_MIP {
		return nil
	}
	return slices.Clone(n.search.ranking.priorities)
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

func (s *search) rank(space *presolved.Space, columns int) {
	if s.ranking = (ranking{proxies: space.Proxies()[:s.columns]}); !s.hasPriorities() {
		return
	}
	priorities, given := make([]int, columns), make([]bool, columns)
	for j, k := range s.ranking.proxies {
		if k < 0 || !s.integer[j] {
			continue
		}
		priority := 0
		if j < len(s.priorities) {
			priority = s.priorities[j]
		}
		if !given[k] || priority > priorities[k] {
			priorities[k], given[k] = priority, true
		}
	}
	s.ranking.priorities = priorities
}

// choose narrows HiGHS's candidates, and reports whether a rule has left only one. HiGHS's own
// list is not used, as it has swapped some columns for others that are equivalent or symmetric.
func (s *search) choose(c *C.vpc_node) (chosen bool) {
	fractional := fractionalAt(c)
	if column := s.askRules(c, fractional); column != AnyCandidate {
		setCandidates(c, []C.int{C.int(s.ranking.proxies[column])})
		return true
	}
	var first []C.int
	top, mixed := 0, false
	for k, priority := range s.ranking.priorities {
		if !fractional[k] {
			continue
		}
		if mixed = mixed || first != nil && priority != top; first == nil || priority > top {
			first, top = first[:0], priority
		}
		if priority == top {
			first = append(first, C.int(k))
		}
	}
	lower, upper := borrow[float64](c.local_lower, c.lp.columns), borrow[float64](c.local_upper, c.lp.columns)
	isUnbounded := func(k C.int) bool { return math.IsInf(upper[k]-lower[k], 0) }
	if mixed && (c.depth < endlessDepth || !slices.ContainsFunc(first, isUnbounded)) {
		setCandidates(c, first)
	}
	return false
}

// fractionalAt marks the LP's columns on which a branching would change both sides.
func fractionalAt(c *C.vpc_node) []bool {
	n, tolerance := c.lp.columns, float64(c.tolerance)
	kinds, lower, upper := borrow[milp.Kind](c.lp.kind, n), borrow[float64](c.local_lower, n), borrow[float64](c.local_upper, n)
	fractional := make([]bool, n)
	for k, value := range borrow[float64](c.lp.column_value, n) {
		fractional[k] = kinds[k] != milp.Continuous && math.Abs(value-math.Round(value)) > tolerance && value-lower[k] > tolerance && upper[k]-value > tolerance
	}
	return fractional
}

// askRules returns the first answer that is a column.
func (s *search) askRules(c *C.vpc_node, fractional []bool) int {
	for _, rule := range s.rules {
		view := s.viewOf(c)
		var candidates []int
		for j, k := range s.ranking.proxies {
			if k >= 0 && fractional[k] && s.integer[j] && math.Abs(view.X[j]-math.Round(view.X[j])) > s.tolerance {
				candidates = append(candidates, j)
			}
		}
		if len(candidates) == 0 { // Only columns that presolve has found to be integers are fractional.
			break
		}
		column := AnyCandidate
		err := shielded(func() (err error) { column, err = rule(s.ctx, view, slices.Clone(candidates)); return err })
		if view.node = nil; err == nil && column != AnyCandidate && !slices.Contains(candidates, column) {
			err = fmt.Errorf("%w: column %d is not one of the %d candidates", milp.ErrInvalid, column, len(candidates))
		}
		if err != nil {
			s.statistics.Failures++
			s.fail(fmt.Errorf("the branching rule failed: %w", err))
			break
		}
		if column != AnyCandidate {
			return column
		}
	}
	return AnyCandidate
}

func setCandidates(c *C.vpc_node, columns []C.int) {
	C.vpc_node_set_candidates(c, C.int(len(columns)), unsafe.SliceData(columns))
}
