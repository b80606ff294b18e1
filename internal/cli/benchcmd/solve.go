package benchcmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/optionfile"
)

// maxOptionsBytes is the limit of vpc solve.
const maxOptionsBytes = 16 << 20

func newSolve() *cobra.Command {
	var (
		flags        runFlags
		solves       bench.Solves
		optionsFiles []string
	)
	cmd := &cobra.Command{
		Use:   "solve MODELS...",
		Short: "Compare whole solves with those of the stock highs program",
		Long: `Solves each model with the stock highs program and with vpc, for each seed, and
compares time, nodes and memory. Time is processor time on one thread, and
otherwise wall time. A wrong optimum fails the run. With mip_max_nodes = 1 in
the options file it also compares gap closed.`,
		Example: `  vpc bench solve models --seeds 0,1,2 --modes "auto,root --leaves 16"
  vpc bench solve models --threads 0`,
		Args: needs("a folder, a model or a list of models"),
		RunE: func(cmd *cobra.Command, models []string) error {
			if len(optionsFiles) > 1 {
				return errors.New("--options_file takes one file here, unlike that of vpc solve")
			}
			if path := cmp.Or(optionsFiles...); path != "" {
				options, err := inputfile.Read(path, maxOptionsBytes)
				if err != nil {
					return fmt.Errorf("--options_file: cannot read %s: %w", path, err)
				}
				solves.Options = string(options)
				warnOfOverride(cmd.ErrOrStderr(), solves)
			}
			return flags.run(cmd, models, bench.Plan{Solves: &solves})
		},
	}
	flags.register(cmd, "bench-solve", 1) // Solves side by side disturb each other's times.
	flags.registerSolvers(cmd)
	cmd.Flags().StringSliceVar(&solves.Modes, "modes", []string{"auto"}, "values of --vpc, each perhaps with further flags")
	cmd.Flags().IntSliceVar(&solves.Seeds, "seeds", []int{0, 1, 2}, "values of --random_seed")
	cmd.Flags().BoolVar(&solves.Chance, "chance", false, "also run stock with other seeds, to show how much of a difference is chance")
	cmd.Flags().StringArrayVar(&optionsFiles, "options_file", nil, "HiGHS options `file` for both programs")
	solves.Threads = cmd.Flags().Int("threads", 1, "threads of both programs, or 0 for HiGHS's default of all cores; overrides the options file")
	return cmd
}

// warnOfOverride speaks before the runs, which may take hours, if the options file asks
// for other threads than they get. It leaves a malformed file for the plan to refuse.
func warnOfOverride(w io.Writer, solves bench.Solves) {
	threads := solves.ThreadsOption()
	settings, _ := optionfile.Parse(solves.Options)
	for _, setting := range settings {
		if setting.Name == "threads" && setting.Value != strconv.Itoa(threads) {
			fmt.Fprintf(w, "Warning: --threads is %d, and overrides threads = %s in the options file.\n", threads, setting.Value)
		}
	}
}
