package benchcmd

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/report"
)

// runFlags are common to all experiments.
type runFlags struct {
	optima, set, highs, scip, out, shard, lp string
	timeLimit                                float64
	jobs                                     int
}

func (f *runFlags) register(cmd *cobra.Command, out string, jobs int) {
	flags := cmd.Flags()
	flags.StringVar(&f.optima, "optima", "", "MIPLIB .solu `file`, or TSV or CSV table (default: *.solu and instances.tsv beside the models)")
	flags.StringVar(&f.set, "set", "", "keep the models with this `name` in the table's sets column")
	flags.StringVar(&f.out, "out", out, "`folder` for the results and reports")
	flags.StringVar(&f.shard, "shard", "", "run only part `I/N` of the models, for vpc bench merge to gather")
	flags.Float64Var(&f.timeLimit, "time_limit", 0, "`seconds` for each run (default: no limit)")
	flags.IntVar(&f.jobs, "jobs", jobs, "runs at a time")
}

// registerSolvers adds those of the experiments that run HiGHS.
func (f *runFlags) registerSolvers(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.highs, "highs", "", "the stock highs `program` (default: the one that came with vpc, else on PATH)")
	cmd.Flags().StringVar(&f.lp, "lp", "", "`engine` of the trees' LPs, passed on to vpc: highs, builtin or auto")
}

// incompleteError ends the program with the code for "done, with a warning".
type incompleteError string

func (e incompleteError) Error() string { return string(e) }
func (incompleteError) ExitCode() int   { return 1 }

// self stays with this build even if another replaces the file while a benchmark runs.
const self = "/proc/self/exe"

func (f *runFlags) run(cmd *cobra.Command, models []string, plan bench.Plan) error {
	shard, shards, err := parseShard(f.shard)
	if err := cmp.Or(err, f.check(cmd)); err != nil {
		return err
	}
	plan.TimeLimit, plan.LP = f.timeLimit, f.lp
	if plan.Instances, err = bench.Find(models, bench.FindOptions{Optima: f.optima, Set: f.set}); err != nil {
		return err
	}
	progress := &progress{out: cmd.ErrOrStderr(), now: time.Now}
	results, err := bench.Run(cmd.Context(), plan, bench.RunOptions{
		VPC: self, Highs: f.highs, SCIP: f.scip, Folder: f.out, Jobs: f.jobs, Shard: shard, Shards: shards, Progress: progress.show,
	})
	progress.clear()
	switch {
	case err != nil && cmd.Context().Err() != nil:
		return incompleteError("interrupted; the same command resumes from the results in " + f.out)
	case errors.Is(err, bench.ErrNoStock):
		return fmt.Errorf("%w; name it with --highs", err)
	case err != nil:
		return err
	case f.shard != "":
		fmt.Fprintf(cmd.ErrOrStderr(), "Shard %s has ended; vpc bench merge writes the report on all shards.\n", f.shard)
		return publish(cmd, results, "")
	}
	return publish(cmd, results, f.out)
}

// check refuses the values that the library would take for "the default".
func (f *runFlags) check(cmd *cobra.Command) error {
	if f.jobs < 1 {
		return errors.New("--jobs must be at least 1")
	}
	for _, name := range []string{"out", "columns", "strengthen", "modes"} {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed && (flag.Value.String() == "" || flag.Value.String() == "[]") {
			return fmt.Errorf("--%s must not be empty", name)
		}
	}
	return nil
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
func publish(cmd *cobra.Command, results *bench.Results, dir string) error {
	result := report.New(results)
	if dir != "" {
		if err := result.Save(dir); err != nil {
			return err
		}
		defer fmt.Fprintln(cmd.ErrOrStderr(), "Report:", filepath.Join(dir, "report.html"))
	}
	if err := result.WriteText(cmd.OutOrStdout()); err != nil {
		return err
	}
	if failed := result.Failed(); failed > 0 {
		return incompleteError(fmt.Sprintf("%d of %d instances have failed, wrong or missing results; see Problems in the report",
			failed, len(results.Plan.Instances)))
	}
	return nil
}
