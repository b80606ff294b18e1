package cdcl

import (
	"cmp"
	"slices"
)

const (
	// Learnt clauses are halved once there are firstRoom of them. Each time, the room grows by moreRoom.
	firstRoom, moreRoom = 2000, 300
	// They are also halved at mostLiterals, which bounds their memory.
	mostLiterals = 1 << 20
	// A clause up to lastingGlue is kept for good.
	lastingGlue = 2
)

// clause holds literals that no solution up to the cutoff meets together. Its first two are watched.
type clause struct {
	literals []literal
	glue     int32 // The decisions that it has tied together, or 0 for a row of the model.
	used     int32 // The last conflict that it had a part in.
}

// watcher waits for a variable to reach a bound. While the other literal is ruled out, the clause need not be read.
type watcher struct {
	clause int32 // Or −1, if it has only those two literals.
	bound  int32
	other  literal
}

type clauseSet struct {
	clauses                []clause
	watchers               [][]watcher // By variable.
	learnt, room, literals int         // Of the learnt clauses.
}

// addClause takes one of two or more literals, of which the first two are the next to be undone. It returns its number.
func (s *Search) addClause(literals []literal, glue int32) (number int32) {
	number = -1
	if len(literals) > 2 {
		number = int32(len(s.clauses))
		s.clauses = append(s.clauses, clause{literals, glue, int32(s.Nodes)})
		if glue > lastingGlue {
			s.learnt, s.literals = s.learnt+1, s.literals+len(literals)
		}
	}
	s.watch(literals[0], number, literals[1])
	s.watch(literals[1], number, literals[0])
	return number
}

func (s *Search) watch(l literal, clause int32, other literal) {
	s.watchers[l.variable] = append(s.watchers[l.variable], watcher{clause, l.bound, other})
}

// visitClauses follows one change, and reports false at a conflict.
func (s *Search) visitClauses(k int32) bool {
	c := s.changes[k]
	list, kept := s.watchers[c.variable], 0
	s.unbilled += 4 * len(list)
	for at, w := range list {
		own := literal{c.variable, w.bound}
		if bound := float64(w.bound); bound <= c.bound && bound > c.before && !s.holds(w.other.opposite()) {
			why := reason{byChange, k}
			if w.clause >= 0 {
				why = reason{byClause, w.clause}
				if s.rewatch(&w, own) {
					continue
				}
			}
			if s.holds(w.other) {
				s.includeLiteral(own)
				s.includeLiteral(w.other)
				if w.clause >= 0 {
					s.explainClause(w.clause, -1)
				}
				s.watchers[c.variable] = append(list[:kept], list[at:]...)
				return false
			}
			if !s.holds(w.other.opposite()) {
				s.assert(w.other.opposite(), why)
			}
		}
		list[kept] = w
		kept++
	}
	s.watchers[c.variable] = list[:kept]
	return true
}

// rewatch moves a watcher to a literal that does not hold. Otherwise it gives it the clause's other watched one.
func (s *Search) rewatch(w *watcher, own literal) (moved bool) {
	literals := s.clauses[w.clause].literals
	if literals[0] == own {
		literals[0], literals[1] = literals[1], own
	}
	w.other, s.unbilled = literals[0], s.unbilled+25
	if s.holds(w.other.opposite()) {
		return false
	}
	for k := 2; k < len(literals); k++ {
		if !s.holds(literals[k]) {
			literals[1], literals[k] = literals[k], own
			s.watch(literals[1], w.clause, w.other)
			s.unbilled += 2 * k
			return true
		}
	}
	s.unbilled += 2 * len(literals)
	return false
}

// forgetIfDue drops half of the learnt clauses: those of much glue that have not served lately. No decision may stand.
func (s *Search) forgetIfDue() {
	if s.learnt < firstRoom+s.room && s.literals < mostLiterals {
		return
	}
	rank := func(c clause) float64 {
		if c.glue <= lastingGlue {
			return 0
		}
		return float64(c.glue) * float64(firstRoom/4+int32(s.Nodes)-c.used)
	}
	all := s.clauses
	slices.SortStableFunc(all, func(a, b clause) int { return cmp.Compare(rank(a), rank(b)) })
	all = slices.Delete(all, len(all)-s.learnt/2, len(all))
	for v, list := range s.watchers {
		s.watchers[v] = slices.DeleteFunc(list, func(w watcher) bool { return w.clause >= 0 })
		s.unbilled += 5 + 2*len(list)
	}
	s.clauses, s.learnt, s.literals, s.room = all[:0], 0, 0, s.room+moreRoom
	for _, c := range all {
		s.unbilled += 200 + 4*len(c.literals)
		if slices.ContainsFunc(c.literals, func(l literal) bool { return s.holds(l.opposite()) }) {
			continue
		}
		// After propagation, at least two are left.
		if number := s.addClause(slices.DeleteFunc(c.literals, s.holds), c.glue); number >= 0 {
			s.clauses[number].used = c.used
		}
	}
}
