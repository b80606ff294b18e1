// Package cli is the vpc program.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cli/benchcmd"
	"github.com/highsvpc/highs-vpc/internal/host/version"
)

// The exit codes are those of the highs program.
const (
	exitWarning = 1
	exitError   = 255
)

// warning ends a command that did its work only in part. It may have no cause
// to print.
type warning struct{ cause error }

func (w warning) Error() string {
	if w.cause == nil {
		return ""
	}
	return w.cause.Error()
}

func (warning) ExitCode() int { return exitWarning }

// Run runs the program and returns its exit code. HiGHS's own log goes to the
// process's standard output, whatever stdout is.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := dispatch(ctx, root, args)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) && ctx.Err() != nil {
		err = warning{errors.New("interrupted")}
	}
	if message := strings.ReplaceAll(err.Error(), "\n", "; "); message != "" {
		fmt.Fprintln(stderr, "vpc:", message)
	}
	var coded interface{ ExitCode() int }
	if errors.As(err, &coded) {
		return coded.ExitCode()
	}
	return exitError
}

func newRoot() *cobra.Command {
	highsVersion, commit := highs.Version()
	root := &cobra.Command{
		Use:   "vpc",
		Short: "Strengthened V-polyhedral cuts for the HiGHS MIP solver",
		Long: "Strengthened V-polyhedral cuts for the HiGHS MIP solver.\n\n" +
			"Without a command, vpc MODEL solves the model, and takes every flag of highs:\nsee vpc solve --help.",
		Version: fmt.Sprintf("%s, HiGHS version %s Githash %s", version.Number, highsVersion, commit),

		SuggestionsMinimumDistance: 2,
		SilenceErrors:              true,
		SilenceUsage:               true,
		CompletionOptions:          cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.PersistentFlags().Bool("verbose", false, "print diagnostics on standard error")
	root.AddCommand(newSolve(), newProve(), newExplain(), newCuts(), newVerify(), newStrengthen(), benchcmd.New(), newExec(), newDemo())
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	return root
}

// dispatch runs the command that args name, which is solve if they name a model.
func dispatch(ctx context.Context, root *cobra.Command, args []string) error {
	first := slices.IndexFunc(args, func(arg string) bool { return arg != "--verbose" })
	isNamed := func(cmd *cobra.Command) bool { return cmd.Name() == args[first] }
	switch {
	case first < 0:
		args = []string{"--help"}
	case slices.Contains([]string{"help", "-h", "--help"}, args[first]), slices.ContainsFunc(root.Commands(), isNamed):
	default:
		if meant := root.SuggestionsFor(args[first]); len(meant) > 0 && !isFile(args[first]) {
			return fmt.Errorf("%q is neither a command nor a file; did you mean vpc %s?", args[first], meant[0])
		}
		args = append([]string{"solve"}, args...)
	}
	root.SetArgs(args)
	return root.ExecuteContext(ctx)
}

// isFile includes pipes and devices.
func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// exactly checks the number of arguments, and names them if it is wrong.
func exactly(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == len(names) {
			return nil
		}
		return fmt.Errorf("%s takes %d arguments %v, and got %d", cmd.Name(), len(names), names, len(args))
	}
}

func loggerOf(cmd *cobra.Command) *zap.Logger {
	level := zapcore.WarnLevel
	if verbose, _ := cmd.Flags().GetBool("verbose"); verbose {
		level = zapcore.DebugLevel
	}
	encoder := zapcore.NewConsoleEncoder(zapcore.EncoderConfig{MessageKey: "message", LevelKey: "level",
		EncodeLevel: zapcore.LowercaseLevelEncoder, ConsoleSeparator: ": "})
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(cmd.ErrOrStderr())), level))
}
