package modelfile

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	dashes = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"
	// invisibles are zero-width spaces, direction marks, a stray byte order mark
	// and the end-of-file character of DOS.
	invisibles = "\u200b\u2060\u200e\u200f\ufeff\x1a"
)

var (
	// endsInNumber matches a number, perhaps up to the sign of its exponent.
	endsInNumber = regexp.MustCompile(`(^|[\s:+\-<>=])[0-9.]+[eE]?$`)
	// startsWithTerm matches what, in an expression, can follow a minus but not a name.
	startsWithTerm = regexp.MustCompile(`^[ \x{a0}]+[\pL0-9.]`)
)

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// isBlank is for ASCII alone, as other spaces may be part of a name.
func isBlank(r rune) bool { return r == ' ' || '\t' <= r && r <= '\r' }

func isDash(r rune) bool { return r >= utf8.RuneSelf && strings.ContainsRune(dashes, r) }

func isOddSpace(r rune) bool {
	return r > unicode.MaxASCII && (unicode.Is(unicode.Zs, r) || strings.ContainsRune(invisibles, r))
}

// plainText puts back the ASCII that a word processor replaced, and returns the
// first line that it changed, or 0. A dash in a word stays, as in Paris–Lyon.
// MPS has no operators, so only its spaces change.
func plainText(text string, f format) (plain string, first int) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || r == '\x1a' }) {
		return text, 0 // spares most text the rest
	}
	const longestNumber = 40
	var out strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		number++
		start, isExpression := out.Len(), f == formatLP && strings.ContainsAny(line, ":+<>=≤≥")
		for i, r := range line {
			switch before := out.String()[max(start, out.Len()-longestNumber):]; {
			case isOddSpace(r) || r == '\x1a':
				if !strings.ContainsRune(invisibles, r) {
					out.WriteByte(' ')
				}
			case f == formatLP && r == '≤':
				out.WriteString("<=")
			case f == formatLP && r == '≥':
				out.WriteString(">=")
			case f == formatLP && isDash(r) && (before == "" || endsName(rune(before[len(before)-1])) ||
				endsInNumber.MatchString(before) || isExpression && startsWithTerm.MatchString(line[i+utf8.RuneLen(r):])):
				out.WriteByte('-')
			default:
				out.WriteRune(r)
			}
		}
		if first == 0 && out.String()[start:] != line {
			first = number
		}
	}
	return out.String(), first
}

// checkNames looks for a legal name that is more likely a slip, such as "x," or
// "−x" where x is a column. A file that uses it throughout means it, and gets
// only a warning.
func (m *model) checkNames(f format) error {
	for _, c := range m.columns {
		if t := (token{text: c.name}); f == formatLP && (t.isInfinity() || t.is("nan")) {
			m.warn(c.line, "%s is read as a variable, not as a number", quote(c.name))
		}
		if !m.mayBeSlip(c, f) {
			continue
		}
		first, _ := utf8.DecodeRuneInString(c.name)
		if len(c.entries) == 0 || f == formatLP && c.declaredAt == 0 && (len(c.entries) == 1 || isDash(first) && !c.hasFactor) {
			return faultAt(c.line, "HiGHS would make a new variable of %s: part names with spaces, write signs in ASCII, and multiply brackets out", quote(c.name))
		}
		m.warn(c.line, "%s is read as a variable of its own", quote(c.name))
	}
	return nil
}

// mayBeSlip reports whether c's name falls apart into other columns, numbers
// and punctuation.
func (m *model) mayBeSlip(c column, f format) bool {
	if !strings.ContainsFunc(c.name, func(r rune) bool { return r >= utf8.RuneSelf || strings.ContainsRune("(),;/", r) }) {
		return false // spares most names the rest
	}
	plain, _ := plainText(c.name, formatMPS)
	if f == formatMPS {
		return plain != c.name && m.isColumn(strings.TrimSpace(plain))
	}
	if lpPools[strings.ToLower(plain)] != noPool {
		return true
	}
	plain = strings.TrimRight(plain, ",;")
	if strings.Count(plain, "(") != strings.Count(plain, ")") || strings.HasPrefix(plain, "(") {
		plain = strings.Trim(plain, "()")
	}
	// A comma within a name is usual, unless the name is in no expression.
	parts := strings.FieldsFunc(plain, func(r rune) bool {
		return isDash(r) || strings.ContainsRune(" /≤≥×·", r) || len(c.entries) == 0 && (r == ',' || r == ';')
	})
	if last, _ := utf8.DecodeLastRuneInString(plain); isDash(last) && len(parts) > 0 {
		return false // as in the blood group O−
	}
	hasColumn := false
	for _, part := range parts {
		name := part[numberLength(part):]
		isHeading := lpKeywords[strings.ToLower(name)] != lpNone && strings.ContainsFunc(c.name, isOddSpace)
		if name != "" && (name == c.name || !m.isColumn(name) && !isHeading) {
			return false
		}
		hasColumn = hasColumn || name != ""
	}
	return hasColumn || c.name[0] >= utf8.RuneSelf
}
