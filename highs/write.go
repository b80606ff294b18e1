package highs

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/internal/host"
)

// ErrNoRanging means that WriteSolution has written the solution, but not the
// ranging that the option of that name asks for. HiGHS has it only for an optimal LP.
var ErrNoRanging = errors.New("the solution is written without ranging")

// ErrNoConflict means that WriteIISModel has written nothing, as HiGHS has no infeasible subsystem to give.
var ErrNoConflict = errors.New("HiGHS finds no infeasible subsystem")

// rangingFailure tells HiGHS's refusal of ranging, which comes once the solution is
// written, from a failure to write.
var rangingFailure = regexp.MustCompile(`^Cannot (determine|get) ranging`)

// WriteModel writes the model, atomically, as MPS or LP by path's extension. A
// further .gz compresses it.
func (s *Solver) WriteModel(path string) error {
	return s.produceModel(path, s.writer(host.Model, "the model", path))
}

// WritePresolvedModel runs HiGHS's presolve and writes its result as WriteModel does.
func (s *Solver) WritePresolvedModel(path string) error {
	return s.produceModel(path, s.writer(host.PresolvedModel, "the presolved model", path))
}

// WriteIISModel finds an infeasible subsystem, by the option iis_strategy, and writes
// it as WriteModel does. That can take further solves, which ctx interrupts.
// If HiGHS finds none, the error is ErrNoConflict.
func (s *Solver) WriteIISModel(ctx context.Context, path string) error {
	if s.host == nil {
		return ErrClosed
	}
	defer runtime.KeepAlive(s)
	defer s.interruptOn(ctx)()
	if err := s.findIIS(); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s is not written: %w", path, err))
	}
	return s.produceModel(path, func(name string) error {
		err := s.call("write the infeasible subsystem", func() host.Code { return s.host.WriteIISModel(name) })
		return cmp.Or(ctx.Err(), renamed(err, name, path))
	})
}

// findIIS fails where HiGHS would write an empty model, or one that is not infeasible.
func (s *Solver) findIIS() error {
	var found, feasible bool
	err := s.call("find an infeasible subsystem", func() (code host.Code) {
		found, feasible, code = s.host.FindIIS()
		return code
	})
	strategy, _ := s.Option("iis_strategy")
	switch {
	case err != nil || found:
		return err
	case feasible:
		return fmt.Errorf("%w, as the model is feasible", ErrNoConflict)
	case strategy == "0":
		return fmt.Errorf("%w in single rows and bounds; iis_strategy = 6 looks further", ErrNoConflict)
	}
	return fmt.Errorf("%w with iis_strategy = %s", ErrNoConflict, strategy)
}

// WriteSolution writes the solution, atomically, in the style that the option
// write_solution_style names. After ErrNoRanging the file is there.
func (s *Solver) WriteSolution(path string) error {
	var noRanging error
	err := atomicfile.Produce(path, func(name string) error {
		err := s.writer(host.Solution, "the solution", path)(name)
		if failure, ok := errors.AsType[*Error](err); ok && rangingFailure.MatchString(failure.Message) {
			noRanging = fmt.Errorf("%s: %w: %s", path, ErrNoRanging, failure.Message)
			return nil
		}
		if err != nil {
			return err
		}
		// Of a style that does not suit the model, HiGHS tells only its log.
		defer runtime.KeepAlive(s)
		if logged := oneLine(s.host.ErrorLog()); logged != "" {
			return renamed(&Error{Op: "write the solution", Code: -1, Message: logged}, name, path)
		}
		return nil
	})
	return cmp.Or(err, noRanging)
}

// WriteBasis writes the basis, atomically.
func (s *Solver) WriteBasis(path string) error {
	return atomicfile.Produce(path, s.writer(host.Basis, "the basis", path))
}

// writer returns a function that writes, under a temporary name, the file meant for path.
func (s *Solver) writer(what host.Output, description, path string) func(name string) error {
	return func(name string) error {
		return renamed(s.call("write "+description, func() host.Code { return s.host.Write(what, name) }), name, path)
	}
}

// renamed hides a temporary name in HiGHS's message.
func renamed(err error, name, path string) error {
	if failure, ok := errors.AsType[*Error](err); ok {
		failure.Message = strings.ReplaceAll(failure.Message, name, path)
	}
	return err
}

// produceModel has write make a model file, and mends what HiGHS would lose in it.
func (s *Solver) produceModel(path string, write func(name string) error) (err error) {
	lp, err := s.view()
	if err != nil {
		return err
	}
	// HiGHS changes the names that it cannot write in the model itself.
	columns, rows := s.names(lp)
	defer func() { err = errors.Join(err, s.setNames(slices.Concat(columns, rows))) }()
	var mend func(io.Writer, io.Reader) error
	if strings.EqualFold(modelExtension(path), ".lp") {
		if spelling := modelfile.SpellForLP(columns, rows); spelling != nil {
			mend = spelling.Restore
			if err := s.setNames(slices.Concat(spelling.Columns, spelling.Rows)); err != nil {
				return err
			}
		}
	} else if i := crossedRow(lp); i >= 0 {
		return fmt.Errorf("cannot write %s: the sides of row %q cross, which only an LP file can hold", path, rows[i])
	} else if hasUpperBelowZeroLower(lp) {
		mend = modelfile.StateLowerBounds
	}
	if mend == nil && !strings.HasSuffix(path, ".gz") {
		return atomicfile.Produce(path, write)
	}
	return produceThrough(mend, path, write)
}

func modelExtension(path string) string { return filepath.Ext(strings.TrimSuffix(path, ".gz")) }

// crossedRow returns a row whose lower side exceeds its upper, or −1. As a range in MPS it would be feasible.
func crossedRow(lp host.LP) int {
	for i, upper := range lp.RowUpper {
		if lp.RowLower[i] > upper {
			return i
		}
	}
	return -1
}

func hasUpperBelowZeroLower(lp host.LP) bool {
	for j, upper := range lp.Upper {
		if lp.Lower[j] == 0 && upper < 0 {
			return true
		}
	}
	return false
}

// produceThrough copies what write makes to path, through mend if there is one.
// It compresses a model whose name ends in .gz, which HiGHS would write as plain text.
func produceThrough(mend func(io.Writer, io.Reader) error, path string, write func(name string) error) error {
	if mend == nil {
		mend = func(out io.Writer, in io.Reader) error {
			_, err := io.Copy(out, in)
			return err
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		file, err := os.CreateTemp("", "vpc-*"+modelExtension(path))
		if err != nil {
			return err
		}
		defer os.Remove(file.Name())
		defer file.Close()
		if err := write(file.Name()); err != nil {
			return err
		}
		if !strings.HasSuffix(path, ".gz") {
			return mend(w, file)
		}
		packer := gzip.NewWriter(w)
		return errors.Join(mend(packer, file), packer.Close())
	})
}
