package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/certificate"
)

func newVerify() *cobra.Command {
	return &cobra.Command{Use: "verify MODEL CERTIFICATE", Short: "Check a certificate's cuts in exact arithmetic", Args: exactly("MODEL", "CERTIFICATE"), RunE: verify}
}

func verify(cmd *cobra.Command, args []string) error {
	modelPath, path := args[0], args[1]
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	model, err := readModel(cmd, modelPath)
	if err != nil {
		return err
	}
	cuts, err := certificate.Verify(cmd.Context(), model, file)
	switch {
	case errors.Is(err, certificate.ErrNotProved):
		return warning{fmt.Errorf("%s: %w", path, err)}
	case err != nil:
		return fmt.Errorf("%s: %w", path, err)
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
