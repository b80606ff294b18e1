package plugin

import (
	"context"
	"sync/atomic"
	"time"
)

// lane runs jobs one after another beside HiGHS.
//
// A solve must repeat, so nothing may depend on which of the two is really ahead. Both count their work, and a job
// is taken to end once HiGHS's count has passed the job's. HiGHS gets the findings at its first pause after that,
// and waits there if the job is still running.
type lane struct {
	run     func(*ticket)
	tickets chan *ticket // Nil until the first job, so that a short solve starts no goroutine.
	stopped chan struct{}
	pending []*ticket
	free    int64 // When the last job that was collected has ended, in HiGHS's work.
}

// mostPending jobs wait in a lane.
const mostPending = 64

// ticket is a job in a lane.
type ticket struct {
	job       *job
	submitted int64
	expected  int64   // Its length, in HiGHS's work.
	pace      float64 // HiGHS's work for each unit of the job's.
	gauge     atomic.Int64
	done      chan struct{}
	found     findings
}

func (l *lane) start() {
	l.tickets, l.stopped = make(chan *ticket, mostPending), make(chan struct{})
	go func() {
		defer close(l.stopped)
		for t := range l.tickets {
			l.run(t)
			close(t.done)
		}
	}()
}

func (l *lane) submit(j *job, now, allowance int64, pace float64) {
	if l.tickets == nil {
		l.start()
	}
	t := &ticket{job: j, submitted: now, expected: int64(pace * float64(allowance)), pace: pace, done: make(chan struct{})}
	l.pending = append(l.pending, t)
	l.tickets <- t
}

// booked returns when the pending jobs are expected to end.
func (l *lane) booked() int64 {
	end := l.free
	for _, t := range l.pending {
		end = max(end, t.submitted) + t.expected
	}
	return end
}

// collect returns the first job if it has ended by now, and how long it has waited to know. It gives up if ctx ends.
func (l *lane) collect(ctx context.Context, now int64) (ended *ticket, waited time.Duration) {
	if len(l.pending) == 0 {
		return nil, 0
	}
	t := l.pending[0]
	after := func(work int64) int64 { return max(l.free, t.submitted) + int64(t.pace*float64(work)) }
	const lookEvery = 200 * time.Microsecond
	for start := time.Now(); after(t.gauge.Load()) <= now && ctx.Err() == nil; waited = time.Since(start) {
		select {
		case <-t.done:
			if after(t.found.span) > now {
				return nil, time.Since(start)
			}
			l.free, l.pending[0], l.pending = after(t.found.span), nil, l.pending[1:]
			return t, time.Since(start)
		case <-time.After(lookEvery):
		}
	}
	return nil, waited
}

// close returns the jobs that were never collected, once none runs. Their context must have ended.
func (l *lane) close() []*ticket {
	if l.tickets != nil {
		close(l.tickets)
		<-l.stopped
	}
	return l.pending
}
