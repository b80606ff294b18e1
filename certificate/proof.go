package certificate

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"math/big"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/internal/proof/viprcheck"
	"github.com/highsvpc/highs-vpc/milp"
)

// ReadModel reads an MPS or LP file with each number as it is written, which is what a proof of a solve speaks of.
// It accepts the files that highs.Solver.ReadModel does, with the same warnings, unless they are quadratic or semi-continuous.
func ReadModel(ctx context.Context, path string) (model *milp.ExactModel, warnings []error, err error) {
	model, doubts, err := modelfile.ReadExact(ctx, path)
	for _, doubt := range doubts {
		warnings = append(warnings, doubt)
	}
	return model, warnings, err
}

// IsProof reports whether a file's first bytes are those of a VIPR proof, and not of a certificate of cuts.
func IsProof(start []byte) bool {
	text, err := textOf(bytes.NewReader(start))
	if err != nil {
		return false
	}
	var word string
	_, _ = fmt.Fscan(text, &word) // Without a word it is no proof.
	return word == "VER" || word != "" && word[0] == '%'
}

// VerifyProof checks a VIPR file, which may be compressed with gzip, and returns what it proves of the model.
// It fails with ErrMalformed, ErrOtherModel or ErrNotProved.
func VerifyProof(ctx context.Context, model *milp.ExactModel, proof io.Reader) (Range, error) {
	if _, err := model.Rounded(); err != nil {
		return Range{}, err
	}
	text, err := textOf(proof)
	if err != nil {
		return Range{}, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	claim, err := viprcheck.Check(ctx, model, text)
	if ctx.Err() != nil {
		return Range{}, ctx.Err()
	}
	proved := Range{Infeasible: claim.Infeasible, Maximize: model.Maximize}
	withOffset := func(end *big.Rat) *big.Rat {
		if end == nil || model.Offset == nil {
			return end
		}
		return end.Add(end, model.Offset)
	}
	proved.Lower, proved.Upper = withOffset(claim.Lower), withOffset(claim.Upper)
	return proved, err
}

func textOf(file io.Reader) (text io.Reader, err error) {
	buffered := bufio.NewReaderSize(file, 1<<16)
	text = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		text, err = gzip.NewReader(buffered)
	}
	return transform.NewReader(text, unicode.BOMOverride(transform.Nop)), err
}
