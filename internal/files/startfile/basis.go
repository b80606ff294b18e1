package startfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// HiGHS's statuses run from 0, at the lower bound, to 4, nonbasic anywhere.
const basic, lastStatus = 1, 4

// Basis returns HiGHS's status for each of the named columns and then each row,
// from version 1 or 2 of its basis format.
func Basis(text string, columns, rows []string) ([]uint8, error) {
	f, rest, err := open(split(text, slices.Concat(columns, rows)), highsBasis)
	if err != nil {
		return nil, err
	}
	statuses, err := rest.basis(newIndex("column", columns), newIndex("row", rows))
	if err != nil {
		return nil, fmt.Errorf("in %s, %w", f.name, err)
	}
	return statuses, nil
}

func (rest *lines) basis(columns, rows *index) ([]uint8, error) {
	first, _ := rest.next() // open has seen it.
	version := first.words[1]
	if version != "v1" && version != "v2" {
		return nil, first.errorf("version %s is unknown", version)
	}
	if validity, err := rest.next(); err != nil || validity.String() != "Valid" {
		return nil, errors.New("it holds no basis")
	}
	statuses := make([]uint8, len(columns.names)+len(rows.names))
	if err := rest.section("Columns", columns, version == "v2", statuses[:len(columns.names)]); err != nil {
		return nil, err
	}
	if err := rest.section("Rows", rows, version == "v2", statuses[len(columns.names):]); err != nil {
		return nil, err
	}
	if len(*rest) > 0 {
		return nil, (*rest)[0].errorf("more text follows the rows")
	}
	if count := bytes.Count(statuses, []byte{basic}); count != len(rows.names) {
		return nil, fmt.Errorf("it has %d basic variables, and the model needs %d", count, len(rows.names))
	}
	return statuses, nil
}

// section reads the statuses of the columns or the rows. Without names, as in
// version 1, a line may hold many.
func (rest *lines) section(title string, x *index, named bool, statuses []uint8) error {
	heading, count, err := rest.heading(title)
	if err != nil {
		return err
	}
	if count != len(statuses) {
		return heading.errorf("it is for %d %ss, and the model has %d", count, x.kind, len(statuses))
	}
	for position := 0; position < count; {
		l, err := rest.next()
		if err != nil {
			return err
		}
		words, k := l.words, position
		if named {
			name, status, err := l.entry()
			if err != nil {
				return err
			}
			if k, err = x.find(l, name, position); err != nil {
				return err
			}
			words = []string{status}
		}
		position += len(words)
		if position > count {
			return l.errorf("it has more than %d statuses", count)
		}
		for offset, word := range words {
			status, err := strconv.ParseUint(word, 10, 8)
			if err != nil || status > lastStatus {
				return l.errorf("the status %.60q is not from 0 to %d", word, lastStatus)
			}
			statuses[k+offset] = uint8(status)
		}
	}
	return nil
}
