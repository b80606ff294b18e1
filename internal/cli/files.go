package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
	"github.com/highsvpc/highs-vpc/milp"
)

func readInto(cmd *cobra.Command, solver *highs.Solver, path string) error {
	if err := solver.ReadModel(cmd.Context(), path); err != nil {
		return err
	}
	for _, doubt := range solver.ReadWarnings() {
		loggerOf(cmd).Warn(doubt.Error())
	}
	return nil
}

func readModel(cmd *cobra.Command, path string) (*milp.Model, error) {
	solver, err := highs.New()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	if err := readInto(cmd, solver, path); err != nil {
		return nil, err
	}
	model, err := solver.Model()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}

func readExactModel(cmd *cobra.Command, path string) (*milp.ExactModel, error) {
	model, doubts, err := certificate.ReadModel(cmd.Context(), path)
	for _, doubt := range doubts {
		loggerOf(cmd).Warn(doubt.Error())
	}
	return model, err
}

func isSameFile(path string, other os.FileInfo) bool {
	info, err := os.Stat(path)
	return err == nil && other != nil && os.SameFile(info, other)
}

func isStandardOutput(path string) bool {
	stream, _ := os.Stdout.Stat()
	return isSameFile(path, stream)
}

// checkNotOverwritten refuses an output that would replace the input.
func checkNotOverwritten(input string, outputs ...string) error {
	info, _ := os.Stat(input) // Its reader will say what is wrong with it.
	for _, path := range outputs {
		if isSameFile(path, info) && atomicfile.Replaces(path) {
			return fmt.Errorf("%s is the model, and an output would replace it", path)
		}
	}
	return nil
}

// checkOutputs fails before the work is done if its results could not be kept.
func checkOutputs(paths ...string) error {
	taken := make(map[string]bool)
	for _, path := range paths {
		if path == "" {
			continue
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		whole, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if taken[whole] && atomicfile.Replaces(path) {
			return fmt.Errorf("%s is named for two outputs, and one would replace the other", path)
		}
		taken[whole] = true
	}
	return nil
}

// writeIfAsked does nothing for an empty path.
func writeIfAsked(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	return atomicfile.Write(path, write)
}

func writeJSON(path string, value any) error {
	return writeIfAsked(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// provenance is part of every JSON report.
type provenance struct {
	HighsVersion string `json:"highs_version"`
}

func thisRun() provenance {
	version, _ := highs.Version()
	return provenance{version}
}

// optional is a number that may not exist: null in JSON, and "none" in text.
type optional float64

func (o optional) exists() bool { return math.Abs(float64(o)) <= math.MaxFloat64 }

func (o optional) MarshalJSON() ([]byte, error) {
	if !o.exists() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(o) + 0)
}

func (o optional) String() string {
	if !o.exists() {
		return "none"
	}
	return fmt.Sprintf("%.10g", float64(o)+0)
}
