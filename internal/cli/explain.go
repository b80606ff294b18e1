package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// explainOptions are the flags that set HiGHS's option of the same name.
var explainOptions = [][2]string{
	{"time_limit", "`seconds`, after which it gives the smallest conflict so far"},
	{"threads", "the most threads; 0 is automatic"},
	{"random_seed", "the searches' `seed`"},
}

const notMinimal = "the conflict may not be minimal: a limit came before each part of it was shown to be needed"

type explainCommand struct{ json, model string }

type explainReport struct {
	Rows       []string `json:"rows"`
	Columns    []string `json:"columns"`
	Indicators []string `json:"indicators"`
	Sets       []string `json:"sets"`
	Minimal    bool     `json:"minimal"`
	Untested   []string `json:"untested"`
	Seconds    float64  `json:"seconds"`
	provenance
}

func newExplain() *cobra.Command {
	c := new(explainCommand)
	cmd := &cobra.Command{Use: "explain MODEL", Short: "Say which rows and bounds make a model infeasible",
		Args: exactly("MODEL"), RunE: c.run}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.json, "json", "", "`file` to write the names to")
	flags.StringVar(&c.model, "write_iis_model_file", "", ".mps or .lp `file` to write the conflict to, as a model")
	for _, flag := range explainOptions {
		flags.String(flag[0], "", flag[1])
	}
	return cmd
}

func (c *explainCommand) run(cmd *cobra.Command, args []string) error {
	err := cmp.Or(checkModelName(c.model), checkOutputs(c.json, c.model), checkNotOverwritten(args[0], c.json, c.model))
	if err != nil {
		return err
	}
	solver, err := highs.New()
	if err != nil {
		return err
	}
	defer solver.Close()
	if err := setGivenOptions(cmd, solver, explainOptions); err != nil {
		return err
	}
	if err := readInto(cmd, solver, args[0]); err != nil {
		return err
	}
	start := time.Now()
	found, err := explain(cmd, solver)
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	model, err := solver.LinearModel()
	if err != nil {
		return err
	}
	report := explainReport{Minimal: found.Minimal, Seconds: time.Since(start).Seconds(), provenance: thisRun(),
		Rows:       namesAt(found.Rows, func(i int) string { return model.Rows[i].Name }),
		Columns:    namesAt(found.Columns, func(j int) string { return model.Columns[j].Name }),
		Untested:   namesAt(found.Untested, func(j int) string { return model.Columns[j].Name }),
		Indicators: namesAt(found.Indicators, func(k int) string { return model.Indicators[k].Row.Name }),
		Sets:       namesAt(found.Sets, func(k int) string { return model.Sets[k].Name }),
	}
	out := cmd.OutOrStdout()
	if isStandardOutput(c.json) || isStandardOutput(c.model) {
		out = cmd.ErrOrStderr()
	}
	if err = writeJSON(c.json, report); c.model != "" {
		err = errors.Join(err, solver.WriteConflict(found, c.model))
	}
	describeConflict(out, model, found)
	if err == nil && !found.Minimal {
		return warning{errors.New(notMinimal)}
	}
	return err
}

func explain(cmd *cobra.Command, solver *highs.Solver) (milp.Conflict, error) {
	cuts, err := separator.New(separator.Options{})
	if err != nil {
		return milp.Conflict{}, err
	}
	return solver.Explain(cmd.Context(), cuts)
}

func namesAt(numbers []int, name func(int) string) []string {
	names := make([]string, len(numbers))
	for k, number := range numbers {
		names[k] = name(number)
	}
	return names
}

func describeConflict(out io.Writer, model *milp.Model, found milp.Conflict) {
	fmt.Fprint(out, "The model is infeasible, because these conflict.")
	if found.Minimal {
		fmt.Fprint(out, " None of them can be spared.")
	}
	fmt.Fprintln(out)
	for _, i := range found.Rows {
		fmt.Fprintf(out, "  Row        %s: %s\n", model.Rows[i].Name, describeRow(model, model.Rows[i]))
	}
	for _, k := range found.Indicators {
		row, value := model.Indicators[k].Row, map[bool]int{false: 1}[model.Indicators[k].IfZero]
		binary := model.Columns[model.Indicators[k].Binary].Name
		fmt.Fprintf(out, "  Indicator  %s: %s = %d -> %s\n", row.Name, binary, value, describeRow(model, row))
	}
	for _, k := range found.Sets {
		fmt.Fprintf(out, "  Set        %s, of kind %d\n", model.Sets[k].Name, model.Sets[k].Kind)
	}
	for _, j := range found.Columns {
		if _, untested := slices.BinarySearch(found.Untested, j); untested {
			continue
		}
		column := model.Columns[j]
		text := between(column.Lower, column.Name, column.Upper)
		if column.Kind >= milp.SemiContinuous {
			text += ", or 0"
		}
		fmt.Fprintf(out, "  Bounds     %s\n", text)
	}
	if len(found.Untested) > 0 {
		fmt.Fprintf(out, "The conflict also takes %d of its columns to be binary, and may not need that of all.\n", len(found.Untested))
	}
}

// describeRow shows the first terms of a long one.
func describeRow(model *milp.Model, row milp.Row) string {
	const shown = 4
	var terms []string
	for k, j := range row.Index[:min(shown, len(row.Index))] {
		terms = append(terms, fmt.Sprintf("%+.10g %s", row.Value[k], model.Columns[j].Name))
	}
	if len(row.Index) > shown {
		terms = append(terms, fmt.Sprintf("... (%d terms)", len(row.Index)))
	}
	return between(row.Lower, cmp.Or(strings.Join(terms, " "), "0"), row.Upper)
}

func between(lower float64, middle string, upper float64) string {
	switch least, most := optional(lower), optional(upper); {
	case lower == upper:
		return fmt.Sprintf("%s = %v", middle, most)
	case !least.exists():
		return fmt.Sprintf("%s <= %v", middle, most)
	case !most.exists():
		return fmt.Sprintf("%s >= %v", middle, least)
	default:
		return fmt.Sprintf("%v <= %s <= %v", least, middle, most)
	}
}
