package highs

// #include "shim.h"
import "C"

import (
	"context"
	"sync/atomic"
	"time"
)

// pollInterval spares HiGHS's interrupt callback, which may be Python's, a call for each pivot.
const pollInterval = 10 * time.Millisecond

// limited is the context of a separator. It ends with the caller's, and when
// HiGHS would stop its own search.
type limited struct {
	context.Context
	cancel context.CancelFunc
	search C.uintptr_t
	start  time.Time
	polled atomic.Int64 // The last poll, as a time.Duration since start.
}

func withLimits(caller context.Context, search C.uintptr_t, timeLimit float64) *limited {
	const century = 100 * 365 * 24 * 3600
	ctx, cancel := context.WithTimeout(caller, time.Duration(min(timeLimit, century)*float64(time.Second)))
	return &limited{Context: ctx, cancel: cancel, search: search, start: time.Now()}
}

// Err polls HiGHS, which answers only on the thread that it has called Go from.
func (l *limited) Err() error {
	if now := int64(time.Since(l.start)); now-l.polled.Load() >= int64(pollInterval) {
		if l.polled.Store(now); C.vpc_must_stop(l.search) != 0 {
			l.cancel()
		}
	}
	return l.Context.Err()
}
