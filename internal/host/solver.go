package host

// #include "hooks/calls.h"
import "C"

import (
	"runtime/cgo"
	"strings"
	"unsafe"

	"github.com/highsvpc/highs-vpc/milp"
)

// Solver is one instance of HiGHS. Its methods check nothing, and package highs describes them.
type Solver struct{ c *C.vpc_solver }

// Code is HiGHS's return status: 0 when done, 1 with a warning, and −1 after an error.
type Code = C.int

// New returns nil if there is no memory.
func New() *Solver {
	if c := C.vpc_new(); c != nil {
		return &Solver{c}
	}
	return nil
}

// Borrow is New for a Highs object that another program owns.
func Borrow(highs unsafe.Pointer) *Solver {
	if c := C.vpc_borrow(highs); c != nil {
		return &Solver{c}
	}
	return nil
}

func (s *Solver) Free()                        { C.vpc_free(s.c) }
func (s *Solver) Log(line string)              { C.vpc_say(s.c, cString(line)) }
func (s *Solver) ErrorLog() string             { return C.GoString(C.vpc_error(s.c)) }
func (s *Solver) Interrupt(on bool)            { C.vpc_set_interrupted(s.c, flag(on)) }
func (s *Solver) IsMIP() bool                  { return C.vpc_is_mip(s.c) != 0 }
func (s *Solver) LogFileIsOpen() bool          { return C.vpc_log_file_is_open(s.c) != 0 }
func (s *Solver) ModelName() string            { return C.GoString(C.vpc_model_name(s.c)) }
func (s *Solver) ReadModel(path string) Code   { return C.vpc_read_model(s.c, cString(path)) }
func (s *Solver) SetStart(x []float64) Code    { return C.vpc_set_start(s.c, doubles(x)) }
func (s *Solver) FarkasRay(ray []float64) Code { return C.vpc_farkas_ray(s.c, doubles(ray)) }
func (s *Solver) Checkpoint() Code             { return C.vpc_checkpoint(s.c) }

func (s *Solver) SetOption(name, value string) Code {
	return C.vpc_set_option(s.c, cString(name), cString(value))
}

func (s *Solver) Option(name string) (value string, exists bool) {
	text := C.vpc_option(s.c, cString(name))
	return C.GoString(text), text != nil
}

func (s *Solver) OptionKind(name string) (number, integer bool) {
	kind := C.vpc_option_kind(s.c, cString(name))
	return kind != C.VPC_OTHER_OPTION, kind == C.VPC_INTEGER_OPTION
}

func (s *Solver) View() LP {
	var lp C.vpc_lp
	C.vpc_view(s.c, &lp) //nolint:gocritic // It objects to the pointer check that cgo adds.
	return lpAt(&lp)
}

// Names are those of the columns and then of the rows, here and below.
func (s *Solver) Names() []string {
	var length C.int
	packed := C.vpc_names(s.c, &length)
	return strings.Split(C.GoStringN(packed, length), "\x00")
}

func packed(names []string) *C.char { return cString(strings.Join(names, "\x00")) }

func (s *Solver) SetNames(names []string) Code { return C.vpc_set_names(s.c, packed(names)) }

func (s *Solver) SetModel(model *milp.Model, names []string) Code {
	n, rows := len(model.Columns), pack(model.Rows)
	cost, lower, upper, kind := make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n)
	for j, column := range model.Columns {
		cost[j], lower[j], upper[j], kind[j] = column.Cost, column.Lower, column.Upper, int(column.Kind)
	}
	return C.vpc_pass_model(s.c, cString(model.Name), C.int(n), C.int(len(model.Rows)), flag(model.Maximize),
		C.double(model.Offset), doubles(cost), doubles(lower), doubles(upper), ints(kind),
		doubles(rows.lower), doubles(rows.upper), ints(rows.start), ints(rows.index), doubles(rows.value), packed(names))
}

func (s *Solver) AddRows(added []milp.Row, names []string) Code {
	rows := pack(added)
	return C.vpc_add_rows(s.c, C.int(len(added)), doubles(rows.lower), doubles(rows.upper),
		ints(rows.start), ints(rows.index), doubles(rows.value), packed(names))
}

type packedRows struct {
	lower, upper, value []float64
	start, index        []int
}

func pack(rows []milp.Row) packedRows {
	all := packedRows{start: []int{0}}
	for _, row := range rows {
		all.lower, all.upper = append(all.lower, row.Lower), append(all.upper, row.Upper)
		all.index, all.value = append(all.index, row.Index...), append(all.value, row.Value...)
		all.start = append(all.start, len(all.index))
	}
	return all
}

func (s *Solver) SetRowSides(row int, lower, upper float64) Code {
	return C.vpc_set_row_sides(s.c, C.int(row), C.double(lower), C.double(upper))
}

func (s *Solver) SetColumnBounds(column int, lower, upper float64) Code {
	return C.vpc_set_column_bounds(s.c, C.int(column), C.double(lower), C.double(upper))
}

// SetBasis takes the statuses of the columns and of the rows.
func SetBasis[Status ~uint8](s *Solver, columns, rows []Status) Code {
	bytes := func(of []Status) *C.uint8_t { return (*C.uint8_t)(unsafe.Pointer(unsafe.SliceData(of))) }
	return C.vpc_set_basis(s.c, bytes(columns), bytes(rows))
}

// InverseRow takes a column j, or −1−i for row i.
func (s *Solver) InverseRow(variable int, row []float64) Code {
	return C.vpc_tableau_row(s.c, C.int(variable), doubles(row))
}

// Output is what Write writes.
type Output C.int

const (
	Model          Output = C.VPC_MODEL
	PresolvedModel Output = C.VPC_PRESOLVED_MODEL
	Solution       Output = C.VPC_SOLUTION
	Basis          Output = C.VPC_BASIS
)

func (s *Solver) Write(what Output, path string) Code {
	return C.vpc_write(s.c, C.int(what), cString(path))
}

// Outcome is how a solve has ended.
type Outcome struct {
	Code                 Code
	Status               string
	HasSolution, IsMIP   bool
	Objective, DualBound float64
	Nodes, Iterations    int64
}

func (s *Solver) outcomeOf(solve func(*C.vpc_outcome) Code) Outcome {
	var c C.vpc_outcome
	code := solve(&c)
	return Outcome{code, C.GoString(C.vpc_status_name(s.c, c.status)), c.has_solution != 0, c.is_mip != 0,
		float64(c.objective), float64(c.dual_bound), int64(c.nodes), int64(c.iterations)}
}

func (s *Solver) SolveLP() Outcome {
	return s.outcomeOf(func(c *C.vpc_outcome) Code { return C.vpc_solve_lp(s.c, c) })
}

func (s *Solver) Probe(variables []int, lower, upper []float64, rewind bool, iterations int, cutoff float64) Outcome {
	return s.outcomeOf(func(c *C.vpc_outcome) Code {
		return C.vpc_probe(s.c, C.int(len(variables)), ints(variables), doubles(lower), doubles(upper),
			flag(rewind), C.int(iterations), C.double(cutoff), c)
	})
}

// Solve runs HiGHS with the hooks calling run.
func (s *Solver) Solve(run Run) Outcome {
	handle := cgo.NewHandle(run)
	defer handle.Delete()
	return s.outcomeOf(func(c *C.vpc_outcome) Code {
		// A new goroutine cannot land on a thread that is inside another solve.
		code := make(chan Code)
		go func() { code <- C.vpc_run(s.c, C.uintptr_t(handle), run.Needs().inC(), c) }()
		return <-code
	})
}
