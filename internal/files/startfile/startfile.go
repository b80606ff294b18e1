// Package startfile parses the solution and basis files that a solve starts from.
//
// HiGHS's own readers count lines without looking at them, take what is not a
// number for 0, and can end a run without solving.
package startfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// line is one that is not blank.
type line struct {
	number int
	words  []string
}

func (l line) String() string { return strings.Join(l.words, " ") }

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// lines holds what is left of a file.
type lines []line

// split takes any space to part words, unless one of the model's names has such
// a space in it. Only those of ASCII then do.
func split(text string, names []string) (all lines) {
	isWide := func(r rune) bool { return r > unicode.MaxASCII && unicode.IsSpace(r) }
	inNames := slices.ContainsFunc(names, func(name string) bool { return strings.ContainsFunc(name, isWide) })
	isBlank := func(r rune) bool { return unicode.IsSpace(r) && (!inNames || !isWide(r)) }
	number := 0
	for one := range strings.Lines(text) {
		number++
		if words := strings.FieldsFunc(one, isBlank); len(words) > 0 {
			all = append(all, line{number, words})
		}
	}
	return all
}

func (rest *lines) next() (line, error) {
	if len(*rest) == 0 {
		return line{}, errors.New("the file ends early")
	}
	first := (*rest)[0]
	*rest = (*rest)[1:]
	return first, nil
}

// heading takes the line "# Columns 3" or "# Rows 3".
func (rest *lines) heading(title string) (l line, count int, err error) {
	if l, err = rest.next(); err != nil {
		return l, 0, err
	}
	if len(l.words) >= 3 && l.words[0] == "#" && l.words[1] == title {
		if count, err := strconv.Atoi(l.words[2]); err == nil {
			return l, count, nil
		}
	}
	return l, 0, l.errorf("%.60q stands where \"# %s\" and their number should", l, title)
}

// index finds the columns or the rows by name, each of them once.
type index struct {
	kind   string
	names  []string
	byName map[string]int
	lineOf []int
	// repeats is set if a name is not unique, so that HiGHS writes c0, c1, … for all.
	repeats bool
}

func newIndex(kind string, names []string) *index {
	x := &index{kind: kind, names: names, byName: make(map[string]int, len(names)), lineOf: make([]int, len(names))}
	for k, name := range names {
		if _, taken := x.byName[name]; taken && name != "" {
			x.repeats = true
		}
		x.byName[name] = k
	}
	for k, name := range names { // As HiGHS writes names with spaces.
		written := strings.ReplaceAll(name, " ", "_")
		if _, taken := x.byName[written]; !taken {
			x.byName[written] = k
		}
	}
	return x
}

// find returns the index for a name. position, or -1, is where the file puts it,
// which decides if the model's own name cannot.
func (x *index) find(l line, name string, position int) (int, error) {
	k, known := x.byName[name]
	if position >= 0 && position < len(x.names) &&
		(x.names[position] == name || !known && (x.names[position] == "" || x.repeats)) {
		k, known = position, true
	}
	switch {
	case !known:
		return 0, l.errorf("the model has no %s %.60q", x.kind, name)
	case x.lineOf[k] != 0:
		return 0, l.errorf("%s %q is also in line %d", x.kind, name, x.lineOf[k])
	}
	x.lineOf[k] = l.number
	return k, nil
}

// entry splits a line into a name, which may have spaces, and a value.
func (l line) entry() (name, value string, err error) {
	last := len(l.words) - 1
	if last == 0 || last > 1 && l.words[0] == "#" {
		return "", "", l.errorf("%.60q stands where a name and a value should", l)
	}
	return strings.Join(l.words[:last], " "), l.words[last], nil
}

type format struct {
	name      string
	firstLine *regexp.Regexp
}

var (
	highsSolution  = format{"HiGHS's solution format", regexp.MustCompile(`^Model status$`)}
	miplibSolution = format{"MIPLIB's solution format", regexp.MustCompile(`^=(obj|infeas)=( |$)`)}
	highsBasis     = format{"HiGHS's basis format", regexp.MustCompile(`^HiGHS(_basis_file)? v\d+$`)}

	formats = []format{highsSolution, miplibSolution, highsBasis,
		{"CBC's solution format", regexp.MustCompile(` - objective value `)},
		{"Gurobi's solution format", regexp.MustCompile(`^# (Solution for model|Objective value|MIP start)`)},
		{"SCIP's solution format", regexp.MustCompile(`^(solution status|objective value):`)},
		{"XML, as CPLEX writes it", regexp.MustCompile(`^<(\?xml|CPLEX)`)},
		{"GLPK's solution format", regexp.MustCompile(`^(c )?Problem:`)},
		{"HiGHS's pretty style", regexp.MustCompile(`^Columns$`)},
		{"HiGHS's old raw style", regexp.MustCompile(`: Number of columns and rows`)},
		{"an MPS format", regexp.MustCompile(`^NAME( |$)`)},
	}
)

// open returns the file's format, if it is among those wanted, and the lines from
// its first one on. Comments may come before that.
func open(rest lines, wanted ...format) (format, lines, error) {
	const unknown = "no known format"
	found := unknown
	if len(rest) == 0 {
		return format{}, nil, errors.New("it is empty")
	}
	for k, l := range rest {
		matches := func(f format) bool { return f.firstLine.MatchString(l.String()) }
		if at := slices.IndexFunc(wanted, matches); at >= 0 {
			return wanted[at], rest[k:], nil
		}
		if at := slices.IndexFunc(formats, matches); at >= 0 && found == unknown {
			found = formats[at].name
		}
		if !strings.HasPrefix(l.words[0], "#") {
			break
		}
	}
	var names []string
	for _, f := range wanted {
		names = append(names, f.name)
	}
	return format{}, nil, fmt.Errorf("it starts with %.60q, which is %s; it must be in %s", rest[0], found, strings.Join(names, " or "))
}
