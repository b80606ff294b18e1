// Package branchbound is our own MIP search. It dives from the most promising open node, narrows each
// node by rows, reduced costs and the clauses that it has learnt, and proves every step.
package branchbound

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

const (
	// diveNodes repay the new factor that a dive starts with. In a large tree, a dive has diveShare of all nodes so far.
	diveNodes, diveShare = 40, 0.002
	// queueBytes bounds the open nodes. Beyond it, each dive goes on until its subtree is closed.
	queueBytes = 48 << 20
	// freeDives is how often a dive ignores the Reach, so that solutions are still found.
	freeDives = 16
	// mostLost nodes show that the LP lacks rows that no Judge gives it, or that its columns lack bounds.
	mostLost = 3
)

// Search looks for a disjunction whose every leaf is empty or beyond the cutoff. Its
// cut is 0 ≥ 1: the relaxation holds nothing of use. It can stop and go on at any node.
type Search struct {
	*node.Relaxation
	// Refused is 1 once a node has gone astray, or the log has failed to confirm the search. Nothing is then proved.
	Refused int
	// Rounding, if positive, aims at a solution and not at a small tree. The search then takes the column that
	// is nearest to an integer, and rounds it up first if its fraction is at least that.
	Rounding float64
	// Hasty branches by the pseudocosts alone, for a search too short to repay probes.
	Hasty bool
	// Reach, if positive, aims at the bound. A dive then ends once it has risen by that share of the way to the cutoff.
	Reach float64
	// Outside, if set, has further rows.
	Outside *Outside
	// Arbiter, if set, takes each node that floating point cannot close or branch on. Without an offer, it alone finds solutions.
	Arbiter Arbiter
	// Lost counts the nodes that it could neither close nor branch on.
	Lost int

	offer           func(x []float64) float64
	brancher        *branching.Brancher
	columnIsInteger []bool // By variable.
	kept            []int  // With symmetries: the number that each column has in those.
	probing         int64  // The work of choosing columns.

	domain
	assumed              *farkas.Premises // Their Known box is the domain's.
	aggregate, rootDuals *farkas.Aggregate
	rootCutoff           float64 // That which the root has been narrowed by.
	tightenings          []literal
	conflict             conflict
	recent               []*clause
	newFixings           []literal // They hold in the whole tree, and wait for the next jump.
	news                 *news     // For the others of a team.
	heard                []clause  // Their clauses, which wait too.

	loose  loose
	rounds rounds

	open       queue
	otherBytes int // Of the open nodes of its team.
	tally

	dive
	dives, mostFrames int
}

// New returns a search of a solved relaxation. offer takes an integer point, and returns the cutoff that holds after it.
// The log may be nil.
func New(r *node.Relaxation, log *treelog.Cursor, offer func(x []float64) float64) *Search {
	s := &Search{Relaxation: r, offer: offer, assumed: r.Within(r.Local), brancher: branching.New(r, 1),
		columnIsInteger: make([]bool, r.N+r.M), conflict: conflict{blame: make([]float64, r.N), lastBlame: 1},
		loose: loose{rowSet: new(rowSet)}, rootCutoff: math.MaxFloat64, tally: tally{lostBound: math.Inf(1)}, mostFrames: max(leastFrames, stackEntries/(r.N+r.M))}
	known := s.assumed.Known
	for j, integer := range r.Integer[:r.N] {
		s.columnIsInteger[j] = integer
		if integer {
			known.Lower[j], known.Upper[j] = math.Ceil(known.Lower[j]-r.Margin()), math.Floor(known.Upper[j]+r.Margin())
			s.empty = s.empty || known.Lower[j] > known.Upper[j]
		}
	}
	if math.IsInf(r.Cutoff, 1) {
		s.rootCutoff = r.Cutoff
	}
	s.domain, s.aggregate, s.rootDuals = newDomain(r, known), s.assumed.NewAggregate(), s.assumed.NewAggregate()
	s.limitObjective(r.Cutoff)
	s.noteImplied()
	s.rootDuals.Set(r.LP.Duals(), true)
	top := place{proved: s.rootDuals.Least(known), share: 1}
	if log != nil {
		top.logged = s.startLog(log)
	}
	s.open.put(newOpenNode(s.newNode(top), nil, s.startAt(r.LP.Basis(), s.loose.rowSet)))
	return s
}

