package branchbound

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A conflict is followed up to longestConflict literals, and kept as a clause up to longestClause.
	longestConflict, longestClause = 100, 30
	// Learning gets learningShare of the work, and for each use of a clause, the work of servedWorth nodes.
	learningShare, servedWorth = 0.05, 0.3
	// blameGrowth makes each conflict count for more than the last, so that old ones fade.
	blameGrowth = 1.02
)

// conflict is a set of changes on the trail that no solution up to the cutoff meets together.
type conflict struct {
	changes  []int32
	member   []bool // By change.
	causes   []cause
	resolved []int32 // The changes that have been replaced by their reasons, the latest first.
	spent    int64

	// Branching favours the columns of recent conflicts.
	blame     []float64
	lastBlame float64
}

// cause is a change, and how much it adds to the violation of some inequality.
type cause struct {
	change int32
	weight float64
}

func (c *conflict) include(change int32) {
	if !c.member[change] {
		c.member[change], c.changes = true, append(c.changes, change)
	}
}

func (c *conflict) addBlame(column int, weight float64) { c.blame[column] += weight * c.lastBlame }

func (c *conflict) fadeBlame() {
	c.lastBlame *= blameGrowth
	if c.lastBlame > 1e100 {
		for j := range c.blame {
			c.blame[j] /= c.lastBlame
		}
		c.lastBlame = 1
	}
}

// learn finds the few bounds that have closed the current node, for the reason. With byDuals, the aggregate
// has passed the limit. It keeps them as a clause, and returns how many changes it takes to close a node.
func (s *Search) learn(why reason, least, limit float64) (needed int) {
	start, c := s.flushWork(), &s.conflict
	s.logRefutation(why)
	if len(s.trail) == 0 || float64(c.spent) > (learningShare+servedWorth*float64(s.served)/float64(s.Nodes))*float64(start) {
		return len(s.trail)
	}
	c.changes, c.member = c.changes[:0], append(c.member[:0], make([]bool, len(s.trail))...)
	defer func() { c.spent += s.flushWork() - start }()
	if why.isPropagated() {
		s.explain(why, int32(len(s.trail)), nil)
	} else if !s.explainAggregate(least, limit) {
		return len(s.trail)
	}
	if len(c.changes) == 0 {
		return 0
	}
	s.resolve()
	s.logConflict()
	if len(c.changes) > 0 && len(c.changes) <= longestClause {
		s.keepClause()
	}
	if len(c.changes) == 0 {
		return 0
	}
	return int(slices.Max(c.changes)) + 1
}

// explainAggregate drops the lightest bounds for as long as the aggregate passes the limit without them.
func (s *Search) explainAggregate(least, limit float64) bool {
	c, spare, heavy := &s.conflict, 0.99*(least-limit), 0
	c.causes = c.causes[:0]
	for k := range s.trail {
		change := &s.trail[k]
		if rate := s.aggregate.Rate[change.Column]; rate != 0 && rate < 0 == change.Upper && s.latest[slot(change.Column, change.Upper)] == int32(k) {
			weight := math.Abs(rate) * s.distance(&s.global, change.literal)
			c.causes = append(c.causes, cause{int32(k), weight})
			if !(weight < spare) {
				heavy++
			}
		}
	}
	s.unbilled += 5 * len(s.trail)
	if heavy > longestConflict || len(c.causes) > 10*longestConflict {
		return false
	}
	s.sortCauses()
	for _, cause := range slices.Backward(c.causes) {
		spare -= cause.weight
		if !(spare > 0) {
			c.include(cause.change)
		}
	}
	return len(c.changes) <= longestConflict && s.withinRoot(s.literals(), func() bool { return s.passes(s.global, limit) })
}

// sortCauses puts the heaviest first, and of equal ones the earliest.
func (s *Search) sortCauses() {
	slices.SortFunc(s.conflict.causes, func(a, b cause) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.change, b.change)) })
	s.unbilled += 40 * len(s.conflict.causes)
}

