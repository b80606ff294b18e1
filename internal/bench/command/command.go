// Package command is the command line of vpc bench.
package command

import "github.com/spf13/cobra"

// New returns the bench command.
func New() *cobra.Command {
	return &cobra.Command{
		Use:   "bench",
		Short: "Measure gap closed and solve times on a set of models",
	}
}
