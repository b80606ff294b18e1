package modelfile

import (
	"strings"
	"unicode/utf8"
)

// A token's kind is one of these, or else the symbol itself, with < for any
// spelling of ≤ and > for any of ≥.
const (
	tokenEnd    = 0
	tokenName   = 'a'
	tokenNumber = '0'
	tokenArrow  = 'i' // The -> of an indicator constraint.
)

const semicolonRepair = "a semicolon is read as the end of its line"

type token struct {
	kind byte
	text string
	line int
	// indent is the count of blanks before the first token of a line, or else -1.
	indent int
}

func (t token) startsLine() bool    { return t.indent >= 0 }
func (t token) isSign() bool        { return t.kind == '+' || t.kind == '-' }
func (t token) isComparison() bool  { return t.kind == '<' || t.kind == '>' || t.kind == '=' }
func (t token) is(word string) bool { return strings.EqualFold(t.text, word) }
func (t token) isInfinity() bool    { return t.is("inf") || t.is("infinity") }

// lexer splits an LP file as HiGHS 1.16 does, but for the names of [nameLength]. After its
// first fault, which it keeps, it gives only tokenEnd, so that a parser's loops need no other exit.
type lexer struct {
	*model
	source
	err       error
	at        int
	line      int
	lineStart int // an index of text, or -1 once the line has had a token
	ahead     []token
	// wholeWords is true if only blanks part the names from the operators.
	wholeWords bool
}

// numberLength measures the unsigned decimal number that text starts with, if any.
func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && isDigit(text[i]) {
			i++
		}
		return i
	}
	end := digitsFrom(0)
	if end < len(text) && text[end] == '.' && digitsFrom(end+1) > 1 {
		end = digitsFrom(end + 1)
	}
	if exponent := end + 1; end > 0 && exponent < len(text) && (text[end] == 'e' || text[end] == 'E') {
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if digitsFrom(exponent) > exponent {
			return digitsFrom(exponent)
		}
	}
	return end
}

func (x *lexer) fail(err error) {
	if x.err == nil {
		x.err = err
	}
	x.ahead = nil
}

func (x *lexer) peek(n int) token {
	for len(x.ahead) <= n {
		t := x.scan()
		if x.err != nil {
			return token{}
		}
		x.ahead = append(x.ahead, t)
	}
	return x.ahead[n]
}

func (x *lexer) next() token {
	t := x.peek(0)
	if x.err == nil {
		x.ahead = append(x.ahead[:0], x.ahead[1:]...)
	}
	return t
}

// skip passes over blanks and comments.
func (x *lexer) skip() {
	for x.at < len(x.text) {
		rest := x.text[x.at:]
		switch {
		case rest[0] == '\n':
			x.at, x.line, x.lineStart = x.at+1, x.line+1, x.at+1
			if x.ctx.Err() != nil {
				x.fail(x.ctx.Err())
			}
		case isBlank(rune(rest[0])):
			x.at++
		case rest[0] == '\\' || rest[0] == ';' && x.isRemark(rest):
			line, _, _ := strings.Cut(rest, "\n")
			x.at += len(line)
			if rest[0] == ';' {
				x.repair(x.line, semicolonRepair)
			}
		case strings.HasPrefix(rest, "/*"):
			comment, _, _ := strings.Cut(rest[len("/*"):], "*/")
			x.repair(x.line, "text between /* and */ is read as a comment")
			x.at = min(x.at+len("/**/")+len(comment), len(x.text))
			if strings.Contains(comment, "\n") {
				x.line, x.lineStart = x.line+strings.Count(comment, "\n"), x.at
			}
		default:
			return
		}
	}
}

// isRemark tells a semicolon that closes a line or starts a comment from one
// that starts a name.
func (x *lexer) isRemark(rest string) bool {
	line, _, _ := strings.Cut(rest, "\n")
	line, _, _ = strings.Cut(line, `\`)
	name := line[:nameLength(line, x.wholeWords)]
	return !x.isColumn(name) && !strings.HasPrefix(line[len(name):], ":") && (strings.Trim(line, "; \t") == "" || x.lineStart >= 0 && !strings.ContainsAny(line, "<>="))
}

func (x *lexer) scan() token {
	x.skip()
	t, rest := token{line: x.line, indent: -1}, x.text[x.at:]
	if rest == "" {
		t.indent = 0
		if strings.HasSuffix(x.text, "\n") {
			t.line--
		}
		return t
	}
	if x.lineStart >= 0 {
		t.indent, x.lineStart = x.at-x.lineStart, -1
	}
	n := numberLength(rest)
	switch t.kind = rest[0]; {
	case n > 0 && (!x.wholeWords || !isNumberedName(rest)):
		t.kind = tokenNumber
		if after, _ := utf8.DecodeRuneInString(rest[n:]); after == ',' {
			x.fail(notANumber(x.line, rest[:n+1+numberLength(rest[n+1:])]))
		} else if isOddSpace(after) {
			x.fail(faultAt(x.line, "HiGHS would take the space %U for part of a name", after))
		}
	case !endsName(rune(t.kind)) && t.kind != '/':
		t.kind, n = tokenName, nameLength(rest, x.wholeWords)
		if strings.EqualFold(rest[:n], "semi-continuous") {
			n = len("semi")
		}
		x.needsCopy = x.needsCopy || !isPlainName(rest[:n])
		if x.guessed && rest[n-1] >= utf8.RuneSelf && strings.HasPrefix(rest[n:], `\`) {
			x.fail(faultAt(x.line, "the backslash after %s may be half of a letter: save the file as UTF-8", quote(rest[:n])))
		}
	case t.kind < ' ' || t.kind == '\x7f':
		x.fail(faultAt(x.line, "control character %U in the model", t.kind))
	case strings.HasPrefix(rest, "->"):
		t.kind, n = tokenArrow, len("->")
	case strings.HasPrefix(rest, "<->"):
		x.fail(faultAt(x.line, "an indicator constraint goes one way: write ->, and another for the other value"))
	case t.isComparison():
		n = 1
		if after := strings.TrimLeft(rest[1:], " \t"); after != "" && (after[0] == '=' || t.kind == '=' && (after[0] == '<' || after[0] == '>')) {
			n = len(rest) - len(after) + 1
			if t.kind == '=' {
				t.kind = after[0]
			}
			if n > len("<=") {
				x.repair(x.line, "%s is read as one comparison", quote(rest[:n]))
			}
		}
	default:
		n = 1
	}
	t.text, x.at = rest[:n], x.at+n
	return t
}
