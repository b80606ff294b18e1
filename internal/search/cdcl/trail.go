package cdcl

import "slices"

// variable 2j is column j, and 2j+1 is its negative. So each bound is a lower one.
type variable int32

func variableOf(column int, negated bool) variable {
	if negated {
		return variable(2*column + 1)
	}
	return variable(2 * column)
}

func (v variable) column() int       { return int(v >> 1) }
func (v variable) negated() variable { return v ^ 1 }

// literal says that an integer variable is at least its bound.
type literal struct {
	variable
	bound int32
}

func (l literal) opposite() literal { return literal{l.negated(), 1 - l.bound} }

// ground is the kind of a reason.
type ground uint8

const (
	byDecision ground = iota
	byChange          // One earlier change implies it alone.
	byClause
	byRow
)

// reason has the number of the change, clause or row.
type reason struct {
	ground
	number int32
}

// change is a rise of one bound.
type change struct {
	variable
	previous      int32 // The change of the same bound before this one, or −1.
	bound, before float64
	reason
	level int32
}

// decision has the lengths that the trail and the saved slacks had before it.
type decision struct{ changes, slacks int }

// trail holds the bounds, and how they have come about.
type trail struct {
	lower, root []float64 // By variable.
	latest      []int32   // By variable: its last change, or −1.
	changes     []change
	decisions   []decision
	propagated  int // The changes that rows and clauses have seen.
	unbilled    int // Work that the meter has yet to get.
}

func (t *trail) holds(l literal) bool { return t.lower[l.variable] >= float64(l.bound) }

func (t *trail) width(v variable) float64 { return -t.lower[v.negated()] - t.lower[v] }

func (t *trail) rootWidth(v variable) float64 { return -t.root[v.negated()] - t.root[v] }

// raise takes a bound that is new, and leaves its column some value.
func (t *trail) raise(v variable, bound float64, why reason) {
	t.changes = append(t.changes, change{v, t.latest[v], bound, t.lower[v], why, int32(len(t.decisions))})
	t.lower[v], t.latest[v] = bound, int32(len(t.changes)-1)
}

func (t *trail) assert(l literal, why reason) { t.raise(l.variable, float64(l.bound), why) }

// firstAt returns the change by which a variable has reached a bound that it has, or −1 if it has that at the root.
func (t *trail) firstAt(v variable, bound float64) int32 {
	k := t.latest[v]
	for k >= 0 && t.changes[k].before >= bound {
		k = t.changes[k].previous
	}
	return k
}

func (s *Search) newLevel() {
	s.decisions = append(s.decisions, decision{len(s.changes), len(s.slacks)})
	if len(s.atLevel) == len(s.decisions) {
		s.atLevel = append(s.atLevel, 0)
	}
}

// undo keeps so many decisions. Each column that was fixed will be tried at that value again.
func (s *Search) undo(level int) {
	if level >= len(s.decisions) {
		return
	}
	mark := s.decisions[level]
	for k := len(s.changes) - 1; k >= mark.changes; k-- {
		c := &s.changes[k]
		if j := c.column(); s.integer[j] && s.width(c.variable) == 0 {
			s.phase[j] = s.lower[2*j]
			s.order.insert(j)
		}
		s.lower[c.variable], s.latest[c.variable] = c.before, c.previous
	}
	for _, saved := range slices.Backward(s.slacks[mark.slacks:]) {
		s.states[saved.row].slack = saved.slack
	}
	for _, i := range s.queue {
		s.states[i].queued = false
	}
	s.unbilled += 25*(len(s.changes)-mark.changes) + len(s.slacks) - mark.slacks
	s.changes, s.slacks, s.decisions = s.changes[:mark.changes], s.slacks[:mark.slacks], s.decisions[:level]
	s.propagated, s.queue = mark.changes, s.queue[:0]
}

// commit makes the propagated changes before any decision those of the root.
func (s *Search) commit() {
	for _, c := range s.changes {
		s.root[c.variable], s.latest[c.variable] = c.bound, -1
	}
	for _, saved := range s.slacks {
		s.rows[saved.row].rootSlack = s.states[saved.row].slack
	}
	s.changes, s.slacks, s.propagated = s.changes[:0], s.slacks[:0], 0
}
