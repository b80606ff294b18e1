package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/prove"
	"github.com/highsvpc/highs-vpc/separator"
)

type proveCommand struct {
	opts               prove.Options
	certificate, json  string
	seconds, megabytes float64
}

type proveReport struct {
	Status       highs.Status `json:"status"`
	Objective    optional     `json:"objective"`
	DualBound    optional     `json:"dual_bound"`
	Seconds      float64      `json:"seconds"`
	Nodes        int64        `json:"nodes"`
	Cuts         int          `json:"cuts"`
	Strengthened int          `json:"strengthened"`
	Lines        int64        `json:"lines"`
	Bytes        int64        `json:"bytes"`
	provenance
}

func newProve() *cobra.Command {
	c := new(proveCommand)
	cmd := &cobra.Command{Use: "prove MODEL --certificate FILE", Short: "Solve a model, and write a proof of the result",
		Args: exactly("MODEL"), RunE: c.run}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.certificate, "certificate", "", "`file` to write the proof to, in VIPR; compressed if its name ends in .gz")
	flags.StringVar(&c.json, "json", "", "`file` to write the result to")
	flags.Float64Var(&c.seconds, "time_limit", math.Inf(1), "in `seconds`, after which the range so far is proved")
	flags.IntVar(&c.opts.Threads, "threads", 0, "the most threads; 0 is all cores")
	flags.IntVar(&c.opts.Seed, "random_seed", 0, "the search's `seed`")
	flags.Float64Var(&c.megabytes, "max_size", prove.DefaultMaxBytes/1e6, "the most `megabytes` that the proof's steps may take")
	flags.BoolVar(&c.opts.NoCuts, "no_cuts", false, "make no cuts")
	flags.StringVar((*string)(&c.opts.Strengthen), "strengthen", "best", "the techniques `S`: none, monoidal, best, or several joined by +")
	flags.IntVar(&c.opts.Leaves, "leaves", 0, "fixes the size `N` of each VPC's disjunction")
	return cmd
}

func (c *proveCommand) run(cmd *cobra.Command, args []string) error {
	if c.certificate == "" {
		return errors.New("name the proof's file with --certificate")
	}
	if !(c.seconds >= 0 && c.megabytes > 0) {
		return fmt.Errorf("%w: time_limit must be 0 or more, and max_size more than 0", separator.ErrOption)
	}
	c.opts.TimeLimit, c.opts.MaxBytes = prove.Limit(c.seconds), prove.Bytes(c.megabytes)
	if err := cmp.Or(c.opts.Validate(), checkOutputs(c.certificate, c.json), checkNotOverwritten(args[0], c.certificate, c.json)); err != nil {
		return err
	}
	model, err := readExactModel(cmd, args[0])
	if err != nil {
		return err
	}
	display := &proofDisplay{out: cmd.ErrOrStderr(), next: time.Second}
	c.opts.Watch, c.opts.Logger = display.show, loggerOf(cmd)
	result, err := prove.Solve(cmd.Context(), model, c.certificate, c.opts)
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	if isStandardOutput(c.certificate) || isStandardOutput(c.json) {
		out = cmd.ErrOrStderr()
	}
	fmt.Fprintf(out, "%s\n  Status  %s\n  Time    %.2f s, %d nodes\n  Proof   %d lines, %.2f MB, with %d cuts (%d strengthened)\n",
		result.Range, result.Status, result.Elapsed.Seconds(), result.Nodes, result.Lines, float64(result.Bytes)/1e6, result.Cuts, result.Strengthened)
	err = writeJSON(c.json, proveReport{result.Status, optional(result.Objective), optional(result.DualBound), result.Elapsed.Seconds(),
		result.Nodes, result.Cuts, result.Strengthened, result.Lines, result.Bytes, thisRun()})
	if err == nil && result.Status != highs.Optimal && result.Status != highs.Infeasible {
		return warning{}
	}
	return err
}

// proofDisplay prints a line after a second, and then ever more seldom.
type proofDisplay struct {
	out   io.Writer
	next  time.Duration
	lines int
}

func (d *proofDisplay) show(p prove.Progress) {
	const format, longestWait = "%8s %12s %18s %18s %9s %10s\n", 30 * time.Second
	if p.Elapsed < d.next {
		return
	}
	if d.lines == 0 {
		fmt.Fprintf(d.out, format, "Time", "Nodes", "Bound", "Solution", "Gap", "Steps")
	}
	gap := "none"
	if share := math.Abs((p.Objective - p.DualBound) / p.Objective); optional(share).exists() {
		gap = fmt.Sprintf("%.2f%%", 100*share)
	}
	fmt.Fprintf(d.out, format, fmt.Sprintf("%.0f s", p.Elapsed.Seconds()), fmt.Sprint(p.Nodes), optional(p.DualBound), optional(p.Objective),
		gap, fmt.Sprintf("%.0f MB", float64(p.Bytes)/1e6))
	d.lines, d.next = d.lines+1, p.Elapsed+min(max(time.Second, p.Elapsed/5), longestWait)
}
