package cli

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/options"
	"github.com/highsvpc/highs-vpc/internal/plugin"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/tree"
)

// highsFlags are the flags of the highs program that set the option of the same name.
var highsFlags = [][2]string{
	{"read_solution_file", "`file` with a solution to start from"},
	{"read_basis_file", "`file` with a basis to start from"},
	{"write_model_file", "`file` to write the model to"},
	{"solution_file", "`file` to write the solution to"},
	{"write_basis_file", "`file` to write the final basis to"},
	{"presolve", "choose, on or off"},
	{"solver", "choose, simplex, hipo or ipm"},
	{"parallel", "choose, on or off"},
	{"threads", "the most threads; 0 is automatic"},
	{"run_crossover", "choose, on or off"},
	{"time_limit", "in `seconds`"},
	{"random_seed", "HiGHS's `seed`"},
	{"ranging", "on or off"},
}

type solveCommand struct {
	opts            separator.Options
	modelFile, json string
	optionsFiles    []string
	version, notice bool
}

type solveReport struct {
	Status       highs.Status         `json:"status"`
	Objective    optional             `json:"objective"`
	DualBound    optional             `json:"dual_bound"`
	RootBound    optional             `json:"root_bound"`
	Nodes        int64                `json:"nodes"`
	HiGHSNodes   int64                `json:"highs_nodes"`
	LPIterations int64                `json:"lp_iterations"`
	Seconds      float64              `json:"seconds"`
	Separator    separator.Statistics `json:"separator"`
	provenance
}

func newSolve() *cobra.Command {
	c := &solveCommand{opts: separator.Options{Mode: separator.Auto, LP: tree.Auto}}
	cmd := &cobra.Command{Use: "solve MODEL", Short: "Solve a model in HiGHS with the separator attached", RunE: c.run}
	flags := cmd.Flags()
	flags.SortFlags = false
	options.AddFlags(flags, &c.opts)
	flags.StringVar(&c.json, "json", "", "`file` to write the result and statistics to")
	flags.StringVar(&c.modelFile, "model_file", "", "the model's `file`, in place of the argument")
	flags.StringArrayVar(&c.optionsFiles, "options_file", nil, "`file` with HiGHS's options; several apply in order")
	for _, flag := range highsFlags {
		flags.String(flag[0], "", flag[1])
	}
	flags.BoolVarP(&c.version, "version", "v", false, "print the versions of vpc and HiGHS")
	flags.BoolVar(&c.notice, "notice", false, "print the versions, and where the licences are")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	if c.version || c.notice {
		fmt.Fprintln(cmd.OutOrStdout(), "vpc version", cmd.Root().Version)
		if c.notice {
			fmt.Fprintln(cmd.OutOrStdout(), "vpc and HiGHS are under the MIT licence. The licences of all that is bundled are installed in share/doc/highs-vpc.")
		}
		return nil
	}
	if c.modelFile != "" {
		args = append(args, c.modelFile)
	}
	if len(args) != 1 {
		return fmt.Errorf("give one model file, not %d; see vpc --help", len(args))
	}
	c.opts.Logger = loggerOf(cmd)
	if err := cmp.Or(checkGiven(cmd, "vpc", "lp"), checkOutputs(c.json)); err != nil {
		return err
	}
	cuts, err := separator.New(c.opts)
	if err != nil {
		return err
	}
	solver, err := highs.New()
	if err != nil {
		return err
	}
	defer solver.Close()
	if c.opts.Mode != separator.Off {
		solver.AddSeparator(cuts)
	}
	if err := c.configure(cmd, solver); err != nil {
		return err
	}
	if err := readInto(cmd, solver, args[0]); err != nil {
		return err
	}
	outputs, err := takeOutputs(solver, c.json, c.opts.Logger)
	if err != nil {
		return err
	}
	if outputs.presolvedModel != "" {
		return outputs.writeWithoutSolving(solver)
	}
	if err := readStarts(solver); err != nil {
		return err
	}
	return c.solve(cmd, solver, cuts, outputs)
}

// readStarts takes the start files away from HiGHS, whose readers trust them.
func readStarts(solver *highs.Solver) error {
	for _, start := range []struct {
		option string
		read   func(string) error
	}{{"read_solution_file", solver.ReadSolution}, {"read_basis_file", solver.ReadBasis}} {
		path, err := takeOption(solver, start.option)
		if err == nil && path != "" {
			err = start.read(path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// configure applies the options as the highs program does: its defaults, the
// files, and then the flags.
func (c *solveCommand) configure(cmd *cobra.Command, solver *highs.Solver) error {
	if err := solver.SetOption("output_flag", true); err != nil {
		return err
	}
	for _, path := range c.optionsFiles {
		if path == "" {
			continue
		}
		if err := solver.ReadOptions(path); err != nil {
			return err
		}
	}
	return setGivenOptions(cmd, solver, highsFlags)
}

func setGivenOptions(cmd *cobra.Command, solver *highs.Solver, flags [][2]string) error {
	for _, flag := range flags {
		if given := cmd.Flags().Lookup(flag[0]); given.Changed {
			if err := solver.SetOption(given.Name, given.Value.String()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *solveCommand) solve(cmd *cobra.Command, solver *highs.Solver, cuts *separator.Separator, outputs solveOutputs) error {
	if err := outputs.writeModel(solver); err != nil {
		return err
	}
	start := time.Now()
	result, err := solver.Run(cmd.Context())
	if err != nil && result.Status != highs.Interrupted {
		return err
	}
	report := solveReport{result.Status, optional(result.Objective), optional(result.DualBound), optional(result.RootBound),
		result.Nodes, result.HiGHSNodes, result.LPIterations, time.Since(start).Seconds(), cuts.Statistics(), thisRun()}
	if logsToConsole(solver) && c.opts.Mode != separator.Off {
		fmt.Fprint(cmd.OutOrStdout(), plugin.Report(report.Separator, result, report.Seconds))
	}
	partial, err := outputs.writeResults(cmd, solver, report)
	if err != nil {
		return err
	}
	if partial || result.Warning || result.Status == highs.Interrupted {
		return warning{}
	}
	return nil
}

func logsToConsole(solver *highs.Solver) bool {
	output, _ := solver.Option("output_flag")
	console, _ := solver.Option("log_to_console")
	return output == "true" && console == "true"
}

// checkGiven refuses a flag whose word is empty, as it is when a script's variable is unset.
// The library would take that for the default.
func checkGiven(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return fmt.Errorf("%w: --%s must not be %q", separator.ErrOption, name, flag.Value)
		}
	}
	return nil
}
