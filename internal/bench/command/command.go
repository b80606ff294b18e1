// Package command is the command line of vpc bench.
package command

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/generator"
)

// New returns the bench command, with its subcommands solve and merge.
func New() *cobra.Command {
	var (
		flags   runFlags
		cuts    plan.Cuts
		columns []string
	)
	cmd := &cobra.Command{
		Use:   "bench MODELS...",
		Short: "Measure gap closed and solve times on a set of models",
		Long: `Runs the paper's experiment, one round of cuts for each size of tree, and gives
its Tables 1 to 3. MODELS are folders, model files, or files that list them.
Run the same command again to resume, or to retry what failed.`,
		Example: `  vpc bench models --optima miplib.solu
  vpc bench models --set gap --leaves 2,8 --columns V,V+,root`,
		Args: needs("a folder, a model or a list of models"),
		RunE: func(cmd *cobra.Command, models []string) (err error) {
			if cuts.Columns, err = parseColumns(columns); err != nil {
				return err
			}
			if cuts.Leaves = sortedSet(cuts.Leaves); len(cuts.Leaves) == 0 || cuts.Leaves[0] < 2 {
				return errors.New("--leaves must list numbers of at least 2")
			}
			if _, err := generator.ParseTechniques(cuts.Strengthen); err != nil {
				return fmt.Errorf("--strengthen %w", err)
			}
			return flags.run(cmd, models, plan.Plan{Cuts: &cuts})
		},
	}
	flags.register(cmd, "bench-cuts", runtime.GOMAXPROCS(0))
	cmd.Flags().IntSliceVar(&cuts.Leaves, "leaves", []int{2, 4, 8, 16, 32, 64}, "sizes of the disjunction")
	cmd.Flags().StringSliceVar(&columns, "columns", columnNames(), "columns to measure; root is stock HiGHS's root node")
	cmd.Flags().StringVar(&cuts.Strengthen, "strengthen", "best", "strengthening in V+ and G+V+: none, monoidal or best")
	cmd.Flags().BoolVar(&cuts.Presolve, "presolve", false, "presolve each model with HiGHS first")
	cmd.AddCommand(newSolve(), newMerge())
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

func columnNames() []string {
	var names []string
	for _, column := range plan.AllColumns {
		names = append(names, string(column))
	}
	return names
}

func parseColumns(names []string) ([]plan.Column, error) {
	var positions []int
	for _, name := range names {
		position := slices.IndexFunc(columnNames(), func(known string) bool { return strings.EqualFold(known, strings.TrimSpace(name)) })
		if position < 0 {
			return nil, fmt.Errorf("--columns: %q is none of %s", name, strings.Join(columnNames(), ", "))
		}
		positions = append(positions, position)
	}
	var columns []plan.Column
	for _, position := range sortedSet(positions) {
		columns = append(columns, plan.AllColumns[position])
	}
	if len(columns) == 0 || columns[0] == plan.Root {
		return nil, errors.New("--columns must include a column of cuts, which gives the LP bound")
	}
	return columns, nil
}

func sortedSet[T cmp.Ordered](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}
