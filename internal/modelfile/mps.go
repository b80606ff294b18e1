package modelfile

import (
	"bytes"
	"strings"
)

type mpsSection int

const (
	mpsNone mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsColumns
	mpsRHS
	mpsRanges
	mpsBounds
	mpsQuadratic
	mpsQuadraticRow
	mpsCone
	// mpsExtension is a section that HiGHS knows, and judges with its own message.
	mpsExtension
	mpsEnd
)

var mpsHeadings = map[string]mpsSection{
	"name": mpsName, "objsense": mpsSense, "objsens": mpsSense, "objname": mpsObjectiveName,
	"rows": mpsRows, "columns": mpsColumns, "rhs": mpsRHS, "ranges": mpsRanges, "bounds": mpsBounds,
	"quadobj": mpsQuadratic, "qmatrix": mpsQuadratic, "qsection": mpsQuadraticRow, "qcmatrix": mpsQuadraticRow,
	"csection": mpsCone, "sos": mpsExtension, "sets": mpsExtension, "indicators": mpsExtension,
	"delayedrows": mpsExtension, "modelcuts": mpsExtension, "usercuts": mpsExtension, "gencons": mpsExtension,
	"pwlobj": mpsExtension, "pwlnam": mpsExtension, "pwlcon": mpsExtension, "endata": mpsEnd,
}

var mpsSenses = map[string]string{
	"max": "MAX", "maximize": "MAX", "maximise": "MAX", "maximum": "MAX",
	"min": "MIN", "minimize": "MIN", "minimise": "MIN", "minimum": "MIN",
}

// maxFields is more than any line may have, so the rest need not be split.
const maxFields = 8

func startsMPS(text []byte) bool {
	word, rest := cutWord(text)
	section := lookUp(mpsHeadings, word)
	return section == mpsSense || section == mpsRows && len(skipBlanks(rest)) == 0
}

type mpsChecker struct {
	found   *findings
	layout  mpsLayout
	section mpsSection
	seen    [mpsEnd + 1]bool

	line      *line
	fields    [][]byte
	rewritten bool // fields no longer match the line
	out       []byte

	modelName, objectiveName string
	hasObjective             bool
	rowIndex, columnIndex    map[nameKey]int32
	rows                     []mpsRow
	columns                  []mpsColumn
	column                   []byte // the name of the latest
	inIntegers, hasRanges    bool
	boundSet                 []byte // the name of the first
	fixed                    fixedState
}

func newMPSChecker(layout mpsLayout, found *findings) *mpsChecker {
	return &mpsChecker{found: found, layout: layout, rowIndex: map[nameKey]int32{}, columnIndex: map[nameKey]int32{}}
}

func (c *mpsChecker) ended() bool { return c.section == mpsEnd }

func (c *mpsChecker) finish() error {
	if len(c.rows) == 0 && len(c.columns) == 0 {
		return refusal(ErrNoModel, 0, "it has no rows and no columns")
	}
	return c.finishFixed()
}

func (c *mpsChecker) fault(format string, args ...any) error {
	return faultAt(c.line.number, format, args...)
}

func (c *mpsChecker) check(l *line) ([]byte, error) {
	c.line, c.rewritten = l, false
	c.splitAtBlanks()
	if c.ended() {
		if len(c.fields) == 1 && lookUp(mpsHeadings, c.fields[0]) == mpsQuadratic {
			return nil, c.fault("HiGHS would ignore this section: move it before ENDATA")
		}
		return l.text, nil
	}
	c.requireOfFixed(len(l.text) > 0 && len(l.text) <= maxFixedLine)
	if len(c.fields) == 0 || l.text[0] == '*' {
		return l.text, nil
	}
	if err := l.refuseControls(l.text); err != nil {
		return nil, err
	}
	if err := c.checkFields(); err != nil {
		return nil, err
	}
	if c.section > mpsName {
		c.found.contentLine = l.number
	}
	if !c.rewritten {
		return l.text, nil
	}
	c.found.needsCopy = true
	c.requireOfFixed(false)
	c.out = c.out[:0]
	for _, field := range c.fields {
		if isBlank(l.text[0]) || len(c.out) > 0 {
			c.out = append(c.out, ' ')
		}
		c.out = append(c.out, field...)
	}
	return c.out, nil
}

func (c *mpsChecker) splitAtBlanks() {
	c.fields = c.fields[:0]
	for word, rest := cutWord(c.line.text); len(word) > 0 && len(c.fields) < maxFields; word, rest = cutWord(rest) {
		c.fields = append(c.fields, word)
	}
}

func (c *mpsChecker) checkFields() error {
	if section := c.heading(); section != mpsNone {
		return c.enter(section)
	}
	if c.layout != layoutFree && c.section >= mpsRows && c.section <= mpsQuadraticRow {
		if err := c.splitAtColumns(); err != nil {
			return err
		}
	}
	switch c.section {
	case mpsNone, mpsName:
		return c.checkTitle()
	case mpsSense:
		return c.checkSense()
	case mpsObjectiveName:
		c.objectiveName = string(c.fields[0])
	case mpsRows:
		return c.checkRow()
	case mpsColumns:
		return c.checkColumn()
	case mpsRHS, mpsRanges:
		return c.checkRowValues()
	case mpsBounds:
		return c.checkBound()
	case mpsQuadratic, mpsQuadraticRow:
		return c.checkQuadratic()
	}
	return nil
}

