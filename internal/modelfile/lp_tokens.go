package modelfile

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

type lpSection int

const (
	lpNone lpSection = iota
	lpObjective
	lpConstraints
	lpBounds
	lpGeneral
	lpBinary
	lpSemi
	lpSOS
	lpEnd
)

// lpKeywords are the words that open a section wherever HiGHS meets them.
var lpKeywords = map[string]lpSection{
	"min": lpObjective, "minimize": lpObjective, "minimum": lpObjective,
	"max": lpObjective, "maximize": lpObjective, "maximum": lpObjective,
	"st": lpConstraints, "s.t.": lpConstraints, "bound": lpBounds, "bounds": lpBounds,
	"gen": lpGeneral, "general": lpGeneral, "generals": lpGeneral, "integer": lpGeneral, "integers": lpGeneral,
	"bin": lpBinary, "binary": lpBinary, "binaries": lpBinary,
	"semi": lpSemi, "semis": lpSemi, "sos": lpSOS, "end": lpEnd,
}

// lpSecondWords completes the headings of two words.
var lpSecondWords = map[string]string{"subject": "to", "such": "that"}

// lpRespellings are objective headings that HiGHS would pass over as a title.
var lpRespellings = map[string]string{"minimise": "minimize", "maximise": "maximize"}

// endsName marks the bytes at which HiGHS ends a name in an LP file.
var endsName = func() (set [256]bool) {
	for _, b := range []byte(" \t\\:+-*/^<>=[]") {
		set[b] = true
	}
	return set
}()

type tokenKind int

const (
	tokenSymbol tokenKind = iota // one of [ ] * / ^ and the colon
	tokenName
	tokenNumber
	tokenInfinity
	tokenFree
	tokenSign
	tokenComparison
	tokenLabel
	tokenHeading
)

type token struct {
	kind    tokenKind
	text    []byte
	section lpSection // of a heading
}

func (t token) is(symbol byte) bool { return t.kind == tokenSymbol && t.text[0] == symbol }

func (t token) isValue() bool { return t.kind == tokenNumber || t.kind == tokenInfinity }

// lpLexer splits lines into the tokens that HiGHS would see, and repairs the
// spellings that have one meaning but that HiGHS does not know.
type lpLexer struct {
	found     *findings
	line      *line
	rest      []byte
	inComment bool // between /* and */

	out    []byte // the repaired line, up to copied
	copied int
	edited bool
}

func (x *lpLexer) start(l *line) {
	x.line, x.rest = l, l.text
	x.out, x.copied, x.edited = x.out[:0], 0, false
}

// result returns the line with its repairs.
func (x *lpLexer) result() []byte {
	if !x.edited {
		return x.line.text
	}
	x.found.needsCopy = true
	x.out = append(x.out, x.line.text[x.copied:]...)
	return x.out
}

// replace consumes the next n bytes, and puts text in their place.
func (x *lpLexer) replace(n int, text string) {
	at := len(x.line.text) - len(x.rest)
	x.out = append(append(x.out, x.line.text[x.copied:at]...), text...)
	x.rest, x.copied, x.edited = x.rest[n:], at+n, true
}

func (x *lpLexer) take(kind tokenKind, n int) token {
	t := token{kind: kind, text: x.rest[:n]}
	x.rest = x.rest[n:]
	return t
}

func (x *lpLexer) fault(format string, args ...any) error {
	return faultAt(x.line.number, format, args...)
}

// more skips blanks and comments, and reports whether a token is left. It
// removes block comments, as HiGHS misses the end of about half of them.
func (x *lpLexer) more() bool {
	for {
		x.rest = skipBlanks(x.rest)
		switch {
		case len(x.rest) == 0:
			return false
		case x.inComment:
			length := len(x.rest)
			if end := bytes.Index(x.rest, []byte("*/")); end >= 0 {
				length, x.inComment = end+len("*/"), false
			}
			x.replace(length, " ")
		case x.rest[0] == '/' && len(x.rest) > 1 && x.rest[1] == '*':
			x.inComment = true
			x.replace(len("/*"), " ")
		default:
			return !isLPRemark(x.rest)
		}
	}
}

// isLPRemark reports whether text is nothing but a comment, or a semicolon
// that closes the line.
func isLPRemark(text []byte) bool {
	for len(text) > 0 && (text[0] == ';' || isBlank(text[0])) {
		text = text[1:]
	}
	return len(text) == 0 || text[0] == '\\'
}

// next returns the token that more has found.
func (x *lpLexer) next() (token, error) {
	switch x.rest[0] {
	case '+', '-':
		if len(x.rest) > 1 && x.rest[1] == '>' {
			return token{}, x.fault("HiGHS does not read indicator constraints")
		}
		return x.take(tokenSign, 1), nil
	case '<', '>', '=':
		return x.comparison(), nil
	case '[', ']', '*', '/', '^', ':':
		return x.take(tokenSymbol, 1), nil
	case ';':
		return token{}, x.fault("HiGHS would ignore all after the semicolon: start a new line, or start a comment with \\")
	}
	if n := decimalLength(x.rest, "e"); n > 0 {
		return x.number(n)
	}
	return x.word()
}

var comparisons = map[byte][]byte{'<': []byte("<="), '>': []byte(">="), '=': []byte("=")}

