package highs

// #include "files.h"
import "C"

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/startfile"
)

// maxStartBytes allows for tens of millions of columns and rows.
const maxStartBytes = 2 << 30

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
		return s.call("set the solution", func() C.int { return C.vpc_set_start(s.c, doubles(values)) })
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
	text, err := inputfile.Read(path, maxStartBytes)
	if err == nil {
		columns, rows := s.names(lp)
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
	return relaxed == "false" && C.vpc_is_mip(s.c) != 0
}
