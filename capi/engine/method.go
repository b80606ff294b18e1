package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/strengthen"
	"github.com/highsvpc/highs-vpc/tree"
)

// cutsTask is a call of highs_vpc.generate_cuts.
type cutsTask struct {
	separator.GenerateOptions
	Terms                  separator.Disjunction // Or nil, for a tree.
	Seconds                float64
	Certificate, ModelFile []byte // A file's name need not be UTF-8.
}

// cutsResult has null for a bound that does not exist.
type cutsResult struct {
	*separator.Generated
	LPBound, DisjunctiveBound, Bound *float64
}

func (task *cutsTask) run(ctx context.Context, model *milp.Model) (any, error) {
	if !(task.Seconds >= 0) {
		return nil, fmt.Errorf("%w: time_limit is %v, and must not be negative", separator.ErrOption, task.Seconds)
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(min(task.Seconds*float64(time.Second), math.MaxInt64/2)))
	defer cancel()
	if task.Terms != nil {
		relaxation, err := tree.Relax(ctx, model, task.LP)
		if err != nil {
			return nil, err
		}
		if task.Disjunction, err = tree.Supply(ctx, relaxation, task.Terms); err != nil {
			return nil, err
		}
	}
	task.Derive, task.Certify = true, len(task.Certificate) > 0
	found, err := separator.Generate(ctx, model, task.GenerateOptions)
	if err == nil && task.Certify {
		err = atomicfile.Write(string(task.Certificate), found.WriteCertificate)
	}
	if err == nil && len(task.ModelFile) > 0 {
		err = found.WriteModel(string(task.ModelFile))
	}
	if err != nil {
		return nil, err
	}
	existing := func(bound float64) *float64 {
		if math.IsNaN(bound) {
			return nil
		}
		return &bound
	}
	for _, derivation := range found.Derivations {
		for _, term := range derivation.Terms {
			for k, delta := range term.Delta {
				term.Delta[k] = min(delta, math.MaxFloat64) // JSON has no infinity.
			}
		}
	}
	return cutsResult{found, existing(found.LPBound), existing(found.DisjunctiveBound), existing(found.Bound)}, nil
}

// strengthenTask is a call of highs_vpc.strengthen.
type strengthenTask struct {
	Cut   milp.Cut
	Terms separator.Disjunction
	How   separator.Strengthening
}

func (task *strengthenTask) run(ctx context.Context, model *milp.Model) (any, error) {
	result, err := separator.Strengthen(ctx, model, task.Terms, task.Cut, task.How)
	if invalid, ok := errors.AsType[*strengthen.InvalidCutError](err); ok {
		return nil, refuted{err, invalid.Point}
	} else if uncovered, ok := errors.AsType[*strengthen.NotCoveredError](err); ok {
		return nil, refuted{err, uncovered.Point}
	} else if err != nil {
		return nil, err
	}
	return result.Cut, nil
}

// refuted is an error that a point shows.
type refuted struct {
	error
	point []float64
}
