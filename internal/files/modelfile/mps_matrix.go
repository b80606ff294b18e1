package modelfile

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (p *mpsParser) isRow(name string) bool {
	_, known := p.rowIndex[name]
	return known
}

func (p *mpsParser) readRow() error {
	p.dropRemark(2)
	if len(p.fields) != 2 {
		return p.fault("expected a row type and a name, found %s", quote(strings.TrimSpace(p.raw)))
	}
	kind, name := p.keyword(p.fields[0]), p.fields[1]
	switch {
	case len(kind) != 1 || !strings.ContainsAny(kind, "NELG"):
		return p.fault("the row type is %s, not N, E, L or G", quote(p.fields[0]))
	case p.isRow(name):
		return p.fault("a second row is named %s", quote(name))
	case kind == "N" && p.section != "ROWS" && p.objectiveName != name: // a free row in a pool is no objective
	case kind == "N" && p.objective < 0 && (p.objectiveName == "" || p.objectiveName == name):
		p.objective = len(p.rows)
	case kind == "N" && p.objective < 0:
		p.repair(p.line, "the objective is %s, as OBJNAME says, where HiGHS would take the first N row", quote(p.objectiveName))
	}
	if mpsPools[p.section] == userCuts {
		kind = "N"
	}
	p.rowIndex[name] = len(p.rows)
	p.rows, p.lastColumn = append(p.rows, row{name: name, kind: kind[0]}), append(p.lastColumn, 0)
	return nil
}

func isMarker(field, word string) bool {
	return len(field) >= len(word) && !isDigit(field[len(field)-1]) && strings.EqualFold(strings.Trim(field, `'"‘’“”`), word)
}

// isMarkerLine allows for spaces in the marker's own name.
func (p *mpsParser) isMarkerLine() bool {
	i := slices.IndexFunc(p.fields[1:], func(field string) bool { return isMarker(field, "MARKER") }) + 1
	return p.section == "COLUMNS" && i > 0 && i+1 < len(p.fields) &&
		(isMarker(p.fields[i+1], "INTORG") || isMarker(p.fields[i+1], "INTEND"))
}

func (p *mpsParser) readColumn() error {
	if p.isMarkerLine() {
		want := map[bool]string{false: "INTORG", true: "INTEND"}[p.inIntegers]
		if !slices.ContainsFunc(p.fields[2:], func(field string) bool { return isMarker(field, want) }) {
			return p.fault("expected the marker '%s'", want)
		}
		p.inIntegers = !p.inIntegers
		if p.fields[1] != "'MARKER'" || p.fields[2] != "'"+want+"'" {
			p.repair(p.line, "the line is read as an integer marker")
		}
		return nil
	}
	j := len(p.columns) - 1
	if name := p.fields[0]; j < 0 || p.columns[j].name != name {
		if j = p.columnNamed(name, p.line); j < len(p.columns)-1 {
			return p.fault("column %s comes again after other columns: HiGHS would make two of it", quote(name))
		}
		p.columns[j].integer = p.inIntegers
	}
	c := &p.columns[j]
	return p.eachRowValue("a column", func(i int, n number) error {
		switch {
		case math.IsInf(n.value, 0):
			return p.fault("column %s has an infinite value in row %s", quote(c.name), quote(p.rows[i].name))
		case n.value == 0 || p.rows[i].kind == 'N' && i != p.objective:
			n = number{}
		case p.lastColumn[i] == j+1:
			return p.fault("column %s has a second value in row %s", quote(c.name), quote(p.rows[i].name))
		default:
			p.lastColumn[i] = j + 1
		}
		c.setEntry(len(c.entries), i, n)
		return nil
	})
}

