package command

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/internal/bench/plan"
)

func newSolve() *cobra.Command {
	var (
		flags       runFlags
		solves      plan.Solves
		optionsFile string
	)
	cmd := &cobra.Command{
		Use:   "solve MODELS...",
		Short: "Compare whole solves with those of the stock highs program",
		Long: `Solves each model with the stock highs program and with vpc, for each seed, and
compares time, nodes and memory. A wrong optimum fails the run. With
mip_max_nodes = 1 in the options file it also compares gap closed.`,
		Example: `  vpc bench solve models --seeds 0,1,2 --modes "auto,root --leaves 16"`,
		Args:    needs("a folder, a model or a list of models"),
		RunE: func(cmd *cobra.Command, models []string) (err error) {
			if solves.Modes, err = parseModes(solves.Modes); err != nil {
				return err
			}
			if solves.Seeds = sortedSet(solves.Seeds); len(solves.Seeds) == 0 || solves.Seeds[0] < 0 {
				return errors.New("--seeds must list numbers of at least 0")
			}
			if optionsFile != "" {
				options, err := os.ReadFile(optionsFile)
				if err != nil {
					return fmt.Errorf("--options_file: %w", err)
				}
				solves.Options = strings.ToValidUTF8(string(options), "?") // JSON must return it unchanged.
			}
			return flags.run(cmd, models, plan.Plan{Solves: &solves})
		},
	}
	flags.register(cmd, "bench-solve", 1) // Solves side by side disturb each other's times.
	cmd.Flags().StringSliceVar(&solves.Modes, "modes", []string{"auto"}, "values of --vpc, each perhaps with further flags")
	cmd.Flags().IntSliceVar(&solves.Seeds, "seeds", []int{0, 1, 2}, "values of --random_seed")
	cmd.Flags().StringVar(&optionsFile, "options_file", "", "HiGHS options `file` for both programs")
	return cmd
}

func parseModes(given []string) ([]string, error) {
	var modes []string
	for _, mode := range given {
		words := strings.Fields(mode)
		if len(words) == 0 || !slices.Contains([]string{"auto", "root", "nodes", "off"}, words[0]) {
			return nil, fmt.Errorf("--modes: %q must start with auto, root, nodes or off", mode)
		}
		if mode = strings.Join(words, " "); !slices.Contains(modes, mode) {
			modes = append(modes, mode)
		}
	}
	if len(modes) == 0 {
		return nil, errors.New("--modes must list at least one mode")
	}
	return modes, nil
}
