package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// watched is a flag that holds one value, and remembers those that it has lost.
type watched struct {
	pflag.Value
	given   bool
	dropped []string
}

func (w *watched) Set(text string) error {
	before := w.String()
	err := w.Value.Set(text)
	if w.given && before != w.String() && before != "" {
		w.dropped = append(w.dropped, before)
	}
	w.given = true
	return err
}

// watchRepeats keeps a flag that is given twice from losing a value without a word.
func watchRepeats(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, adds := flag.Value.(pflag.SliceValue); !adds && flag.Value.Type() != "bool" {
			flag.Value = &watched{Value: flag.Value}
		}
	})
	if !cmd.HasParent() {
		cmd.PersistentPreRunE = reportRepeats
	}
	for _, child := range cmd.Commands() {
		watchRepeats(child)
	}
}

// reportRepeats lets a later setting override an earlier one, as scripts rely on.
// A file that would go unread or unwritten is an error.
func reportRepeats(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		w, ok := flag.Value.(*watched)
		if !ok || len(w.dropped) == 0 {
			return
		}
		if kind, _ := pflag.UnquoteUsage(flag); slices.Contains([]string{"file", "folder"}, kind) {
			err = fmt.Errorf("--%s takes one %s, and got both %s and %s", flag.Name, kind, w.dropped[0], w)
		} else {
			loggerOf(cmd).Warn(fmt.Sprintf("--%s is given more than once: %s counts, and %s does not", flag.Name, w, w.dropped[0]))
		}
	})
	return err
}
