package branchbound

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/milp"
)

// Under a Source the LP has loose rows, after the problem's own. They come when they are violated, and go
// when they have long been slack. Each waiting node keeps those that are tight in its basis. Only the LP and the
// proofs read them, so that a change of rows leaves the domain, the clauses and the tree as they are.

const (
	// A slack row stays for slackSolves, if it is among the latest leastSlack and slackShare of the needed ones.
	slackSolves, leastSlack, slackShare = 30, 20, 0.5
	// mostCosine keeps out a new row that says much the same as a better one.
	mostCosine = 0.9
)

// Row is one that the problem lacks. It holds at each solution up to the cutoff, and belongs to one search.
type Row struct {
	milp.Row
	Key uint64 // The same for equal rows.

	tightAt int64 // The last solve in which it was.
	stored  bool  // An open node has answered for its memory.
}

// rowSet is the loose rows of one LP. It never changes.
type rowSet struct {
	rows   []*Row
	places map[uint64]int // By key.
}

func (set *rowSet) has(row *Row) bool {
	_, found := set.places[row.Key]
	return found
}

// loose is the state of the search's loose rows.
type loose struct {
	*rowSet
	solves int64
	// The premises of the two aggregates, once those have loose rows.
	present, atRoot *farkas.Premises
}

// ownVariables counts the columns and the problem's own rows.
func (s *Search) ownVariables() int { return s.N + s.assumed.M }

// noteTightRows is called at each optimum.
func (s *Search) noteTightRows() {
	s.loose.solves++
	for k, status := range s.LP.Basis()[s.ownVariables():] {
		if status != lp.Basic {
			s.loose.rows[k].tightAt = s.loose.solves
		}
	}
}

// take has the current node solved again with more rows, and reports whether any is new to the LP.
func (s *Search) take(rows []*Row) bool {
	if !slices.ContainsFunc(rows, func(row *Row) bool { return !s.loose.has(row) }) {
		return false
	}
	s.cold = s.startAt(s.LP.Basis(), s.loose.rowSet)
	s.reload(slices.Concat(s.cold.rows, s.diverse(rows)))
	return true
}

// diverse returns the rows that are new to the LP, without those that are nearly parallel to an earlier one.
func (s *Search) diverse(rows []*Row) (chosen []*Row) {
	dense := make([]float64, s.N)
	for _, row := range rows {
		for k, j := range row.Index {
			dense[j] = row.Value[k]
		}
		limit := mostCosine * floats.Norm(row.Value, 2)
		isParallel := func(other *Row) bool {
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

// reload makes a new LP with the given loose rows, and those of the present ones that have lately been tight.
func (s *Search) reload(needed []*Row) {
	set := &rowSet{places: make(map[uint64]int, len(s.loose.rows)+len(needed))}
	var plain []milp.Row
	add := func(row *Row) {
		if !set.has(row) {
			set.places[row.Key], set.rows, plain = len(set.rows), append(set.rows, row), append(plain, row.Row)
		}
	}
	for _, row := range needed {
		row.tightAt = s.loose.solves
		add(row)
	}
	room := len(set.rows) + leastSlack + int(slackShare*float64(len(set.rows)))
	for _, row := range slices.SortedStableFunc(slices.Values(s.loose.rows), func(a, b *Row) int { return cmp.Compare(b.tightAt, a.tightAt) }) {
		if s.loose.solves-row.tightAt <= slackSolves && len(set.rows) < room {
			add(row)
		}
	}
	s.loose.rowSet, s.loose.present = set, s.assumed.WithRows(plain...)
	s.Reload(s.loose.present)
	s.aggregate = s.loose.present.NewAggregate()
	s.columnIsInteger = append(s.columnIsInteger[:s.N], make([]bool, s.M)...)
	s.unbilled += 15*s.Nonzeros + 100*len(plain)
}

// start is a basis from which a node's LP can be solved, whatever rows that has by then.
type start struct {
	packed []byte // Four statuses to a byte: those of the own variables, and then those of the rows.
	rows   []*Row // The loose ones that are not basic.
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

// store returns the bytes that it takes to keep the start.
func (at *start) store() int {
	bytes := len(at.packed) + 8*len(at.rows)
	for _, row := range at.rows {
		if !row.stored {
			row.stored, bytes = true, bytes+16*len(row.Index)
		}
	}
	return bytes
}

// basisFor gives the LP the rows that a start needs, and returns its statuses.
func (s *Search) basisFor(at *start) []lp.Status {
	if slices.ContainsFunc(at.rows, func(row *Row) bool { return !s.loose.has(row) }) {
		s.reload(at.rows)
	}
	status := func(j int) lp.Status { return lp.Status(at.packed[j/4] >> (j % 4 * 2) & 3) }
	own, basis := s.ownVariables(), slices.Repeat([]lp.Status{lp.Basic}, s.N+s.M)
	for j := range own {
		basis[j] = status(j)
	}
	for k, row := range at.rows {
		basis[own+s.loose.places[row.Key]] = status(own + k)
	}
	return basis
}
