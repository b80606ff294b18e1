package benchcmd

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/bench"
)

func newMerge() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "merge FOLDERS...",
		Short: "Gather the results of shards and write the report",
		Long: `Writes the report from the stored results in FOLDERS, and lists any work that is
missing. It runs nothing and does not need the models.`,
		Example: `  vpc bench merge results
  vpc bench merge shard1 shard2 --out results`,
		Args: needs("a folder of results"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if out == "" && len(paths) > 1 {
				return errors.New("merging several folders needs --out")
			}
			into := cmp.Or(out, paths[0])
			results, err := bench.Merge(into, paths...)
			if err != nil {
				return err
			}
			return publish(cmd, results, into)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "`folder` for the merged results (default: the one folder given)")
	return cmd
}
