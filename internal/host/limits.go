package host

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// pollInterval spares HiGHS's interrupt callback, which may be Python's, a call for each pivot.
	pollInterval = 10 * time.Millisecond
	// grace leaves it to a poll to meet the time limit, since the interrupt callback may raise that first.
	grace = 5 * pollInterval
)

// Limited is the context of a separator. It ends with the caller's, and when
// HiGHS would stop its own search.
type Limited struct {
	context.Context
	Cancel   context.CancelFunc
	mustStop func() bool
	start    time.Time
	polled   atomic.Int64 // The last poll, as a time.Duration since start.
	watching sync.WaitGroup
}

// WithLimits takes HiGHS's poll, and its time limit in seconds from now, which a callback may change.
func WithLimits(caller context.Context, mustStop func() bool, timeLimit func() float64) *Limited {
	const century = 100 * 365 * 24 * 3600
	ctx, cancel := context.WithCancel(caller)
	l := &Limited{Cancel: cancel, mustStop: mustStop, start: time.Now()}
	left := func() time.Duration {
		return time.Duration(min(timeLimit(), century)*float64(time.Second)) + grace - time.Since(l.start)
	}
	l.Context = ctx
	if timeLimit() < century {
		l.Context = movable{ctx, left}
		l.watching.Go(func() {
			defer cancel()
			for ctx.Err() == nil && left() > 0 {
				select {
				case <-ctx.Done():
				case <-time.After(left()):
				}
			}
		})
	}
	return l
}

// movable is a context whose deadline may move.
type movable struct {
	context.Context
	left func() time.Duration
}

func (m movable) Deadline() (time.Time, bool) {
	deadline := time.Now()
	if m.Err() == nil {
		deadline = deadline.Add(m.left() - grace)
	}
	if callers, ok := m.Context.Deadline(); ok && callers.Before(deadline) {
		return callers, true
	}
	return deadline, true
}

// End returns once the time limit is no longer read.
func (l *Limited) End() {
	l.Cancel()
	l.watching.Wait()
}

// Err polls HiGHS, which answers only on the thread that it has called Go from.
func (l *Limited) Err() error {
	if now := int64(time.Since(l.start)); now-l.polled.Load() >= int64(pollInterval) {
		l.polled.Store(now)
		l.PollNow()
	}
	return l.Context.Err()
}

// PollNow reports whether the context has ended.
func (l *Limited) PollNow() bool {
	if l.mustStop() {
		l.Cancel()
	}
	return l.Context.Err() != nil
}
