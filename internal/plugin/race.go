package plugin

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/host"

	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// race is the scheduler's side of the rival search: what it has yet to tell the rival and HiGHS, and what the rival has earned.
type race struct {
	*Settings
	rival *rival // Only jobs touch it.
	lazy  bool   // It must ask the user's callbacks.

	fresh      *snapshot // An LP that the rival has not seen.
	last       moment    // Of the latest such.
	origins    []int32
	pass       float64
	sentCutoff float64

	solution *solution // Not yet offered.
	level    float64   // With the offset.
	cuts     findings  // Those that HiGHS has yet to get.
	raised   bool
	standing standing
	oldest   int // The restarts of the rival's LP.

	resting, closed   bool // Its tree is done, and was closed.
	refused           bool // HiGHS has not taken its last solution.
	setbacks          int
	offered, closings int
	nodes             int64 // Of its trees.

	credit              float64
	earnedAt, treeStart int64
}

// solution is a point of the model after so many restarts, with the target that should follow it.
type solution struct {
	restarts int
	x        []float64
	origins  []int32
	target   float64 // With the offset.
}

// standing says how the rival's present tree is getting on. Objectives have the offset.
type standing struct {
	restarts    int
	work        float64
	rest        float64
	root, bound float64
}

func newRace(settings *Settings, lazy bool) *race {
	return &race{Settings: settings, lazy: lazy, rival: newRival(settings.aside()), level: math.Inf(-1), sentCutoff: math.Inf(1), standing: standing{rest: math.Inf(1), bound: math.Inf(-1)}}
}

func (r *race) wants(now *moment) bool {
	if now.work < leastStart || r.setbacks >= mostSetbacks ||
		r.pass > 0 && now.restarts == r.last.restarts && now.objective <= r.last.objective && !now.rootDone {
		return false
	}
	r.last, r.pass = *now, now.pass()
	return true
}

// isAlive is false while the rival has given up, and HiGHS's calls must do without it.
func (r *race) isAlive() bool { return r.setbacks < mostSetbacks && (!r.resting || r.closed) }

func (r *race) isOn() bool {
	return r.pass > 0 && r.setbacks < mostSetbacks && !r.closed && (!r.resting || r.fresh != nil || r.refused)
}

// isWon reports whether HiGHS need only take the findings to end its solve.
func (r *race) isWon(at *host.Pause) bool { return r.closed && at.Search == nil }

// job returns the rival's next, with all that it has not been told.
func (r *race) job(at *host.Pause, allowance int64, cores int, charged bool) *job {
	o := order{from: r.fresh, target: (at.Target + at.Offset), refused: r.refused, allowance: allowance, cores: cores}
	if at.Search != nil && at.Restarts == r.last.restarts && ((at.Cutoff+at.Offset) < r.sentCutoff || r.fresh != nil) {
		o.incumbent, r.sentCutoff = &solution{restarts: at.Restarts, x: at.Search.Incumbent(), origins: r.origins, target: (at.Target + at.Offset)}, (at.Cutoff + at.Offset)
	}
	r.fresh, r.refused, r.resting = nil, false, false
	return &job{
		run: func(ctx context.Context, w *workspace) { r.rival.advance(ctx, w, o) },
		book: func(found *findings) {
			if charged {
				r.credit -= float64(found.span) * float64(cores)
			}
			r.book(found)
		},
	}
}

func (r *race) book(found *findings) {
	if found.err != nil {
		r.setbacks = mostSetbacks
		return
	}
	for _, part := range found.parts {
		if part.activity == rivalSearch {
			r.nodes += part.meter.Nodes
		}
	}
	if found.solution != nil {
		r.solution = found.solution
	}
	if len(found.cuts) > 0 {
		r.cuts.takeCuts(found)
	}
	if found.raised && found.level > r.level {
		r.level, r.raised = found.level, true
	}
	if found.standing != nil {
		r.standing, r.oldest = *found.standing, max(r.oldest, found.standing.restarts)
		if r.solution != nil {
			r.oldest = min(r.oldest, r.solution.restarts)
		}
	}
	if r.closed = found.exhausted; found.resting && !r.resting {
		r.resting, r.setbacks = true, r.setbacks+1
	}
}

// deliver hands HiGHS the findings, if it can take them.
func (r *race) deliver(at *host.Pause) {
	if at.Search == nil {
		return
	}
	at.Search.Show(r.nodes)
	if s := r.solution; s != nil && s.target < (at.Target+at.Offset) {
		at.Search.Offer(s.restarts, s.x)
		if r.offered++; (at.Target + at.Offset) > s.target+node.Noticeable(s.target) {
			r.refused, r.setbacks = true, r.setbacks+1
		}
	}
	if r.raised {
		at.Search.Raise(r.level)
	}
	if r.closed && r.level >= (at.Target+at.Offset) {
		r.closings = 1
	} else if r.closed {
		r.closed, r.refused = false, true
	}
	r.solution, r.raised = nil, false
}

// promise returns the rival's work for each unit of HiGHS's. It gets more as its tree looks about to end, or its bound leads.
func (r *race) promise(at *host.Pause, now int64) float64 {
	s := &r.standing
	theirs := float64(now)
	if at.Workers > 0 && at.Closed > 0 {
		theirs = min(theirs, optimism*float64(now-r.treeStart)*(1-min(1, at.Closed))/at.Closed)
	}
	share := baseShare + hopeShare*theirs/max(1, s.rest)
	if gap := (at.Target + at.Offset) - (at.DualBound + at.Offset); gap > 0 && !math.IsInf(gap, 0) {
		share += leadShare * max(0, s.bound-(at.DualBound+at.Offset)) / gap
	}
	if at.Symmetric {
		share *= symmetricShare
	}
	if share = min(mostShare, share); r.lazy {
		share *= lazyShare
	}
	return share * r.Effort / Modes["auto"].Effort
}

// pace returns how much of HiGHS's work is to pass for each unit of the lane's. Neither count is exact. So
// the lane is given time to spare, the more the less it promises, lest HiGHS wait for it.
func (r *race) pace(at *host.Pause, now int64) float64 {
	return max(fastestPace, slowestPace/(1+paceGain*r.promise(at, now)))
}

// earn credits the rival with what it is due beyond the spare cores.
func (r *race) earn(at *host.Pause, now int64, spare int) {
	if at.Workers == 0 {
		r.treeStart = now
	}
	if r.isOn() {
		r.credit += max(0, r.promise(at, now)-float64(spare)) * float64(now-r.earnedAt)
	}
	r.earnedAt = now
}
