package milp

import (
	"fmt"
	"math"
	"slices"
)

// largestEntry is HiGHS's limit on a coefficient.
const largestEntry = 1e15

// Indicator says that Row holds wherever the column Binary is 1 or, with IfZero, wherever that is 0.
type Indicator struct {
	Binary int
	IfZero bool
	Row    Row
}

// SOS is a special ordered set. Of its Columns, at most one is not zero if Kind is 1.
// If Kind is 2, two may be, which must be neighbours in the list.
type SOS struct {
	Name    string
	Kind    int
	Columns []int
}

// Disjunctions are the constraints of a model that are no rows.
type Disjunctions struct {
	Indicators []Indicator
	Sets       []SOS
}

// HasDisjunctions reports whether there are any.
func (d Disjunctions) HasDisjunctions() bool { return len(d.Indicators)+len(d.Sets) > 0 }

// CloneDisjunctions returns a copy that shares no memory.
func (d Disjunctions) CloneDisjunctions() Disjunctions {
	d.Indicators, d.Sets = slices.Clone(d.Indicators), slices.Clone(d.Sets)
	for k := range d.Indicators {
		row := &d.Indicators[k].Row
		row.Index, row.Value = slices.Clone(row.Index), slices.Clone(row.Value)
	}
	for k := range d.Sets {
		d.Sets[k].Columns = slices.Clone(d.Sets[k].Columns)
	}
	return d
}

// IsBinary reports whether the column can be only 0 or 1.
func (c Column) IsBinary() bool {
	lower, upper := c.Range()
	return lower > -1 && upper < 2 && (c.IsInteger() || c.Lower == c.Upper && c.Lower == math.Round(c.Lower))
}

// CheckDisjunctions is the part of Model.Validate that concerns them, for so many columns.
func (d Disjunctions) CheckDisjunctions(columns int, column func(j int) Column) error {
	if !d.HasDisjunctions() {
		return nil
	}
	seen := make([]bool, columns)
	for k, indicator := range d.Indicators {
		if err := indicator.validate(column, seen); err != nil {
			return fmt.Errorf("indicator %d %q: %w", k, indicator.Row.Name, err)
		}
	}
	for k, set := range d.Sets {
		if set.Kind != 1 && set.Kind != 2 {
			return fmt.Errorf("%w: set %d %q is of kind %d, and not 1 or 2", ErrInvalid, k, set.Name, set.Kind)
		}
		if err := validateEntries(set.Columns, make([]float64, len(set.Columns)), seen); err != nil {
			return fmt.Errorf("set %d %q: %w", k, set.Name, err)
		}
	}
	return nil
}

func (i Indicator) validate(column func(j int) Column, seen []bool) error {
	switch j := i.Binary; {
	case j < 0 || j >= len(seen):
		return fmt.Errorf("%w: its binary, column %d, is out of range", ErrInvalid, j)
	case !column(j).IsBinary():
		return fmt.Errorf("%w: column %d is not binary", ErrInvalid, j)
	case !areBounds(i.Row.Lower, i.Row.Upper):
		return fmt.Errorf("%w: its row has bounds [%v, %v]", ErrInvalid, i.Row.Lower, i.Row.Upper)
	case slices.ContainsFunc(i.Row.Value, func(a float64) bool { return math.Abs(a) >= largestEntry }):
		return fmt.Errorf("%w: its row has a coefficient of %g or more", ErrInvalid, largestEntry)
	}
	return validateEntries(i.Row.Index, i.Row.Value, seen)
}
