package modelfile

import (
	"regexp"
	"strings"
)

// pulpNumber matches a number as PuLP writes it, and captures the exponent.
var pulpNumber = regexp.MustCompile(`^-?\d\.\d{12}e([+-]?\d+)$`)

// pulpMarks is what an MPS file shows of having been written by PuLP, which states the sense in a comment unless
// asked for OBJSENSE. Under the comment *SENSE:Maximize, PuLP 3 writes the costs and PuLP 4 their negatives.
// Only the exponents tell the two apart: e+00 and e-01 in PuLP 3, e0 and e-1 in PuLP 4.
type pulpMarks struct {
	// senseFirst is true if a comment or OBJSENSE gives the sense before NAME.
	senseFirst bool
	// maximizeLine is that of the comment *SENSE:Maximize, or 0.
	maximizeLine int
	// The spellings of numbers seen: of one version, or of both.
	version3, version4, either bool
}

func (m *pulpMarks) noteComment(words []string, line int, named bool) {
	sense, found := strings.CutPrefix(strings.ToLower(strings.Join(words, "")), "*sense:")
	m.senseFirst = m.senseFirst || found && !named
	if found && strings.HasPrefix(sense, "max") {
		m.maximizeLine = line
	}
}

func (m *pulpMarks) noteNumber(field string) {
	if m.version3 || m.version4 || !m.senseFirst {
		return // spares most numbers the rest
	}
	match := pulpNumber.FindStringSubmatch(field)
	switch {
	case match == nil:
	case match[1][0] == '+', strings.HasPrefix(match[1], "-0"):
		m.version3 = true
	case match[1][0] != '-', len(match[1]) == len("-1"):
		m.version4 = true
	default:
		m.either = true
	}
}

func (m *pulpMarks) wroteIt() bool { return m.version3 || m.version4 || m.either }

// applySenseComment maximises the objective that PuLP's user wrote, unless OBJSENSE has settled the sense.
func (p *mpsParser) applySenseComment() error {
	line := p.pulp.maximizeLine
	if line == 0 || p.seen["OBJSENSE"] {
		return nil
	}
	p.maximize = true
	switch {
	case p.pulp.version4:
		p.negateObjective()
		p.repair(line, "the model is maximised, as the comment says, with the costs that PuLP 4 negated put back")
	case p.pulp.either && !p.pulp.version3:
		return faultAt(line, "PuLP 4 negates the costs under this comment and PuLP 3 does not, "+
			"and the file may be from either: write it with with_objsense=True")
	default:
		p.repair(line, "the model is maximised, as the comment says, where HiGHS would minimise it")
	}
	return nil
}

func (m *model) negateObjective() {
	for j := range m.columns {
		c := &m.columns[j]
		for k := range c.entries {
			if c.entries[k].row == m.objective {
				c.setEntry(k, m.objective, c.entry(k).times(-1))
			}
		}
	}
	if m.objective >= 0 {
		m.rows[m.objective].side = m.rows[m.objective].side.times(-1)
	}
}
