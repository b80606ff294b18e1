package branchbound

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// A dive is a depth-first search from one open node. It keeps the LP's state at each branching
// whose second side is still to come, so that going back is a copy.

const (
	// stackEntries, over the LP's variables, bound those states, down to leastFrames.
	stackEntries, leastFrames = 100_000, 4
	// recalled clauses, the latest, are applied at each second side.
	recalled = 8
)

// dive is the state of the current one.
type dive struct {
	stack         []*frame
	base          *path // To a node above all of its branchings, which has baseMark changes.
	baseMark      int
	diveStart     int64
	ceiling       float64 // By the Reach.
	at            place
	active, fresh bool   // That node is open, and has not been counted.
	cold          *start // What the LP has yet to load.
	synced        int    // The changes that the LP has.
}

// frame is a branching of the dive, whose second side waits.
type frame struct {
	place // Of that side.
	state lp.State
	rows  *rowSet // Of that state.
	most  []float64
	mark  int // The changes before it.
	level int32
}

// descend enters the first side of a branching, and stacks the second.
func (s *Search) descend(first, second place) {
	if len(s.stack) == cap(s.stack) {
		s.stack = append(s.stack, nil)[:len(s.stack)]
	}
	s.stack = s.stack[:len(s.stack)+1]
	f := s.stack[len(s.stack)-1]
	if f == nil {
		f = new(frame)
		s.stack[len(s.stack)-1] = f
	}
	s.LP.Save(&f.state, pivotsPerNode)
	f.place, f.rows, f.most, f.mark, f.level = second, s.loose.rowSet, append(f.most[:0], s.most...), len(s.trail), s.level
	if len(s.stack) > s.mostFrames { // The dive goes on, and the oldest branching waits in the queue.
		oldest := s.stack[0]
		s.enqueue(oldest.place, s.extendPath(oldest.mark), s.startAt(oldest.state.Basis, oldest.rows))
		s.stack = append(slices.Delete(s.stack, 0, 1), oldest)[:len(s.stack)-1]
	}
	s.enter(first)
}

func (s *Search) enter(at place) {
	s.at, s.active, s.fresh, s.level = at, true, true, s.level+1
	s.logPlace(at.logged)
	if !s.narrow(at.literal(), reason{ground: byBranching}) || !s.narrowOrbit(&at) {
		s.leave(refuted, len(s.trail)+1)
	}
}

// leave closes the current node, and each waiting one that has the needed changes too.
func (s *Search) leave(why ending, needed int) {
	s.active = false
	s.closeNode(&s.at, why)
	if s.at.depth > 0 {
		s.conflict.fadeBlame()
		s.conflict.addBlame(s.at.by.Variable, 1)
	}
	for len(s.stack) > 0 && s.stack[len(s.stack)-1].mark >= needed {
		s.closeNode(&s.pop().place, refuted)
	}
	if needed == 0 {
		s.refuteAll()
	}
}

// refuteAll ends the search, as the last refutation holds at the root.
func (s *Search) refuteAll() {
	if s.log != nil && !s.empty {
		s.log.Close(nil, s.refutation)
	}
	s.empty = true
}

func (s *Search) pop() *frame {
	f := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	return f
}

// returnTo makes the node of a branching the current one.
func (s *Search) returnTo(f *frame) {
	s.undo(f.mark, f.most)
	s.cold = nil
	if f.rows == s.loose.rowSet {
		s.LP.Restore(&f.state)
	} else {
		s.cold = s.startAt(f.state.Basis, f.rows)
	}
	s.level, s.synced = f.level, f.mark
}

// backtrack enters the second side of the last branching.
func (s *Search) backtrack() {
	f := s.pop()
	if f.proved > s.Cutoff {
		s.closeNode(&f.place, beyondCutoff)
		return
	}
	s.returnTo(f)
	s.enter(f.place)
	s.recent = slices.Delete(s.recent, 0, max(0, len(s.recent)-recalled))
	for _, c := range s.recent {
		if s.active && !s.recall(c) {
			s.leave(refuted, s.learn(reason{ground: byClause, clause: c}, 0, 0))
			return
		}
	}
}

// shelve ends the dive, and queues the nodes that it leaves open.
func (s *Search) shelve() {
	paths := make([]*path, len(s.stack))
	for k, f := range s.stack {
		paths[k] = s.extendPath(f.mark)
	}
	if s.active {
		from := s.cold
		if from == nil {
			s.tighten(&s.at)
			from = s.startAt(s.LP.Basis(), s.loose.rowSet)
		}
		s.enqueue(s.at, s.extendPath(len(s.trail)), from)
	}
	for s.active = false; len(s.stack) > 0; {
		f := s.pop()
		if f.proved < f.parentBound-node.Noticeable(f.parentBound) && f.rows == s.loose.rowSet {
			s.returnTo(f)
			s.tighten(&f.place)
		}
		s.enqueue(f.place, paths[len(s.stack)], s.startAt(f.state.Basis, f.rows))
	}
}

// extendPath moves the dive's base down to the node that has that many changes, and returns it.
func (s *Search) extendPath(mark int) *path {
	s.base = &path{above: s.base}
	for _, c := range s.trail[s.baseMark:mark] {
		if !c.isPropagated() {
			s.base.steps = append(s.base.steps, step{c.literal, c.ground})
		}
	}
	s.baseMark = mark
	return s.base
}

