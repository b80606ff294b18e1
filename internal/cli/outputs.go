package cli

import (
	"errors"

	"github.com/highsvpc/highs-vpc/highs"
)

// solveOutputs are the files that HiGHS's options ask for. HiGHS would write them
// in place, so vpc takes them over and writes them atomically.
type solveOutputs struct{ model, presolvedModel, solution, basis string }

func takeOutputs(solver *highs.Solver) (o solveOutputs, err error) {
	for option, path := range map[string]*string{"write_model_file": &o.model, "write_presolved_model_file": &o.presolvedModel,
		"solution_file": &o.solution, "write_basis_file": &o.basis} {
		if *path, err = solver.Option(option); err != nil {
			return o, err
		}
		if err := solver.SetOption(option, ""); err != nil {
			return o, err
		}
	}
	return o, checkOutputs(o.model, o.presolvedModel, o.solution, o.basis)
}

func (o solveOutputs) writeResults(solver *highs.Solver) (err error) {
	if o.solution != "" {
		err = solver.WriteSolution(o.solution)
	}
	if o.basis != "" {
		err = errors.Join(err, solver.WriteBasis(o.basis))
	}
	return err
}
