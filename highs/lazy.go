package highs

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

// mostKeptEntries bounds the memory of the cuts that are kept. The first are those of the root, and worth most.
const mostKeptEntries = 1 << 21

// checker holds what a solve's lazy callbacks have said.
type checker struct {
	pool     *pool.Pool
	rows     []milp.Cut // The pool's.
	seed     maphash.Seed
	accepted map[uint64]bool // The hashes of solutions.
	// inherited counts the pool's first rows, which earlier runs have kept. lasting marks those that this run keeps.
	inherited int
	lasting   map[int]bool
	// needed counts the pool's rows up to the last that has rejected a solution. A callback may also return rows that are met.
	needed int
	// violated are those that have rejected the last, and scanned is the work of finding them.
	violated []*pool.Row
	scanned  int
	// entered is, for each LP that is being solved, the constraints that it has got since it began.
	entered map[uintptr]map[int]bool
	// cuts are those of the cut callbacks, for a search that has to be made again.
	cuts       []milp.Cut
	cutEntries int
}

func newChecker(columns int, kept []milp.Cut) (*checker, error) {
	c := &checker{pool: pool.New(columns), seed: maphash.MakeSeed(), accepted: make(map[uint64]bool), lasting: make(map[int]bool),
		entered: make(map[uintptr]map[int]bool)}
	rows, err := admit(kept, columns)
	for _, row := range rows {
		c.add(row)
	}
	c.inherited = len(c.rows)
	return c, err
}

// kept returns the rows for later runs.
func (c *checker) kept() (rows []milp.Cut) {
	for i, row := range c.rows {
		if i < c.inherited || c.lasting[i] {
			rows = append(rows, row)
		}
	}
	return rows
}

func (c *checker) add(cut milp.Cut) *pool.Row {
	row := c.pool.Add(pool.Cut{Cut: cut})
	if row.Number == len(c.rows) {
		c.rows = append(c.rows, cut)
	}
	return row
}

func (c *checker) violatedBy(x []float64, tolerance float64) (rows []*pool.Row) {
	rows, c.scanned = c.pool.Violated(x, tolerance)
	return rows
}

func (c *checker) rejects(violated []*pool.Row) bool {
	c.violated = violated
	for _, row := range violated {
		c.needed = max(c.needed, row.Number+1)
	}
	return len(violated) > 0
}

func (c *checker) keepCut(cut milp.Cut) {
	c.cutEntries += len(cut.Index)
	if c.cutEntries <= mostKeptEntries {
		c.cuts = append(c.cuts, cut)
	}
}

func (r *run) TakeCuts() []milp.Cut {
	cuts := r.checker.cuts
	r.checker.cuts, r.checker.cutEntries = nil, 0
	return cuts
}

func (r *run) KnownRows() (rows []milp.Cut, needed int) {
	return r.checker.rows, r.checker.needed
}

func (r *run) Accepts(point *host.Point) bool { return r.passes(r.expanded(point), point.Bounds) }

// passes shows an integer point of the model to the callbacks, unless their earlier answers decide.
func (r *run) passes(point []float64, bounds host.Bounds) bool {
	x := slices.Clone(point[:r.columns])
	for j := range x {
		if math.IsNaN(x[j]) || math.IsInf(x[j], 0) { // HiGHS's heuristics offer some points at an infinite bound.
			return false
		}
		if r.integer[j] {
			x[j] = math.Round(x[j])
		}
		x[j] += 0 // −0 becomes 0.
	}
	if r.part != nil && (!r.part.Holds(point) || r.part.Leaks(point)) {
		return true // It violates a disjunction, and so is not for the callbacks. Nor can it become the answer.
	}
	c := r.checker
	hash := maphash.Bytes(c.seed, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 8*len(x)))
	if c.accepted[hash] {
		return true
	}
	if r.failure != nil || c.rejects(c.violatedBy(x, r.tolerance)) {
		return false
	}
	// A callback may stop at the first row that it finds violated, though only within the
	// tolerance. So it is asked again, at a point that has been nudged to meet that row.
	for shown, nudged, again := slices.Clone(x), make(map[*pool.Row]int), true; again; {
		returned, ok := r.ask(shown, bounds)
		if !ok {
			return false
		}
		if c.rejects(pool.Among(returned, x, r.tolerance)) {
			r.statistics.LazyRejections++
			return false
		}
		again = false
		for _, row := range returned {
			// A row that comes back may be one side of an equation, which has no room to spare.
			if nudged[row] < 2 && usercut.Nudge(shown, row.Cut.Cut, r.integer, r.tolerance, nudged[row] == 0) {
				nudged[row], again = nudged[row]+1, true
			}
		}
	}
	c.accepted[hash] = true
	return true
}

// ask calls each lazy callback, and returns their rows.
func (r *run) ask(x []float64, bounds host.Bounds) (returned []*pool.Row, ok bool) {
	r.statistics.LazyChecks++
	for _, callback := range r.lazy {
		var rows []milp.Cut
		err := shielded(func() (err error) {
			view := r.solutionView(x, bounds)
			defer func() { view.bounds = nil }()
			if rows, err = callback.call(r.caller, view); err == nil {
				rows, err = admit(rows, r.columns)
			}
			return err
		})
		if err != nil {
			r.statistics.Failures++
			r.abort(fmt.Errorf("the lazy callback failed: %w", err))
			return nil, false
		}
		for _, cut := range rows {
			row := r.checker.add(cut)
			returned = append(returned, row)
			r.checker.lasting[row.Number] = r.checker.lasting[row.Number] || callback.Keep
		}
		r.statistics.LazyConstraints = len(r.checker.rows) - r.checker.inherited
	}
	return returned, true
}

// Enforce returns the verdict on an LP's solution, and the rows that the LP needs for it.
func (r *run) Enforce(at *host.LPPoint) (accepted bool, rows []milp.Cut) {
	c, x, tolerance := r.checker, r.expanded(&at.Point), pool.ClearViolation
	if at.Integral {
		if r.passes(x, at.Bounds) {
			return true, nil
		}
		tolerance = r.tolerance
	}
	if at.Round == 0 {
		delete(c.entered, at.LP)
	}
	for _, known := range c.violatedBy(x, tolerance) {
		if len(rows) == pool.MostAtOnce {
			break
		}
		entered := c.entered[at.LP]
		if entered[known.Number] { // The LP has it, and cannot do better.
			continue
		}
		if entered == nil {
			entered = make(map[int]bool)
			c.entered[at.LP] = entered
		}
		row := usercut.Rounded(known.Cut.Cut, r.integer, r.tolerance)
		r.share(row)
		entered[known.Number] = true
		rows = append(rows, r.spaces[at.Space].Reduce(row))
	}
	return !at.Integral && len(rows) == 0, rows
}

// expanded returns a point in the user's columns.
func (r *run) expanded(point *host.Point) []float64 {
	if point.Space == 0 {
		return point.X
	}
	return r.spaces[point.Space].Expand(point.X)
}
