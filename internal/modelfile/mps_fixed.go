package modelfile

import (
	"bytes"
	"maps"
	"math"
	"slices"
	"unicode/utf8"
)

// mpsLayout is the way in which a line of MPS splits into fields.
//
// HiGHS turns to a separate, fixed parser when it meets a name with a space.
// That parser knows only the classic form of MPS, and misreads the rest. So a
// classic file goes to it untouched, and any other is written as free MPS.
type mpsLayout int

const (
	layoutFree        mpsLayout = iota // at blanks
	layoutFixed                        // at columns
	layoutFixedToFree                  // at columns, with spaces in names made underscores
)

const (
	// maxFixedLine is what fits, with a CR, in the buffer of the fixed parser.
	maxFixedLine = 125
	// cardNumberColumn is where a punched card's number starts, counted from 0.
	cardNumberColumn = 72
	// markerColumn is where the fixed parser starts to look for 'INTORG'.
	markerColumn = 32
)

// fixedFields are the columns of the six fields, counted from 0. A value may
// run on to the next field, as HiGHS allows.
var fixedFields = [...]struct {
	start, end int
	isName     bool
}{
	{1, 3, false}, {4, 12, true}, {14, 22, true}, {24, 39, false}, {39, 47, true}, {49, cardNumberColumn, false},
}

// classicSuccessors are the orders of sections that the fixed parser follows.
var classicSuccessors = map[mpsSection][]mpsSection{
	mpsNone:    {mpsName},
	mpsName:    {mpsSense, mpsRows},
	mpsSense:   {mpsRows},
	mpsRows:    {mpsColumns},
	mpsColumns: {mpsRHS},
	mpsRHS:     {mpsRanges, mpsBounds, mpsEnd},
	mpsRanges:  {mpsBounds, mpsEnd},
	mpsBounds:  {mpsEnd},
}

type fixedState struct {
	// noticed is true once HiGHS would have turned to its fixed parser.
	noticed bool
	// negativeUppers gives the line of each negative upper bound that has no
	// lower bound, on which the two parsers disagree.
	negativeUppers map[int32]int
	names          []byte // backs the fields whose spaces were replaced
}

// requireOfFixed records a condition for the fixed parser to read rightly.
func (c *mpsChecker) requireOfFixed(holds bool) {
	if !holds && c.layout == layoutFixed {
		c.found.needsFreeFormat = true
	}
}

func (c *mpsChecker) noteFixedHeading(section mpsSection) {
	first := c.line.text[0]
	c.requireOfFixed(first >= 'A' && first <= 'Z' && slices.Contains(classicSuccessors[c.section], section) &&
		(section == mpsName || len(c.fields) == 1))
}

func (c *mpsChecker) noteFixedBound(index int32) {
	if c.layout != layoutFixedToFree {
		return
	}
	if c.fixed.negativeUppers == nil {
		c.fixed.negativeUppers = map[int32]int{}
	}
	if column := c.columns[index]; column.upper < 0 && !column.hasLower {
		c.fixed.negativeUppers[index] = c.line.number
	} else {
		delete(c.fixed.negativeUppers, index)
	}
}

func (c *mpsChecker) finishFixed() error {
	if c.layout == layoutFree {
		return nil
	}
	if lines := slices.Collect(maps.Values(c.fixed.negativeUppers)); len(lines) > 0 {
		return faultAt(slices.Min(lines), "a negative upper bound with no lower bound is ambiguous: add an MI or LO bound")
	}
	// The fixed parser makes a binary of any integer with no finite upper bound.
	unbounded := slices.ContainsFunc(c.columns, func(column mpsColumn) bool {
		return column.integer && (column.hasLower || column.hasUpper) && math.IsInf(column.upper, 1)
	})
	c.requireOfFixed(c.fixed.noticed && !unbounded)
	return nil
}

func (c *mpsChecker) isCardNumber(field []byte) bool {
	text := c.line.text
	return len(text) > cardNumberColumn && isBlank(text[cardNumberColumn-1]) &&
		bytes.Equal(bytes.TrimSpace(text[cardNumberColumn:]), field)
}

// splitAtColumns splits the line afresh, by the columns of fixed MPS.
func (c *mpsChecker) splitAtColumns() error {
	text := c.line.text
	c.requireOfFixed(!c.line.unusual && bytes.IndexByte(text, '\t') < 0 && text[0] == ' ')
	if n := len(c.fields); c.section == mpsColumns && n > 2 && isMarker(c.fields[n-2], "MARKER") {
		c.requireOfFixed(n == 3 && bytes.Index(text, c.fields[1]) == fixedFields[2].start &&
			bytes.LastIndex(text, c.fields[2]) >= markerColumn)
		c.fields = slices.Delete(c.fields, 1, max(n-2, 1))
		c.rewritten = n > 3
		return nil
	}
	c.noteWhetherNoticed()
	c.fields, c.fixed.names = c.fields[:0], c.fixed.names[:0]
	c.rewritten = c.layout == layoutFixedToFree
	column := 0
	for _, field := range fixedFields {
		var gap, content []byte
		gap, text = cutRunes(text, field.start-column)
		content, text = cutRunes(text, field.end-field.start)
		column = field.end
		if len(skipBlanks(gap)) > 0 {
			return c.fault("the line fits neither free MPS nor the columns of fixed MPS")
		}
		trimmed := bytes.Trim(content, " \t")
		if len(trimmed) == 0 {
			continue
		}
		if field.isName {
			c.requireOfFixed(!isBlank(content[0]))
			trimmed = c.freeName(trimmed)
		}
		c.fields = append(c.fields, trimmed)
	}
	c.requireOfFixed(len(skipBlanks(text)) == 0)
	if len(c.fields) == 0 {
		return c.fault("the line has nothing in the columns of fixed MPS")
	}
	return nil
}

// noteWhetherNoticed looks at the line as the free parser splits it. That
// parser misses a space in a column's name if the next word names a row.
func (c *mpsChecker) noteWhetherNoticed() {
	switch {
	case c.fixed.noticed:
	case c.section == mpsRows:
		c.fixed.noticed = len(c.fields) > 2
	case c.section == mpsColumns:
		start, _ := cutRunes(c.line.text, fixedFields[1].end)
		if _, rest := cutWord(start); len(skipBlanks(rest)) > 0 {
			c.fixed.noticed = !c.isRow(c.fields[1])
			c.requireOfFixed(c.fixed.noticed)
		}
	}
}

func (c *mpsChecker) freeName(name []byte) []byte {
	if c.layout != layoutFixedToFree {
		return name
	}
	start := len(c.fixed.names)
	for _, b := range name {
		if isBlank(b) {
			b = '_'
			c.found.warnOnce(c.line.number, "spaces in names become underscores, as HiGHS would misread this file with them")
		}
		c.fixed.names = append(c.fixed.names, b)
	}
	return c.fixed.names[start:]
}

// cutRunes splits text after n characters, or at its end.
func cutRunes(text []byte, n int) (head, rest []byte) {
	i := 0
	for ; n > 0 && i < len(text); n-- {
		_, size := utf8.DecodeRune(text[i:])
		i += size
	}
	return text[:i], text[i:]
}
