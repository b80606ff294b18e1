package highs

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/startfile"
	"github.com/highsvpc/highs-vpc/internal/host"
)

// startLimit is the size of the largest start file for a model with these names. It grows with the model, so that
// a wrong file is refused long before it fills the memory.
func startLimit(names []string) int64 {
	const (
		mebibyte    = 1 << 20
		least, most = 16 * mebibyte, 2048 * mebibyte
		// A name comes with its value, its dual value, its status and its ranging, perhaps in UTF-32.
		linesPerName, restOfLine, bytesPerLetter = 5, 100, 4
	)
	var size int64
	for _, name := range names {
		size += linesPerName * int64(len(name)+restOfLine) * bytesPerLetter
	}
	return min(least+size/mebibyte*mebibyte, most)
}

// ReadSolution gives the next Run a solution to start from, in HiGHS's raw, sparse
// or partial style or in MIPLIB's format. Unlike the option read_solution_file, it
// takes any encoding, and refuses a file that HiGHS would misread or pass over.
func (s *Solver) ReadSolution(path string) error {
	return s.readStart("solution", path, func(text string, columns, _ []string) error {
		values, err := startfile.Solution(text, columns)
		if err != nil || len(values) == 0 {
			return err
		}
		if slices.Contains(values, math.Inf(1)) && !s.solvesMIP() {
			return errors.New("it is a partial solution, which HiGHS completes only for a MIP")
		}
		return s.call("set the solution", func() host.Code { return s.host.SetStart(values) })
	})
}

// ReadBasis is to the option read_basis_file as ReadSolution is to its own. Set the
// options first: it refuses a basis that the next Run would not use.
func (s *Solver) ReadBasis(path string) error {
	return s.readStart("basis", path, func(text string, columns, rows []string) error {
		statuses, err := startfile.Basis(text, columns, rows)
		if err != nil {
			return err
		}
		if s.solvesMIP() {
			return errors.New("HiGHS does not start a MIP from a basis; give a solution, or set solve_relaxation")
		}
		if solver, _ := s.Option("solver"); !slices.Contains([]string{"choose", "simplex", "qpasm"}, solver) {
			return fmt.Errorf("the solver %s does not start from a basis", solver)
		}
		all := make([]BasisStatus, len(statuses))
		for k, status := range statuses {
			all[k] = BasisStatus(status)
		}
		return s.SetBasis(Basis{all[:len(columns)], all[len(columns):]})
	})
}

func (s *Solver) readStart(kind, path string, apply func(text string, columns, rows []string) error) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	columns, rows := s.names(lp)
	text, err := inputfile.Read(path, startLimit(slices.Concat(columns, rows)))
	if err == nil {
		err = apply(string(text), columns, rows)
	}
	if err != nil {
		return fmt.Errorf("cannot start from the %s file %s: %w", kind, path, err)
	}
	return nil
}

func (s *Solver) solvesMIP() bool {
	defer runtime.KeepAlive(s)
	relaxed, _ := s.Option("solve_relaxation")
	return relaxed == "false" && (s.host.IsMIP() || s.disjunctions.HasDisjunctions())
}
