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
		q := &queue{run: func(j *job) {
			for j.progress.Span, spans = spans[0], spans[1:]; j.gauge.Load() < j.progress.Span; j.gauge.Add(1) {
				time.Sleep(delay)
			}
		}}
		for range 3 {
			q.submit(&job{allowance: 20}, 100, 2)
		}
		var ends []int64
		for now := int64(100); now < 300; now++ {
			if ended, _ := q.collect(t.Context(), now); ended != nil {
				ends = append(ends, now)
			}
		}
		if left := q.close(); !slices.Equal(ends, []int64{120, 180, 190}) || len(left) > 0 {
			t.Errorf("with a delay of %v they end at %v, and %d are left", delay, ends, len(left))
		}
	}
}

func TestAnEndedContextEndsTheWait(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	q := &queue{run: func(*job) { cancel(); <-release }}
	q.submit(&job{allowance: 1}, 0, 1)
	ended, _ := q.collect(ctx, 1000)
	close(release)
	if ended != nil || len(q.close()) != 1 {
		t.Errorf("%+v was collected", ended)
	}
}
