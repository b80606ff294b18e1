package highs

// #include "files.h"
import "C"

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/milp"
)

// ReadModel loads an MPS or LP file, whatever its encoding, line ends,
// compression or extension. A file that HiGHS would misread is repaired, with a
// warning, or refused with the line and the cause.
func (s *Solver) ReadModel(ctx context.Context, path string) error {
	version, _ := Version()
	file, err := modelfile.Prepare(ctx, path, modelfile.HiGHS{Version: version, LacksZlib: C.vpc_has_zlib() == 0})
	if err != nil {
		return err
	}
	defer file.Close()
	s.warnings = nil
	for _, warning := range file.Warnings {
		s.warnings = append(s.warnings, warning)
	}
	// The prepared file is free MPS, which HiGHS's fixed parser would misread.
	const freeParser = "mps_parser_type_free"
	if chosen, _ := s.Option(freeParser); chosen == "false" {
		if err := s.SetOption(freeParser, true); err != nil {
			return err
		}
		defer s.SetOption(freeParser, false) //nolint:errcheck // It had this value a moment ago.
	}
	s.byColumn = byColumn{}
	if err := s.call("read "+path, func() C.int { return C.vpc_read_model(s.c, cString(file.Path)) }); err != nil {
		return err
	}
	for _, sides := range file.Sides {
		err := s.call("read "+path, func() C.int {
			return C.vpc_set_row_sides(s.c, C.int(sides.Row), C.double(sides.Lower), C.double(sides.Upper))
		})
		if err != nil {
			return err
		}
	}
	return s.restoreNames(file.Names)
}

// restoreNames gives rows and columns their true names in place of stand-ins.
func (s *Solver) restoreNames(names map[string]string) error {
	if len(names) == 0 {
		return nil
	}
	lp, err := s.view()
	if err != nil {
		return err
	}
	all := slices.Concat(s.names(lp))
	for k, name := range all {
		all[k] = cmp.Or(names[name], name)
	}
	return s.setNames(all)
}

// setNames takes those of all the columns, and then of all the rows.
func (s *Solver) setNames(names []string) error {
	return s.call("set the names", func() C.int { return C.vpc_set_names(s.c, cString(strings.Join(names, "\x00"))) })
}

// ReadWarnings returns what was repaired or doubtful in the last file that
// ReadModel accepted.
func (s *Solver) ReadWarnings() []error { return s.warnings }

// SetModel replaces the solver's model with a copy of model.
func (s *Solver) SetModel(model *milp.Model) error {
	if err := model.Validate(); err != nil {
		return err
	}
	n := len(model.Columns)
	cost, lower, upper, kind := make([]float64, n), make([]float64, n), make([]float64, n), make([]C.int, n)
	var names strings.Builder
	for j, column := range model.Columns {
		cost[j], lower[j], upper[j], kind[j] = column.Cost, column.Lower, column.Upper, C.int(column.Kind)
		packName(&names, column.Name, 'c', j)
	}
	rows := packRows(model.Rows, &names, 0)
	s.byColumn = byColumn{}
	return s.call("load the model", func() C.int {
		return C.vpc_pass_model(s.c, cString(model.Name), C.int(n), C.int(len(model.Rows)), flag(model.Maximize),
			C.double(model.Offset), doubles(cost), doubles(lower), doubles(upper), unsafe.SliceData(kind),
			doubles(rows.lower), doubles(rows.upper), &rows.start[0], unsafe.SliceData(rows.index),
			doubles(rows.value), cString(names.String()))
	})
}

// AddRows appends rows to the model and keeps the basis.
func (s *Solver) AddRows(rows ...milp.Row) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	added := milp.Model{Columns: make([]milp.Column, lp.columns), Rows: rows}
	if err := added.Validate(); err != nil {
		return err
	}
	var names strings.Builder
	packed := packRows(rows, &names, int(lp.rows))
	return s.call("add rows", func() C.int {
		return C.vpc_add_rows(s.c, C.int(len(rows)), doubles(packed.lower), doubles(packed.upper),
			&packed.start[0], unsafe.SliceData(packed.index), doubles(packed.value), cString(names.String()))
	})
}

