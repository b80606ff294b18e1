package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/host/heap"
	"github.com/highsvpc/highs-vpc/internal/plugin"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/tree"
)

type cutsCommand struct {
	opts                     separator.GenerateOptions
	timeLimit                float64
	model, certificate, json string
}

type cutsReport struct {
	LPBound                  optional       `json:"lp_bound"`
	DisjunctiveBound         optional       `json:"disjunctive_bound"`
	Bound                    optional       `json:"bound"`
	Terms                    int            `json:"terms"`
	Cuts                     int            `json:"cuts"`
	Strengthened             int            `json:"strengthened"`
	Coefficients             int            `json:"coefficients"`
	CoefficientsStrengthened int            `json:"coefficients_strengthened"`
	Rejected                 map[string]int `json:"rejected"`
	Seconds                  float64        `json:"seconds"`
	WhyNoCuts                string         `json:"why_no_cuts,omitempty"`
	Shifted                  int            `json:"shifted"`
	Nodes                    int64          `json:"nodes"`
	provenance
}

func newCuts() *cobra.Command {
	c := new(cutsCommand)
	cmd := &cobra.Command{Use: "cuts MODEL", Short: "Generate cuts for a model's LP relaxation, as in the paper", Args: exactly("MODEL"), RunE: c.run}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&c.opts.Leaves, "leaves", tree.DefaultLeaves, "the most feasible terms in a round's disjunction")
	flags.StringVar((*string)(&c.opts.Strengthen), "strengthen", string(separator.Best), "none, monoidal, best, or techniques joined by +")
	flags.StringVar((*string)(&c.opts.Family), "family", string(separator.VPC), "vpc, gmic or both")
	flags.StringVar((*string)(&c.opts.LP), "lp", string(tree.Auto), "`engine` for the trees' LPs: highs, builtin or auto")
	flags.IntVar(&c.opts.Limit, "limit", 0, "cuts per round and family (default: the number of fractional variables)")
	flags.IntVar(&c.opts.Rounds, "rounds", 1, "rounds of cuts")
	flags.Float64Var(&c.timeLimit, "time_limit", math.Inf(1), "`seconds`, after which it gives the cuts that it has")
	flags.IntVar(&c.opts.Threads, "threads", 1, "threads, or 0 for all cores; the cuts do not depend on it")
	flags.StringVar(&c.model, "write_model_file", "", ".mps or .lp `file` for the model with the cuts as further rows")
	flags.StringVar(&c.certificate, "certificate", "", "`file` for the cuts with their proofs")
	flags.StringVar(&c.json, "json", "", "`file` for the bounds and counts")
	return cmd
}

func (c *cutsCommand) run(cmd *cobra.Command, args []string) error {
	if !(c.timeLimit >= 0) {
		return fmt.Errorf("%w: time_limit is %v, and must not be negative", separator.ErrOption, c.timeLimit)
	}
	c.opts.Certify, c.opts.Logger = c.certificate != "", loggerOf(cmd)
	c.opts.Threads = cmp.Or(c.opts.Threads, runtime.GOMAXPROCS(0))
	if err := cmp.Or(c.opts.Validate(), checkGiven(cmd, "strengthen", "family", "lp"),
		checkModelName(c.model), checkOutputs(c.model, c.certificate, c.json)); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(cmd.Context(), time.Duration(min(c.timeLimit*float64(time.Second), math.MaxInt64/2)))
	defer cancel()
	model, err := readModel(cmd, args[0])
	if err != nil {
		return err
	}
	heap.Tighten()
	start := time.Now()
	result, err := separator.Generate(ctx, model, c.opts)
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	report := cutsReport{optional(result.LPBound), optional(result.DisjunctiveBound), optional(result.Bound), result.Terms, len(result.Cuts),
		result.Strengthened, result.Coefficients, result.CoefficientsStrengthened, result.Rejected, time.Since(start).Seconds(),
		result.WhyNoCuts, result.Shifted, result.Nodes, thisRun()}
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "LP bound           %v\n", report.LPBound)
	fmt.Fprintf(out, "Disjunctive bound  %v (%d terms, from %d nodes)\n", report.DisjunctiveBound, report.Terms, report.Nodes)
	fmt.Fprintf(out, "Bound with cuts    %v\n", report.Bound)
	fmt.Fprintf(out, "Cuts               %d (%d strengthened, %d from shifted splits)\n", report.Cuts, report.Strengthened, report.Shifted)
	fmt.Fprintf(out, "Rejected           %s\n", plugin.DescribeCounts(report.Rejected))
	fmt.Fprintf(out, "Seconds            %.3f\n", report.Seconds)
	if report.LPBound.exists() && !report.Bound.exists() {
		fmt.Fprintln(out, "The cuts prove that the model has no integer solution.")
	}
	if report.WhyNoCuts != "" {
		fmt.Fprintf(out, "There is no cut, because %s.\n", report.WhyNoCuts)
	}
	if failures := report.Rejected[string(screen.LPFailure)]; failures > 0 {
		c.opts.Logger.Warn(fmt.Sprintf("%d LP solves failed, so there may be fewer cuts than the model allows", failures))
	}
	err = errors.Join(writeJSON(c.json, report), writeIfAsked(c.certificate, result.WriteCertificate))
	if c.model != "" {
		err = errors.Join(err, result.WriteModel(c.model))
	}
	if err != nil {
		return err
	}
	if result.Stopped {
		return warning{errors.New("stopped early by the time limit or an interrupt, with the cuts so far")}
	}
	return nil
}

func checkModelName(path string) error {
	if path != "" && !slices.Contains([]string{".mps", ".lp"}, strings.ToLower(filepath.Ext(strings.TrimSuffix(path, ".gz")))) {
		return fmt.Errorf("cannot write %s: a model's name must end in .mps or .lp", path)
	}
	return nil
}
