package modelfile

import (
	"math"
	"strconv"
	"strings"
)

type lpParser struct {
	lexer
	section lpSection
	opening token // the current section's heading
	// indented is true once a list has had a variable further in than its heading.
	indented bool
	binaries []int
	pool     pool // that of the current section
}

func parseLP(src source) (*model, error) {
	if writesWholeWords(src.text) {
		m, err := parseWords(src, true)
		if err != nil || !m.wasEditedWithoutBlanks() {
			return m, err
		}
	}
	return parseWords(src, false)
}

func parseWords(src source, wholeWords bool) (*model, error) {
	p := lpParser{lexer: lexer{model: newModel(), source: src, line: 1, wholeWords: wholeWords}}
	titleLine := p.skipTitle()
	for p.err == nil && p.section != lpEnd {
		switch section, length := p.heading(); {
		case section == lpNone:
			p.statement()
		case p.atPool():
			p.enterPool()
		default:
			p.enter(section, length)
		}
	}
	switch t := p.peek(0); {
	case p.err != nil && p.section == lpEnd:
		return nil, p.err
	case p.err != nil:
		return nil, src.orTruncated(p.err, "End")
	case t.kind != tokenEnd:
		return nil, faultAt(t.line, "%s comes after End", quote(t.text))
	case titleLine > 0 && p.objective < 0:
		return nil, faultAt(titleLine, "this text is in no section: an objective needs Minimize or Maximize before it")
	case len(p.columns) == 0 && (len(p.rows) == 0 || len(p.rows) == 1 && p.objective == 0 && p.rows[0].side.value == 0):
		return nil, refusal(ErrNoModel, 0, "its sections are empty")
	}
	for _, j := range p.binaries {
		c := &p.columns[j]
		dropped := c.lower.value < 0 || c.upper.value > 1 && c.upper.value < inf
		if c.lower.value <= 0 {
			c.lower = number{}
		}
		if c.upper.value > 1 {
			c.upper = number{value: 1}
		}
		if dropped {
			p.declaredTwice(c.declaredAt, c)
		}
	}
	return p.model, nil
}

// skipTitle passes over text before the first heading, and returns its first line or 0.
func (p *lpParser) skipTitle() (first int) {
	for p.skip(); p.at < len(p.text) && p.err == nil; p.skip() {
		line, _, _ := strings.Cut(p.text[p.at:], "\n")
		if startsLP(line) {
			break
		}
		// A heading with odd spaces is left to the reading that undoes them.
		if plain, _ := plainText(line, formatLP); startsLP(plain) || strings.Contains(plain, "<=") || strings.Contains(plain, ">=") {
			p.fail(faultAt(p.line, "this line comes before any heading"))
		}
		p.at += len(line)
		if first == 0 {
			first = p.line
			p.repair(first, "the text before the first heading is read as a title")
		}
	}
	return first
}

func (p *lpParser) unexpected(expected string) {
	switch t := p.peek(0); t.kind {
	case tokenEnd:
		p.fail(refusal(ErrTruncated, t.line, "there is no End after this line"))
	case tokenArrow:
		p.fail(faultAt(t.line, "write an indicator constraint as name: z = 1 -> x + y <= 3"))
	case '[':
		p.fail(faultAt(t.line, "expected %s, found a square bracket: %s", expected,
			"an index must follow its name with no space, and close in the same line"))
	default:
		p.fail(faultAt(t.line, "expected %s, found %s", expected, quote(t.text)))
	}
}

// accept consumes the next token if it is of that kind.
func (p *lpParser) accept(kind byte) bool { return p.peek(0).kind == kind && p.next().kind == kind }

func (p *lpParser) atHeading() bool {
	section, _ := p.heading()
	return section != lpNone
}

func (p *lpParser) enter(section lpSection, length int) {
	p.section, p.pool, p.opening = section, noPool, p.next()
	t := p.opening
	unknown := !t.startsLine() || t.is("s.t")
	p.needsCopy = p.needsCopy || section == lpSOS
	for range length - 1 {
		unknown = p.next().startsLine() || unknown
	}
	if unknown {
		p.repair(t.line, "%s is read as a heading", quote(t.text))
	}
	if section != lpObjective {
		return
	}
	if p.objective >= 0 {
		p.fail(faultAt(t.line, "%s starts a second objective", quote(t.text)))
	}
	p.maximize, p.objective = senseOf(t.text) == "MAX", len(p.rows)
	p.rows = append(p.rows, row{name: p.label("Obj"), kind: 'N'})
	constant, _ := p.sum()
	p.rows[p.objective].side = constant.times(-1)
	if !p.atHeading() {
		p.unexpected("+, - or a heading")
	}
}

