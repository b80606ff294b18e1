package cdcl

import (
	"math"
	"slices"
)

const (
	// A literal's reasons are followed mostDepth deep, to see whether the clause's others imply it.
	mostDepth = 30
	// That reads no row beyond longestRead terms.
	longestRead = 30
)

// mark says what analysis has made of a change.
type mark uint8

const (
	unseen mark = iota
	member
	resolved  // It has been replaced by its reasons.
	implied   // By members.
	unimplied // As far as has been looked.
)

// conflict is a set of changes that no solution up to the cutoff meets together.
type conflict struct {
	marks   []mark    // By change.
	needs   []float64 // By change: the part of its bound that a member is needed for.
	marked  []int32
	pending []int32 // Members on continuous columns, which no clause can hold.
	atLevel []int32 // The members that each level has.
	causes  []cause
}

type cause struct {
	change int32
	a      float64
}

func (s *Search) markOf(k int32) *mark {
	if missing := len(s.changes) - len(s.marks); missing > 0 {
		s.marks, s.needs = append(s.marks, make([]mark, missing)...), append(s.needs, make([]float64, missing)...)
	}
	return &s.marks[k]
}

// include makes a change a member, for a bound that it has reached.
func (s *Search) include(k int32, need float64) {
	if k < 0 || s.changes[k].level == 0 {
		return
	}
	c, m := &s.changes[k], s.markOf(k)
	s.unbilled += 15
	switch {
	case *m == member:
		s.needs[k] = max(s.needs[k], need)
		return
	case *m == resolved && need <= s.needs[k]:
		return
	case *m == unseen:
		s.marked = append(s.marked, k)
	}
	*m, s.needs[k] = member, need
	s.atLevel[c.level]++
	if s.integer[c.column()] {
		s.order.bump(c.column())
	} else {
		s.pending = append(s.pending, k)
	}
}

func (s *Search) includeLiteral(l literal) {
	s.include(s.firstAt(l.variable, float64(l.bound)), float64(l.bound))
}

// explainClause includes its literals, but for that on one variable.
func (s *Search) explainClause(number int32, but variable) {
	c := &s.clauses[number]
	c.used = int32(s.Nodes)
	for _, l := range c.literals {
		if l.variable != but {
			s.includeLiteral(l)
		}
	}
}

// explainRow includes changes from before the given one, under which a row has no room for a variable at a value.
// Without a variable, they violate the row. Each bound is weakened as far as the row allows.
func (s *Search) explainRow(r *row, before int32, v variable, value float64) {
	spare := -r.rootSlack
	s.causes = s.causes[:0]
	for _, t := range r.terms {
		if t.variable == v {
			spare += t.a * (value - s.root[v])
		} else if k := s.latestBefore(t.variable, before); k >= 0 {
			spare += t.a * (s.changes[k].bound - s.root[t.variable])
			s.causes = append(s.causes, cause{k, t.a})
		}
	}
	s.unbilled += 20 + 3*len(r.terms) + 8*len(s.causes)
	for _, by := range slices.Backward(s.causes) {
		k, c := by.change, &s.changes[by.change]
		need := c.bound
		if spare > 0 && (*s.markOf(k) != member || s.needs[k] < need) {
			give := min(spare/by.a, need-s.root[c.variable])
			if s.integer[c.column()] && !(by.a*give < spare && give == math.Floor(give)) {
				give = math.Ceil(give) - 1
			}
			need, spare = need-give, spare-by.a*give
			for k >= 0 && s.changes[k].before >= need {
				k = s.changes[k].previous
			}
		}
		s.include(k, need)
	}
}

func (s *Search) latestBefore(v variable, before int32) int32 {
	k := s.latest[v]
	for k >= before {
		k = s.changes[k].previous
	}
	return k
}

// resolve replaces a member by its reasons.
func (s *Search) resolve(k int32) {
	c := &s.changes[k]
	s.marks[k] = resolved
	s.atLevel[c.level]--
	switch c.ground {
	case byChange:
		s.include(c.number, s.changes[c.number].bound)
	case byClause:
		s.explainClause(c.number, c.negated())
	case byRow:
		beyond := -s.needs[k]
		if s.integer[c.column()] {
			beyond++
		}
		s.explainRow(&s.rows[c.number], k, c.negated(), beyond)
	}
}

