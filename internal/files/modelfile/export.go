package modelfile

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/highsvpc/highs-vpc/milp"
)

// The writers of a model with disjunctions, which HiGHS's own cannot hold. Each column and row must have a name.

// oneSided returns a row, or the two that stand for it.
func oneSided(r milp.Row) []milp.Row {
	if r.Lower == r.Upper || math.IsInf(r.Lower, 0) || math.IsInf(r.Upper, 0) {
		return []milp.Row{r}
	}
	below, above := r, r
	below.Name, below.Upper = r.Name+"lo", inf
	above.Name, above.Lower = r.Name+"up", -inf
	return []milp.Row{below, above}
}

// asRow takes a row whose sides do not cross.
func asRow(r milp.Row) row {
	switch {
	case r.Lower == r.Upper:
		return row{name: r.Name, kind: 'E', side: number{value: r.Lower}}
	case math.IsInf(r.Upper, 0):
		return row{name: r.Name, kind: 'G', side: number{value: max(r.Lower, -1e30)}}
	}
	width := number{value: r.Upper - r.Lower}
	return row{name: r.Name, kind: 'L', side: number{value: r.Upper}, width: width, hasWidth: width.value < inf}
}

// WriteMPS writes a model in free MPS. The sides of its rows must not cross.
func WriteMPS(out io.Writer, given *milp.Model) error {
	m := newModel()
	m.maximize, m.objective = given.Maximize, 0
	m.rows = []row{{name: "Obj", kind: 'N', side: number{value: -given.Offset}}}
	for j, c := range given.Columns {
		for m.isColumn(c.Name) {
			c.Name += "_"
		}
		m.columnIndex[c.Name] = j
		m.columns = append(m.columns, column{name: c.Name, lower: number{value: c.Lower}, upper: number{value: c.Upper},
			integer: c.IsInteger(), semi: c.Kind >= milp.SemiContinuous, entries: []entry{{0, c.Cost}}})
	}
	add := func(r milp.Row, when *condition) {
		for k, j := range r.Index {
			m.columns[j].entries = append(m.columns[j].entries, entry{len(m.rows), r.Value[k]})
		}
		m.rows = append(m.rows, asRow(r))
		m.rows[len(m.rows)-1].when = when
	}
	for _, r := range given.Rows {
		add(r, nil)
	}
	for _, indicator := range given.Indicators {
		for _, r := range oneSided(indicator.Row) {
			add(r, &condition{binary: indicator.Binary, ifZero: indicator.IfZero})
		}
	}
	for _, set := range given.Sets {
		next := orderedSet{name: strings.Join(strings.FieldsFunc(set.Name, isBlank), "_"), kind: set.Kind}
		for _, j := range set.Columns {
			next.members = append(next.members, member{column: j})
		}
		m.orderedSets = append(m.orderedSets, next)
	}
	m.useStandIns()
	return m.writeMPS(out, true)
}

// WriteLP writes a model in the LP format.
func WriteLP(out io.Writer, given *milp.Model) error {
	w := lpWriter{}
	var labels []string
	objective := milp.Row{}
	for j, c := range given.Columns {
		w.columns = append(w.columns, c.Name)
		objective.Index, objective.Value = append(objective.Index, j), append(objective.Value, c.Cost)
	}
	for _, r := range given.Rows {
		labels = append(labels, r.Name)
	}
	for _, indicator := range given.Indicators {
		labels = append(labels, indicator.Row.Name)
	}
	for _, set := range given.Sets {
		labels = append(labels, set.Name)
	}
	var spelling Spelling
	w.columns, w.labels = spelling.standIns(w.columns, isLPName), spelling.standIns(labels, isLPLabel)

	w.print("%s\n obj:", map[bool]string{false: "Minimize", true: "Maximize"}[given.Maximize])
	w.sum(objective) // It has each column, so that they keep their order.
	if given.Offset != 0 {
		w.print(" %+g", given.Offset)
	}
	w.print("\nSubject To\n")
	for _, r := range given.Rows {
		w.constraint(r, "")
	}
	for _, indicator := range given.Indicators {
		w.constraint(indicator.Row, fmt.Sprintf(" %s = %d ->", w.columns[indicator.Binary], valueOf(indicator.IfZero)))
	}
	w.declarations(given)
	w.print("End\n")
	return spelling.Restore(out, &w.text)
}

func valueOf(ifZero bool) int {
	if ifZero {
		return 0
	}
	return 1
}

type lpWriter struct {
	text            bytes.Buffer
	columns, labels []string // The second are those that are still to come.
}

func (w *lpWriter) print(format string, args ...any) { fmt.Fprintf(&w.text, format, args...) }

func (w *lpWriter) nextLabel() string {
	label := w.labels[0]
	w.labels = w.labels[1:]
	return label
}

func (w *lpWriter) sum(r milp.Row) {
	const termsInLine = 8
	if len(r.Index) == 0 {
		w.print(" 0 %s", w.columns[0])
	}
	for k, j := range r.Index {
		if k > 0 && k%termsInLine == 0 {
			w.print("\n  ")
		}
		w.print(" %+g %s", r.Value[k], w.columns[j])
	}
}

func (w *lpWriter) constraint(whole milp.Row, condition string) {
	whole.Name = w.nextLabel()
	for _, part := range oneSided(whole) {
		r := asRow(part)
		w.print(" %s:%s", r.name, condition)
		w.sum(part)
		w.print(" %s %g\n", cmp.Or(map[byte]string{'L': "<=", 'G': ">="}[r.kind], "="), r.side.value)
	}
}

func (w *lpWriter) declarations(given *milp.Model) {
	w.print("Bounds\n")
	var binaries, generals, semis []string
	for j, c := range given.Columns {
		if c.Kind == milp.Integer && c.Lower == 0 && c.Upper == 1 {
			binaries = append(binaries, w.columns[j])
			continue
		}
		w.print(" %g <= %s <= %g\n", c.Lower, w.columns[j], c.Upper)
		if c.IsInteger() {
			generals = append(generals, w.columns[j])
		}
		if c.Kind >= milp.SemiContinuous {
			semis = append(semis, w.columns[j])
		}
	}
	w.list("Binaries", binaries)
	w.list("Generals", generals)
	w.list("Semi-Continuous", semis)
	var sets []string
	for _, set := range given.Sets {
		sets = append(sets, fmt.Sprintf("%s: S%d ::", w.nextLabel(), set.Kind))
		for k, j := range set.Columns {
			sets = append(sets, fmt.Sprintf(" %s:%d", w.columns[j], k+1))
		}
	}
	w.list("SOS", sets)
}

func (w *lpWriter) list(heading string, lines []string) {
	if len(lines) > 0 {
		w.print("%s\n %s\n", heading, strings.Join(lines, "\n "))
	}
}
