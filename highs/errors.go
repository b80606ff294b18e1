package highs

import (
	"errors"
	"strings"
)

var (
	// ErrClosed is returned by a Solver after Close.
	ErrClosed = errors.New("the solver is closed")
	// ErrIncompatible marks a HiGHS library that cannot be hooked safely.
	ErrIncompatible = errors.New("incompatible HiGHS library")
	// ErrPanic marks, in an Outcome, a separator that panicked.
	ErrPanic = errors.New("the separator panicked")
	// ErrQuadratic is returned where only a linear objective will do.
	ErrQuadratic = errors.New("the model has a quadratic objective")
)

// Error is a failure that HiGHS reported.
type Error struct {
	Op      string // What was being done.
	Code    int    // HiGHS's return status.
	Message string // HiGHS's error lines, joined into one.
}

func (e *Error) Error() string {
	if e.Message == "" {
		return "HiGHS cannot " + e.Op
	}
	return "cannot " + e.Op + ": " + e.Message
}

// oneLine joins HiGHS's log lines and drops their "ERROR:" tags.
func oneLine(log string) string {
	var lines []string
	for line := range strings.Lines(log) {
		if words := strings.Fields(strings.TrimPrefix(line, "ERROR:")); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return strings.Join(lines, "; ")
}