// heading returns the section that HiGHS would take the line to open. It pays
// no heed to indentation, and only some keywords may have words after them.
func (c *mpsChecker) heading() mpsSection {
	first := c.fields[0]
	if len(c.fields) > 1 {
		if c.seen[mpsRows] && hasFoldedPrefix(first, "obj") && !isWord(first, "objsense") {
			return mpsNone // HiGHS knows neither OBJNAME nor OBJSENS, so they can be names
		}
		if initial := lower(first[0]); initial != 'n' && initial != 'o' && initial != 'q' && !isWord(first, "csection") {
			return mpsNone
		}
	}
	section := lookUp(mpsHeadings, first)
	if section == mpsQuadratic && len(c.fields) > 1 {
		return mpsNone
	}
	return section
}

func (c *mpsChecker) enter(section mpsSection) error {
	keyword := c.fields[0]
	switch {
	case c.seen[mpsRows] && (section == mpsName || len(c.fields) > 2 && (section != mpsCone || c.isRow(c.fields[1]))):
		return c.fault("HiGHS takes %s for a section heading: use another name", quote(keyword))
	case section == mpsObjectiveName && c.seen[mpsRows]:
		return c.fault("OBJNAME must come before ROWS")
	case section >= mpsRows && section <= mpsBounds && c.seen[section]:
		return c.fault("a second %s section", keyword)
	case section > mpsRows && !c.seen[mpsRows], section == mpsColumns && c.section > mpsColumns:
		return c.fault("%s is out of order: ROWS comes first, then COLUMNS", keyword)
	case section == mpsRHS && c.hasRanges:
		return c.fault("RHS must come before RANGES, or HiGHS misplaces the ranges")
	}
	c.noteFixedHeading(section)
	afterTitle := c.section <= mpsName
	c.section, c.seen[section] = section, true
	switch {
	case section == mpsSense:
		return c.checkSenseHeading(afterTitle)
	case section == mpsName && len(c.fields) > 1:
		c.modelName = string(c.fields[1])
	case section == mpsObjectiveName && len(c.fields) > 1:
		c.objectiveName = string(c.fields[1])
	}
	return nil
}

func (c *mpsChecker) checkTitle() error {
	c.requireOfFixed(false)
	if len(c.fields) == 1 && lookUp(mpsSenses, c.fields[0]) == "MAX" {
		return c.fault("HiGHS would ignore %s: put OBJSENSE on the line before it", quote(c.fields[0]))
	}
	return nil
}

// checkSenseHeading moves the sense to a line of its own where HiGHS would
// overlook it and minimise.
func (c *mpsChecker) checkSenseHeading(afterTitle bool) error {
	heard := isWord(c.fields[0], "objsense")
	if len(c.fields) == 1 {
		if !heard {
			c.replace(0, "OBJSENSE")
		}
		return nil
	}
	sense := lookUp(mpsSenses, c.fields[1])
	if sense == "" {
		return c.unknownSense(c.fields[1])
	}
	if !heard || !afterTitle || !isWord(c.fields[1], sense) {
		c.keep(1)
		c.replace(0, "OBJSENSE\n  "+sense)
	}
	return nil
}

func (c *mpsChecker) checkSense() error {
	word := c.fields[0]
	if !hasFoldedPrefix(word, "max") && !hasFoldedPrefix(word, "min") {
		return c.unknownSense(word)
	}
	c.requireOfFixed(bytes.HasPrefix(c.line.text, []byte("  MAX")) || bytes.HasPrefix(c.line.text, []byte("  MIN")))
	if len(c.fields) > 1 {
		if !isRemark(c.fields[1]) {
			return c.unknownSense(skipBlanks(c.line.text))
		}
		c.keep(1)
	}
	return nil
}

func (c *mpsChecker) unknownSense(word []byte) error {
	return c.fault("the objective sense is %s, not MAX or MIN", quote(word))
}

// keep drops all fields but the first n.
func (c *mpsChecker) keep(n int) { c.fields, c.rewritten = c.fields[:n], true }

func (c *mpsChecker) replace(field int, text string) {
	if string(c.fields[field]) != text {
		c.fields[field], c.rewritten = []byte(text), true
	}
}

// unusedName returns a name for a set that HiGHS cannot mistake for one in names.
func unusedName(names map[nameKey]int32) string {
	for n := 0; ; n++ {
		name := "SET" + strings.Repeat("_", n)
		if _, used := names[keyOf([]byte(name))]; !used {
			return name
		}
	}
}

// isRemark reports whether a spare field starts a comment.
func isRemark(field []byte) bool { return field[0] == '$' || field[0] == '*' }
