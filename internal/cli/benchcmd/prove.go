package benchcmd

import (
	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/bench"
)

func newProve() *cobra.Command {
	var (
		flags  runFlags
		proofs bench.Proofs
	)
	cmd := &cobra.Command{
		Use:   "prove MODELS...",
		Short: "Measure proofs of whole solves, beside those of exact SCIP",
		Long: `Runs vpc prove on each model, on one thread, and checks each proof with vpc verify.
It compares time and size with those of each variant and, with --scip, of exact SCIP.`,
		Example: `  vpc bench prove models --time_limit 30 --scip scip --variants "--no_cuts,--strengthen none"`,
		Args:    needs("a folder, a model or a list of models"),
		RunE: func(cmd *cobra.Command, models []string) error {
			return flags.run(cmd, models, bench.Plan{Proofs: &proofs})
		},
	}
	flags.register(cmd, "bench-prove", 1)
	cmd.Flags().StringVar(&flags.scip, "scip", "", "a SCIP `program` of version 10 or later that can solve exactly")
	cmd.Flags().StringSliceVar(&proofs.Variants, "variants", nil, "further flags of vpc prove, each measured beside the default")
	cmd.Flags().IntSliceVar(&proofs.Seeds, "seeds", []int{0}, "values of --random_seed")
	return cmd
}
