package branchbound

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/parallel"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

const (
	// A round gives each member roundWork, or about roundNodes if that is more, so that they end close together.
	roundWork, roundNodes = 3e6, 10
	// dealt is the number of open nodes that a member gets for a round.
	dealt = 16
	// longestShared is the length up to which a clause is worth the others' time.
	longestShared = 6
)

// news is what a member has learnt in one round.
type news struct {
	clauses  []clause
	samples  []sample
	solution []float64
	cutoff   float64 // After that.
}

type sample struct {
	column, side int
	unitGain     float64
}

// Team searches one tree on several cores. It works in rounds of a fixed amount of work. Before each it deals out the
// best open nodes, and after each it merges what the members have found, in their order. So it repeats exactly.
type Team struct {
	// Solution is the best that it has found.
	Solution []float64
	// Reach is that of Search.
	Reach float64

	members     []*Search // The first keeps the open nodes between rounds.
	recruited   int
	cutoffAfter func(x []float64) float64
	// another returns one more relaxation of the same problem, and follow one more cursor of the same log, or nil.
	another func() *node.Relaxation
	follow  func() *treelog.Cursor
}

// NewTeam returns a team for a solved relaxation. cutoffAfter judges an integer point, and is called from several goroutines.
func NewTeam(r *node.Relaxation, another func() *node.Relaxation, follow func() *treelog.Cursor,
	cutoffAfter func(x []float64) float64) *Team {
	t := &Team{follow: follow, cutoffAfter: cutoffAfter, another: another}
	t.members = []*Search{t.newMember(r)}
	return t
}

func (t *Team) newMember(r *node.Relaxation) *Search {
	told := &news{cutoff: math.Inf(1)}
	s := New(r, t.follow(), func(x []float64) float64 {
		if cutoff := t.cutoffAfter(x); cutoff < told.cutoff {
			told.solution, told.cutoff = x, cutoff
		}
		return told.cutoff
	})
	s.news = told
	r.Pseudocosts.Report = func(j, side int, unitGain float64) { told.samples = append(told.samples, sample{j, side, unitGain}) }
	return s
}

// recruit adds members, up to the width and as far as there are open nodes for them.
func (t *Team) recruit(ctx context.Context, width int) {
	first, present := t.members[0], len(t.members)
	recruits := make([]*Search, max(0, min(width, present+(first.open.Len()+len(first.stack))/2)-present))
	parallel.For(width, len(recruits), func(_, k int) {
		r := t.another()
		r.Pseudocosts = first.Pseudocosts.Clone()
		if r.Solve(ctx) != lp.Optimal {
			r.Close()
			return
		}
		s := t.newMember(r)
		s.open, s.unclosed, s.lastID = queue{}, 0, nodeID(t.recruited+k+1)<<48
		s.Outside, s.kept = first.Outside, first.kept
		s.SetCutoff(first.Cutoff)
		s.newFixings, recruits[k] = first.Fixings(), s
	})
	t.recruited += len(recruits)
	t.members = append(t.members, slices.DeleteFunc(recruits, func(s *Search) bool { return s == nil })...)
}

// Explore works on that many cores, for about that long on each. It returns how long the rounds took, and the counts
// of all members. The gauge follows the first.
func (t *Team) Explore(ctx context.Context, allowance int64, width int, gauge *atomic.Int64) (span int64, all work.Meter) {
	first := t.members[0]
	first.Show(gauge)
	defer first.Show(nil)
	for span < allowance && !t.Done() && ctx.Err() == nil {
		before := make([]work.Meter, max(width, len(t.members)))
		for k, s := range t.members {
			before[k] = *s.Meter
		}
		t.recruit(ctx, width)
		working := t.members[:min(width, len(t.members))]
		t.deal(working)
		length := allowance - span
		if width > 1 {
			length = min(length, max(roundWork, roundNodes*first.Work/(first.Nodes+roundNodes)))
		}
		parallel.For(width, len(working), func(_, k int) {
			working[k].Reach = t.Reach
			working[k].Explore(ctx, length)
		})
		t.merge()
		longest := int64(1)
		for k, s := range t.members {
			counts := s.Since(before[k])
			longest = max(longest, counts.Work)
			all.Take(&counts)
		}
		span += longest
	}
	return span, all
}

