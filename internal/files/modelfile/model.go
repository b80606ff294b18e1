package modelfile

import (
	"fmt"
	"math"
	"math/big"
	"slices"
)

// maxAlike is how many warnings of one kind a file gets.
const maxAlike = 10

var inf = math.Inf(1)

// model is what a file means, in the terms of MPS. It keeps the order of the
// file's entries, on which HiGHS's search depends.
type model struct {
	maximize    bool
	objective   int // an index of rows, or -1
	rows        []row
	columns     []column
	columnIndex map[string]int
	orderedSets []orderedSet
	// hessian is Q in the objective's ½xᵀQx, with both triangles.
	hessian map[[2]int]float64

	// needsCopy is false only if HiGHS reads this very model from the file.
	needsCopy bool
	// ambiguity refuses a file that is well formed, so that its other layout is not tried.
	ambiguity error
	warnings  []*Error
	alike     map[string]int
}

type row struct {
	name string
	kind byte // N, E, L or G
	// side and width are the values in RHS and RANGES.
	side, width       number
	hasSide, hasWidth bool
	// lower is the other side of an L row. As a width it would lose digits, and could not exceed side.
	lower    number
	hasLower bool
	when     *condition // Only an indicator constraint has one.
}

type column struct {
	name               string
	entries            []entry
	decimals           []*big.Rat // Of the entries, in an exact reading.
	lower, upper       number
	hasLower, hasUpper bool
	integer, semi      bool
	// hasFactor is true if an LP file has put a number before the name.
	hasFactor bool
	// line is that of the first mention, and declaredAt that of the latest bound or kind.
	line, declaredAt int
}

type entry struct {
	row   int
	value float64
}

func (c *column) entry(k int) number {
	if k < len(c.decimals) {
		return number{c.entries[k].value, c.decimals[k]}
	}
	return number{value: c.entries[k].value}
}

// setEntry changes entry k, or adds it as the last.
func (c *column) setEntry(k, row int, n number) {
	if k == len(c.entries) {
		c.entries = append(c.entries, entry{})
	}
	c.entries[k] = entry{row, n.value}
	if n.exact != nil || k < len(c.decimals) {
		c.decimals = append(c.decimals, make([]*big.Rat, len(c.entries)-len(c.decimals))...)
		c.decimals[k] = n.exact
	}
}

func newModel() *model {
	return &model{objective: -1, columnIndex: map[string]int{}, hessian: map[[2]int]float64{}, alike: map[string]int{}}
}

// columnNamed finds a column, and adds it if it is new.
func (m *model) columnNamed(name string, line int) int {
	j, known := m.columnIndex[name]
	if !known {
		j = len(m.columns)
		m.columnIndex[name] = j
		m.columns = append(m.columns, column{name: name, upper: number{value: inf}, line: line})
	}
	return j
}

func (m *model) isColumn(name string) bool {
	_, known := m.columnIndex[name]
	return known
}

// addProduct adds value to Q at (i, j) and, off the diagonal, at (j, i).
func (m *model) addProduct(i, j int, value float64) {
	m.hessian[[2]int{i, j}] += value
	if i != j {
		m.hessian[[2]int{j, i}] += value
	}
}

// warn gives each message once, at its first line.
func (m *model) warn(line int, format string, args ...any) {
	if m.alike[format] > maxAlike {
		return
	}
	cause := fmt.Sprintf(format, args...)
	if slices.ContainsFunc(m.warnings, func(w *Error) bool { return w.Cause == cause }) {
		return
	}
	m.alike[format]++
	if m.alike[format] > maxAlike {
		cause += " (no more such cases are listed)"
	}
	m.warnings = append(m.warnings, &Error{Line: line, Cause: cause})
}

// repair reports something that HiGHS would refuse or misread.
func (m *model) repair(line int, format string, args ...any) {
	m.needsCopy = true
	m.warn(line, format, args...)
}

func (m *model) declaredTwice(line int, c *column) {
	m.repair(line, "column %s is declared twice, and HiGHS would drop one declaration: its bounds become [%g, %g]", quote(c.name), c.lower.value, c.upper.value)
}
