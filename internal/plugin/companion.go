package plugin

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/highsvpc/highs-vpc/internal/host"

	"go.uber.org/zap"
	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host/beside"
)

// companion is the part of the scheduler that works beside HiGHS, for the length of one MIP search. While
// HiGHS leaves cores idle, as at its root, jobs run on those. What the rival is due beyond that, it gets in turns on all cores.
type companion struct {
	*Scheduler
	threads int
	lane    *lane
	race    *race // Nil without a rival.

	lastPause int64
	longest   float64 // Of the recent times between two pauses.
}

// StartRace starts the companion of a MIP search.
func (s *Scheduler) StartRace(ctx context.Context, terms highs.RaceTerms) (highs.Race, host.Savings) {
	if !s.hasRival() {
		return nil, host.Savings{}
	}
	c := &companion{Scheduler: s, threads: terms.Threads, race: newRace(s.Settings, terms.Lazy)}
	c.lane = &lane{run: func(t *ticket) { t.found = c.runAside(ctx, t.job, &t.gauge); t.found.background = true }}
	s.companion = c
	return c, host.Savings{OneWorker: terms.Threads == 2 && !terms.Lazy, NoCentre: true, LateSymmetry: true, NoDearProbing: true}
}

// SeeRoot offers the rival a better LP.
func (c *companion) SeeRoot(at *highs.Node, root *host.Root, callbacks beside.Callbacks) {
	at.RootDone = root.Done
	if now := c.momentOf(at); c.race.wants(now) {
		from := snapshotOf(at, now)
		from.Root = &Root{root.Offset, slices.Clone(root.Origins), callbacks, root.Scale, root.AbsoluteGap, root.RelativeGap, root.Tolerance}
		c.race.fresh, c.race.origins = from, from.Origins
	}
}

// Pause collects what has been found by now, keeps the spare cores busy or takes a turn, and hands HiGHS the findings.
func (c *companion) Pause(ctx context.Context, at *host.Pause) host.Reply {
	if c.race == nil {
		return host.Reply{Next: at.Work + pauseInterval, Oldest: at.Restarts}
	}
	if now := at.Work; c.race.lazy {
		c.shareThread(ctx, at, now)
	} else {
		c.shareCores(ctx, at, now)
	}
	return host.Reply{Next: at.Work + pauseInterval, Urgent: c.race.isWon(at), Oldest: c.race.oldest}
}

// shareThread keeps the rival to HiGHS's own thread, since it calls the user's code.
func (c *companion) shareThread(ctx context.Context, at *host.Pause, now int64) {
	if c.race.earn(at, now, 0); at.Search != nil {
		c.takeTurn(ctx, at, now, 1)
	}
}

func (c *companion) shareCores(ctx context.Context, at *host.Pause, now int64) {
	spare := c.threads - max(1, at.Workers)
	if c.Engine.Always { // On a thread of ours, it would start threads of its own.
		spare = 0
	}
	ahead := c.horizon(now)
	c.collect(ctx, now)
	c.race.deliver(at)
	c.race.earn(at, now, spare)
	// A turn needs the lane's cores, so it is worth it only for a long one, and waits until the lane has nearly run dry.
	if spare == 0 || c.race.credit > ahead && c.lane.booked()-now <= int64(c.longest) {
		c.collect(ctx, math.MaxInt64)
		c.takeTurn(ctx, at, now, c.threads)
		c.race.deliver(at)
	}
	if spare > 0 && c.race.credit <= ahead {
		c.fillLane(at, now, ahead, spare)
	}
}

// horizon returns how far ahead the lane must be booked, so as not to run dry before the next pause.
func (c *companion) horizon(now int64) float64 {
	if c.lastPause > 0 {
		c.longest = max(pauseMemory*c.longest, float64(now-c.lastPause))
	}
	c.lastPause = now
	return max(leastAhead, aheadShare*float64(now), 2*c.longest, roundPasses*c.race.pass)
}

func (c *companion) collect(ctx context.Context, now int64) {
	for !c.race.closed {
		t, waited := c.lane.collect(ctx, now)
		c.count(func(s *Statistics) { s.WaitedSeconds += waited.Seconds() })
		if t == nil {
			return
		}
		c.book(t.job, &t.found)
	}
}

func (c *companion) fillLane(at *host.Pause, now int64, ahead float64, cores int) {
	allowance := int64(max(ahead/jobsAhead, leastJob))
	for c.race.isOn() && len(c.lane.pending) < mostPending && float64(c.lane.booked()-now) < ahead {
		c.lane.submit(c.race.job(at, allowance, cores, false), now, allowance, c.race.pace(at, now))
	}
}

// takeTurn lets the rival have so many cores, for as long as it has credit.
func (c *companion) takeTurn(ctx context.Context, at *host.Pause, now int64, cores int) {
	for c.race.isOn() && c.race.credit >= leastJob*float64(cores) && ctx.Err() == nil {
		j := c.race.job(at, int64(min(c.race.credit/float64(cores), max(leastJob, turnShare*float64(now)))), cores, true)
		found := c.runAside(ctx, j, nil)
		c.book(j, &found)
		c.race.deliver(at) // Callbacks are called during a turn too.
	}
}

// runAside runs a job that needs nothing of HiGHS's. A panic becomes its error.
func (c *companion) runAside(ctx context.Context, j *job, gauge *atomic.Int64) (found findings) {
	w := &workspace{Settings: c.aside(), gauge: gauge, solve: c.solve}
	defer func() {
		if cause := recover(); cause != nil {
			found = findings{parts: w.found.parts, span: w.found.span, err: fmt.Errorf("%w: %v", highs.ErrPanic, cause)}
			if gauge != nil {
				found.span = max(found.span, gauge.Load())
			}
		}
	}()
	j.run(ctx, w)
	return w.found
}

func (c *companion) book(j *job, found *findings) {
	j.book(found)
	c.count(func(s *Statistics) {
		s.countCost(0, found)
		s.countFindings(0, &findings{rejected: found.rejected})
	})
	if found.err != nil {
		c.fail(found.err)
	}
	for _, part := range found.parts {
		c.Logger.Debug(part.activity.name, zap.Int64("work", part.meter.Work), zap.Int64("nodes", part.meter.Nodes), zap.Float64("level", found.level),
			zap.Bool("solution", found.solution != nil))
	}
}

// cutsFor returns those of the cuts made beside HiGHS that its LP's solution violates. The others wait.
func (c *companion) cutsFor(at *highs.Node, now *moment) (found findings) {
	waiting := &c.race.cuts
	if waiting.restarts != now.restarts || len(waiting.cuts) == 0 {
		return found
	}
	x, rest := at.Solution().Columns, findings{restarts: waiting.restarts}
	for k, cut := range waiting.cuts {
		to := &rest
		if cut.Violation(x) > leastDepth*floats.Norm(cut.Value, 2) {
			to = &found
		}
		to.cuts, to.marks = append(to.cuts, cut), append(to.marks, waiting.marks[k])
	}
	if rest.gain = waiting.gain; len(found.cuts) > 0 {
		found.gain, rest.gain = rest.gain, 0
	}
	*waiting = rest
	return found
}

// End waits for the lane, whose context has ended. How far its last jobs have come is a matter of chance, so only their time is counted.
func (c *companion) End() {
	for _, t := range c.lane.close() {
		c.count(func(s *Statistics) { s.countTime(&t.found) })
	}
	if c.race != nil {
		c.race.rival.close()
		c.count(func(s *Statistics) { s.Solutions, s.Pruned = s.Solutions+c.race.offered, s.Pruned+c.race.closings })
	}
	c.companion = nil
}
