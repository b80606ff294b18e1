package branchbound

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

// With an Outside the LP has loose rows from its pool, after the problem's own. They come when they are violated, and go
// when they have long been slack. Each waiting node keeps those that are tight in its basis. Only the LP and the
// proofs read them, so that a change of rows leaves the domain, the clauses and the tree as they are.

const (
	// A slack row stays for slackSolves, if it is among the latest leastSlack and slackShare of the needed ones.
	slackSolves, leastSlack, slackShare = 30, 20, 0.5
	// mostCosine keeps out a new row that says much the same as a better one.
	mostCosine = 0.9
)

// looseRow is a row of the pool in the problem's columns. It never changes, so a node can take it to another search.
type looseRow struct {
	milp.Row
	key    uint64
	logged *vipr.Row
}

// rowSet is the loose rows of one LP. It never changes.
type rowSet struct {
	rows   []*looseRow
	places map[uint64]int // By key.
}

func (set *rowSet) has(row *looseRow) bool {
	_, found := set.places[row.key]
	return found
}

// loose is the state of the search's loose rows.
type loose struct {
	*rowSet
	solves  int64
	tightAt []int64 // For each row, the last solve in which it was.
	// The premises of the two aggregates, once those have loose rows.
	present, atRoot *farkas.Premises

	restated map[uint64]*looseRow // By key. It has so many entries.
	entries  int
	scanned  int // By the last look at the pool.
}

// ownVariables counts the columns and the problem's own rows.
func (s *Search) ownVariables() int { return s.N + s.assumed.M }

// noteTightRows is called at each optimum.
func (s *Search) noteTightRows() {
	s.loose.solves++
	for k, status := range s.LP.Basis()[s.ownVariables():] {
		if status != lp.Basic {
			s.loose.tightAt[k] = s.loose.solves
		}
	}
}

// solveAgainWith has the current node solved again with more rows, and reports whether any is new to the LP.
func (s *Search) solveAgainWith(rows []*looseRow) bool {
	if !slices.ContainsFunc(rows, func(row *looseRow) bool { return !s.loose.has(row) }) {
		return false
	}
	s.cold = s.startAt(s.LP.Basis(), s.loose.rowSet)
	s.bringIn(slices.Concat(s.cold.rows, s.diverse(rows)))
	return true
}

// diverse returns the rows that are new to the LP, without those that are nearly parallel to an earlier one.
func (s *Search) diverse(rows []*looseRow) (chosen []*looseRow) {
	dense := make([]float64, s.N)
	for _, row := range rows {
		for k, j := range row.Index {
			dense[j] = row.Value[k]
		}
		limit := mostCosine * floats.Norm(row.Value, 2)
		isParallel := func(other *looseRow) bool {
			product, squares := 0.0, 0.0
			for k, j := range other.Index {
				product, squares = product+other.Value[k]*dense[j], squares+other.Value[k]*other.Value[k]
			}
			s.unbilled += len(other.Index)
			return product > limit*math.Sqrt(squares)
		}
		if !s.loose.has(row) && !slices.ContainsFunc(chosen, isParallel) {
			chosen = append(chosen, row)
		}
		for _, j := range row.Index {
			dense[j] = 0
		}
	}
	return chosen
}

// bringIn gives the LP these loose rows, and drops those of the others that have not lately been tight.
func (s *Search) bringIn(needed []*looseRow) {
	l := &s.loose
	var fresh []*looseRow
	var others []int64 // When they were tight.
	for _, row := range needed {
		if k, present := l.places[row.key]; present {
			l.tightAt[k] = math.MaxInt64
		} else {
			fresh = append(fresh, row)
		}
	}
	for _, when := range l.tightAt {
		if when < math.MaxInt64 {
			others = append(others, when)
		}
	}
	stale := l.solves - slackSolves - 1
	if room := leastSlack + int(slackShare*float64(len(needed))); len(others) > room {
		slices.Sort(others)
		stale = max(stale, others[len(others)-room-1])
	}
	set := &rowSet{places: make(map[uint64]int)}
	tightAt := slices.Concat(l.tightAt, slices.Repeat([]int64{math.MaxInt64}, len(fresh)))
	var dropped []int
	var plain []milp.Row
	l.tightAt = nil
	for k, row := range slices.Concat(l.rows, fresh) {
		if tightAt[k] <= stale {
			dropped = append(dropped, s.assumed.M+k)
			continue
		}
		set.places[row.key] = len(set.rows)
		set.rows, plain = append(set.rows, row), append(plain, row.Row)
		l.tightAt = append(l.tightAt, min(tightAt[k], l.solves))
	}
	l.rowSet, l.present = set, s.assumed.WithRows(plain...)
	s.ChangeRows(l.present, dropped)
	s.aggregate = l.present.NewAggregate()
	s.logRows()
	s.columnIsInteger = append(s.columnIsInteger[:s.N], make([]bool, s.M)...)
	s.unbilled += 3*(s.Nonzeros-s.assumed.Nonzeros) + 10*(s.N+s.M) + 100*len(plain)
}

// start is a basis from which a node's LP can be solved, whatever rows that has by then.
type start struct {
	packed []byte      // Four statuses to a byte: those of the own variables, and then those of the rows.
	rows   []*looseRow // The loose ones that are not basic.
}

func (s *Search) startAt(basis []lp.Status, set *rowSet) *start {
	own, at := s.ownVariables(), new(start)
	if len(set.rows) > 0 {
		statuses := basis[own:]
		basis = slices.Clip(basis[:own])
		for k, status := range statuses {
			if status != lp.Basic {
				basis, at.rows = append(basis, status), append(at.rows, set.rows[k])
			}
		}
	}
	at.packed = make([]byte, (len(basis)+3)/4)
	for j, status := range basis {
		at.packed[j/4] |= byte(status) << (j % 4 * 2)
	}
	return at
}

// bytes is what it takes to keep the start. A row is taken to be shared with nodesPerRow others.
func (at *start) bytes() int {
	const nodesPerRow = 32
	bytes := len(at.packed)
	for _, row := range at.rows {
		bytes += 8 + 16*len(row.Index)/nodesPerRow
	}
	return bytes
}

// basisFor gives the LP the rows that a start needs, and returns its statuses.
func (s *Search) basisFor(at *start) []lp.Status {
	if slices.ContainsFunc(at.rows, func(row *looseRow) bool { return !s.loose.has(row) }) {
		s.bringIn(at.rows)
	}
	status := func(j int) lp.Status { return lp.Status(at.packed[j/4] >> (j % 4 * 2) & 3) }
	own, basis := s.ownVariables(), slices.Repeat([]lp.Status{lp.Basic}, s.N+s.M)
	for j := range own {
		basis[j] = status(j)
	}
	for k, row := range at.rows {
		basis[own+s.loose.places[row.key]] = status(own + k)
	}
	return basis
}
