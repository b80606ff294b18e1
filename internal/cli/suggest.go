package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/highsvpc/highs-vpc/internal/cli/benchcmd"
	"github.com/highsvpc/highs-vpc/internal/options"
)

var switchWords = []string{"choose", "on", "off"}

// flagWords are the words that flags take. They serve only to explain an error,
// so one that is absent here is still accepted.
var flagWords = map[string][]string{
	"vpc":           options.WordsOf("mode"),
	"modes":         options.WordsOf("mode"),
	"strengthen":    options.WordsOf("strengthen"),
	"family":        {"vpc", "gmic", "both"},
	"lp":            options.WordsOf("lp"),
	"columns":       benchcmd.Columns,
	"presolve":      switchWords,
	"parallel":      switchWords,
	"run_crossover": switchWords,
	"ranging":       {"on", "off"},
	"solver":        {"choose", "simplex", "hipo", "ipm", "ipx", "pdlp"},
}

// withSuggestion adds to an error what its user may have meant to type.
func withSuggestion(cmd *cobra.Command, err error) error {
	if err == nil {
		return nil
	}
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		first := cmd.Flags().Arg(0)
		if _, absent := os.Stat(first); absent != nil {
			if mistyped := mistypedCommand(cmd, first); mistyped != nil {
				return mistyped
			}
		}
	}
	var meant []string
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		meant = flagsLike(cmd, unknown)
	} else {
		meant = valuesLike(cmd, err.Error())
	}
	if len(meant) == 0 {
		return err
	}
	return fmt.Errorf("%w; did you mean %s?", err, strings.Join(meant, " or "))
}

// mistypedCommand returns nil for a word that names a file or is like no subcommand.
func mistypedCommand(parent *cobra.Command, word string) error {
	var names []string
	for _, cmd := range parent.Commands() {
		names = append(names, cmd.Name())
	}
	meant := nearest(word, names, parent.CommandPath()+" ")
	if len(meant) == 0 || strings.HasPrefix(word, "-") || isFile(word) {
		return nil
	}
	return fmt.Errorf("%q is neither a command nor a file; did you mean %s?", word, strings.Join(meant, " or "))
}

func flagsLike(cmd *cobra.Command, unknown *pflag.NotExistError) []string {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	typed := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" { // As in -leaves.
		typed, _, _ = strings.Cut(letters, "=")
	}
	return nearest(typed, names, "--")
}

// valuesLike looks at the values that the message quotes.
func valuesLike(cmd *cobra.Command, message string) (meant []string) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		values, known := []string{flag.Value.String()}, flagWords[flag.Name]
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			words := []string{value}
			switch flag.Name {
			case "strengthen":
				words = strings.Split(value, "+")
			case "modes":
				words[0], _, _ = strings.Cut(strings.TrimSpace(value), " ")
			}
			for _, word := range words {
				quoted := strings.Contains(message, `"`+value+`"`) || strings.Contains(message, `"`+word+`"`)
				if quoted && len(meant) == 0 && !slices.Contains(known, word) {
					meant = nearest(word, known, "")
				}
			}
		}
	})
	return meant
}

// nearest returns, with a prefix, the words that typed begins or else those that
// are the fewest edits away. cobra measures that distance only to commands.
func nearest(typed string, words []string, prefix string) []string {
	const mostEdits = 2
	var menu cobra.Command
	for _, word := range words {
		menu.AddCommand(&cobra.Command{Use: word, Run: func(*cobra.Command, []string) {}})
	}
	var meant []string
	for edits := 0; typed != "" && len(meant) == 0 && edits <= min(mostEdits, len(typed)/2); edits++ {
		menu.SuggestionsMinimumDistance = edits
		for _, word := range menu.SuggestionsFor(typed) {
			meant = append(meant, prefix+word)
		}
	}
	return meant
}