// SetCutoff can only lower the cutoff, which keeps all that is proved valid.
func (s *Search) SetCutoff(cutoff float64) {
	if !(cutoff < s.Cutoff) {
		return
	}
	row := s.N + s.CutoffRow
	s.Cutoff, s.assumed.Upper[row], s.current.Upper[row], s.global.Upper[row] = cutoff, cutoff, cutoff, cutoff
	s.limitObjective(cutoff)
	if s.log != nil {
		s.log.Aim(cutoff)
	}
	s.open.dropBeyond(cutoff, func(at *place) { s.closeNode(at, beyondCutoff) })
	s.unbilled += 20 * s.open.Len()
}

// flushWork returns the work so far.
func (s *Search) flushWork() int64 {
	s.Work, s.unbilled = s.Work+int64(s.unbilled), 0
	return s.Work
}

// step works on one node. A dive ends after so many.
func (s *Search) step(ctx context.Context, diveLength int64) {
	hasRoom := s.open.bytes+s.otherBytes < queueBytes
	switch {
	case s.active && s.fresh && (s.at.parentBound > s.ceiling || s.isRunaway(diveLength)) && hasRoom:
		s.shelve()
	case s.active:
		s.visit(ctx)
	case len(s.stack) == 0:
		s.jump(s.open.take())
	case s.Nodes-s.diveStart >= diveLength && hasRoom:
		s.shelve()
	default:
		s.backtrack()
	}
	s.unbilled += 100
}

// Done reports whether no node is left.
func (s *Search) Done() bool { return s.empty || s.Refused > 0 || s.idle() }

func (s *Search) diving() bool { return s.active || len(s.stack) > 0 }

func (s *Search) idle() bool { return !s.diving() && s.open.Len() == 0 }

// Bound returns a cost that each solution up to the cutoff has at least. It is +∞ once there is none.
func (s *Search) Bound() float64 {
	if s.Refused == 0 && !s.coversTree() {
		s.Refused++
	}
	switch {
	case s.Refused > 0:
		return math.Inf(-1)
	case s.empty:
		return math.Inf(1)
	}
	bound := min(s.lostBound, s.open.bound())
	if s.active {
		bound = min(bound, s.at.proved)
	}
	for _, f := range s.stack {
		bound = min(bound, f.proved)
	}
	s.unbilled += 2 * s.open.Len()
	if bound > s.Cutoff {
		s.discard(bound)
		return math.Inf(1)
	}
	return bound
}

// Discarded returns a cost that each solution has at least which the search has left out for being beyond the cutoff.
func (s *Search) Discarded() float64 { return s.leastDiscarded }

// noteImplied allows for the points beyond the bounds that the cutoff has implied.
func (s *Search) noteImplied() {
	if slices.ContainsFunc(s.assumed.Implied, func(b proof.Bound) bool { return b.Row == s.CutoffRow }) {
		s.discard(node.Implying(s.Cutoff))
	}
}

// Progress estimates the share of the tree that is closed.
func (s *Search) Progress() float64 { return s.closed }

// Explore goes on for about that much work in short dives, which spread over the tree, find solutions and raise the bound.
func (s *Search) Explore(ctx context.Context, allowance int64) {
	for end := s.flushWork() + allowance; !s.Done() && s.flushWork() < end && !s.Exceeded() && !s.IsFailing() && ctx.Err() == nil; {
		s.step(ctx, max(diveNodes, int64(diveShare*float64(s.Nodes))))
	}
	s.flushWork()
}

// ReachALeaf goes on until it has closed a node, or has met the meter's limit. A dive that stops short of that gains nothing.
func (s *Search) ReachALeaf(ctx context.Context) {
	for s.closed == 0 && !s.Done() && !s.Exceeded() && ctx.Err() == nil {
		s.step(ctx, math.MaxInt64)
		s.flushWork()
	}
}

// IsFailing reports whether so many nodes are lost that there is no use in going on.
func (s *Search) IsFailing() bool {
	return int64(s.Lost) >= mostLost+s.Nodes/20 || s.tooDeep >= mostLost
}
