package plugin

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/highsvpc/highs-vpc/internal/solver"
)

// mostPending jobs wait in a queue.
const mostPending = 64

// job is one Advance of the solver.
type job struct {
	news      news
	allowance int64
	cores     int

	gauge    atomic.Int64 // How far it has come.
	progress solver.Progress
	err      error

	// In a queue.
	submitted int64
	pace      float64 // HiGHS's work for each unit of the job's.
	done      chan struct{}
}

// endAfter returns HiGHS's work at which so much of the job's is done, if the queue is free by then.
func (j *job) endAfter(free, work int64) int64 {
	return max(free, j.submitted) + int64(j.pace*float64(work))
}

// queue runs jobs one after another beside HiGHS.
//
// A solve must repeat, so nothing may depend on which of the two is really ahead. Both count their work, and a job
// is taken to end once HiGHS's count has passed the job's. HiGHS gets the results at its first pause after that,
// and waits there if the job is still running.
type queue struct {
	run     func(*job)
	jobs    chan *job // Nil until the first, so that a short solve starts no goroutine.
	running sync.WaitGroup
	pending []*job
	free    int64 // When the last job that was collected has ended, in HiGHS's work.
}

func (q *queue) submit(j *job, now int64, pace float64) {
	if q.jobs == nil {
		q.jobs = make(chan *job, mostPending)
		q.running.Go(func() {
			for j := range q.jobs {
				q.run(j)
				close(j.done)
			}
		})
	}
	j.submitted, j.pace, j.done = now, pace, make(chan struct{})
	q.pending = append(q.pending, j)
	q.jobs <- j
}

// end returns when the pending jobs are expected to end.
func (q *queue) end() int64 {
	end := q.free
	for _, j := range q.pending {
		end = j.endAfter(end, j.allowance)
	}
	return end
}

// collect returns the first job if it has ended by now, and how long it has waited to know. It gives up if ctx ends.
func (q *queue) collect(ctx context.Context, now int64) (ended *job, waited time.Duration) {
	const lookEvery = 200 * time.Microsecond
	if len(q.pending) == 0 {
		return nil, 0
	}
	j := q.pending[0]
	for start := time.Now(); j.endAfter(q.free, j.gauge.Load()) <= now && ctx.Err() == nil; waited = time.Since(start) {
		select {
		case <-j.done:
			if end := j.endAfter(q.free, j.progress.Span); end <= now {
				ended, q.free, q.pending = j, end, slices.Delete(q.pending, 0, 1)
			}
			return ended, time.Since(start)
		case <-time.After(lookEvery):
		}
	}
	return nil, waited
}

// close returns the jobs that were never collected, once none runs. Their context must have ended.
func (q *queue) close() (left []*job) {
	if q.jobs != nil {
		close(q.jobs)
	}
	q.running.Wait()
	left, q.jobs, q.pending = q.pending, nil, nil
	return left
}
