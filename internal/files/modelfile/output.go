package modelfile

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

var (
	// keptByHiGHS matches a name that HiGHS's LP writer keeps. For any other it renames every column or row.
	keptByHiGHS = regexp.MustCompile(`^[A-Za-z!"$%&(),?@_{}~][\w!"$%&(),.;?@{}~]{0,254}$`)
	// standIn matches a stand-in, and what HiGHS adds to the name of a row that it writes as two.
	standIn = regexp.MustCompile(`#(\d+)#(lo|up)?`)
)

// Spelling carries names through HiGHS's LP writer, by stand-ins that it keeps.
type Spelling struct {
	// Columns and Rows are the names for HiGHS to write.
	Columns, Rows []string

	written []string // by the number of the stand-in
	notes   []string // on the names that the format cannot hold
}

// SpellForLP returns nil if HiGHS writes all of these names as they are.
func SpellForLP(columns, rows []string) *Spelling {
	var s Spelling
	s.Columns = s.standIns(columns, isLPName)
	s.Rows = s.standIns(rows, isLPLabel)
	if len(s.written) == 0 {
		return nil
	}
	return &s
}

func isLPName(name string) bool {
	return nameLength(name, false) == len(name) && numberLength(name) == 0 && !strings.ContainsAny(name[:1], "/;")
}

func isLPLabel(name string) bool { return isLPName(name) || numberLength(name) == len(name) }

func (s *Spelling) standIns(names []string, fits func(string) bool) []string {
	taken, seen := make(map[string]bool, len(names)), make(map[string]bool, len(names))
	for _, name := range names {
		taken[name] = true
	}
	given := make([]string, len(names))
	for k, name := range names {
		repeated := seen[name]
		seen[name] = true
		if name == "" || !repeated && keptByHiGHS.MatchString(name) {
			given[k] = name
			continue
		}
		written := name
		if repeated || !fits(name) {
			written = asLPName(name)
			for taken[written] {
				written = fmt.Sprint(written, "_", k)
			}
			taken[written] = true
			s.notes = append(s.notes, fmt.Sprintf("\\ %s stands for %q\n", written, name))
		}
		given[k] = fmt.Sprintf("#%d#", len(s.written))
		s.written = append(s.written, written)
	}
	return given
}

// asLPName puts underscores where an LP file cannot have the name's characters.
func asLPName(name string) string {
	name = strings.Map(func(r rune) rune {
		if endsName(r) {
			return '_'
		}
		return r
	}, name)
	if !isLPName(name) {
		return "_" + name
	}
	return name
}

// Restore copies the LP file that HiGHS wrote, with names in place of the stand-ins.
func (s *Spelling) Restore(out io.Writer, in io.Reader) error {
	if _, err := io.WriteString(out, strings.Join(s.notes, "")); err != nil {
		return err
	}
	return mapLines(out, in, func(line string) string {
		return standIn.ReplaceAllStringFunc(line, func(match string) string {
			number, side, _ := strings.Cut(match[1:], "#")
			k, _ := strconv.Atoi(number) // The pattern has only digits there.
			if name := s.written[k] + side; isLPLabel(name) {
				return name
			}
			return "_" + s.written[k] + side
		})
	})
}

// StateLowerBounds copies the MPS file that HiGHS wrote, with the lower bound of 0 stated before each negative
// upper bound that has none. Some readers would take it for −∞.
func StateLowerBounds(out io.Writer, in io.Reader) error {
	inBounds, previous := false, ""
	return mapLines(out, in, func(line string) string {
		fields := strings.FieldsFunc(line, isBlank)
		if line[0] != ' ' {
			inBounds = strings.HasPrefix(line, "BOUNDS")
		}
		if !inBounds || len(fields) < 3 {
			return line
		}
		kind, set, column := boundTypes[fields[0]], fields[1], fields[2]
		if !kind.hasLower && column != previous && len(fields) > 3 && fields[3][0] == '-' {
			line = fmt.Sprintf(" LO %-8s  %-8s  0\n%s", set, column, line)
		}
		previous = column
		return line
	})
}

// mapLines copies text through change, which gets each line with its end.
func mapLines(out io.Writer, in io.Reader, change func(line string) string) error {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, int(defaultLimits.grace))
	for lines.Scan() {
		if _, err := io.WriteString(out, change(lines.Text()+"\n")); err != nil {
			return err
		}
	}
	return lines.Err()
}