func (x *lpLexer) comparison() token {
	sense, length := x.rest[0], 1
	if after := skipBlanks(x.rest[1:]); len(after) > 0 && (after[0] == '=' || sense == '=' && comparisons[after[0]] != nil) {
		length = len(x.rest) - len(after) + 1
		if sense == '=' {
			sense = after[0]
		}
	}
	canonical := comparisons[sense]
	if bytes.HasPrefix(x.rest, canonical) && length == len(canonical) {
		return x.take(tokenComparison, length)
	}
	x.replace(length, string(canonical))
	return token{kind: tokenComparison, text: canonical}
}

func (x *lpLexer) number(n int) (token, error) {
	after := x.rest[n:]
	if len(after) > 0 && after[0] == ',' {
		return token{}, notANumber(x.line.number, x.rest[:skipDigits(x.rest, n+1)])
	}
	if label, ok := x.label(n); ok {
		return label, nil
	}
	t := x.take(tokenNumber, n)
	if string(t.text) == "0" && len(after) > 0 && lower(after[0]) == 'x' {
		x.replace(0, " ") // HiGHS would read 0x1 as hexadecimal
	}
	return t, nil
}

// label consumes the next n bytes and a colon, if a colon follows them.
func (x *lpLexer) label(n int) (t token, ok bool) {
	after := skipBlanks(x.rest[n:])
	if len(after) == 0 || after[0] != ':' {
		return t, false
	}
	t = x.take(tokenLabel, n)
	x.rest = after[1:]
	return t, true
}

func nameLength(text []byte) int {
	n := 0
	for n < len(text) && !endsName[text[n]] {
		n++
	}
	return n
}

func (x *lpLexer) word() (token, error) {
	word := x.rest[:nameLength(x.rest)]
	if err := x.line.refuseControls(word); err != nil {
		return token{}, err
	}
	if isInfinity(bytes.TrimSuffix(word, []byte(";"))) || isWord(word, "nan") {
		return x.namedValue(len(bytes.TrimSuffix(word, []byte(";"))))
	}
	if hasFoldedPrefix(word, "inf") || hasFoldedPrefix(word, "nan") {
		return token{}, x.fault("HiGHS reads the %s of %s as a number: use another name", quote(word[:3]), quote(word))
	}
	section, length := headingAt(x.rest)
	if label, ok := x.label(length); ok {
		// HiGHS lets a keyword name a row only if it is in lower case.
		if section != lpNone && lpKeywords[string(label.text)] == lpNone {
			return token{}, x.fault("HiGHS takes %s for a heading: drop the colon, or use another name", quote(label.text))
		}
		return label, nil
	}
	switch {
	case section != lpNone:
		t := x.take(tokenHeading, length)
		t.section = section
		return t, nil
	case isWord(word, "free"):
		return x.take(tokenFree, length), nil
	}
	name := x.take(tokenName, length)
	return name, x.refuseFalseName(word)
}

func (x *lpLexer) namedValue(n int) (token, error) {
	if label, ok := x.label(n); ok {
		return label, nil
	}
	if !isInfinity(x.rest[:n]) {
		return token{}, notANumber(x.line.number, x.rest[:n])
	}
	return x.take(tokenInfinity, n), nil
}

// refuseFalseName refuses arithmetic that HiGHS would take for a variable.
func (x *lpLexer) refuseFalseName(word []byte) error {
	first, size := utf8.DecodeRune(word)
	switch {
	case x.line.codePage && word[len(word)-1] >= utf8.RuneSelf && len(x.rest) > 0 && x.rest[0] == '\\':
		return x.fault("the backslash after %s may be half of a letter: save the file as UTF-8", quote(word))
	case x.line.codePage && size > 1 && size < len(word) && word[size] >= utf8.RuneSelf:
		return nil // letters of other code pages look like symbols in Windows-1252
	case first == ',' && len(word) > 1 && skipDigits(word, 1) == len(word):
		return notANumber(x.line.number, word)
	case first == '(' && bytes.IndexByte(word, ')') < 0, word[len(word)-1] == '(':
		return x.fault("the bracket in %s is not closed: names hold no spaces or signs, and sums must be multiplied out", quote(word))
	case first >= utf8.RuneSelf && (first == '·' || unicode.In(first, unicode.Sm, unicode.Nd, unicode.No, unicode.Pd)):
		return x.fault("%s is neither a number nor a name: write numbers and signs in ASCII", quote(word))
	}
	return nil
}

// headingAt returns the section that text opens and the length of its heading,
// or else lpNone and the length of the first name.
func headingAt(text []byte) (section lpSection, length int) {
	length = nameLength(text)
	if length < len("st") || isDigit(text[length-1]) {
		return lpNone, length // spares most names the look-ups
	}
	word, after := text[:length], skipBlanks(text[length:])
	section = lookUp(lpKeywords, word)
	second := lookUp(lpSecondWords, word)
	longSection := lpConstraints
	if isWord(word, "semi") && len(after) > 0 && after[0] == '-' {
		second, longSection, after = "continuous", lpSemi, skipBlanks(after[1:])
	}
	if second != "" && isWord(after[:nameLength(after)], second) {
		return longSection, len(text) - len(after) + len(second)
	}
	return section, length
}
