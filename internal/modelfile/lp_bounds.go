package modelfile

// boundStep is what a bound needs next.
type boundStep int

const (
	boundStart           boundStep = iota
	boundNeedsLeftValue            // after a leading sign
	boundNeedsComparison           // after "1"
	boundNeedsVariable             // after "1 <="
	boundMayClose                  // after "1 <= x", which is whole
	boundNeedsRelation             // after "x"
	boundNeedsRightValue           // after "x <=" or "1 <= x <="
)

// lpBound follows one statement of the Bounds section.
type lpBound struct {
	step      boundStep
	ascending bool // the first comparison is <=
}

func (c *lpChecker) acceptInBound(t token) error {
	b := &c.bound
	if b.step == boundMayClose && t.kind != tokenComparison {
		b.step = boundStart
	}
	switch b.step {
	case boundStart, boundNeedsLeftValue:
		switch {
		case t.kind == tokenSign:
			b.step = boundNeedsLeftValue
		case t.isValue():
			b.step = boundNeedsComparison
		case t.kind == tokenName && b.step == boundStart:
			c.variables.declare(t.text, c.line.number)
			b.step = boundNeedsRelation
		default:
			return c.unexpected(t, "a bound such as 0 <= x <= 1")
		}
	case boundNeedsComparison:
		if t.kind != tokenComparison {
			return c.unexpected(t, "a comparison after the number")
		}
		b.step, b.ascending = boundNeedsVariable, t.text[0] == '<'
	case boundNeedsVariable:
		if t.kind != tokenName {
			return c.unexpected(t, "a variable")
		}
		c.variables.declare(t.text, c.line.number)
		b.step = boundMayClose
	case boundMayClose:
		if !b.ascending || t.text[0] != '<' {
			return c.fault("write a bound on both sides as lower <= x <= upper")
		}
		b.step = boundNeedsRightValue
	case boundNeedsRelation:
		switch t.kind {
		case tokenFree:
			b.step = boundStart
		case tokenComparison:
			b.step = boundNeedsRightValue
		default:
			return c.unexpected(t, "a comparison or free")
		}
	case boundNeedsRightValue:
		if t.isValue() {
			b.step = boundStart
		} else if t.kind != tokenSign {
			return c.unexpected(t, "a number")
		}
	}
	return nil
}