// Model returns a copy of the solver's model, or ErrQuadratic. A column or row
// without a name is called c0, c1, … or r0, r1, …
func (s *Solver) Model() (*milp.Model, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	defer runtime.KeepAlive(s)
	if lp.quadratic != 0 {
		return nil, ErrQuadratic
	}
	model := copyModel(lp)
	model.Name = C.GoString(C.vpc_model_name(s.c))
	columns, rows := s.names(lp)
	for j := range model.Columns {
		model.Columns[j].Name = nameOr(columns[j], 'c', j)
	}
	for i := range model.Rows {
		model.Rows[i].Name = nameOr(rows[i], 'r', i)
	}
	return model, nil
}

// names returns those that HiGHS holds, which may be empty.
func (s *Solver) names(lp *C.vpc_lp) (columns, rows []string) {
	defer runtime.KeepAlive(s)
	var length C.int
	packed := C.vpc_names(s.c, &length)
	all := strings.Split(C.GoStringN(packed, length), "\x00")
	return all[:lp.columns], all[lp.columns : lp.columns+lp.rows]
}

func (s *Solver) view() (*C.vpc_lp, error) {
	lp := new(C.vpc_lp)
	return lp, s.call("view the model", func() C.int { C.vpc_view(s.c, lp); return 0 })
}

// copyModel transposes HiGHS's matrix into rows, and leaves out the names.
func copyModel(lp *C.vpc_lp) *milp.Model {
	model := &milp.Model{
		Maximize: lp.maximize != 0,
		Offset:   float64(lp.offset),
		Columns:  make([]milp.Column, lp.columns),
		Rows:     make([]milp.Row, lp.rows),
	}
	start := borrow[int32](lp.start, lp.columns+1)
	nonzeros := C.int(start[lp.columns])
	index, value := borrow[int32](lp.index, nonzeros), borrow[float64](lp.value, nonzeros)
	lengths := make([]int, lp.rows)
	for _, i := range index {
		lengths[i]++
	}
	indices, values := make([]int, nonzeros), make([]float64, nonzeros)
	lower, upper := borrow[float64](lp.row_lower, lp.rows), borrow[float64](lp.row_upper, lp.rows)
	for i, length := range lengths {
		model.Rows[i] = milp.Row{Lower: lower[i], Upper: upper[i], Index: indices[:0:length], Value: values[:0:length]}
		indices, values = indices[length:], values[length:]
	}
	lower, upper = borrow[float64](lp.column_lower, lp.columns), borrow[float64](lp.column_upper, lp.columns)
	kinds := borrow[milp.Kind](lp.kind, lp.columns)
	for j, cost := range borrow[float64](lp.cost, lp.columns) {
		model.Columns[j] = milp.Column{Cost: cost, Lower: lower[j], Upper: upper[j]}
		// HiGHS's further kind, the implied integer, need not be an integer in every solution.
		if kinds != nil && kinds[j] <= milp.SemiInteger {
			model.Columns[j].Kind = kinds[j]
		}
		for k := start[j]; k < start[j+1]; k++ {
			row := &model.Rows[index[k]]
			row.Index, row.Value = append(row.Index, j), append(row.Value, value[k])
		}
	}
	return model
}

type packedRows struct {
	lower, upper, value []float64
	start, index        []C.int
}

func packRows(rows []milp.Row, names *strings.Builder, first int) packedRows {
	packed := packedRows{start: []C.int{0}}
	for i, row := range rows {
		packed.lower, packed.upper = append(packed.lower, row.Lower), append(packed.upper, row.Upper)
		packed.index = slices.Grow(packed.index, len(row.Index))
		for _, j := range row.Index {
			packed.index = append(packed.index, C.int(j))
		}
		packed.value = append(packed.value, row.Value...)
		packed.start = append(packed.start, C.int(len(packed.index)))
		packName(names, row.Name, 'r', first+i)
	}
	return packed
}

func packName(names *strings.Builder, name string, prefix rune, index int) {
	names.WriteString(strings.ReplaceAll(nameOr(name, prefix, index), "\x00", "_"))
	names.WriteByte(0)
}

func nameOr(name string, prefix rune, index int) string {
	if name == "" {
		return string(prefix) + strconv.Itoa(index)
	}
	return name
}
