package highs

import (
	"cmp"
	"compress/gzip"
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
	"github.com/highsvpc/highs-vpc/milp"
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
	if s.disjunctions.HasDisjunctions() {
		return s.writeWithDisjunctions(path)
	}
	return s.produceModel(path, s.writer(host.Model, "the model", path))
}

// WriteModel writes a model that no solver holds, as Solver.WriteModel does.
func WriteModel(model *milp.Model, path string) error {
	s, err := New()
	if err != nil {
		return err
	}
	defer s.Close()
	if err := s.SetModel(model); err != nil {
		return err
	}
	return s.WriteModel(path)
}

// WritePresolvedModel runs HiGHS's presolve and writes its result as WriteModel does.
func (s *Solver) WritePresolvedModel(path string) error {
	if s.disjunctions.HasDisjunctions() {
		return fmt.Errorf("cannot write %s: HiGHS's presolve knows nothing of indicator constraints and sets", path)
	}
	return s.produceModel(path, s.writer(host.PresolvedModel, "the presolved model", path))
}

func (s *Solver) writeWithDisjunctions(path string) error {
	model, err := s.Model()
	if err != nil {
		return err
	}
	write, extension := modelfile.WriteLP, strings.ToLower(modelExtension(path))
	if extension == ".mps" {
		write = modelfile.WriteMPS
		if i := slices.IndexFunc(model.Rows, func(r milp.Row) bool { return r.Lower > r.Upper }); i >= 0 {
			return crossedSides(path, model.Rows[i].Name)
		}
	} else if extension != ".lp" {
		return fmt.Errorf("cannot write %s: a model's name must end in .mps or .lp", path)
	}
	return writePacked(path, func(w io.Writer) error { return write(w, model) })
}

func crossedSides(path, row string) error {
	return fmt.Errorf("cannot write %s: the sides of row %q cross, which only an LP file can hold", path, row)
}

// writePacked compresses a model whose name ends in .gz, which HiGHS would write as plain text.
func writePacked(path string, write func(io.Writer) error) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		if !strings.HasSuffix(path, ".gz") {
			return write(w)
		}
		packer := gzip.NewWriter(w)
		return errors.Join(write(packer), packer.Close())
	})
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
		return crossedSides(path, rows[i])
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
func produceThrough(mend func(io.Writer, io.Reader) error, path string, write func(name string) error) error {
	if mend == nil {
		mend = func(out io.Writer, in io.Reader) error {
			_, err := io.Copy(out, in)
			return err
		}
	}
	return writePacked(path, func(w io.Writer) error {
		file, err := os.CreateTemp("", "vpc-*"+modelExtension(path))
		if err != nil {
			return err
		}
		defer os.Remove(file.Name())
		defer file.Close()
		if err := write(file.Name()); err != nil {
			return err
		}
		return mend(w, file)
	})
}
