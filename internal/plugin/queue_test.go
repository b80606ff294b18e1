package plugin

import (
	"context"
	"slices"
	"testing"
	"time"
)

// Jobs of 10, 30 and 5 units at a pace of 2, all submitted at 100, end at 120, 180 and 190.
func TestJobsEndByTheirCountsHoweverFastTheyRun(t *testing.T) {
	for _, delay := range []time.Duration{0, 300 * time.Microsecond} {
		spans := []int64{10, 30, 5}
		l := &lane{run: func(job *ticket) {
			for job.found.span, spans = spans[0], spans[1:]; job.gauge.Load() < job.found.span; job.gauge.Add(1) {
				time.Sleep(delay)
			}
		}}
		for range 3 {
			l.submit(nil, 100, 20, 2)
		}
		var ends []int64
		for now := int64(100); now < 300; now++ {
			if ended, _ := l.collect(t.Context(), now); ended != nil {
				ends = append(ends, now)
			}
		}
		if left := l.close(); !slices.Equal(ends, []int64{120, 180, 190}) || len(left) > 0 {
			t.Errorf("with a delay of %v they end at %v, and %d are left", delay, ends, len(left))
		}
	}
}

func TestAnEndedContextEndsTheWait(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	l := &lane{run: func(*ticket) { cancel(); <-release }}
	l.submit(nil, 0, 1, 1)
	ended, _ := l.collect(ctx, 1000)
	if close(release); ended != nil || len(l.close()) != 1 {
		t.Errorf("%+v was collected", ended)
	}
}
