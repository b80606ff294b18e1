package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/tree"
)

// runner does the work of tasks, as processes or in this one. Each call has an
// empty folder of its own.
type runner interface {
	// prepare returns what all the tasks of an instance work on.
	prepare(ctx context.Context, dir string, in Instance) (subject, error)
	// perform fills in the record of its task.
	perform(ctx context.Context, dir string, s subject, record *Record) error
}

// subject is a model that is ready to be measured, in the form that its runner needs.
type subject struct {
	path        string
	model       *milp.Model
	disjunction *tree.Disjunction
	// negated says that presolve has turned maximising f into minimising −f.
	negated bool
	// skipped is why there is nothing to measure.
	skipped string
}

// newRunner also enters the programs in the plan.
func newRunner(ctx context.Context, p *Plan, opts RunOptions) (runner, error) {
	if opts.VPC == "" {
		return newInProcess(p, opts)
	}
	return newProcesses(ctx, p, opts)
}

// measure performs up to jobs tasks at a time, and passes each record to finished,
// one at a time. Only ctx or an error from finished ends it early.
func measure(ctx context.Context, r runner, pending []work, jobs int, finished func(Record) error) error {
	scratch, err := os.MkdirTemp("", "vpc-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	var turn sync.Mutex
	for _, w := range pending {
		prepare := sync.OnceValues(func() (subject, error) {
			dir, err := os.MkdirTemp(scratch, "")
			if err != nil {
				return subject{}, err
			}
			return r.prepare(groupCtx, dir, w.instance)
		})
		for _, task := range w.tasks {
			if groupCtx.Err() != nil {
				break
			}
			group.Go(func() error {
				record := Record{Task: task}
				s, err := prepare()
				if err == nil {
					err = measureOne(groupCtx, r, scratch, s, &record)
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
	return cmp.Or(group.Wait(), ctx.Err())
}

func measureOne(ctx context.Context, r runner, scratch string, s subject, record *Record) error {
	record.Skipped = s.skipped
	if s.skipped != "" {
		return nil
	}
	dir, err := os.MkdirTemp(scratch, "")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := r.perform(ctx, dir, s, record); err != nil {
		return err
	}
	cuts, solve := record.Cuts, record.Solve
	if endedAbnormally(solve.Status) {
		return fmt.Errorf("the solve ended with the status %q", solve.Status)
	}
	record.Limited = record.Limited || solve.Status == highs.TimeLimit
	for _, bound := range []*float64{cuts.LPBound, cuts.DisjunctiveBound, cuts.Bound, solve.Objective, solve.DualBound} {
		if s.negated && bound != nil {
			*bound = -*bound
		}
	}
	return nil
}

// endedAbnormally recognises a solve whose time says nothing of the model.
func endedAbnormally(status highs.Status) bool {
	return slices.ContainsFunc([]string{"Interrupt", "error", "Memory", "Not Set", "Unknown"},
		func(word string) bool { return strings.Contains(string(status), word) })
}