// resolvePending takes the latest first, so that each is resolved once.
func (s *Search) resolvePending() {
	for len(s.pending) > 0 {
		at := slices.Index(s.pending, slices.Max(s.pending))
		next := s.pending[at]
		s.pending[at] = s.pending[len(s.pending)-1]
		s.pending, s.unbilled = s.pending[:len(s.pending)-1], s.unbilled+2*len(s.pending)
		s.resolve(next)
	}
}

func (s *Search) clearMarks() {
	for _, k := range s.marked {
		s.marks[k], s.atLevel[s.changes[k].level] = unseen, 0
	}
	s.marked = s.marked[:0]
}

// lastMember resolves until one member alone is left of the last level: the first unique implication point of SAT
// solvers. It returns −1 if none is left at all.
func (s *Search) lastMember() int32 {
	for k := int32(len(s.changes) - 1); k >= 0; k-- {
		s.resolvePending()
		s.unbilled += 2
		if *s.markOf(k) != member {
			continue
		}
		if s.atLevel[s.changes[k].level] == 1 {
			return k
		}
		s.resolve(k)
	}
	return -1
}

// learn turns the conflict into a clause, goes back to where that first implies a bound, and returns its glue.
// That is 0 if the conflict holds at the root.
func (s *Search) learn() (glue int32) {
	last, kept := s.lastMember(), []int32(nil)
	for _, k := range s.marked {
		if s.marks[k] == member && (k == last || !s.isRedundant(k)) {
			kept = append(kept, k)
		}
	}
	slices.Sort(kept)
	slices.Reverse(kept)
	literals, level := make([]literal, len(kept)), int32(-1)
	for at, k := range kept {
		literals[at] = literal{s.changes[k].variable, int32(s.needs[k])}
		if s.changes[k].level != level {
			level, glue = s.changes[k].level, glue+1
		}
	}
	s.clearMarks()
	s.unbilled += 200 + 60*len(kept)
	switch len(kept) {
	case 0:
	case 1:
		s.undo(0)
		s.assert(literals[0].opposite(), reason{})
	default:
		s.undo(int(s.changes[kept[1]].level))
		why := reason{byChange, kept[1]}
		if number := s.addClause(literals, glue); number >= 0 {
			why = reason{byClause, number}
		}
		s.assert(literals[0].opposite(), why)
	}
	return glue
}

// isRedundant reports whether the other members imply one.
func (s *Search) isRedundant(k int32) bool {
	return s.isOutdone(k) || s.reasonsAreImplied(k, mostDepth)
}

// isOutdone reports whether a later change of the same bound is a member.
func (s *Search) isOutdone(k int32) bool {
	for later := s.latest[s.changes[k].variable]; later > k; later = s.changes[later].previous {
		if s.marks[later] == member {
			return true
		}
	}
	return false
}

func (s *Search) reasonsAreImplied(k int32, depth int) bool {
	c := &s.changes[k]
	s.unbilled += 10
	switch {
	case depth == 0 || c.ground == byDecision:
		return false
	case c.ground == byChange:
		return s.isImplied(c.number, s.changes[c.number].bound, depth)
	case c.ground == byClause:
		return !slices.ContainsFunc(s.clauses[c.number].literals, func(l literal) bool {
			return l.variable != c.negated() && !s.isImplied(s.firstAt(l.variable, float64(l.bound)), float64(l.bound), depth)
		})
	}
	terms := s.rows[c.number].terms
	return len(terms) <= longestRead && !slices.ContainsFunc(terms, func(t term) bool {
		by := s.latestBefore(t.variable, k)
		return t.variable != c.negated() && by >= 0 && !s.isImplied(by, s.changes[by].bound, depth)
	})
}

// isImplied reports whether members up to a change imply a bound that it has reached.
func (s *Search) isImplied(k int32, need float64, depth int) bool {
	s.unbilled += 8
	if k < 0 || s.changes[k].level == 0 {
		return true
	}
	switch s.marks[k] {
	case member:
		return s.needs[k] >= need && !s.isOutdone(k)
	case unseen:
		s.marks[k], s.marked = unimplied, append(s.marked, k)
		if s.atLevel[s.changes[k].level] > 0 && s.reasonsAreImplied(k, depth-1) {
			s.marks[k] = implied
		}
	}
	return s.marks[k] == implied
}
