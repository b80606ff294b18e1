package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/strictjson"
	"github.com/highsvpc/highs-vpc/internal/proof/certfile"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/strengthen"
)

const strengthenHelp = `Find the Farkas certificate of a valid cut, and strengthen the cut with it.

INPUT is a JSON file. Each inequality in it means coefficients · x ≥ rhs, and each
feasible point must satisfy all the inequalities of at least one term:

  {"cut": {"coefficients": {"x": 1, "y": 2}, "rhs": 1},
   "disjunction": [[{"coefficients": {"x": -1}, "rhs": 0}],
                   [{"coefficients": {"x": 1}, "rhs": 1}]]}`

type inequality struct {
	Coefficients certfile.Coefficients `json:"coefficients"`
	RHS          *float64              `json:"rhs"`
}

type strengthenReport struct {
	inequality
	Strengthened int  `json:"strengthened"`
	Proved       bool `json:"proved"`
	provenance
}

type strengthenCommand struct {
	how               separator.Strengthening
	certificate, json string
}

func newStrengthen() *cobra.Command {
	c := new(strengthenCommand)
	cmd := &cobra.Command{Use: "strengthen MODEL INPUT", Short: "Strengthen a valid cut of your own, from a disjunction of your own",
		Long: strengthenHelp, Args: exactly("MODEL", "INPUT"), RunE: c.run}
	cmd.Flags().StringVar((*string)(&c.how), "strengthen", string(separator.Best), "none, monoidal, best, or techniques joined by +")
	cmd.Flags().StringVar(&c.certificate, "certificate", "", "`file` for the cut with its proof")
	cmd.Flags().StringVar(&c.json, "json", "", "`file` for the strengthened cut")
	return cmd
}

func (c *strengthenCommand) run(cmd *cobra.Command, args []string) error {
	if err := checkOutputs(c.certificate, c.json); err != nil {
		return err
	}
	model, err := readModel(cmd, args[0])
	if err != nil {
		return err
	}
	disjunction, cut, err := readGiven(args[1], model)
	if err != nil {
		return err
	}
	result, err := separator.Strengthen(cmd.Context(), model, disjunction, cut, c.how)
	if invalid, ok := errors.AsType[*strengthen.InvalidCutError](err); ok {
		return fmt.Errorf("%w: %s", err, describePoint(model, invalid.Point))
	} else if uncovered, ok := errors.AsType[*strengthen.NotCoveredError](err); ok {
		return fmt.Errorf("%w: %s", err, describePoint(model, uncovered.Point))
	} else if err != nil {
		return err
	}
	basis := "confirmed by HiGHS, as the terms are not the leaves of a tree of integer splits"
	if result.Proved {
		basis = "proved exactly"
	}
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "Given         %s\nStrengthened  %s\n", describeCut(model, cut), describeCut(model, result.Cut))
	fmt.Fprintf(out, "Changed       %d coefficients; %s\n", result.Changed, basis)
	report := strengthenReport{inequality{certfile.Named(model, result.Cut), &result.Cut.RHS}, result.Changed, result.Proved, thisRun()}
	return errors.Join(writeJSON(c.json, report), writeIfAsked(c.certificate, result.WriteCertificate))
}

func readGiven(path string, model *milp.Model) (disjunction separator.Disjunction, cut milp.Cut, err error) {
	text, err := inputfile.Read(path, certificate.MaxBytes)
	if err != nil {
		return nil, cut, fmt.Errorf("cannot read %s: %w", path, err)
	}
	var input struct {
		Cut         inequality     `json:"cut"`
		Disjunction [][]inequality `json:"disjunction"`
	}
	if err := strictjson.Decode(text, &input, strictjson.Typed); err != nil {
		return nil, cut, fmt.Errorf("%s: %w; see vpc strengthen --help", path, err)
	}
	columns, err := certfile.ColumnsByName(model)
	if err != nil {
		return nil, cut, err
	}
	convert := func(given inequality, place string) (converted milp.Cut) {
		cause := errors.New(`it has no "rhs"`)
		if given.Coefficients == nil {
			cause = errors.New(`it has no "coefficients"`)
		} else if given.RHS != nil {
			converted, cause = given.Coefficients.Cut(columns, *given.RHS)
		}
		if err == nil && cause != nil {
			err = fmt.Errorf("%s: %s: %w", path, place, cause)
		}
		return converted
	}
	cut, disjunction = convert(input.Cut, "the cut"), make(separator.Disjunction, len(input.Disjunction))
	for t, term := range input.Disjunction {
		for _, given := range term {
			disjunction[t] = append(disjunction[t], convert(given, fmt.Sprint("term ", t)))
		}
	}
	return disjunction, cut, err
}

func describeCut(model *milp.Model, cut milp.Cut) string {
	var text strings.Builder
	for k, j := range cut.Index {
		fmt.Fprintf(&text, "%+.10g %s ", cut.Value[k], model.Columns[j].Name)
	}
	return fmt.Sprintf("%s>= %.10g", cmp.Or(text.String(), "0 "), cut.RHS)
}

func describePoint(model *milp.Model, point []float64) string {
	var entries []string
	for j, value := range point {
		if value != 0 {
			entries = append(entries, fmt.Sprintf("%s = %.10g", model.Columns[j].Name, value))
		}
	}
	if len(entries) < len(point) {
		entries = append(entries, "every other column = 0")
	}
	return strings.Join(entries, ", ")
}
