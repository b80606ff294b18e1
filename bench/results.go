package bench

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// Results are a plan with the records of its tasks. Its methods take an instance's
// name, and give a record that is Missing for a task that has not run or is not
// in the plan.
type Results struct {
	// Plan is the plan as it ran, with its defaults filled in. A shard's has only
	// that shard's instances.
	Plan Plan

	byTask    records
	instances map[string]Instance
}

// newResults takes over the records, and checks each against its instance's optimum.
func newResults(p Plan, stored records) *Results {
	r := &Results{Plan: p, byTask: stored, instances: map[string]Instance{}}
	for _, in := range p.Instances {
		r.instances[in.Name] = in
		measured := slices.DeleteFunc(r.Records(in.Name), func(record Record) bool {
			return record.Missing || record.Error != "" || record.Skipped != ""
		})
		optimum := knownOptimum(in, measured)
		for _, record := range measured {
			record.Wrong = p.contradiction(in, optimum, record)
			stored[record.Task.key()] = record
		}
	}
	return r
}

func (r *Results) record(task Task) Record {
	if record, stored := r.byTask[task.key()]; stored {
		return record
	}
	return Record{Task: task, Missing: true}
}

// Records returns a record for each task of an instance.
func (r *Results) Records(instance string) []Record {
	var all []Record
	if in, planned := r.instances[instance]; planned {
		for _, task := range r.Plan.tasks(in) {
			all = append(all, r.record(task))
		}
	}
	return all
}

// Cuts returns the record behind one cell of the paper's Table 1. The columns G
// and Root have the same record for any number of leaves.
func (r *Results) Cuts(instance string, column Column, leaves int) Record {
	if r.Plan.Cuts == nil {
		return Record{Missing: true}
	}
	return r.record(r.Plan.cutTask(r.instances[instance], column, leaves))
}

// Solve returns the record of a solver, which is one of the plan's Solvers.
func (r *Results) Solve(instance, solver string, seed int) Record {
	if r.Plan.Solves == nil {
		return Record{Missing: true}
	}
	return r.record(r.Plan.solveTask(r.instances[instance], solver, seed))
}

// Proof returns the record of one of the plan's Provers.
func (r *Results) Proof(instance, prover string, seed int) Record {
	if r.Plan.Proofs == nil {
		return Record{Missing: true}
	}
	return r.record(r.Plan.proofTask(r.instances[instance], prover, seed))
}

// LPBound returns the bound of an instance's LP relaxation, after presolve if the
// plan asks for that, or nil if it is unknown.
func (r *Results) LPBound(instance string) *float64 {
	in := r.instances[instance]
	for _, task := range r.Plan.tasks(in) {
		if bound := r.record(task).Cuts.LPBound; bound != nil {
			return bound
		}
	}
	if r.Plan.Cuts != nil {
		return nil
	}
	return in.LPBound
}

// GapClosed returns the share of the integrality gap, in per cent, that a record's
// cuts or dual bound close. A run that ended without a bound has closed nothing.
// Where there is no such figure it returns NaN, and an error that says why.
func (r *Results) GapClosed(record Record) (float64, error) {
	in := r.instances[record.Task.Instance]
	lpBound, bound := r.LPBound(in.Name), cmp.Or(record.Cuts.Bound, record.Solve.DualBound)
	reason := cmp.Or(record.Error, record.Skipped, record.Wrong)
	switch {
	case reason != "":
	case record.Missing:
		reason = "the task has not run"
	case in.Infeasible:
		reason = "the model is infeasible"
	case in.Optimum == nil:
		reason = "no optimum is known"
	case lpBound == nil:
		reason = "there is no LP bound"
	case sign(in)*(*in.Optimum-*lpBound) <= boundTolerance*max(1, math.Abs(*in.Optimum)):
		reason = "the LP bound equals the optimum"
	case bound == nil:
		return 0, nil
	default:
		return min(max(100*(*bound-*lpBound)/(*in.Optimum-*lpBound), 0), 100), nil
	}
	return math.NaN(), errors.New(reason)
}