// readRowValues reads a line of RHS or RANGES, whose set may have no name.
func (p *mpsParser) readRowValues() error {
	f := p.fields
	if len(f) > 3 && f[1] == p.modelName && !p.isRow(f[1]) && p.isRow(f[2]) {
		// Files made from SIF may have the model's name after that of the set.
		p.fields, p.needsCopy = slices.Delete(f, 1, 2), true
	} else if p.isRow(f[0]) {
		_, err := strconv.ParseFloat(f[min(1, len(f)-1)], 64)
		unnamed := len(f) > 1 && (!p.isRow(f[1]) || err == nil && len(f)%2 == 0)
		if unnamed {
			p.fields = slices.Insert(f, 0, "")
		}
		if unnamed == (p.section == "RANGES") {
			p.repair(p.line, "a set in %s has no name or that of a row, which HiGHS would misread", p.section)
		}
	}
	set := p.fields[0]
	return p.eachRowValue("a set", func(i int, n number) error {
		r := &p.rows[i]
		held, has := &r.side, &r.hasSide
		if p.section == "RANGES" {
			held, has = &r.width, &r.hasWidth
		}
		isFirst, isNew := p.isFirstSet(set), !*has
		switch {
		case r.kind == 'N' && i != p.objective:
			p.needsCopy = true // HiGHS 1.15 would add this to the objective
			return nil
		case isNew:
			*held, *has = n, true
		case held.value != n.value && isFirst:
			return p.fault("row %s has a second value in %s", quote(r.name), p.section)
		}
		if isFirst {
			return nil
		}
		return p.noteLaterSet(set, held.value != n.value, isNew && n.value != 0)
	})
}

func (p *mpsParser) readProducts() error {
	if p.section == "QSECTION" || p.section == "QCMATRIX" {
		switch i, known := p.rowIndex[p.quadraticRow]; {
		case !known || p.rows[i].kind != 'N':
			return p.fault("HiGHS does not solve quadratic constraints")
		case i != p.objective:
			return nil
		}
	}
	return p.eachPair("a column", p.isColumn, func(name string, n number) error {
		i, j := p.columnNamed(p.fields[0], p.line), p.columnNamed(name, p.line)
		if p.section == "QUADOBJ" || p.section == "QSECTION" {
			p.addProduct(i, j, n.value) // these give one triangle
		} else {
			p.hessian[[2]int{i, j}] += n.value
		}
		return nil
	})
}

func (p *mpsParser) eachRowValue(first string, use func(row int, n number) error) error {
	return p.eachPair(first, p.isRow, func(name string, n number) error {
		i, known := p.rowIndex[name]
		switch {
		case known:
			p.needsCopy = p.needsCopy || name == "'MARKER'"
			return use(i, n)
		case n.value != 0:
			return p.fault("row %s is not in the ROWS section", quote(name))
		}
		p.repair(p.line, "a zero in row %s, which is not in the ROWS section, is dropped", quote(name))
		return nil
	})
}

// eachPair reads the one or two names, each with a value, that follow the first field.
func (p *mpsParser) eachPair(first string, isName func(string) bool, use func(name string, n number) error) error {
	if len(p.fields) > 3 && !isName(p.fields[3]) {
		p.dropRemark(3)
	}
	switch p.dropRemark(5); len(p.fields) {
	case 3, 5:
	case 1:
		return p.fault("%s is not a section that HiGHS reads", quote(p.fields[0]))
	default:
		return p.fault("expected %s and then one or two names, each with a value, found %d fields", first, len(p.fields))
	}
	for i := 1; i < len(p.fields); i += 2 {
		value, err := p.number(p.fields[i+1])
		if err == nil {
			err = use(p.fields[i], value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// number is strict, as HiGHS 1.15 reads as much of a field as it can.
func (p *mpsParser) number(field string) (number, error) {
	p.pulp.noteNumber(field)
	text := field
	value, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		p.needsCopy = true
		if strings.ContainsFunc(field, isDash) {
			p.repair(p.line, "a dash in a number is read as a minus")
		}
		text = strings.Map(func(r rune) rune {
			if isDash(r) {
				return '-'
			} else if r == 'D' || r == 'd' { // Fortran's exponent
				return 'e'
			}
			return r
		}, field)
		value, err = strconv.ParseFloat(text, 64)
	}
	if errors.Is(err, strconv.ErrSyntax) || math.IsNaN(value) || strings.Contains(field, "_") {
		return number{}, notANumber(p.line, field)
	}
	return p.numberOf(value, text, p.line) // out of range gives infinity
}