// withinRoot makes a test while the root's box is narrowed by some literals.
func (s *Search) withinRoot(literals []literal, test func() bool) bool {
	before := make([]float64, len(literals))
	for k, l := range literals {
		before[k] = *s.boundIn(&s.global, l.Column, l.Upper)
		l.Apply(s.global)
	}
	passed := test()
	for k, l := range slices.Backward(literals) {
		*s.boundIn(&s.global, l.Column, l.Upper) = before[k]
	}
	return passed
}

func (s *Search) literals() []literal {
	literals := make([]literal, len(s.conflict.changes))
	for k, change := range s.conflict.changes {
		literals[k] = s.trail[change].literal
	}
	return literals
}

// resolve replaces changes by their reasons, the latest first, until one alone is left of the
// last level: the first unique implication point of SAT solvers.
func (s *Search) resolve() {
	c := &s.conflict
	level := s.trail[slices.Max(c.changes)].level
	c.resolved = c.resolved[:0]
	for k := slices.Max(c.changes); k >= 0 && s.trail[k].level == level && len(c.changes) <= longestConflict; k-- {
		change := &s.trail[k]
		s.unbilled++
		if !c.member[k] || !change.isPropagated() {
			continue
		}
		s.unbilled += 3 * len(c.changes)
		if !slices.ContainsFunc(c.changes, func(other int32) bool { return other != k && s.trail[other].level == level }) {
			break
		}
		at := slices.Index(c.changes, k)
		c.changes, c.member[k] = slices.Delete(c.changes, at, at+1), false
		c.resolved = append(c.resolved, k)
		s.explain(change.reason, k, &change.literal)
	}
}

// explain includes changes from before the given one, under which the reason gives the implied
// literal or, without one, is violated.
func (s *Search) explain(why reason, before int32, implied *literal) {
	c := &s.conflict
	if why.clause != nil {
		for _, l := range why.clause.literals {
			s.unbilled += 10
			if implied != nil && l == implied.Opposite() || l.Holds(&s.global) {
				continue
			}
			// The first change at which it held.
			k := s.latest[slot(l.Column, l.Upper)]
			for s.trail[k].previous >= 0 && (l.Upper && s.trail[k].before <= l.Bound || !l.Upper && s.trail[k].before >= l.Bound) {
				k = s.trail[k].previous
			}
			c.include(k)
		}
		return
	}
	side := why.side
	slack := s.rootMost[side.number] - s.limits[side.number].need
	c.causes = c.causes[:0]
	for _, t := range side.terms {
		if implied != nil && int(t.column) == implied.Column {
			slack -= math.Abs(t.a) * s.distance(&s.global, implied.Opposite())
			continue
		}
		k := s.latest[slot(int(t.column), t.a > 0)]
		for k >= before {
			k = s.trail[k].previous
		}
		if k < 0 {
			continue
		}
		if weight := math.Abs(t.a) * s.distance(&s.global, s.trail[k].literal); c.member[k] {
			slack -= weight
		} else {
			c.causes = append(c.causes, cause{k, weight})
		}
	}
	s.unbilled += 4 * len(side.terms)
	s.sortCauses()
	for _, cause := range c.causes {
		if slack < 0 {
			break
		}
		c.include(cause.change)
		slack -= cause.weight
	}
	s.exclude(side, -slack)
}

func (s *Search) keepClause() {
	c := &s.conflict
	slices.SortFunc(c.changes, func(a, b int32) int { return cmp.Compare(b, a) })
	var literals []literal
	for _, l := range s.literals() { // Of two changes to one bound, the later says it all.
		if !slices.ContainsFunc(literals, func(later literal) bool { return later.Column == l.Column && later.Upper == l.Upper }) {
			literals = append(literals, l)
			c.addBlame(l.Column, 1/float64(len(c.changes)))
		}
	}
	s.unbilled += 200 + len(literals)*len(literals)
	if s.news != nil && len(literals) <= longestShared {
		s.news.clauses = append(s.news.clauses, clause{literals: slices.Clone(literals), logged: s.refutation})
	}
	if len(literals) == 1 {
		s.newFixings = append(s.newFixings, literals[0].Opposite())
		if s.log != nil {
			s.log.Fix(literals[0].Opposite(), s.refutation)
		}
		return
	}
	s.recent = append(s.recent, s.add(literals, s.refutation))
}
