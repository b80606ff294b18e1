package modelfile

import (
	"bytes"
	"context"
	"errors"
	"io"
)

// titleLines is how far past an LP heading to look for ROWS in a file named as
// MPS, whose title may well start with "Minimize".
const titleLines = 100

// findings is what a pass learns about a file that it accepts.
type findings struct {
	needsCopy bool
	// needsFreeFormat marks a fixed MPS file that HiGHS's fixed parser misreads.
	needsFreeFormat bool
	// contentLine is the latest line that was part of the model.
	contentLine int
	warnings    []*Error
}

func (f *findings) warnOnce(line int, cause string) {
	for _, warning := range f.warnings {
		if warning.Cause == cause {
			return
		}
	}
	f.warnings = append(f.warnings, &Error{Line: line, Cause: cause})
}

// checker follows the grammar of one format, a line at a time.
type checker interface {
	// check returns the line as HiGHS should see it, valid until the next call.
	check(l *line) ([]byte, error)
	// ended reports whether the keyword that closes a model has been met.
	ended() bool
	// finish makes the checks that need the whole of a model that has ended.
	finish() error
}

// reading is a source together with the way to read it.
type reading struct {
	src    *source
	lim    limits
	format format
	layout mpsLayout
}

// detectFormat goes by the first heading. The name only settles a doubt.
func (r *reading) detectFormat(ctx context.Context, named format) (format, error) {
	lines, err := readLines(ctx, r.src, r.lim, new(findings))
	if err != nil {
		return formatUnknown, err
	}
	lpLine, skipped, blank := 0, 0, true
	for lines.next() {
		if startsMPS(lines.text) {
			return formatMPS, nil
		}
		if lpLine == 0 && startsLP(lines.text) {
			lpLine = lines.number
		}
		if lpLine > 0 && (named != formatMPS || lines.number > lpLine+titleLines) {
			return formatLP, nil
		}
		blank = blank && len(skipBlanks(lines.text)) == 0
		skipped += len(lines.text) + 1
		if err := r.lim.checkFiller(skipped, lines.number); err != nil {
			return formatUnknown, err
		}
	}
	switch {
	case lines.failure() != nil:
		return formatUnknown, lines.failure()
	case lpLine > 0:
		return formatLP, nil
	case blank:
		return formatUnknown, refusal(ErrNoModel, 0, "it is empty")
	}
	return formatUnknown, refusal(ErrNoModel, 0, "it has neither the Minimize or Maximize of an LP file nor the ROWS of an MPS file")
}

// check reads the whole model and settles its layout. Names with spaces make
// nonsense of an MPS file split at blanks, so it is then tried by columns.
func (r *reading) check(ctx context.Context) (*findings, error) {
	found, err := r.pass(ctx, io.Discard)
	asFree, refused := errors.AsType[*Error](err)
	if r.format != formatMPS || !refused || asFree.Err != nil {
		return found, err
	}
	r.layout = layoutFixed
	found, err = r.pass(ctx, io.Discard)
	if err == nil && found.needsFreeFormat {
		r.layout = layoutFixedToFree
		return r.pass(ctx, io.Discard)
	}
	// The layout that gets further is the one that the writer meant.
	if asFixed, ok := errors.AsType[*Error](err); ok && asFixed.Err == nil && asFixed.Line <= asFree.Line {
		return nil, asFree
	}
	return found, err
}

// pass streams the model through its checker to w.
func (r *reading) pass(ctx context.Context, w io.Writer) (*findings, error) {
	found := new(findings)
	lines, err := readLines(ctx, r.src, r.lim, found)
	if err != nil {
		return nil, err
	}
	grammar, closing := r.newChecker(found)
	filler, lineEnd := 0, []byte{'\n'}
	for lines.next() {
		text, err := grammar.check(&lines.line)
		if err != nil {
			if lines.unterminated && !grammar.ended() && !endsWithWord(lines.text, closing) {
				err = refusal(ErrTruncated, lines.number, "it stops within this line, with no %s", closing)
			}
			return nil, err
		}
		if filler += len(lines.text) + 1; found.contentLine == lines.number {
			filler = 0
		}
		if err := r.lim.checkFiller(filler, lines.number); err != nil {
			return nil, err
		}
		if _, err := w.Write(text); err != nil {
			return nil, err
		}
		if _, err := w.Write(lineEnd); err != nil {
			return nil, err
		}
	}
	switch {
	case lines.failure() != nil:
		return nil, lines.failure()
	case !grammar.ended():
		return nil, refusal(ErrTruncated, lines.number, "there is no %s after this line", closing)
	}
	return found, grammar.finish()
}

func (r *reading) newChecker(found *findings) (grammar checker, closing string) {
	if r.format == formatMPS {
		return newMPSChecker(r.layout, found), "ENDATA"
	}
	return newLPChecker(found), "End"
}

func endsWithWord(text []byte, word string) bool {
	text = bytes.TrimRight(text, " \t")
	return isWord(text[bytes.LastIndexAny(text, " \t")+1:], word)
}
