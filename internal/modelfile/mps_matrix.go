package modelfile

import (
	"bytes"
	"slices"
)

type mpsRow struct {
	// lastColumn counts from 1 the latest column with a non-zero in this row.
	lastColumn int32
	// ignored marks an N row other than the objective.
	ignored bool
}

var mpsRowTypes = map[string]string{"n": "N", "e": "E", "l": "L", "g": "G"}

func (c *mpsChecker) checkRow() error {
	if len(c.fields) > 2 && isRemark(c.fields[2]) {
		c.keep(2)
	}
	if len(c.fields) != 2 {
		return c.fault("expected a row type and a name, found %s", quote(skipBlanks(c.line.text)))
	}
	kind, name := lookUp(mpsRowTypes, c.fields[0]), c.fields[1]
	if kind == "" {
		return c.fault("the row type is %s, not N, E, L or G", quote(c.fields[0]))
	}
	c.replace(0, kind)
	row := mpsRow{ignored: kind == "N" && c.hasObjective}
	if kind == "N" && !c.hasObjective {
		if c.objectiveName != "" && c.objectiveName != string(name) {
			return c.fault("HiGHS takes this first N row for the objective, but OBJNAME is %s", quote([]byte(c.objectiveName)))
		}
		c.hasObjective = true
	}
	key := keyOf(name)
	if _, repeated := c.rowIndex[key]; repeated {
		return c.fault("a second row is named %s", quote(name))
	}
	c.rowIndex[key] = int32(len(c.rows))
	c.rows = append(c.rows, row)
	return nil
}

func (c *mpsChecker) isRow(name []byte) bool {
	_, ok := c.rowIndex[keyOf(name)]
	return ok
}

func (c *mpsChecker) checkColumn() error {
	if len(c.fields) > 2 && isMarker(c.fields[1], "MARKER") && !c.isRow(c.fields[1]) {
		return c.checkMarker()
	}
	c.dropRemark()
	if err := c.requirePairs("a column"); err != nil {
		return err
	}
	if name := c.fields[0]; !bytes.Equal(name, c.column) {
		if _, isNew := c.columnNamed(name); !isNew {
			return c.fault("column %s comes again after other columns: HiGHS would make two of it", quote(name))
		}
		c.column = append(c.column[:0], name...)
		c.columns[len(c.columns)-1].integer = c.inIntegers
	}
	for i := 1; i < len(c.fields); i += 2 {
		row, err := c.checkPair(i)
		if err != nil {
			return err
		}
		if row.ignored || isZero(c.fields[i+1]) {
			continue
		}
		if row.lastColumn == int32(len(c.columns)) {
			return c.fault("column %s has a second value in row %s", quote(c.column), quote(c.fields[i]))
		}
		row.lastColumn = int32(len(c.columns))
	}
	return nil
}

func isMarker(field []byte, word string) bool {
	return len(field) >= len(word) && (field[0] <= '\'' || field[0] > '~' || len(field) == len(word)) &&
		isWord(bytes.Trim(field, `'"‘’“”`), word)
}

func (c *mpsChecker) checkMarker() error {
	want := "'INTORG'"
	if c.inIntegers {
		want = "'INTEND'"
	}
	if !isMarker(c.fields[2], want[1:len(want)-1]) {
		return c.fault("expected the marker %s, found %s", want, quote(c.fields[2]))
	}
	c.inIntegers = !c.inIntegers
	c.replace(1, "'MARKER'")
	c.replace(2, want)
	return nil
}

// checkRowValues checks a line of RHS or RANGES, whose set may have no name.
func (c *mpsChecker) checkRowValues() error {
	c.hasRanges = c.hasRanges || c.section == mpsRanges
	if len(c.fields) > 3 && string(c.fields[1]) == c.modelName && !c.isRow(c.fields[1]) && c.isRow(c.fields[2]) {
		// Files made from SIF may have the model's name after that of the set.
		c.fields, c.rewritten = slices.Delete(c.fields, 1, 2), true
	}
	c.dropRemark()
	startsWithRow := c.isRow(c.fields[0])
	switch {
	case startsWithRow && len(c.fields)%2 == 0:
		c.fields = slices.Insert(c.fields, 0, nil)
		if c.section == mpsRanges {
			c.replace(0, "RANGE")
		}
	case startsWithRow && c.section == mpsRHS:
		c.replace(0, unusedName(c.rowIndex)) // HiGHS would take the set for that row
	}
	if err := c.requirePairs("a set"); err != nil {
		return err
	}
	for i := len(c.fields) - 2; i > 0; i -= 2 {
		row, err := c.checkPair(i)
		if err != nil {
			return err
		}
		if row.ignored && c.section == mpsRHS {
			// HiGHS would add this to the objective.
			c.fields, c.rewritten = slices.Delete(c.fields, i, i+2), true
		}
	}
	if len(c.fields) == 1 {
		c.keep(0)
	}
	return nil
}

func (c *mpsChecker) checkQuadratic() error {
	if err := c.requirePairs("a column"); err != nil {
		return err
	}
	for i := 2; i < len(c.fields); i += 2 {
		if err := c.checkNumber(c.fields[i]); err != nil {
			return err
		}
	}
	return nil
}

// dropRemark drops what follows a pair of name and value, if it is
// a comment or a card number.
func (c *mpsChecker) dropRemark() {
	for i := 3; i < len(c.fields); i += 2 {
		if field := c.fields[i]; (isRemark(field) || c.isCardNumber(field)) && !c.isRow(field) {
			c.keep(i)
		}
	}
}

func (c *mpsChecker) requirePairs(first string) error {
	switch len(c.fields) {
	case 3, 5:
		return nil
	case 1:
		return c.fault("%s is not a section that HiGHS reads", quote(c.fields[0]))
	}
	return c.fault("expected %s and then one or two names, each with a value, found %d fields", first, len(c.fields))
}

// checkPair checks the row name in field i and the value after it.
func (c *mpsChecker) checkPair(i int) (*mpsRow, error) {
	index, ok := c.rowIndex[keyOf(c.fields[i])]
	if !ok {
		return nil, c.fault("row %s is not in the ROWS section", quote(c.fields[i]))
	}
	return &c.rows[index], c.checkNumber(c.fields[i+1])
}

// checkNumber is strict because HiGHS reads as much of a field as it can, and
// takes a field with no number in it for zero.
func (c *mpsChecker) checkNumber(field []byte) error {
	digits := field
	if digits[0] == '+' || digits[0] == '-' {
		digits = digits[1:]
	}
	switch {
	case len(digits) == 0:
	case decimalLength(digits, "e") == len(digits), isInfinity(digits):
		return nil
	case decimalLength(digits, "d") == len(digits):
		c.requireOfFixed(false)
		return nil
	}
	return notANumber(c.line.number, field)
}

// isZero takes a valid number.
func isZero(number []byte) bool {
	for _, b := range number {
		if b > '0' {
			return lower(b) == 'e' || lower(b) == 'd'
		}
	}
	return true
}
