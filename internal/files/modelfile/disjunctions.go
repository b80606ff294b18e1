package modelfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/milp"
)

// condition makes a row an indicator constraint.
type condition struct {
	binary, line int
	ifZero       bool
}

// orderedSet is a special ordered set, whose weights give the order.
type orderedSet struct {
	name               string
	kind, line, indent int
	members            []member
}

type member struct {
	column int
	weight float64
}

func setKind(word string) int { return slices.Index([]string{"S1", "S2"}, strings.ToUpper(word)) + 1 }

// atCondition reports whether "name = number ->" comes next.
func (p *lpParser) atCondition() bool {
	return p.peek(0).kind == tokenName && p.peek(1).kind == '=' && p.peek(2).kind == tokenNumber &&
		p.peek(3).kind == tokenArrow
}

func (p *lpParser) condition() *condition {
	c := &condition{line: p.peek(0).line, binary: p.variable()}
	p.next()
	value := p.number("0 or 1").value
	if value != 0 && value != 1 {
		p.fail(faultAt(c.line, "the variable of an indicator constraint must be 0 or 1, not %g", value))
	}
	p.next()
	c.ifZero = value == 0
	return c
}

// setStatement reads the start of a set, as in "name: S1 ::", or a member, as in "x: 1".
func (p *lpParser) setStatement() {
	startsAt := func(n int) bool {
		return setKind(p.peek(n).text) > 0 && p.peek(n+1).kind == ':' && p.peek(n+2).kind == ':'
	}
	line := p.peek(0).line
	switch {
	case startsAt(0) || p.peek(1).kind == ':' && startsAt(2):
		name := ""
		if !startsAt(0) {
			name = p.label("")
		}
		p.orderedSets = append(p.orderedSets, orderedSet{name: name, kind: setKind(p.next().text), line: line})
		p.next()
		p.next()
	case len(p.orderedSets) == 0:
		p.unexpected("a set such as name: S1 :: x:1 y:2")
	default:
		j := p.variable()
		if !p.accept(':') {
			p.unexpected("a colon and a weight")
		}
		set := &p.orderedSets[len(p.orderedSets)-1]
		set.members = append(set.members, member{j, p.number("a weight").value})
	}
}

// readIndicator reads a line of INDICATORS.
func (p *mpsParser) readIndicator() error {
	p.dropRemark(4)
	f := p.fields
	if len(f) != 4 || !strings.EqualFold(f[0], "IF") {
		return p.fault("expected IF, a row, a column, and 0 or 1")
	}
	value, err := p.number(f[3])
	i, isRow := p.rowIndex[f[1]]
	switch {
	case err != nil:
		return err
	case !isRow || p.rows[i].kind == 'N':
		return p.fault("row %s is no constraint of the ROWS section", quote(f[1]))
	case !p.isColumn(f[2]):
		return p.fault("column %s is not in the COLUMNS section", quote(f[2]))
	case value.value != 0 && value.value != 1:
		return p.fault("the column of an indicator constraint must be 0 or 1, not %s", quote(f[3]))
	case p.rows[i].when != nil:
		return p.fault("row %s has a second indicator", quote(f[1]))
	}
	p.rows[i].when = &condition{p.columnIndex[f[2]], p.line, value.value == 0}
	return nil
}

// readSetLine reads the start of a set, as in "S1 SOS name priority", or a member, as in "name column weight".
// Writers differ in which of the fields before the name or column they leave out.
func (p *mpsParser) readSetLine() error {
	f, indent := p.fields, strings.Index(p.raw, p.fields[0])
	var set *orderedSet
	if n := len(p.orderedSets); n > 0 {
		set = &p.orderedSets[n-1]
	}
	isMember := set != nil && indent > set.indent && (p.isColumn(f[0]) || f[0] == set.name)
	if kind := setKind(f[0]); kind > 0 && !isMember {
		if len(f) > 2 && strings.EqualFold(f[1], "SOS") {
			f = f[1:]
		}
		p.orderedSets = append(p.orderedSets, orderedSet{name: f[min(1, len(f)-1)], kind: kind, line: p.line, indent: indent})
		return nil
	}
	if last := f[len(f)-1]; strings.Contains(last, ":") && !p.isColumn(last) {
		colon := strings.LastIndex(last, ":")
		f = append(f[:len(f)-1], last[:colon], last[colon+1:])
	}
	if len(f) == 3 { // The members of several sets may follow all of their starts.
		if k := slices.IndexFunc(p.orderedSets, func(s orderedSet) bool { return s.name == f[0] }); set != nil && set.name != f[0] && k >= 0 {
			set = &p.orderedSets[k]
		}
		f = f[1:]
	}
	switch {
	case set == nil || len(f) != 2:
		return p.fault("expected S1 or S2 and a name, and after that lines with a column and its weight")
	case !p.isColumn(f[0]):
		return p.fault("column %s is not in the COLUMNS section", quote(f[0]))
	}
	weight, err := p.number(f[1])
	set.members = append(set.members, member{p.columnIndex[f[0]], weight.value})
	return err
}

// finishDisjunctions checks them, once the columns have their bounds, and puts each set in order.
func (m *model) finishDisjunctions() error {
	for _, r := range m.rows {
		if r.when == nil {
			continue
		}
		m.needsCopy = true
		if c := m.columns[r.when.binary]; !c.plain().IsBinary() {
			return faultAt(r.when.line, "%s switches an indicator constraint, and so must be binary", quote(c.name))
		}
	}
	for _, set := range m.orderedSets {
		m.needsCopy = true
		slices.SortStableFunc(set.members, func(a, b member) int { return cmp.Compare(a.weight, b.weight) })
		seen := make(map[int]bool)
		for k, next := range set.members {
			switch name := quote(m.columns[next.column].name); {
			case seen[next.column]:
				return faultAt(set.line, "%s is in this set twice", name)
			case k > 0 && set.kind == 2 && next.weight == set.members[k-1].weight:
				return faultAt(set.line, "%s has the weight of another member of this set, so their order is not known", name)
			}
			seen[next.column] = true
		}
	}
	return nil
}

func (c column) plain() milp.Column {
	plain := milp.Column{Lower: c.lower.value, Upper: c.upper.value}
	if c.integer {
		plain.Kind += milp.Integer
	}
	if c.semi {
		plain.Kind += milp.SemiContinuous
	}
	return plain
}

func (m *model) disjunctions() (all milp.Disjunctions) {
	place := make(map[int]int)
	for i, r := range m.rows {
		if r.when != nil && r.kind != 'N' {
			lower, upper := r.sides()
			place[i] = len(all.Indicators)
			row := milp.Row{Name: r.name, Lower: lower.value, Upper: upper.value}
			all.Indicators = append(all.Indicators, milp.Indicator{Binary: r.when.binary, IfZero: r.when.ifZero, Row: row})
		}
	}
	for j := 0; j < len(m.columns) && len(place) > 0; j++ {
		for _, e := range m.columns[j].entries {
			if k, found := place[e.row]; found && e.value != 0 {
				row := &all.Indicators[k].Row
				row.Index, row.Value = append(row.Index, j), append(row.Value, e.value)
			}
		}
	}
	for _, set := range m.orderedSets {
		plain := milp.SOS{Name: set.name, Kind: set.kind}
		for _, next := range set.members {
			plain.Columns = append(plain.Columns, next.column)
		}
		all.Sets = append(all.Sets, plain)
	}
	return all
}
