package startfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

var errNoSolution = errors.New("it holds no solution")

// Solution returns a value for each of the named columns, from HiGHS's raw, sparse
// or partial style, or from MIPLIB's format. A column that a partial solution
// leaves open is +∞, as in HiGHS.
func Solution(text string, columns []string) ([]float64, error) {
	f, rest, err := open(split(text, columns), highsSolution, miplibSolution)
	if err != nil {
		return nil, err
	}
	s := solutionFile{newIndex("column", columns), make([]float64, len(columns))}
	read := s.readHighs
	if f == miplibSolution {
		read = s.readMIPLIB
	}
	if err := read(rest); err != nil {
		return nil, fmt.Errorf("in %s, %w", f.name, err)
	}
	return s.values, nil
}

type solutionFile struct {
	columns *index
	values  []float64
}

func (s solutionFile) readMIPLIB(rest lines) error {
	if rest[0].words[0] == "=infeas=" {
		return errNoSolution
	}
	for _, l := range rest[1:] {
		if l.words[0] != "#" {
			if err := s.set(l, -1); err != nil {
				return err
			}
		}
	}
	return nil
}

// readHighs stops after the columns' values, from which HiGHS derives the rest.
func (s solutionFile) readHighs(rest lines) error {
	// "None" as the model's status, which is what PuLP writes, says nothing of the values.
	if len(rest) > 1 && rest[1].String() == "None" {
		rest = rest[2:]
	}
	start := slices.IndexFunc(rest, func(l line) bool {
		return l.String() == "None" || strings.HasPrefix(l.String(), "# Columns")
	})
	switch {
	case start < 0:
		return errors.New(`it has no line "# Columns"`)
	case rest[start].String() == "None":
		return errNoSolution
	}
	rest = rest[start:]
	heading, count, err := rest.heading("Columns")
	if err != nil {
		return err
	}
	sparse := count <= 0
	switch {
	case count < -len(s.values):
		return heading.errorf("it announces more values than the model's %d columns", len(s.values))
	case sparse:
		count = -count
	case count != len(s.values):
		return heading.errorf("it is for %d columns, and the model has %d", count, len(s.values))
	}
	if sparse && strings.EqualFold(heading.words[len(heading.words)-1], "partial") {
		for j := range s.values {
			s.values[j] = math.Inf(1)
		}
	}
	for position := range count {
		l, err := rest.next()
		if err != nil {
			return err
		}
		if sparse {
			l, position = withoutIndex(l)
		}
		if err := s.set(l, position); err != nil {
			return err
		}
	}
	if len(rest) > 0 && rest[0].words[0] != "#" {
		return rest[0].errorf("more values follow the %d that line %d announces", count, heading.number)
	}
	return nil
}

// withoutIndex takes off the column's index, which may end a line of the sparse styles.
func withoutIndex(l line) (line, int) {
	last := len(l.words) - 1
	if position, err := strconv.Atoi(l.words[last]); err == nil && last >= 2 {
		return line{l.number, l.words[:last]}, position
	}
	return l, -1
}

func (s solutionFile) set(l line, position int) error {
	name, text, err := l.entry()
	if err != nil {
		return err
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return l.errorf("the value %.60q is not a finite number such as 1.5", text)
	}
	j, err := s.columns.find(l, name, position)
	if err == nil {
		s.values[j] = value
	}
	return err
}
