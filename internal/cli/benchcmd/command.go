// Package benchcmd is the command line of vpc bench.
package benchcmd

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/bench"
)

// New returns the bench command, with its subcommands solve, prove and merge.
func New() *cobra.Command {
	var (
		flags   runFlags
		cuts    bench.Cuts
		columns []string
	)
	cmd := &cobra.Command{
		Use:   "bench MODELS...",
		Short: "Measure gap closed and solve times on a set of models",
		Long: `Runs the paper's experiment, one round of cuts for each size of tree, and gives
its Tables 1 to 3. MODELS are folders, model files, or files that list them.
Run the same command again to resume, or to retry what failed.`,
		Example: `  vpc bench models --optima miplib.solu
  vpc bench models --set gap --leaves 2,8 --columns V,V+,V++,root`,
		Args: needs("a folder, a model or a list of models"),
		RunE: func(cmd *cobra.Command, models []string) error {
			for _, name := range columns {
				cuts.Columns = append(cuts.Columns, bench.Column(name))
			}
			if !cmd.Flags().Changed("strengthen") {
				cuts.Strengthen = "" // V+ then stays what it is.
			}
			return flags.run(cmd, models, bench.Plan{Cuts: &cuts})
		},
	}
	flags.register(cmd, "bench-cuts", runtime.GOMAXPROCS(0))
	flags.registerSolvers(cmd)
	cmd.Flags().IntSliceVar(&cuts.Leaves, "leaves", []int{2, 4, 8, 16, 32, 64}, "sizes of the disjunction")
	cmd.Flags().StringSliceVar(&columns, "columns", []string{"G", "V", "V+", "V++", "G+V", "G+V+", "G+V++", "root"},
		"columns to measure; + is Theorem 1 alone, ++ has our additions, and root is stock HiGHS's root node")
	cmd.Flags().StringVar((*string)(&cuts.Strengthen), "strengthen", "best", "strengthening in V++ and G+V++, as in vpc cuts")
	cmd.Flags().BoolVar(&cuts.Presolve, "presolve", false, "presolve each model with HiGHS first")
	cmd.AddCommand(newSolve(), newProve(), newMerge())
	return cmd
}

func needs(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("name %s; see %s --help", what, cmd.CommandPath())
		}
		return nil
	}
}