// deal gives each working member its nodes. Dives are shelved if their member must rest, or if others lack nodes.
func (t *Team) deal(working []*Search) {
	first := t.members[0]
	for k, s := range t.members {
		if s.diving() && (k >= len(working) || len(working) > 1 && first.open.Len() < len(working)) {
			s.shelve()
			t.gather(s)
		}
	}
	if len(working) == 1 {
		return
	}
	best := make([]*openNode, min(first.open.Len(), dealt*len(working)))
	for k := range best {
		best[k] = first.open.take()
	}
	for k, n := range best {
		first.handOver(n, working[(k+1)%len(working)])
	}
	for _, s := range working[1:] {
		s.otherBytes = first.open.bytes
	}
}

func (t *Team) gather(from *Search) {
	for first := t.members[0]; from != first && from.open.Len() > 0; {
		from.handOver(from.open.Pop().(*openNode), first)
	}
}

func (t *Team) merge() {
	for _, s := range t.members {
		t.gather(s)
		if s.news.solution != nil && s.news.cutoff <= t.Cutoff() {
			t.Solution = s.news.solution
		}
		t.SetCutoff(s.Cutoff)
		for _, other := range t.members {
			if other != s {
				other.hear(s.news)
			}
		}
		s.news.clauses, s.news.samples, s.news.solution = nil, s.news.samples[:0], nil
	}
}

func (s *Search) hear(told *news) {
	s.heard = append(s.heard, told.clauses[:min(len(told.clauses), max(0, mostClauses-len(s.heard)))]...)
	own := len(s.news.samples)
	for _, seen := range told.samples {
		s.Pseudocosts.Observe(seen.column, seen.side, seen.unitGain)
	}
	s.news.samples = s.news.samples[:own]
}

// Cutoff is the least of the members'.
func (t *Team) Cutoff() float64 {
	cutoff := math.Inf(1)
	for _, s := range t.members {
		cutoff = min(cutoff, s.Cutoff)
	}
	return cutoff
}

// SetCutoff can only lower it.
func (t *Team) SetCutoff(cutoff float64) {
	for _, s := range t.members {
		s.SetCutoff(cutoff)
	}
}

// Done reports whether there is nothing more to try.
func (t *Team) Done() bool {
	return slices.ContainsFunc(t.members, func(s *Search) bool { return s.empty || s.Refused > 0 || s.IsFailing() }) ||
		!slices.ContainsFunc(t.members, func(s *Search) bool { return !s.idle() })
}

// Bound is that of Search.
func (t *Team) Bound() float64 {
	bound, empty := math.Inf(1), false
	for _, s := range t.members {
		bound, empty = min(bound, s.Bound()), empty || s.empty
	}
	if empty && t.Refused() == 0 {
		return math.Inf(1)
	}
	return bound
}

// Discarded is that of Search.
func (t *Team) Discarded() float64 {
	least := math.Inf(1)
	for _, s := range t.members {
		least = min(least, s.leastDiscarded)
	}
	return least
}

// Progress is that of Search.
func (t *Team) Progress() (closed float64) {
	for _, s := range t.members {
		closed += s.closed
	}
	return closed
}

// Refused is that of Search.
func (t *Team) Refused() (steps int) {
	for _, s := range t.members {
		steps += s.Refused
	}
	return steps
}

// Conclude closes the open nodes in the log, by the bounds that they have. The team can then do no more.
func (t *Team) Conclude() {
	bound := t.Bound()
	if math.IsInf(bound, -1) {
		return
	}
	if !math.IsInf(bound, 1) {
		t.members[0].log.Settle(bound)
	}
	parallel.For(len(t.members), len(t.members), func(_, k int) { t.members[k].logOpenNodes() })
}

// Leader returns the first member, whose LP is at some node of the tree.
func (t *Team) Leader() *Search { return t.members[0] }

// Close frees the LPs.
func (t *Team) Close() {
	for _, s := range t.members {
		s.Close()
	}
}

// Fixings returns the bounds that it has proved for each solution up to the cutoff.
func (s *Search) Fixings() (fixings []literal) {
	for j, integer := range s.Integer[:s.N] {
		for _, l := range []literal{{Column: j, Bound: s.global.Lower[j]}, {Column: j, Upper: true, Bound: s.global.Upper[j]}} {
			if integer && !l.Holds(&s.Local) {
				fixings = append(fixings, l)
			}
		}
	}
	return fixings
}
