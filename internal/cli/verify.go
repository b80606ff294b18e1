package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/milp"
)

const shortestFlag = "shortest_decimals"

func newVerify() *cobra.Command {
	cmd := &cobra.Command{Use: "verify MODEL CERTIFICATE", Short: "Check the proof of a solve, or of cuts, in exact arithmetic",
		Args: exactly("MODEL", "CERTIFICATE"), RunE: verify}
	cmd.Flags().Bool(shortestFlag, false, "for a proof of a solve, read 0.10000000000000001 as 0.1: the shortest decimal of the same double")
	return cmd
}

func verify(cmd *cobra.Command, args []string) error {
	modelPath, path := args[0], args[1]
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	defer context.AfterFunc(cmd.Context(), func() { _ = file.Close() })() // That wakes a read from a silent pipe.
	content := bufio.NewReader(file)
	if start, _ := content.Peek(content.Size()); certificate.IsProof(start) { // A failure to read will come again.
		return verifyProof(cmd, modelPath, path, content)
	}
	model, err := readModel(cmd, modelPath)
	if err != nil {
		return err
	}
	whole := io.Reader(content)
	if _, err := file.Seek(0, io.SeekStart); err == nil { // A file's size shows at once if it is too large.
		whole = file
	}
	cuts, err := certificate.Verify(cmd.Context(), model, whole)
	if err != nil {
		return refusal(path, err)
	}
	out := cmd.OutOrStdout()
	if len(cuts) == 0 {
		fmt.Fprintln(out, "The certificate holds no cuts, so it proves nothing.")
		return nil
	}
	fmt.Fprintf(out, "All %d cuts are proved.\n", len(cuts))
	if k := certificate.Contradiction(model, cuts); k >= 0 {
		fmt.Fprintf(out, "The model is infeasible: no point within the columns' bounds meets cut %d.\n", k)
	}
	return nil
}

func verifyProof(cmd *cobra.Command, modelPath, path string, proof io.Reader) error {
	model, err := readExactModel(cmd, modelPath)
	if err != nil {
		return err
	}
	shortest, _ := cmd.Flags().GetBool(shortestFlag)
	if shortest {
		if model, err = inShortestDecimals(model); err != nil {
			return err
		}
	}
	proved, err := certificate.VerifyProof(cmd.Context(), model, proof)
	if errors.Is(err, certificate.ErrOtherModel) && !shortest && hasLongDecimals(model) {
		err = fmt.Errorf("%w; the model has more digits than its doubles need, as highspy writes them: see --%s", err, shortestFlag)
	}
	if err != nil {
		return refusal(path, err)
	}
	fmt.Fprintln(cmd.OutOrStdout(), "The proof is valid.", proved)
	return nil
}

func inShortestDecimals(model *milp.ExactModel) (*milp.ExactModel, error) {
	rounded, err := model.Rounded()
	if err != nil {
		return nil, err
	}
	return rounded.Exact()
}

func hasLongDecimals(model *milp.ExactModel) bool {
	short, err := inShortestDecimals(model)
	return err == nil && fmt.Sprint(short) != fmt.Sprint(model)
}

func refusal(path string, err error) error {
	if err = fmt.Errorf("%s: %w", path, err); errors.Is(err, certificate.ErrNotProved) {
		return warning{err}
	}
	return err
}
