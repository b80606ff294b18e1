package main

// #include <stdlib.h>
// #include "../connect.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"unsafe"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host/usercut"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
)

// The model of the program's Highs: its disjunctions, its files, and its conflict.

func disjunctionsOf(job *C.vpc_job) (all milp.Disjunctions) {
	for _, given := range unsafe.Slice(job.disjunctions, job.disjunction_count) {
		name, columns := C.GoString(given.name), ints(unsafe.Slice(given.columns, given.count))
		if given.kind != 0 {
			all.Sets = append(all.Sets, milp.SOS{Name: name, Kind: int(given.kind), Columns: columns})
			continue
		}
		// The loader has checked all but repeats, and a sum that overflows fails the model's check.
		terms := milp.Cut{Index: columns, Value: slices.Clone(doubles(given.values, len(columns)))}
		if len(columns) > 0 {
			terms, _ = usercut.Summed(terms, slices.Max(columns)+1)
		}
		row := milp.Row{Name: name, Lower: float64(given.lower), Upper: float64(given.upper), Index: terms.Index, Value: terms.Value}
		all.Indicators = append(all.Indicators, milp.Indicator{Binary: int(given.binary), IfZero: given.value == 0, Row: withAbsentSides(row)})
	}
	return all
}

// withAbsentSides makes those infinite that HiGHS would.
func withAbsentSides(row milp.Row) milp.Row {
	if row.Lower <= -infinite {
		row.Lower = math.Inf(-1)
	}
	if row.Upper >= infinite {
		row.Upper = math.Inf(1)
	}
	return row
}

// handOver gives the loader a file's disjunctions.
func handOver(job *C.vpc_job, all milp.Disjunctions) error {
	store := func(given C.vpc_disjunction, row milp.Row) bool {
		var pinned runtime.Pinner
		defer pinned.Unpin()
		packed := pack([]milp.Row{row}, &pinned).view()
		given.count, given.columns, given.values, given.name = C.int(len(row.Index)), packed.index, packed.value, C.CString(row.Name)
		given.lower, given.upper = C.double(row.Lower), C.double(row.Upper)
		defer C.free(unsafe.Pointer(given.name))
		return C.vpc_engine_store(job, given) == 0
	}
	stored := true
	for _, indicator := range all.Indicators {
		given := C.vpc_disjunction{binary: C.int(indicator.Binary), value: 1}
		if indicator.IfZero {
			given.value = 0
		}
		stored = stored && store(given, indicator.Row)
	}
	for _, set := range all.Sets {
		members := milp.Row{Name: set.Name, Index: set.Columns, Value: make([]float64, len(set.Columns))}
		stored = stored && store(C.vpc_disjunction{kind: C.int(set.Kind)}, members)
	}
	if !stored {
		return errors.New("there is no memory left for the indicator constraints and sets")
	}
	return nil
}

//export vpcFile
func vpcFile(job *C.vpc_job, task C.int, path, why *C.char) (status C.int) {
	_, err := withModel(job, func(ctx context.Context, _ *solve, own *highs.Solver) (_ any, err error) {
		switch name := C.GoString(path); task {
		case C.VPC_READ:
			err = read(ctx, job, own, name)
		case C.VPC_WRITE:
			err = own.WriteModel(name)
		default:
			var found milp.Conflict
			if found, err = explain(ctx, own); err != nil {
				err = fmt.Errorf("%s is not written: %w", name, err)
			} else if err = own.WriteConflict(found, name); !found.Minimal {
				status = 1
				own.Log("The conflict may not be minimal, as a limit has come first")
			}
		}
		if err != nil {
			own.Log(err.Error())
		}
		return nil, err
	})
	switch {
	case err == nil:
		return status
	case task == C.VPC_WRITE_ANY_CONFLICT && errors.Is(err, highs.ErrNoConflict):
		return 1 // The run itself has gone well.
	}
	tellWhy(why, err)
	return -1
}

func read(ctx context.Context, job *C.vpc_job, own *highs.Solver, path string) error {
	reader, err := highs.New()
	if err != nil {
		return err
	}
	defer reader.Close()
	if err := reader.ReadModel(ctx, path); err != nil {
		return err
	}
	model, err := reader.Model()
	if err != nil {
		return err
	}
	if !model.HasDisjunctions() {
		return fmt.Errorf("HiGHS cannot read %s, though the program vpc can", path)
	}
	own.Log("highs-vpc reads " + path + " instead, with its indicator constraints and sets")
	for _, doubt := range reader.ReadWarnings() {
		own.Log(doubt.Error())
	}
	if err := own.SetModel(model); err != nil {
		return err
	}
	return handOver(job, model.Disjunctions)
}

func explain(ctx context.Context, own *highs.Solver) (milp.Conflict, error) {
	cuts, err := separator.New(separator.Options{})
	if err != nil {
		return milp.Conflict{}, err
	}
	return own.Explain(ctx, cuts)
}
