package command

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/internal/bench/analysis"
	"github.com/highsvpc/highs-vpc/internal/bench/instance"
	"github.com/highsvpc/highs-vpc/internal/bench/measure"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/report"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// runFlags are common to both experiments.
type runFlags struct {
	optima, set, highs, out, shard string
	timeLimit                      float64
	jobs                           int
}

func (f *runFlags) register(cmd *cobra.Command, out string, jobs int) {
	flags := cmd.Flags()
	flags.StringVar(&f.optima, "optima", "", "MIPLIB .solu `file`, or TSV or CSV table (default: *.solu and instances.tsv beside the models)")
	flags.StringVar(&f.set, "set", "", "keep the models with this `name` in the table's sets column")
	flags.StringVar(&f.highs, "highs", "", "the stock highs `program` (default: the one that came with vpc, else on PATH)")
	flags.StringVar(&f.out, "out", out, "`folder` for the results and reports")
	flags.StringVar(&f.shard, "shard", "", "run only part `I/N` of the models, for vpc bench merge to gather")
	flags.Float64Var(&f.timeLimit, "time_limit", 0, "`seconds` for each run (default: no limit)")
	flags.IntVar(&f.jobs, "jobs", jobs, "runs at a time")
}

// incompleteError ends the program with the code for "done, with a warning".
type incompleteError string

func (e incompleteError) Error() string { return string(e) }
func (incompleteError) ExitCode() int   { return 1 }

func (f *runFlags) run(cmd *cobra.Command, models []string, experiment plan.Plan) error {
	err := f.measureAndReport(cmd, models, experiment)
	if err != nil && cmd.Context().Err() != nil {
		return incompleteError("interrupted; the same command resumes from the results in " + f.out)
	}
	return err
}

func (f *runFlags) measureAndReport(cmd *cobra.Command, models []string, experiment plan.Plan) error {
	index, count, err := parseShard(f.shard)
	switch {
	case err != nil:
		return err
	case f.jobs < 1:
		return errors.New("--jobs must be at least 1")
	case f.out == "":
		return errors.New("--out must name a folder")
	case f.timeLimit < 0 || math.IsNaN(f.timeLimit):
		return errors.New("--time_limit must be a positive number of seconds")
	}
	whole, err := f.complete(cmd.Context(), models, experiment)
	if err != nil {
		return err
	}
	folder, part := store.Folder(f.out), whole.Shard(index, count)
	records, err := folder.Load(part)
	if err != nil {
		return err
	}
	if err := folder.Begin(whole); err != nil {
		return err
	}
	progress := newProgress(cmd.ErrOrStderr(), part, records)
	err = measure.Run(cmd.Context(), part, maps.Clone(records), f.jobs, func(record store.Record) error {
		records[record.Task.Key()] = record
		progress.advance(record)
		return folder.Save(record)
	})
	progress.clear()
	if err != nil {
		return err
	}
	if f.shard != "" {
		fmt.Fprintf(cmd.ErrOrStderr(), "Shard %s has ended; vpc bench merge writes the report on all shards.\n", f.shard)
		return publish(cmd, part, records, "")
	}
	return publish(cmd, whole, records, f.out)
}

// complete adds the instances and the programs to an experiment.
func (f *runFlags) complete(ctx context.Context, models []string, p plan.Plan) (_ plan.Plan, err error) {
	if !math.IsInf(f.timeLimit, 1) {
		p.TimeLimit = f.timeLimit
	}
	if p.Instances, err = instance.Collect(models, f.optima, f.set); err != nil {
		return p, err
	}
	if p.VPC, err = measure.Self(ctx); err != nil {
		return p, err
	}
	if p.Solves != nil || p.Cuts.Has(plan.Root) {
		p.Stock, err = measure.Stock(ctx, f.highs, p.VPC)
	}
	return p, err
}

func parseShard(shard string) (index, count int, err error) {
	if shard == "" {
		return 1, 1, nil
	}
	before, after, _ := strings.Cut(shard, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return 0, 0, fmt.Errorf("--shard must be I/N with I from 1 to N, not %q", shard)
	}
	return index, count, nil
}

// publish prints the report and, if dir is not empty, saves it there.
func publish(cmd *cobra.Command, p plan.Plan, records store.Records, dir string) error {
	result, failed := analysis.Analyse(p, records)
	if dir != "" {
		if err := result.Save(dir); err != nil {
			return err
		}
		defer fmt.Fprintln(cmd.ErrOrStderr(), "Report:", filepath.Join(dir, "report.html"))
	}
	if err := result.WriteText(cmd.OutOrStdout(), report.Everywhere); err != nil {
		return err
	}
	if failed > 0 {
		return incompleteError(fmt.Sprintf("%d of %d instances have failed, wrong or missing results; see Problems in the report",
			failed, len(p.Instances)))
	}
	return nil
}
