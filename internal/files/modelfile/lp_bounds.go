package modelfile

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
			p.setBound(c, '>', -inf, p.next().line)
			p.setBound(c, '<', inf, t.line)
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
func (p *lpParser) setBound(c *column, comparison byte, value float64, line int) {
	twice := false
	if comparison != '<' {
		twice = c.hasLower && c.lower != value && c.lower > -inf
		if comparison == '=' || value != 0 || c.lower < 0 {
			c.lower = value
		}
		c.hasLower = true
	}
	if comparison != '>' {
		twice = twice || c.upper != value && c.upper < inf
		if value < inf {
			c.upper = value
		}
	}
	if c.declaredAt = line; twice {
		p.declaredTwice(line, c)
	}
}