func (s *Search) enqueue(at place, to *path, from *start) {
	n := newOpenNode(at, to, from)
	n.bytes += 32 * len(to.steps)
	s.open.put(n)
	s.unbilled += 300 + s.N + s.M
}

// tighten proves a bound for a part of the current node, by the duals that the LP has.
func (s *Search) tighten(at *place) {
	least, _ := s.weigh(lp.Optimal)
	s.raise(at, least)
	if math.IsInf(least, -1) && s.isProving() { // Its columns lack bounds.
		least, why := s.log.Least(at.logged, s.loggedSum(s.aggregate))
		s.raiseBy(at, least, why)
	}
}

// raise takes the aggregate's bound for a node, if that is better.
func (s *Search) raise(at *place, least float64) {
	if least > at.proved {
		s.raiseBy(at, least, s.loggedSum(s.aggregate))
	}
}

func (s *Search) raiseBy(at *place, least float64, why *treelog.Reason) {
	if least > at.proved {
		at.proved = least
		if s.log != nil {
			s.log.Bound(at.logged, why)
		}
	}
}

// jump starts a dive at an open node.
func (s *Search) jump(n *openNode) {
	s.at, s.active, s.fresh, s.diveStart, s.ceiling, s.recent = n.place, true, true, s.Nodes, math.Inf(1), s.recent[:0]
	s.dives++
	if s.Reach > 0 && s.dives%freeDives != 0 && n.depth > 0 {
		s.ceiling = n.parentBound + s.Reach*max(0, s.Cutoff-n.parentBound)
	}
	if alive := s.returnToRoot(); n.proved > s.Cutoff {
		s.leave(beyondCutoff, 1)
		return
	} else if !alive {
		s.leave(refuted, 1)
		return
	}
	s.logPlace(n.logged)
	var paths []*path
	for p := n.path; p != nil; p = p.above {
		paths = append(paths, p)
	}
	for _, p := range slices.Backward(paths) {
		for _, taken := range p.steps {
			if !s.narrow(taken.literal, reason{ground: taken.ground}) {
				s.leave(refuted, 1)
				return
			}
		}
	}
	s.base, s.baseMark = n.path, len(s.trail)
	if n.depth > 0 {
		s.enter(n.place)
	}
	s.cold = n.start
}

// returnToRoot undoes all changes, takes on what has been found to hold in the whole tree, and reports whether any point is left.
func (s *Search) returnToRoot() bool {
	s.undo(0, s.rootMost)
	s.level, s.synced = 0, 0
	s.logPlace(nil)
	if s.rootCutoff > s.Cutoff {
		s.applyCutoff()
	}
	for _, c := range s.heard {
		if len(c.literals) == 1 {
			s.newFixings = append(s.newFixings, c.literals[0].Opposite())
		} else {
			s.add(slices.Clone(c.literals), c.logged)
		}
	}
	for _, l := range s.newFixings {
		if !s.empty && !s.narrow(l, reason{ground: byRoot}) {
			s.refuteAll()
		}
	}
	s.newFixings, s.heard = s.newFixings[:0], s.heard[:0]
	if why, empty := s.propagate(); empty && !s.empty {
		s.logRefutation(why)
		s.refuteAll()
	}
	if s.empty {
		return false
	}
	s.commit()
	return true
}

// applyCutoff draws the conclusions of a new cutoff at the root.
func (s *Search) applyCutoff() {
	if math.IsInf(s.rootCutoff, 1) { // Columns that have a cost may now have bounds.
		limit := &s.assumed.Upper[s.N+s.CutoffRow]
		*limit = node.Implying(s.Cutoff)
		s.assumed.Imply()
		*limit = s.Cutoff
		s.noteImplied()
		s.logPremises()
		for _, wider := range []*farkas.Premises{s.loose.present, s.loose.atRoot} {
			if wider != nil {
				wider.Follow(s.assumed)
			}
		}
		copy(s.global.Lower, s.current.Lower)
		copy(s.global.Upper, s.current.Upper)
	}
	s.rootCutoff = s.Cutoff
	if s.cutoffSide >= 0 {
		s.wake(int32(s.cutoffSide))
	}
	least := s.rootDuals.Least(s.current)
	if least > s.Cutoff {
		s.refutation = s.loggedSum(s.rootDuals)
		s.refuteAll()
		s.discard(least)
	}
	s.fix(s.rootDuals, least)
}

// syncLP gives the LP the current node's bounds and, after a jump, its basis.
func (s *Search) syncLP() {
	if s.cold != nil {
		state := lp.State{Basis: s.basisFor(s.cold)}
		for j, integer := range s.Integer[:s.N] {
			if lower, upper := s.current.Lower[j], s.current.Upper[j]; integer && (lower != s.Local.Lower[j] || upper != s.Local.Upper[j]) {
				state.Bounds = append(state.Bounds, lp.Bound{Variable: j, Lower: lower, Upper: upper})
			}
		}
		s.LP.Restore(state.Cold())
		s.cold, s.synced, s.unbilled = nil, len(s.trail), s.unbilled+3*s.N+s.M+20*len(state.Bounds)
	}
	for _, c := range s.trail[s.synced:] {
		s.LP.SetBounds(c.Column, s.current.Lower[c.Column], s.current.Upper[c.Column])
	}
	s.synced = len(s.trail)
}
