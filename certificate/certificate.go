// Package certificate checks a stored certificate against its model, in exact rational arithmetic. Verify checks
// one of cuts, and VerifyProof the proof of a whole solve. They use no cgo, no LP solver and no tolerance.
//
// docs/certificates.md describes both formats.
package certificate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
	"github.com/highsvpc/highs-vpc/internal/files/strictjson"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/certfile"
	"github.com/highsvpc/highs-vpc/internal/proof/exact"
	"github.com/highsvpc/highs-vpc/internal/proof/viprcheck"
	"github.com/highsvpc/highs-vpc/milp"
)

// MaxBytes is the size of the largest certificate that Verify reads.
const MaxBytes = 2 << 30

var (
	// ErrMalformed marks input that is not a certificate of a known version.
	ErrMalformed = viprcheck.ErrMalformed
	// ErrOtherModel marks a certificate that was made for another model.
	ErrOtherModel = viprcheck.ErrOtherModel
	// ErrNotProved marks a failed proof. The message names the cut and the term,
	// both counted from 0, or the line of a VIPR file.
	ErrNotProved = viprcheck.ErrNotProved
)

// Verify reads a certificate and returns its cuts, if each is proved to hold at
// every feasible point of the model.
func Verify(ctx context.Context, model *milp.Model, certificate io.Reader) ([]milp.Cut, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	columns, err := certfile.ColumnsByName(model)
	if err != nil {
		return nil, err
	}
	file, err := read(certificate)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	if own := certfile.Identify(model); file.Model != own {
		return nil, fmt.Errorf("%w: its model has %d columns, %d rows and fingerprint %.12s, and this one %d, %d and %.12s",
			ErrOtherModel, file.Model.Columns, file.Model.Rows, file.Model.SHA256, own.Columns, own.Rows, own.SHA256)
	}
	v := verifier{exact.New(model), columns, file.Disjunctions, make([]bool, len(file.Disjunctions))}
	for k, bound := range file.Bounds {
		if err := v.checker.Bound(bound); err != nil {
			return nil, fmt.Errorf("implied bound %d, which every cut and term may use, is %w: %w", k, ErrNotProved, err)
		}
	}
	cuts := make([]milp.Cut, len(file.Cuts))
	for k, stored := range file.Cuts {
		cuts[k], err = v.check(ctx, stored)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, fmt.Errorf("cut %d is %w: %w", k, ErrNotProved, err)
		}
		v.checker.AddRow(cuts[k].Row(""))
	}
	return cuts, nil
}

func read(certificate io.Reader) (*certfile.File, error) {
	text, err := inputfile.Text(certificate, MaxBytes)
	if err != nil {
		return nil, err
	}
	var file certfile.File
	if err = strictjson.Decode(text, &file, strictjson.Stored); err != nil {
		// A later version may have another shape, and its number is then the better message.
		_ = json.Unmarshal(text, &file)
	}
	switch {
	case file.Format == certfile.Format && file.Version != certfile.Version && (err == nil || file.Version != 0):
		return nil, fmt.Errorf("its format version is %d, and this release reads version %d", file.Version, certfile.Version)
	case err != nil:
		return nil, err
	case file.Format != certfile.Format || file.Cuts == nil:
		return nil, fmt.Errorf("it lacks \"format\": %q or the list of cuts", certfile.Format)
	}
	return &file, nil
}

type verifier struct {
	checker      *exact.Checker
	columns      map[string]int
	disjunctions []proof.Disjunction
	checked      []bool
}

func (v verifier) check(ctx context.Context, stored certfile.Cut) (milp.Cut, error) {
	if stored.RHS == nil || stored.Proof == nil {
		return milp.Cut{}, errors.New("it has no right side, or no proof for any term")
	}
	cut, err := stored.Coefficients.Cut(v.columns, *stored.RHS)
	if err != nil {
		return cut, err
	}
	index := stored.Proof.Disjunction
	if index < 0 || index >= len(v.disjunctions) {
		return cut, errors.New("the disjunction of its terms does not exist")
	}
	if !v.checked[index] {
		if err := v.checker.Disjunction(ctx, &v.disjunctions[index]); err != nil {
			return cut, err
		}
		v.checked[index] = true
	}
	return cut, v.checker.Cut(ctx, cut, &v.disjunctions[index], stored.Proof)
}
