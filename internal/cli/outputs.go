package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
)

// solveOutputs are the files that a solve is asked for. HiGHS would write its own
// in place, so vpc takes them over and writes them atomically.
type solveOutputs struct {
	model, presolvedModel, solution, basis, iisModel, json string
	// improving stays with HiGHS, which adds to it as the search goes.
	improving string
	logger    *zap.Logger
}

// takeOption returns the file that an option names, and clears the option.
func takeOption(solver *highs.Solver, option string) (string, error) {
	path, err := solver.Option(option)
	if err != nil {
		return "", err
	}
	return path, solver.SetOption(option, "")
}

func takeOutputs(solver *highs.Solver, json string, logger *zap.Logger) (o solveOutputs, err error) {
	o.json, o.logger = json, logger
	for _, output := range []struct {
		option, idleSwitch string
		path               *string
	}{
		{"write_model_file", "write_model_to_file", &o.model},
		{"write_presolved_model_file", "write_presolved_model_to_file", &o.presolvedModel},
		{"solution_file", "write_solution_to_file", &o.solution},
		{"write_basis_file", "", &o.basis},
		{"write_iis_model_file", "", &o.iisModel},
	} {
		if *output.path, err = takeOption(solver, output.option); err != nil {
			return o, err
		}
		if on, _ := solver.Option(output.idleSwitch); on == "true" && *output.path == "" {
			logger.Warn(output.idleSwitch + " writes nothing; set " + output.option)
		}
	}
	if o.improving, err = solver.Option("mip_improving_solution_file"); err != nil {
		return o, err
	}
	for _, path := range []string{o.model, o.presolvedModel, o.iisModel} {
		if err := checkModelName(path); err != nil {
			return o, err
		}
	}
	return o, checkOutputs(o.model, o.presolvedModel, o.solution, o.basis, o.iisModel, o.improving, o.json)
}

func (o solveOutputs) writeModel(solver *highs.Solver) error {
	if o.model == "" {
		return nil
	}
	return solver.WriteModel(o.model)
}

// writeWithoutSolving ends with the presolved model, as the highs program does.
func (o solveOutputs) writeWithoutSolving(solver *highs.Solver) error {
	for _, path := range []string{o.solution, o.basis, o.iisModel, o.improving, o.json} {
		if path != "" {
			o.logger.Warn(path + " is not written, as write_presolved_model_file ends the run before the solve")
		}
	}
	return errors.Join(solver.WritePresolvedModel(o.presolvedModel), o.writeModel(solver))
}

// writeResults tries every file, so that one failure does not lose the others.
// partial is set if the solution lacks the ranging that was asked for, or the conflict is not minimal.
func (o solveOutputs) writeResults(cmd *cobra.Command, solver *highs.Solver, report solveReport) (partial bool, err error) {
	if o.solution != "" {
		err = solver.WriteSolution(o.solution)
		if partial = errors.Is(err, highs.ErrNoRanging); partial {
			o.logger.Warn(err.Error())
			err = nil
		}
	}
	if o.basis != "" {
		if basis, _ := solver.Basis(); len(basis.Columns)+len(basis.Rows) == 0 {
			o.logger.Warn(o.basis + " holds no basis, as the solve has left none")
		}
		err = errors.Join(err, solver.WriteBasis(o.basis))
	}
	err = errors.Join(err, writeJSON(o.json, report))
	if o.iisModel == "" {
		return partial, err
	}
	found, cause := explain(cmd, solver) // Last, as it solves again.
	if cause != nil {
		return partial, errors.Join(err, fmt.Errorf("%s is not written: %w", o.iisModel, cause))
	}
	if !found.Minimal {
		o.logger.Warn(o.iisModel + ": " + notMinimal)
	}
	return partial || !found.Minimal, errors.Join(err, solver.WriteConflict(found, o.iisModel))
}
