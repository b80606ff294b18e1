package modelfile

import "strconv"

// statementStep is what an objective or a constraint has just had.
type statementStep int

const (
	atStart statementStep = iota
	afterLabel
	afterSign
	afterCoefficient
	afterTerm
	afterComparison
	afterRightSign
	afterFactor  // a variable within square brackets
	afterTimes   // its *
	afterPower   // its ^
	afterBracket // the ] of an objective
	afterDivide  // its /
)

// maxSigns is how many signs on end HiGHS accepts.
const maxSigns = 2

// lpStatement follows the objective, or one constraint. HiGHS puts a plus
// between any two terms, so here an operator must be written.
type lpStatement struct {
	step        statementStep
	signs       int
	negative    bool
	inBrackets  bool
	hasVariable bool

	zero, infinite  bool // of the latest coefficient
	coefficientLine int

	// previousLine is where the previous constraint ended. runOn marks a
	// constraint with no name that starts there, which may be the rest of that
	// one's right side.
	previousLine        int
	previousHadVariable bool
	runOn               bool
}

// mayLeaveStatement reports whether a heading can come next. In "+ 3 bin", the
// keyword is more likely a variable than the start of a section.
func (c *lpChecker) mayLeaveStatement(next lpSection) bool {
	s := &c.statement
	if c.section != lpObjective || s.inBrackets {
		return s.step == atStart
	}
	if s.step == afterCoefficient {
		return s.coefficientLine != c.line.number || next == lpConstraints || next == lpEnd
	}
	return s.step == atStart || s.step == afterLabel || s.step == afterTerm
}

func (c *lpChecker) acceptInStatement(t token) error {
	s := &c.statement
	if s.step == atStart && t.kind != tokenLabel {
		s.runOn = s.previousLine == c.line.number
	}
	if s.runOn && (s.previousLine != c.line.number || !s.previousHadVariable) {
		return faultAt(s.previousLine, "the right side of a constraint must be one number, with nothing after it")
	}
	switch s.step {
	case afterComparison, afterRightSign:
		return c.acceptRightSide(t)
	case afterFactor, afterTimes, afterPower, afterBracket, afterDivide:
		return c.acceptInProduct(t)
	}
	return c.acceptInSum(t)
}

func (c *lpChecker) acceptInSum(t token) error {
	s := &c.statement
	startsTerm := s.step == atStart || s.step == afterLabel || s.step == afterSign
	if s.step == afterCoefficient && t.kind != tokenName {
		if err := c.acceptConstant(t); err != nil {
			return err
		}
	}
	switch {
	case t.kind == tokenLabel && s.step == atStart:
		s.step = afterLabel
	case t.kind == tokenSign:
		return c.acceptSign(t, afterSign)
	case t.isValue() && startsTerm:
		s.infinite = t.kind == tokenInfinity
		s.zero = !s.infinite && isZero(t.text)
		s.step, s.coefficientLine = afterCoefficient, c.line.number
	case t.kind == tokenName && (startsTerm || s.step == afterCoefficient):
		return c.acceptVariable(t)
	case t.is('[') && !s.inBrackets && c.bracketStandsApart(startsTerm):
		if s.step == afterSign && s.negative {
			return c.fault("HiGHS does not read a minus before [: put the sign on each term inside")
		}
		s.step, s.inBrackets = afterLabel, true
	case t.is(']') && s.inBrackets && s.step != afterSign:
		s.step, s.inBrackets = afterTerm, false
		if c.section == lpObjective {
			s.step = afterBracket
		}
	case t.kind == tokenComparison && c.section == lpConstraints && s.step != afterSign && !s.inBrackets:
		s.step, s.runOn = afterComparison, false
	case startsTerm:
		return c.unexpected(t, "a number or a variable")
	case c.section == lpConstraints:
		return c.unexpected(t, "+, - or a comparison")
	default:
		return c.unexpected(t, "+, - or a heading")
	}
	return nil
}

// bracketStandsApart tells the [ just read from the one in a name like x[1].
func (c *lpChecker) bracketStandsApart(startsTerm bool) bool {
	at := len(c.line.text) - len(c.rest) - 1
	return startsTerm || c.statement.step == afterTerm && (at == 0 || isBlank(c.line.text[at-1]))
}

func (c *lpChecker) acceptSign(t token, step statementStep) error {
	s := &c.statement
	if s.step != step {
		s.step, s.signs, s.negative = step, 0, false
	}
	s.negative = s.negative != (t.text[0] == '-')
	if s.signs++; s.signs > maxSigns {
		return c.unexpected(t, "a number or a variable")
	}
	return nil
}

// acceptConstant closes a number that next shows to have no variable.
func (c *lpChecker) acceptConstant(next token) error {
	s := &c.statement
	if s.inBrackets {
		return c.unexpected(next, "a variable")
	}
	if c.section == lpConstraints && !s.zero {
		c.found.warnOnce(s.coefficientLine, "HiGHS ignores a constant on the left side of a constraint: move it to the right")
	}
	return nil
}

func (c *lpChecker) acceptVariable(t token) error {
	s := &c.statement
	hasCoefficient := s.step == afterCoefficient
	if hasCoefficient && s.infinite {
		return c.fault("the coefficient of %s is infinite", quote(t.text))
	}
	s.step, s.hasVariable = afterTerm, true
	if s.inBrackets {
		s.step = afterFactor
	}
	key := c.variables.use(t.text, c.line.number)
	if c.section != lpObjective || s.inBrackets {
		return nil
	}
	if c.variables.costed[key] {
		return c.fault("%s is in the objective twice, and HiGHS would keep only the last term: add them up", quote(t.text))
	}
	c.variables.costed[key] = !hasCoefficient || !s.zero
	return nil
}

func (c *lpChecker) acceptRightSide(t token) error {
	switch {
	case t.kind == tokenSign:
		return c.acceptSign(t, afterRightSign)
	case !t.isValue():
		return c.unexpected(t, "a number on the right side")
	}
	c.statement = lpStatement{previousLine: c.line.number, previousHadVariable: c.statement.hasVariable}
	return nil
}

func (c *lpChecker) acceptInProduct(t token) error {
	s := &c.statement
	switch {
	case s.step == afterFactor && t.is('*'):
		s.step = afterTimes
	case s.step == afterFactor && t.is('^'):
		s.step = afterPower
	case s.step == afterBracket && t.is('/'):
		s.step = afterDivide
	case s.step == afterTimes && t.kind == tokenName:
		c.variables.use(t.text, c.line.number)
		s.step = afterTerm
	case (s.step == afterPower || s.step == afterDivide) && isTwo(t):
		s.step = afterTerm
	case s.step == afterBracket, s.step == afterDivide:
		return c.unexpected(t, "/ 2 after the quadratic terms")
	default:
		return c.unexpected(t, "a product such as x * y or x ^ 2")
	}
	return nil
}

func isTwo(t token) bool {
	value, err := strconv.ParseFloat(string(t.text), 64)
	return t.kind == tokenNumber && err == nil && value == 2
}