func (p *lpParser) statement() {
	switch t := p.peek(0); {
	case t.kind == tokenEnd:
		p.unexpected("End")
	case p.section == lpNone:
		p.fail(faultAt(t.line, "%s is not a heading of the CPLEX LP format: drop the colon (the format of lp_solve is not read)", quote(t.text)))
	case p.wholeWords && t.indent == 0 && t.text == "Scenario" && !p.isColumn(t.text):
		p.fail(faultAt(t.line, "HiGHS does not solve scenarios"))
	case p.section == lpConstraints:
		p.constraint()
	case p.section == lpBounds:
		p.bound()
	case p.section == lpSOS:
		p.setStatement()
	default:
		p.indented = p.indented || t.indent > p.opening.indent
		if j := p.variable(); p.err == nil {
			c := &p.columns[j]
			c.declaredAt, c.semi, c.integer = t.line, c.semi || p.section == lpSemi, c.integer || p.section != lpSemi
			if p.section == lpBinary {
				p.binaries = append(p.binaries, j)
			}
		}
	}
}

func (p *lpParser) label(otherwise string) string {
	if kind := p.peek(0).kind; kind != tokenName && kind != tokenNumber || p.peek(1).kind != ':' {
		return otherwise
	}
	name := p.next().text
	p.next()
	return name
}

// variable returns a column's index, which is void after a fault.
func (p *lpParser) variable() int {
	t := p.peek(0)
	if t.kind != tokenName || p.section < lpGeneral && t.startsLine() && p.atHeading() {
		p.unexpected("a variable")
	}
	return p.columnNamed(p.next().text, t.line)
}

func (p *lpParser) sign() (sign float64, written bool) {
	for sign = 1; p.peek(0).isSign(); written = true {
		if p.next().kind == '-' {
			sign = -sign
		}
	}
	return sign, written
}

func (p *lpParser) number(expected string) number {
	sign, _ := p.sign()
	t := p.peek(0)
	if t.is("inf;") || t.is("infinity;") {
		t.text = strings.TrimSuffix(t.text, ";")
		p.repair(t.line, semicolonRepair)
	} else if t.kind != tokenNumber && !t.isInfinity() {
		p.unexpected(expected)
	}
	p.next()
	value, _ := strconv.ParseFloat(t.text, 64) // out of range gives infinity
	n, err := p.numberOf(value, t.text, t.line)
	if err != nil {
		p.fail(err)
	}
	return n.times(sign)
}

// sum adds an expression to the last row, and returns its constant.
func (p *lpParser) sum() (constant number, hasVariable bool) {
	i := len(p.rows) - 1
	for first := true; p.peek(0).kind != tokenEnd && !p.peek(0).isComparison() && !p.atHeading(); first = false {
		sign, signed := p.sign()
		if !signed && !first {
			break
		}
		t := p.peek(0)
		if t.kind == '[' {
			p.products(sign)
			continue
		}
		factor := number{value: sign}
		if t.kind == tokenNumber {
			factor = p.number("a number").times(sign)
			if math.IsInf(factor.value, 0) {
				p.fail(faultAt(t.line, "the coefficient %s is infinite", quote(t.text)))
			}
			// In "3 bin" the keyword is a variable, even where headings may come anywhere.
			section, _ := p.heading()
			isHeading := section == lpConstraints || section == lpEnd || section != lpNone && p.peek(0).startsLine()
			if !p.accept('*') && (p.peek(0).kind != tokenName || isHeading) {
				constant = constant.plus(factor)
				continue
			}
		}
		c := &p.columns[p.variable()]
		hasVariable = true
		c.hasFactor = c.hasFactor || t.kind == tokenNumber
		if n := len(c.entries); n > 0 && c.entries[n-1].row == i {
			c.setEntry(n-1, i, c.entry(n-1).plus(factor))
			p.checkRepeat(c, t.line)
		} else {
			c.setEntry(n, i, factor)
		}
	}
	return constant, hasVariable
}

// products reads quadratic terms in square brackets.
func (p *lpParser) products(outerSign float64) {
	if line := p.next().line; p.section != lpObjective {
		p.fail(faultAt(line, "HiGHS does not solve quadratic constraints"))
	}
	two := func() {
		if line := p.peek(0).line; p.number("2").value != 2 {
			p.fail(faultAt(line, "quadratic terms allow only ^ 2 and / 2"))
		}
	}
	terms := map[[2]int]float64{}
	for p.err == nil && !p.accept(']') {
		value, signed := p.sign()
		if !signed && len(terms) > 0 {
			p.unexpected("+, - or ]")
		}
		if p.peek(0).kind == tokenNumber {
			value *= p.number("a number").value
			p.accept('*')
		}
		i := p.variable()
		switch {
		case p.accept('*'):
			j := p.variable()
			terms[[2]int{min(i, j), max(i, j)}] += value
		case p.accept('^'):
			two()
			terms[[2]int{i, i}] += value
		default:
			p.unexpected("a product such as x * y or x ^ 2")
		}
	}
	if p.accept('/') {
		two()
		outerSign /= 2
	}
	for at, value := range terms {
		if at[0] == at[1] {
			value *= 2
		}
		p.addProduct(at[0], at[1], outerSign*value)
	}
}

// endStatement lets another statement follow in the same line.
func (p *lpParser) endStatement() {
	if t := p.peek(0); t.kind == tokenArrow {
		p.unexpected("the end of the statement")
	} else if !t.startsLine() && t.kind != tokenEnd && !p.atHeading() {
		p.repair(t.line, "the line is read as more than one statement")
	}
}
