// Package prove solves a model, and writes a proof of the result in the VIPR format, which package certificate
// and other people's checkers can verify. Nothing in the proof rests on HiGHS or on a rounded number.
//
// docs/certificates.md says what a proof shows.
package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
	"github.com/highsvpc/highs-vpc/internal/proof/spool"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/milp"
)

// The ways in which a model has no proof. A quadratic or semi-continuous one is refused when it is read.
var (
	ErrUnbounded = errors.New("the model is unbounded, which a VIPR proof has no way to state")
	ErrTooLarge  = spool.ErrTooLarge
)

// Unfinished is the status of a search that has given up, as it can where numbers are extreme.
const Unfinished highs.Status = "Unknown"

// Result is what has been proved.
type Result struct {
	// Status is Optimal or Infeasible, or says why the range is still open.
	Status highs.Status
	certificate.Range
	// Solution is exactly feasible, or nil.
	Solution []*big.Rat
	Progress
	// Cuts counts those that the proof uses, and Strengthened those of them that were strengthened.
	Cuts, Strengthened int
	Lines              int64 // The derivations in the file.
}

// Progress is the state of a solve. Its objectives are rounded, and infinite while there is no solution or no bound.
type Progress struct {
	Objective, DualBound float64
	Nodes                int64
	// Bytes is the size of the steps so far. In a Result it is that of the file, before compression.
	Bytes   int64
	Elapsed time.Duration
}

// Solve writes the proof to a file, which is compressed if its name ends in .gz. If the time limit or the context
// ends first, that is no error, and the file proves the range so far. After an error, the file is as it was before.
func Solve(ctx context.Context, model *milp.ExactModel, path string, opts Options) (Result, error) {
	start := time.Now()
	rounded, err := model.Rounded()
	if err = cmp.Or(opts.Validate(), err, atomicfile.Check(path)); err != nil {
		return Result{}, err
	}
	steps, err := spool.New(atomicfile.Folder(path), cmp.Or(opts.MaxBytes, DefaultMaxBytes))
	if err != nil {
		return Result{}, cannotWrite(path, err)
	}
	defer steps.Close()
	limited := ctx
	if opts.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, start.Add(opts.TimeLimit))
		defer cancel()
	}
	opts.Logger = cmp.Or(opts.Logger, zap.NewNop())
	a := &attempt{Options: opts, start: start, model: model, proof: vipr.New(model, steps)}
	if err := a.run(limited, rounded); errors.Is(err, ErrUnbounded) {
		return Result{}, err
	} else if err != nil {
		return Result{}, cannotWrite(path, err)
	}
	result := a.result()
	switch {
	case result.Status != Unfinished:
	case errors.Is(limited.Err(), context.DeadlineExceeded):
		result.Status = highs.TimeLimit
	case ctx.Err() != nil:
		result.Status = highs.Interrupted
	}
	if err := a.write(path, &result); err != nil {
		return Result{}, err
	}
	result.Elapsed = time.Since(start)
	return result, nil
}

func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok { // It names the working file.
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
