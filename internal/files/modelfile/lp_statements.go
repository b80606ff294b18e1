package modelfile

import "fmt"

const oneNumber = "the right side of a constraint must be one number, with nothing after it"

// constraint reads one row.
func (p *lpParser) constraint() {
	start := p.peek(0)
	name := p.label("")
	runsOn := name == "" && !start.startsLine() && start.line != p.opening.line
	if name == "" {
		// This is the name that HiGHS gives, which does not count the objective.
		name = fmt.Sprint("HiGHS_R", len(p.rows)-min(p.objective+1, 1))
	}
	p.rows = append(p.rows, row{name: name})
	r := &p.rows[len(p.rows)-1]
	if p.atCondition() {
		r.when = p.condition()
	}
	if !runsOn && p.atTwoSidedRow() {
		p.twoSidedRow(r)
	} else {
		p.oneSidedRow(r, start, runsOn)
	}
	if p.pool == userCuts {
		r.kind = 'N'
	}
	p.endStatement()
}

// oneSidedRow is wary of a row that runs on from the one before, as it may be the rest of that one's right side.
func (p *lpParser) oneSidedRow(r *row, start token, runsOn bool) {
	constant, hasVariable := p.sum()
	comparison := p.peek(0)
	if runsOn && (!comparison.isComparison() || comparison.line != start.line || !hasVariable) {
		p.fail(faultAt(start.line, oneNumber))
	} else if !comparison.isComparison() {
		p.unexpected("+, - or a comparison")
	}
	p.next()
	r.kind = map[byte]byte{'<': 'L', '>': 'G', '=': 'E'}[comparison.kind]
	r.side = p.number("a number on the right side").plus(constant.times(-1))
	if constant.value != 0 {
		const moved = "a constant on the left of a constraint is moved to the right, where HiGHS would ignore it"
		p.repair(comparison.line, moved)
	}
	if t := p.peek(0); !hasVariable && !t.startsLine() && !p.atHeading() {
		p.fail(faultAt(t.line, oneNumber))
	}
}

// atTwoSidedRow reports whether a number and a comparison come next, and then more than a right side.
func (p *lpParser) atTwoSidedRow() bool {
	// afterNumber looks past a number that starts n tokens ahead, or returns 0.
	afterNumber := func(n int) int {
		if p.peek(n).isSign() {
			n++
		}
		if t := p.peek(n); t.kind != tokenNumber && !t.isInfinity() {
			return 0
		}
		return n + 1
	}
	comparison := afterNumber(0)
	if comparison == 0 || !p.peek(comparison).isComparison() {
		return false
	}
	end := afterNumber(comparison + 1)
	if end == 0 {
		return true
	}
	t := p.peek(end)
	return t.isComparison() || !t.startsLine() && (t.kind != tokenName || p.peek(end+1).kind != tokenEnd)
}

// twoSidedRow reads lower <= sum <= upper, or its mirror image.
func (p *lpParser) twoSidedRow(r *row) {
	first := p.number("a number")
	left := p.next()
	constant, _ := p.sum()
	right := p.next()
	switch {
	case !right.isComparison():
		p.fail(faultAt(left.line, oneNumber+", unless it has two sides: lower <= sum <= upper"))
	case right.kind != left.kind || right.kind == '=':
		p.fail(faultAt(right.line, "write a constraint with two sides as lower <= sum <= upper"))
	}
	lower, upper := first, p.number("a number on the right side")
	if left.kind == '>' {
		lower, upper = upper, lower
	}
	if lower.value >= infiniteBound || upper.value <= -infiniteBound {
		p.fail(faultAt(right.line, "the lower side is +inf, or the upper side is -inf"))
	}
	r.kind, r.side = 'L', upper.plus(constant.times(-1))
	r.lower, r.hasLower = lower.plus(constant.times(-1)), true
	p.needsCopy = true
}

// bound reads one statement of the Bounds section.
func (p *lpParser) bound() {
	start := p.peek(0)
	if start.kind == tokenName && (!start.isInfinity() || p.isColumn(start.text) && p.peek(2).kind != tokenName || p.peek(1).is("free")) {
		c := &p.columns[p.variable()]
		if c.declaredAt > 0 {
			p.checkRepeat(c, start.line)
		}
		switch t := p.peek(0); {
		case t.is("free"):
			p.setBound(c, '>', number{value: -inf}, p.next().line)
			p.setBound(c, '<', number{value: inf}, t.line)
		case t.isComparison():
			p.setBound(c, p.next().kind, p.number("a number"), t.line)
		default:
			p.unexpected("a comparison or free")
		}
		p.needsCopy = p.needsCopy || start.isInfinity()
	} else {
		value := p.number("a bound such as 0 <= x <= 1")
		left := p.peek(0)
		if !left.isComparison() {
			p.unexpected("a comparison after the number")
		}
		p.next()
		c := &p.columns[p.variable()]
		p.setBound(c, map[byte]byte{'<': '>', '>': '<', '=': '='}[left.kind], value, left.line)
		if right := p.peek(0); right.isComparison() {
			if right.kind != left.kind || right.kind == '=' {
				p.fail(faultAt(right.line, "write a bound on both sides as lower <= x <= upper"))
			}
			p.setBound(c, p.next().kind, p.number("a number"), right.line)
		}
	}
	p.endStatement()
}

// setBound follows the format, in which a later bound replaces an earlier one.
// As in SCIP, one that only restates the default leaves a tighter one in force.
func (p *lpParser) setBound(c *column, comparison byte, n number, line int) {
	twice := false
	if comparison != '<' {
		twice = c.hasLower && c.lower.value != n.value && c.lower.value > -inf
		if comparison == '=' || n.value != 0 || c.lower.value < 0 {
			c.lower = n
		}
		c.hasLower = true
	}
	if comparison != '>' {
		twice = twice || c.upper.value != n.value && c.upper.value < inf
		if n.value < inf {
			c.upper = n
		}
	}
	c.declaredAt = line
	if twice {
		p.declaredTwice(line, c)
	}
}
