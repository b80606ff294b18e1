package modelfile

import "bytes"

// startsLP reports whether a line opens an LP model, rather than being a title
// that happens to start with a keyword, such as "Bin packing".
func startsLP(text []byte) bool {
	text = skipBlanks(text)
	if _, after, closed := bytes.Cut(text, []byte("*/")); closed && bytes.HasPrefix(text, []byte("/*")) {
		text = skipBlanks(after)
	}
	text, _, _ = bytes.Cut(text, []byte(`\`))
	section, length := headingAt(text)
	if lookUp(lpRespellings, text[:length]) != "" {
		section = lpObjective
	}
	rest := skipBlanks(text[length:])
	switch section {
	case lpNone, lpEnd:
		return false
	case lpObjective, lpConstraints:
		return !isProse(rest)
	}
	return len(rest) == 0
}

// isProse looks for a word straight after a name, which no expression has.
func isProse(text []byte) bool {
	if bytes.ContainsAny(text, ":+<>=[*") {
		return false
	}
	afterName := false
	for text = skipBlanks(text); len(text) > 0; text = skipBlanks(text) {
		section, length := headingAt(text)
		number := decimalLength(text, "e")
		switch {
		case section != lpNone:
			return false
		case length == 0:
			afterName, length = false, 1
		case afterName:
			return true
		case number > 0:
			length = number
		default:
			afterName = true
		}
		text = text[length:]
	}
	return false
}

type lpChecker struct {
	lpLexer
	section lpSection
	// filled marks the sections that have had content, which HiGHS cannot resume.
	filled    [lpEnd + 1]bool
	resumed   bool // the current section is one of those
	objective bool // its heading has been met
	// titleLine is the first line of text before the model, and strayLine the
	// first such line that looks like a constraint.
	titleLine, strayLine int

	held      []byte // see hold
	statement lpStatement
	bound     lpBound
	variables lpVariables
}

func newLPChecker(found *findings) *lpChecker {
	return &lpChecker{lpLexer: lpLexer{found: found}, variables: lpVariables{costed: map[nameKey]bool{}}}
}

func (c *lpChecker) ended() bool { return c.section == lpEnd }

func (c *lpChecker) finish() error {
	if len(c.variables.costed) == 0 && !c.filled[lpObjective] && !c.filled[lpConstraints] {
		return refusal(ErrNoModel, 0, "its sections are empty")
	}
	return c.variables.finish()
}

func (c *lpChecker) check(l *line) ([]byte, error) {
	c.start(l)
	if !c.more() {
		return c.result(), nil
	}
	if c.rest[0] == ';' && !bytes.ContainsAny(c.rest, "<>=") {
		return c.result(), nil // HiGHS takes the line for a comment
	}
	if c.section == lpNone && !startsLP(c.rest) {
		c.dropTitle()
		return c.result(), nil
	}
	c.found.contentLine = l.number
	if err := c.releaseHeld(); err != nil {
		return nil, err
	}
	if t, ok := c.respeltHeading(); ok {
		if err := c.accept(t); err != nil {
			return nil, err
		}
	}
	for c.more() {
		t, err := c.next()
		if err == nil && !c.hold(t) {
			err = c.accept(t)
		}
		if err != nil {
			return nil, err
		}
	}
	return c.result(), nil
}

// hold keeps back a "Subject" that ends its line, as "To" may start the next.
func (c *lpChecker) hold(t token) bool {
	if t.kind != tokenName || c.section != lpObjective || !isLPRemark(c.rest) || lookUp(lpSecondWords, t.text) == "" {
		return false
	}
	c.held = bytes.Clone(t.text)
	return true
}

func (c *lpChecker) releaseHeld() error {
	if c.held == nil {
		return nil
	}
	t := token{kind: tokenName, text: c.held}
	c.held = nil
	if n := nameLength(c.rest); isWord(c.rest[:n], lookUp(lpSecondWords, t.text)) {
		t.kind, t.section, c.rest = tokenHeading, lpConstraints, c.rest[n:]
	}
	return c.accept(t)
}

// dropTitle removes text before the model, where HiGHS would act on a keyword.
func (c *lpChecker) dropTitle() {
	if c.titleLine == 0 {
		c.titleLine = c.line.number
	}
	if c.strayLine == 0 && (bytes.Contains(c.rest, []byte("<=")) || bytes.Contains(c.rest, []byte(">="))) {
		c.strayLine = c.line.number
	}
	c.replace(len(c.rest), "")
}

// respeltHeading repairs a heading at the start of a line that HiGHS would miss.
func (c *lpChecker) respeltHeading() (t token, ok bool) {
	if c.section > lpObjective {
		return t, false
	}
	word := c.rest[:nameLength(c.rest)]
	if spelling := lookUp(lpRespellings, word); spelling != "" && c.section == lpNone {
		c.replace(len(word), spelling)
		return token{kind: tokenHeading, text: word, section: lpObjective}, true
	}
	if (isWord(word, "st.") || isWord(word, "s.t")) && isLPRemark(c.rest[len(word):]) && c.statement.step != afterSign {
		c.replace(len(word), "st")
		return token{kind: tokenHeading, text: word, section: lpConstraints}, true
	}
	return t, false
}

func (c *lpChecker) accept(t token) error {
	switch {
	case c.ended():
		return c.fault("%s comes after End", quote(t.text))
	case t.kind == tokenHeading:
		return c.enter(t)
	case c.resumed:
		return c.fault("HiGHS reads each kind of section once: move %s to the earlier one", quote(t.text))
	}
	c.filled[c.section] = true
	switch c.section {
	case lpNone:
		return c.fault("%s is not a heading of the CPLEX LP format: drop the colon (the format of lp_solve is not read)", quote(t.text))
	case lpObjective, lpConstraints:
		return c.acceptInStatement(t)
	case lpBounds:
		return c.acceptInBound(t)
	case lpSOS:
		return nil // HiGHS judges these with its own message
	}
	if t.kind != tokenName {
		return c.unexpected(t, "a variable")
	}
	c.variables.declare(t.text, c.line.number)
	return nil
}

func (c *lpChecker) enter(heading token) error {
	section := heading.section
	switch {
	case c.section == lpNone && c.strayLine > 0:
		return faultAt(c.strayLine, "HiGHS would ignore this line, which comes before any heading")
	case section == lpEnd && c.titleLine > 0 && !c.objective:
		return faultAt(c.titleLine, "HiGHS would ignore this text: an objective needs Minimize or Maximize before it")
	case !c.mayLeaveStatement(section), c.bound.step != boundStart && c.bound.step != boundMayClose:
		return c.fault("the keyword %s comes within a statement: finish the statement, or use another name", quote(heading.text))
	case section == lpObjective && c.objective:
		return c.fault("%s starts a second objective", quote(heading.text))
	case section == lpConstraints && c.section == lpConstraints:
		return c.fault("%s starts the constraints a second time", quote(heading.text))
	}
	isList := section == lpGeneral || section == lpBinary || section == lpSemi
	c.resumed = c.filled[section] && (section != c.section || !isList || c.resumed)
	c.objective = c.objective || section == lpObjective
	c.section, c.statement, c.bound = section, lpStatement{}, lpBound{}
	return nil
}

func (c *lpChecker) unexpected(t token, expected string) error {
	if t.is('[') {
		return c.fault("expected %s, found a square bracket: HiGHS allows only round ones in names", expected)
	}
	return c.fault("expected %s, found %s", expected, quote(t.text))
}
