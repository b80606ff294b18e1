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
