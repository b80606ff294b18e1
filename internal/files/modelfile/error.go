package modelfile

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/files/inputfile"
)

// The kinds of refusal that a caller can test for with [errors.Is].
var (
	// ErrTooLarge marks a file that is past a size limit.
	ErrTooLarge = inputfile.ErrTooLarge
	// ErrNoModel marks a file that is empty, or neither LP nor MPS.
	ErrNoModel = errors.New("the file holds no model")
	// ErrTruncated marks a model or an archive whose end is missing.
	ErrTruncated = errors.New("the file ends early")
)

// Error says why a file was refused, or what was doubtful in it.
type Error struct {
	Path  string // as given to Prepare
	Line  int    // counted from 1, or 0 if the fault is on no one line
	Cause string
	Err   error // a sentinel of this package, a system or context error, or nil
}

// Error gives the file, the line and the cause, on one line.
func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %s", e.Path, e.Cause)
	}
	return fmt.Sprintf("%s: line %d: %s", e.Path, e.Line, e.Cause)
}

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

// faultAt refuses one line of a model.
func faultAt(line int, format string, args ...any) error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// refusal words a sentinel together with its detail.
func refusal(kind error, line int, format string, args ...any) error {
	return &Error{Line: line, Cause: kind.Error() + ": " + fmt.Sprintf(format, args...), Err: kind}
}

// inFile turns any failure into an Error that names path once.
func inFile(path string, err error) error {
	if refused, ok := errors.AsType[*Error](err); ok {
		refused.Path = path
		return refused
	}
	cause := err
	if system, ok := errors.AsType[*fs.PathError](err); ok && system.Path == path {
		cause = system.Err
	}
	return &Error{Path: path, Cause: cause.Error(), Err: err}
}

// maxQuoted keeps a message to one readable line.
const maxQuoted = 80

func quote(text string) string {
	if len(text) > maxQuoted {
		text = strings.ToValidUTF8(text[:maxQuoted], "") + "..."
	}
	return strconv.Quote(text)
}

func notANumber(line int, word string) error {
	if strings.Contains(word, ",") && strings.Trim(word, "0123456789+-.,eE") == "" {
		return faultAt(line, "%s has a comma: write numbers with a decimal point and no separators", quote(word))
	}
	return faultAt(line, "%s is not a number", quote(word))
}
