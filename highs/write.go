package highs

// #include "files.h"
import "C"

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
	"strings"

	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
)

// ErrNoRanging means that WriteSolution has written the solution, but not the
// ranging that the option of that name asks for. HiGHS has it only for an optimal LP.
var ErrNoRanging = errors.New("the solution is written without ranging")

// rangingFailure tells HiGHS's refusal of ranging, which comes once the solution is
// written, from a failure to write.
var rangingFailure = regexp.MustCompile(`^Cannot (determine|get) ranging`)

// WriteModel writes the model, atomically, as MPS or LP by path's extension. A
// further .gz compresses it.
func (s *Solver) WriteModel(path string) error {
	return produceModel(path, s.writer(C.VPC_MODEL, "the model", path))
}

// WritePresolvedModel runs HiGHS's presolve and writes its result as WriteModel does.
func (s *Solver) WritePresolvedModel(path string) error {
	return produceModel(path, s.writer(C.VPC_PRESOLVED_MODEL, "the presolved model", path))
}

// WriteIISModel finds an infeasible subsystem, by the option iis_strategy, and writes
// it as WriteModel does. That can take further solves, which ctx interrupts.
func (s *Solver) WriteIISModel(ctx context.Context, path string) error {
	if s.c == nil {
		return ErrClosed
	}
	defer runtime.KeepAlive(s)
	defer s.interruptOn(ctx)()
	return produceModel(path, func(name string) error {
		err := s.call("write the infeasible subsystem", func() C.int { return C.vpc_write_iis_model(s.c, cString(name)) })
		return cmp.Or(ctx.Err(), renamed(err, name, path))
	})
}

// WriteSolution writes the solution, atomically, in the style that the option
// write_solution_style names. After ErrNoRanging the file is there.
func (s *Solver) WriteSolution(path string) error {
	var noRanging error
	err := atomicfile.Produce(path, func(name string) error {
		err := s.writer(C.VPC_SOLUTION, "the solution", path)(name)
		if failure, ok := errors.AsType[*Error](err); ok && rangingFailure.MatchString(failure.Message) {
			noRanging = fmt.Errorf("%s: %w: %s", path, ErrNoRanging, failure.Message)
			return nil
		}
		if err != nil {
			return err
		}
		// Of a style that does not suit the model, HiGHS tells only its log.
		defer runtime.KeepAlive(s)
		if logged := oneLine(C.GoString(C.vpc_error(s.c))); logged != "" {
			return &Error{Op: "write the solution", Code: -1, Message: logged}
		}
		return nil
	})
	return cmp.Or(err, noRanging)
}

// WriteBasis writes the basis, atomically.
func (s *Solver) WriteBasis(path string) error {
	return atomicfile.Produce(path, s.writer(C.VPC_BASIS, "the basis", path))
}

// writer returns a function that writes, under a temporary name, the file meant for path.
func (s *Solver) writer(what C.int, description, path string) func(name string) error {
	return func(name string) error {
		return renamed(s.call("write "+description, func() C.int { return C.vpc_write(s.c, what, cString(name)) }), name, path)
	}
}

// renamed hides a temporary name in HiGHS's message.
func renamed(err error, name, path string) error {
	if failure, ok := errors.AsType[*Error](err); ok {
		failure.Message = strings.ReplaceAll(failure.Message, name, path)
	}
	return err
}

// produceModel compresses a model whose name ends in .gz, which HiGHS would write as plain text.
func produceModel(path string, write func(name string) error) error {
	plain, compressed := strings.CutSuffix(path, ".gz")
	if !compressed {
		return atomicfile.Produce(path, write)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		file, err := os.CreateTemp("", "vpc-*"+filepath.Ext(plain))
		if err != nil {
			return err
		}
		defer os.Remove(file.Name())
		defer file.Close()
		if err := write(file.Name()); err != nil {
			return err
		}
		packer := gzip.NewWriter(w)
		_, err = io.Copy(packer, file)
		return errors.Join(err, packer.Close())
	})
}
