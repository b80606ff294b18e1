package highs

// #include "shim.h"
import "C"

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host/lazy"
	"github.com/highsvpc/highs-vpc/internal/host/presolved"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// clearViolation is what a known constraint needs to return to an LP at a fractional point.
	clearViolation = 1e-3
	// mostRowsPerSolve keeps the LP small where a callback returns constraints by the thousand.
	mostRowsPerSolve = 100
	// mostKeptEntries bounds the memory of the cuts that are kept. The first are those of the root, and worth most.
	mostKeptEntries = 1 << 21
)

// checker holds what a solve's lazy callbacks have said.
type checker struct {
	pool     *lazy.Pool
	seed     maphash.Seed
	accepted map[uint64]bool // The hashes of solutions.
	// inherited counts the pool's first rows, which earlier runs have kept. lasting marks those that this run keeps.
	inherited int
	lasting   map[int]bool
	// needed counts the pool's rows up to the last that has rejected a solution. A callback may also return rows that are met.
	needed int
	// violated are those that have rejected the last.
	violated []int
	// entered is, for each LP that is being solved, the constraints that it has got since it began.
	entered map[uintptr]map[int]bool
	// cuts are those of the cut callbacks, for a search that has to be made again.
	cuts       []milp.Cut
	cutEntries int
}

func newChecker(columns int, kept []milp.Cut) (*checker, error) {
	c := &checker{pool: lazy.NewPool(columns), seed: maphash.MakeSeed(), accepted: make(map[uint64]bool), lasting: make(map[int]bool),
		entered: make(map[uintptr]map[int]bool)}
	rows, err := admit(kept, columns)
	for _, row := range rows {
		c.pool.Add(row)
	}
	c.inherited = c.pool.Len()
	return c, err
}

// kept returns the rows for later runs.
func (c *checker) kept() (rows []milp.Cut) {
	for i, row := range c.pool.Rows() {
		if i < c.inherited || c.lasting[i] {
			rows = append(rows, row)
		}
	}
	return rows
}

func (c *checker) rejects(violated []int) bool {
	c.violated = violated
	for _, i := range violated {
		c.needed = max(c.needed, i+1)
	}
	return len(violated) > 0
}

func (c *checker) keepCut(cut milp.Cut) {
	if c.cutEntries += len(cut.Index); c.cutEntries <= mostKeptEntries {
		c.cuts = append(c.cuts, cut)
	}
}

func (c *checker) takeCuts() []milp.Cut {
	cuts := c.cuts
	c.cuts, c.cutEntries = nil, 0
	return cuts
}

// accepts shows an integer point of the model to the callbacks, unless their earlier answers decide.
func (s *search) accepts(point []float64, q *C.vpc_query) bool {
	x := slices.Clone(point[:s.columns])
	for j := range x {
		if math.IsNaN(x[j]) || math.IsInf(x[j], 0) { // HiGHS's heuristics offer some points at an infinite bound.
			return false
		}
		if s.integer[j] {
			x[j] = math.Round(x[j])
		}
		x[j] += 0 // −0 becomes 0.
	}
	c := s.checker
	hash := maphash.Bytes(c.seed, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 8*len(x)))
	if c.accepted[hash] {
		return true
	}
	if s.failure != nil || c.rejects(c.pool.Violated(x, s.tolerance)) {
		return false
	}
	// A callback may stop at the first row that it finds violated, though only within the
	// tolerance. So it is asked again, at a point that has been nudged to meet that row.
	for shown, nudged, again := slices.Clone(x), make(map[int]int), true; again; {
		returned, ok := s.ask(shown, q)
		if !ok {
			return false
		}
		if c.rejects(c.pool.Among(returned, x, s.tolerance)) {
			s.statistics.LazyRejections++
			return false
		}
		again = false
		for _, i := range returned {
			// A row that comes back may be one side of an equation, which has no room to spare.
			if nudged[i] < 2 && lazy.Nudge(shown, c.pool.Row(i), s.integer, s.tolerance, nudged[i] == 0) {
				nudged[i], again = nudged[i]+1, true
			}
		}
	}
	c.accepted[hash] = true
	return true
}

// ask calls each lazy callback, and returns the pool's numbers of their rows.
func (s *search) ask(x []float64, q *C.vpc_query) (returned []int, ok bool) {
	s.statistics.LazyChecks++
	for _, callback := range s.lazy {
		var rows []milp.Cut
		err := shielded(func() (err error) {
			view := s.solutionView(x, q)
			defer func() { view.query = nil }()
			if rows, err = callback.call(s.caller, view); err == nil {
				rows, err = admit(rows, s.columns)
			}
			return err
		})
		if err != nil {
			s.statistics.Failures++
			s.fail(fmt.Errorf("the lazy callback failed: %w", err))
			return nil, false
		}
		for _, row := range rows {
			i := s.checker.pool.Add(row)
			if returned = append(returned, i); callback.Keep {
				s.checker.lasting[i] = true
			}
		}
		s.statistics.LazyConstraints = s.checker.pool.Len() - s.checker.inherited
	}
	return returned, true
}

// enforce returns the verdict on an LP's solution, and the rows that the LP needs for it.
func (s *search) enforce(q *C.vpc_query) (verdict C.int, rows []milp.Cut) {
	x, space := s.pointOf(q)
	tolerance := clearViolation
	if q.integral != 0 {
		if tolerance = s.tolerance; s.accepts(x, q) {
			return C.VPC_ACCEPTED, nil
		}
	}
	c := s.checker
	if q.round == 0 {
		delete(c.entered, uintptr(q.lp))
	}
	for _, i := range c.pool.Violated(x, tolerance) {
		if len(rows) == mostRowsPerSolve {
			break
		}
		entered := c.entered[uintptr(q.lp)]
		if entered[i] { // The LP has it, and cannot do better.
			continue
		}
		if entered == nil {
			entered = make(map[int]bool)
			c.entered[uintptr(q.lp)] = entered
		}
		row := c.pool.Row(i)
		if space != nil {
			row = lazy.Rounded(row, s.integer, s.tolerance)
			s.remember(row)
			row = space.Reduce(row)
		}
		entered[i], rows = true, append(rows, row)
	}
	if q.integral == 0 && len(rows) == 0 {
		return C.VPC_ACCEPTED, nil
	}
	return C.VPC_REJECTED, rows
}

// pointOf returns a query's point in the model's columns, and the space that it came in, if any.
func (s *search) pointOf(q *C.vpc_query) ([]float64, *presolved.Space) {
	x := borrow[float64](q.point, q.columns)
	if q.space == 0 {
		return x, nil
	}
	space := s.spaces[uintptr(q.space)]
	return space.Expand(x), space
}
