package modelfile

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// useStandIns replaces the names that free MPS cannot carry, and returns the
// true name for each stand-in.
func (m *model) useStandIns() map[string]string {
	names, taken := map[string]string{}, make(map[string]int, len(m.rows))
	for _, r := range m.rows {
		taken[r.name]++
	}
	replace := func(name *string) {
		standIn := fmt.Sprintf("%s_%d", strings.Join(strings.FieldsFunc(*name, isBlank), "_"), len(names))
		for taken[standIn] > 0 || m.isColumn(standIn) {
			standIn += "_"
		}
		names[standIn], taken[standIn], *name = *name, 1, standIn
	}
	for i := range m.rows {
		if name := m.rows[i].name; taken[name] > 1 || name == "'MARKER'" || strings.ContainsFunc(name, isBlank) {
			taken[name]--
			replace(&m.rows[i].name)
		}
	}
	for j := range m.columns {
		if name := m.columns[j].name; takesWords(name) || strings.ContainsFunc(name, isBlank) {
			replace(&m.columns[j].name)
		}
	}
	return names
}

// sides lists the rows that have two.
func (m *model) sides() (all []Sides) {
	i := 0
	for _, r := range m.rows {
		if r.kind == 'N' || r.when != nil {
			continue
		}
		if r.hasLower {
			all = append(all, Sides{i, r.lower.value, r.side.value})
		}
		i++
	}
	return all
}

// writeMPS leaves nothing to a default or a convention. Only the whole model has the disjunctions.
func (m *model) writeMPS(out io.Writer, whole bool) error {
	// HiGHS takes a set for the row or column of the same name.
	set := "SET"
	for m.isColumn(set) || slices.ContainsFunc(m.rows, func(r row) bool { return r.name == set }) {
		set += "_"
	}
	if m.objective < 0 {
		m.objective, m.rows = len(m.rows), append(m.rows, row{name: set + "OBJ", kind: 'N'})
	}
	kept := func(i int) bool { return m.rows[i].kind != 'N' && (whole || m.rows[i].when == nil) || i == m.objective }
	w := bufio.NewWriter(out)
	fmt.Fprint(w, "NAME\n")
	if m.maximize {
		fmt.Fprint(w, "OBJSENSE\n MAX\n")
	}
	fmt.Fprint(w, "ROWS\n")
	for i, r := range m.rows {
		if kept(i) {
			fmt.Fprintf(w, " %c %s\n", r.kind, r.name)
		}
	}
	fmt.Fprint(w, "COLUMNS\n")
	for _, c := range m.columns {
		if c.integer {
			fmt.Fprint(w, " M 'MARKER' 'INTORG'\n")
		}
		if !whole { // There, each has its cost.
			fmt.Fprintf(w, " %s %s 0\n", c.name, m.rows[m.objective].name) // declares even an empty column
		}
		for _, e := range c.entries {
			if kept(e.row) {
				fmt.Fprintf(w, " %s %s %v\n", c.name, m.rows[e.row].name, e.value)
			}
		}
		if c.integer {
			fmt.Fprint(w, " M 'MARKER' 'INTEND'\n")
		}
	}
	fmt.Fprint(w, "RHS\n")
	for i, r := range m.rows {
		if r.side.value != 0 && kept(i) {
			fmt.Fprintf(w, " %s %s %v\n", set, r.name, r.side.value)
		}
	}
	fmt.Fprint(w, "RANGES\n")
	for i, r := range m.rows {
		if r.hasWidth && r.kind != 'N' && kept(i) {
			fmt.Fprintf(w, " %s %s %v\n", set, r.name, r.width.value)
		}
	}
	fmt.Fprint(w, "BOUNDS\n")
	for _, c := range m.columns {
		if whole && c.integer && !c.semi && c.lower.value == 0 && c.upper.value == 1 { // SCIP knows a switch only so.
			fmt.Fprintf(w, " BV %s %s\n", set, c.name)
			continue
		}
		upper := "UP"
		if c.semi && c.integer {
			upper = "SI"
		} else if c.semi {
			upper = "SC"
		}
		fmt.Fprintf(w, " LO %s %s %v\n %s %[1]s %[2]s %[5]v\n", set, c.name, c.lower.value, upper, c.upper.value)
	}
	if whole {
		m.writeDisjunctions(w)
	} else {
		fmt.Fprint(w, "QMATRIX\n")
	}
	for _, at := range slices.SortedFunc(maps.Keys(m.hessian), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		fmt.Fprintf(w, " %s %s %v\n", m.columns[at[0]].name, m.columns[at[1]].name, m.hessian[at])
	}
	fmt.Fprint(w, "ENDATA\n")
	return w.Flush()
}

func (m *model) writeDisjunctions(w io.Writer) {
	heading := "SOS\n"
	for _, set := range m.orderedSets {
		fmt.Fprintf(w, "%s S%d %s\n", heading, set.kind, set.name)
		heading = ""
		for k, next := range set.members {
			fmt.Fprintf(w, "    %s %d\n", m.columns[next.column].name, k+1)
		}
	}
	heading = "INDICATORS\n"
	for _, r := range m.rows {
		if r.when != nil {
			fmt.Fprintf(w, "%s IF %s %s %d\n", heading, r.name, m.columns[r.when.binary].name, valueOf(r.when.ifZero))
			heading = ""
		}
	}
}
