package plugin

import (
	"context"
	"fmt"
	"math"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// All work is in the units of work.Meter, a few nanoseconds each.
const (
	// pauseInterval of HiGHS's work passes between two pauses, so that they cost nothing to speak of.
	pauseInterval = 1e6
	// The queue is filled with jobsAhead jobs. They last for leastAhead, for aheadShare of the work so far, and for
	// roundPasses over the LP, as one of HiGHS's rounds may. More would leave the solver with stale news.
	jobsAhead, leastAhead, aheadShare, roundPasses = 4, 1e7, 0.1, 1000
	// pauseMemory is how slowly a long time between two pauses is forgotten.
	pauseMemory = 0.9
	// A job in a turn has at most turnShare of the work so far, so that HiGHS's limits are soon looked at.
	turnShare = 0.01
)

// scheduler races our solver against one MIP search of HiGHS's. A job is one Advance. While HiGHS leaves cores idle,
// jobs run on those. What the solver is due beyond that, it gets in turns on all cores, while HiGHS waits.
type scheduler struct {
	*Plugin
	terms highs.RaceTerms
	ours  *solver.Solver // Only jobs touch it.
	queue *queue
	exchange

	inline               int64   // The work of sub-MIPs, which passes on HiGHS's thread and so counts as HiGHS's.
	secondTries          int     // The sub-MIPs that HiGHS has got back.
	credit               float64 // The work that the solver is due in turns.
	lastPause, treeStart int64
	longestGap           float64 // Of the recent ones between two pauses.
}

func newScheduler(ctx context.Context, p *Plugin, terms highs.RaceTerms) *scheduler {
	s := &scheduler{Plugin: p, terms: terms, ours: solver.New(p.solverOptions(terms)), exchange: newExchange()}
	s.queue = &queue{run: func(j *job) { s.run(ctx, j) }}
	return s
}

// Pause implements highs.Race.
func (s *scheduler) Pause(ctx context.Context, at *host.Pause, rows []milp.Cut) host.Reply {
	if at.Last {
		s.takeAll(at)
		return host.Reply{}
	}
	at.Work += s.inline
	s.takeRows(rows)
	spare, ahead := s.spareCores(at), s.horizon(at)
	s.collect(ctx, at.Work)
	s.deliver(at)
	s.earn(at, spare)
	// A turn needs the spare cores too, so only a long one is worth it, and waits until their queue has nearly run dry.
	if spare == 0 || s.credit > ahead && s.queue.end()-at.Work <= int64(s.longestGap) {
		s.collect(ctx, math.MaxInt64)
		s.takeTurn(ctx, at)
	}
	if spare > 0 && s.credit <= ahead {
		s.fillQueue(at, ahead, spare)
	}
	return host.Reply{Next: at.Work - s.inline + pauseInterval, Urgent: s.finished && at.Search == nil, Oldest: s.oldest}
}

// takeAll hands HiGHS the results of the whole queue, whose context has ended.
func (s *scheduler) takeAll(at *host.Pause) {
	for _, j := range s.queue.close() {
		s.countBackground(j.progress.Costs)
		s.book(j)
	}
	s.deliver(at)
}

// spareCores is 0 if the solver must keep to HiGHS's thread: to call the user's code, or since HiGHS's simplex
// would start threads of its own on another.
func (s *scheduler) spareCores(at *host.Pause) int {
	if s.terms.Judge != nil || s.Engine.Always {
		return 0
	}
	return s.terms.Threads - max(1, at.Workers)
}

// horizon returns how far ahead the queue must be filled, so as not to run dry before the next pause.
func (s *scheduler) horizon(at *host.Pause) float64 {
	if s.lastPause > 0 {
		s.longestGap = max(pauseMemory*s.longestGap, float64(at.Work-s.lastPause))
	}
	return max(leastAhead, aheadShare*float64(at.Work), 2*s.longestGap, roundPasses*s.shown.pass)
}

// earn credits the solver with what it is due beyond the spare cores.
func (s *scheduler) earn(at *host.Pause, spare int) {
	if at.Workers == 0 {
		s.treeStart = at.Work
	}
	if s.hasWork() {
		s.credit += max(0, s.share(at)-float64(spare)) * float64(at.Work-s.lastPause)
	}
	s.lastPause = at.Work
}

// collect takes the results of the jobs that have ended by then.
func (s *scheduler) collect(ctx context.Context, now int64) {
	for !s.finished {
		ended, waited := s.queue.collect(ctx, now)
		s.count(func(s *Statistics) { s.WaitedSeconds += waited.Seconds() })
		if ended == nil {
			return
		}
		s.countBackground(ended.progress.Costs)
		s.book(ended)
	}
}

func (s *scheduler) fillQueue(at *host.Pause, ahead float64, cores int) {
	for s.hasWork() && len(s.queue.pending) < mostPending && float64(s.queue.end()-at.Work) < ahead {
		j := &job{news: s.newsAt(at), allowance: int64(max(ahead/jobsAhead, solver.LeastPiece)), cores: cores}
		s.queue.submit(j, at.Work, s.pace(at))
	}
}

// takeTurn runs jobs for as long as the solver has credit. A user's callback cannot be asked inside a sub-MIP.
func (s *scheduler) takeTurn(ctx context.Context, at *host.Pause) {
	cores := float64(s.terms.Threads)
	if s.terms.Judge != nil {
		cores = 1
		if at.Search == nil {
			return
		}
	}
	for s.hasWork() && s.credit >= solver.LeastPiece*cores && ctx.Err() == nil {
		allowance := min(s.credit/cores, max(solver.LeastPiece, turnShare*float64(at.Work)))
		j := &job{news: s.newsAt(at), allowance: int64(allowance), cores: int(cores)}
		s.run(ctx, j)
		s.credit -= float64(j.progress.Span) * cores
		s.book(j)
		s.deliver(at)
	}
	s.deliver(at)
}

// run may be on any thread. A panic becomes the job's error.
func (s *scheduler) run(ctx context.Context, j *job) {
	defer func() {
		if cause := recover(); cause != nil {
			j.progress.Span, j.err = j.gauge.Load(), fmt.Errorf("%w: %v", highs.ErrPanic, cause)
		}
	}()
	j.news.tell(s.ours)
	j.progress = s.ours.Advance(ctx, j.allowance, j.cores, &j.gauge)
}

func (s *scheduler) book(j *job) {
	if j.err != nil {
		s.setbacks = mostSetbacks
		s.fail(j.err)
		return
	}
	s.take(&j.progress)
	s.countWork(0, j.progress.Costs, j.progress.Rejected)
	s.count(func(s *Statistics) { s.reject(screen.ExactCheck, j.progress.Refused) })
	for _, cost := range j.progress.Costs {
		s.Logger.Debug(string(cost.Activity), zap.Int64("work", cost.Work), zap.Int64("nodes", cost.Nodes),
			zap.Float64("level", j.progress.Proved.Value()), zap.Bool("solution", j.progress.Solution != nil))
	}
}

// End waits for the queue, whose context has ended. How far its last jobs have come is a matter of chance, so only their time is counted.
func (s *scheduler) End() {
	for _, j := range s.queue.close() {
		s.countBackground(j.progress.Costs)
		s.count(func(s *Statistics) { s.addSeconds(j.progress.Costs) })
	}
	s.ours.Close()
	s.count(func(all *Statistics) {
		all.Solutions += s.offered
		if s.won {
			all.Pruned++
			all.CheckedSteps += s.checked
			all.CheckedTrees += oneIf(s.Exact)
		}
	})
	s.race = nil
}
