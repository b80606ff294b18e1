package modelfile

import (
	"slices"
	"strings"
)

// A pool is a section of rows that Gurobi and CPLEX hold back until a point
// violates them. HiGHS has none. Lazy constraints must hold, so they join the other
// rows. User cuts are left out: a valid one changes no optimum, and an invalid one must not.
type pool int

const (
	noPool pool = iota
	lazyConstraints
	userCuts
)

var (
	lpPools  = map[string]pool{"lazy constraints": lazyConstraints, "user cuts": userCuts}
	mpsPools = map[string]pool{"LAZYCONS": lazyConstraints, "USERCUTS": userCuts}
)

// isLevel reports whether word is one of Gurobi's levels, which say only how
// soon it is to use a row.
func isLevel(word string) bool { return slices.Contains([]string{"1", "2", "3"}, word) }

func notALevel(line int, heading, text string) error {
	return faultAt(line, "%s may be followed by a level of 1, 2 or 3, not by %s", heading, quote(text))
}

func (m *model) enterPool(kind pool, line int, heading string) {
	if kind == userCuts {
		m.repair(line, "the rows in %s are left out, as they are no part of the model", heading)
	} else {
		m.repair(line, "the rows in %s are read as ordinary rows", heading)
	}
}

// enterPool reads the heading of an MPS pool, which is the current line.
func (p *mpsParser) enterPool(heading string) error {
	p.dropRemark(1)
	p.dropRemark(2)
	if level := strings.Join(p.fields[1:], " "); level != "" && !isLevel(level) {
		return notALevel(p.line, heading, level)
	}
	p.model.enterPool(mpsPools[heading], p.line, heading)
	p.section = heading
	return nil
}

// atPool reports whether the next two tokens are the heading of an LP pool.
func (p *lpParser) atPool() bool {
	first := p.peek(0)
	if !first.is("lazy") && !first.is("user") {
		return false // spares most names the rest
	}
	second := p.peek(1)
	if second.startsLine() || lpPools[strings.ToLower(first.text+" "+second.text)] == noPool {
		return false
	}
	if p.section < lpGeneral {
		return true
	}
	// In a list the words may be two variables, but not if a row follows them.
	third, fourth := p.peek(2), p.peek(3)
	if third.kind == tokenNumber || third.isSign() || fourth.kind == ':' ||
		(fourth.isSign() || fourth.isComparison()) && lpKeywords[strings.ToLower(third.text)] == lpNone {
		return true
	}
	return first.startsLine() && first.indent <= p.opening.indent && third.startsLine() && (!p.isColumn(first.text) || !p.isColumn(second.text))
}

// enterPool reads the heading of an LP pool, and its level.
func (p *lpParser) enterPool() {
	p.section, p.opening = lpConstraints, p.next()
	heading := p.opening.text + " " + p.next().text
	p.pool = lpPools[strings.ToLower(heading)]
	p.model.enterPool(p.pool, p.opening.line, heading)
	t, after := p.peek(0), p.peek(1)
	switch {
	case t.startsLine():
	case t.isSign() && after.kind == tokenNumber && p.peek(2).startsLine():
		p.fail(notALevel(t.line, heading, t.text+after.text))
	case t.kind != tokenNumber || after.kind == ':':
	case isLevel(t.text):
		p.next()
		if !after.startsLine() && after.kind != tokenNumber && p.peek(1).kind != ':' && !p.atHeading() {
			p.fail(faultAt(t.line, "%s is a level to Gurobi and part of the row to CPLEX: start the row on a new line", quote(t.text)))
		}
	case after.startsLine():
		p.fail(notALevel(t.line, heading, t.text))
	}
}
