package highs

import (
	"fmt"
	"runtime"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
)

// Solver is one instance of HiGHS. It is silent until the option output_flag
// is set.
type Solver struct {
	host     *host.Solver // Nil after Close.
	cleanup  runtime.Cleanup
	warnings []error
	attachments
}

// New returns a solver with an empty model. It refuses, with ErrIncompatible,
// a HiGHS library that does not match the headers of the build.
func New() (*Solver, error) { return newSolver(host.New) }

// Borrow is for the shared library. It returns a solver for the model of a program's Highs object, which it must not Run.
func Borrow(object unsafe.Pointer, disjunctions milp.Disjunctions) (*Solver, error) {
	s, err := newSolver(func() *host.Solver { return host.Borrow(object) })
	if err == nil {
		s.disjunctions = disjunctions
	}
	return s, err
}

// Log adds a line to HiGHS's log.
func (s *Solver) Log(line string) {
	if s.host != nil {
		s.host.Log(line)
		runtime.KeepAlive(s)
	}
}

func newSolver(create func() *host.Solver) (*Solver, error) {
	if err := host.Mismatch(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrIncompatible, err)
	}
	s := &Solver{host: create()}
	if s.host == nil {
		return nil, &Error{Op: "create a solver", Code: -1, Message: "out of memory"}
	}
	s.cleanup = runtime.AddCleanup(s, (*host.Solver).Free, s.host)
	return s, nil
}

// Version returns the version and commit of the HiGHS library in use.
func Version() (version, commit string) { return host.Version() }

// Close frees the solver's memory. A second call does nothing.
func (s *Solver) Close() error {
	if s.host != nil {
		s.cleanup.Stop()
		s.host.Free()
		s.host = nil
	}
	return nil
}

// call runs a function of the binding and turns its failure into an Error.
func (s *Solver) call(op string, function func() host.Code) error {
	if s.host == nil {
		return ErrClosed
	}
	defer runtime.KeepAlive(s)
	if code := function(); code < 0 {
		return &Error{Op: op, Code: int(code), Message: oneLine(s.host.ErrorLog())}
	}
	return nil
}

// view is valid until the model next changes. The caller must keep the solver alive.
func (s *Solver) view() (lp host.LP, err error) {
	if s.host == nil {
		return lp, ErrClosed
	}
	return s.host.View(), nil
}
