// Package measure runs the tasks of a plan, each as a process of its own, so
// that a crash costs one record and times include all that a user waits for.
package measure

import (
	"context"
	"os"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// Run performs the tasks that are not done in records, up to jobs at a time,
// and passes each result to finished, one at a time. A task that fails gives a
// record that says so; only ctx or an error from finished ends the run early.
func Run(ctx context.Context, p plan.Plan, records store.Records, jobs int, finished func(store.Record) error) error {
	scratch, err := os.MkdirTemp("", "vpc-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	runner := runner{plan: p, scratch: scratch}

	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	var turn sync.Mutex
	for _, in := range p.Instances {
		prepare := sync.OnceValues(func() (model, error) { return runner.prepare(groupCtx, in) })
		for _, task := range p.Tasks(in) {
			if records.Done(task) || groupCtx.Err() != nil {
				continue
			}
			group.Go(func() error {
				record := store.Record{Task: task}
				model, err := prepare()
				if err == nil {
					err = runner.perform(groupCtx, model, &record)
				}
				if groupCtx.Err() != nil {
					return groupCtx.Err() // A run cut short is no result.
				}
				if err != nil {
					record.Error = err.Error()
				}
				turn.Lock()
				defer turn.Unlock()
				return finished(record)
			})
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
