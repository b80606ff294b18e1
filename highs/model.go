package highs

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
)

// ReadModel loads an MPS or LP file, whatever its encoding, line ends,
// compression or extension. A file that HiGHS would misread is repaired, with a
// warning, or refused with the line and the cause.
func (s *Solver) ReadModel(ctx context.Context, path string) error {
	version, _ := Version()
	file, err := modelfile.Prepare(ctx, path, modelfile.HiGHS{Version: version, LacksZlib: !host.HasZlib()})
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
	if err := s.call("read "+path, func() host.Code { return s.host.ReadModel(file.Path) }); err != nil {
		return err
	}
	s.disjunctions = file.Disjunctions
	for _, sides := range file.Sides {
		err := s.call("read "+path, func() host.Code { return s.host.SetRowSides(sides.Row, sides.Lower, sides.Upper) })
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
	return s.call("set the names", func() host.Code { return s.host.SetNames(names) })
}

// ReadWarnings returns what was repaired or doubtful in the last file that
// ReadModel accepted.
func (s *Solver) ReadWarnings() []error { return s.warnings }

// SetModel replaces the solver's model with a copy of model.
func (s *Solver) SetModel(model *milp.Model) error {
	if err := model.Validate(); err != nil {
		return err
	}
	names := make([]string, len(model.Columns))
	for j, column := range model.Columns {
		names[j] = nameOr(column.Name, 'c', j)
	}
	s.byColumn = byColumn{disjunctions: model.CloneDisjunctions()}
	return s.call("load the model", func() host.Code { return s.host.SetModel(model, append(names, namesOf(model.Rows, 0)...)) })
}

func namesOf(rows []milp.Row, first int) []string {
	names := make([]string, len(rows))
	for i, row := range rows {
		names[i] = nameOr(row.Name, 'r', first+i)
	}
	return names
}

// AddRows appends rows to the model and keeps the basis.
func (s *Solver) AddRows(rows ...milp.Row) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	added := milp.Model{Columns: make([]milp.Column, lp.Columns()), Rows: rows}
	if err := added.Validate(); err != nil {
		return err
	}
	return s.call("add rows", func() host.Code { return s.host.AddRows(rows, namesOf(rows, lp.Rows())) })
}

// Model returns a copy of the solver's model, or ErrQuadratic. A column, row, indicator
// constraint or set without a name is called c0, r0, i0 or s0, and so on.
func (s *Solver) Model() (*milp.Model, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	if lp.Quadratic {
		return nil, ErrQuadratic
	}
	return s.named(lp), nil
}

// LinearModel is Model without the quadratic and infinite terms of the objective.
func (s *Solver) LinearModel() (*milp.Model, error) {
	lp, err := s.view()
	if err != nil {
		return nil, err
	}
	model := s.named(lp)
	for j, column := range model.Columns {
		if math.IsInf(column.Cost, 0) {
			model.Columns[j].Cost = 0
		}
	}
	return model, model.Validate()
}

func (s *Solver) named(lp host.LP) *milp.Model {
	defer runtime.KeepAlive(s)
	model := lp.Model()
	model.Name, model.Disjunctions = s.host.ModelName(), s.disjunctions.CloneDisjunctions()
	columns, rows := s.names(lp)
	for j := range model.Columns {
		model.Columns[j].Name = nameOr(columns[j], 'c', j)
	}
	for i := range model.Rows {
		model.Rows[i].Name = nameOr(rows[i], 'r', i)
	}
	for k, indicator := range model.Indicators {
		model.Indicators[k].Row.Name = nameOr(indicator.Row.Name, 'i', k)
	}
	for k, set := range model.Sets {
		model.Sets[k].Name = nameOr(set.Name, 's', k)
	}
	return model
}

// names returns those that HiGHS holds, which may be empty.
func (s *Solver) names(lp host.LP) (columns, rows []string) {
	defer runtime.KeepAlive(s)
	all := s.host.Names()
	return all[:lp.Columns()], all[lp.Columns() : lp.Columns()+lp.Rows()]
}

func nameOr(name string, prefix rune, index int) string {
	if name == "" {
		return string(prefix) + strconv.Itoa(index)
	}
	return strings.ReplaceAll(name, "\x00", "_")
}
