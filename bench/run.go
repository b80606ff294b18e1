package bench

import (
	"cmp"
	"context"
	"slices"
)

// RunOptions say where and how a plan runs. With the zero value it runs in this
// process, one task at a time, and stores nothing.
type RunOptions struct {
	// VPC is the vpc program. With it each task is a process of its own, so a crash
	// costs one record, memory is measured, and times include reading the model.
	// Without it, Cuts calls separator.Generate and HiGHS here. The others need it.
	VPC string
	// Highs is the stock highs program that goes with VPC.
	// Default: the one that came with VPC, else the one on PATH.
	Highs string
	// SCIP is a program that Proofs compares with. Default: none.
	SCIP string
	// Folder keeps the plan, and each record as it is made. A task that has
	// succeeded there before is not run again.
	Folder string
	// Jobs is the number of tasks at a time. Default 1, which gives the steadiest times.
	// Solves on several threads allow no more.
	Jobs int
	// Shard, from 1 to Shards, runs only every Shards-th instance, for Merge to
	// gather. Default: all instances.
	Shard, Shards int
	// Progress is called at the start and after each task, one call at a time.
	Progress func(Progress)
}

// Progress says how far a run has come.
type Progress struct {
	Done, Total int     // Tasks, including those that were stored before.
	Latest      *Record // Nil at the start.
}

// Run performs the plan's tasks. One that fails gives a record that says so, and
// the run goes on. A bad plan or option is an error that wraps separator.ErrOption.
// If ctx ends, Run returns its error, and what was finished is in opts.Folder.
func Run(ctx context.Context, plan Plan, opts RunOptions) (*Results, error) {
	if opts.Shard == 0 && opts.Shards == 0 {
		opts.Shard, opts.Shards = 1, 1
	}
	if opts.Shard < 1 || opts.Shard > opts.Shards {
		return nil, badOption("shard is %d, and must be from 1 to %d", opts.Shard, opts.Shards)
	}
	if opts.Jobs < 0 {
		return nil, badOption("jobs is %d, and must not be negative", opts.Jobs)
	}
	whole, err := plan.settled(ctx)
	if err != nil {
		return nil, err
	}
	if opts.Jobs > 1 && whole.Solves != nil && whole.Solves.ThreadsOption() != 1 {
		return nil, badOption("jobs is %d, and must be 1 unless threads is 1: solves that compete for cores spoil each other's wall time", opts.Jobs)
	}
	supplied := slices.ContainsFunc(whole.Instances, func(in Instance) bool { return in.Disjunction != nil })
	if supplied && (opts.VPC != "" || opts.Folder != "" || whole.Cuts == nil || whole.Cuts.Presolve) {
		return nil, badOption("a disjunction of your own is for Cuts, without VPC, Folder or Presolve")
	}
	runner, err := newRunner(ctx, &whole, opts)
	if err != nil {
		return nil, err
	}
	part, store := whole.shard(opts.Shard, opts.Shards), folder(opts.Folder)
	known, err := store.open(whole, part)
	if err != nil {
		return nil, err
	}
	pending, progress := known.pending(part)
	announce := func() {
		if opts.Progress != nil {
			opts.Progress(progress)
		}
	}
	announce()
	err = measure(ctx, runner, pending, cmp.Or(opts.Jobs, 1), func(record Record) error {
		known[record.Task.key()] = record
		progress.Done, progress.Latest = progress.Done+1, &record
		defer announce()
		return store.save(record)
	})
	if err != nil {
		return nil, err
	}
	return newResults(part, known), nil
}

// work is the tasks of one instance that are still to do.
type work struct {
	instance Instance
	tasks    []Task
}

func (r records) pending(p Plan) (pending []work, progress Progress) {
	for _, in := range p.Instances {
		tasks := p.tasks(in)
		left := slices.DeleteFunc(slices.Clone(tasks), r.done)
		pending = append(pending, work{in, left})
		progress.Total += len(tasks)
		progress.Done += len(tasks) - len(left)
	}
	return pending, progress
}
