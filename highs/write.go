package highs

// #include "shim.h"
import "C"

import (
	"strings"

	"github.com/highsvpc/highs-vpc/internal/atomicfile"
)

// WriteModel writes the model, atomically, as MPS or LP by path's extension.
func (s *Solver) WriteModel(path string) error { return s.write(C.VPC_MODEL, "the model", path) }

// WritePresolvedModel runs HiGHS's presolve and writes its result, atomically.
func (s *Solver) WritePresolvedModel(path string) error {
	return s.write(C.VPC_PRESOLVED_MODEL, "the presolved model", path)
}

// WriteSolution writes the solution, atomically, in the style that the option
// write_solution_style names.
func (s *Solver) WriteSolution(path string) error {
	return s.write(C.VPC_SOLUTION, "the solution", path)
}

// WriteBasis writes the basis, atomically.
func (s *Solver) WriteBasis(path string) error { return s.write(C.VPC_BASIS, "the basis", path) }

func (s *Solver) write(what C.int, description, path string) error {
	return atomicfile.Produce(path, func(name string) error {
		err := s.call("write "+description, func() C.int { return C.vpc_write(s.c, what, cString(name)) })
		if failure, ok := err.(*Error); ok { //nolint:errorlint // call does not wrap.
			failure.Message = strings.ReplaceAll(failure.Message, name, path)
		}
		return err
	})
}
