package modelfile

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// operators may be part of a name where only blanks part the words.
const operators = "+-*^"

func endsName(r rune) bool {
	switch r {
	case '\\', ':', '+', '-', '*', '^', '<', '>', '=', '[', ']', '\x7f':
		return true
	}
	return r <= ' '
}

// plainNameLength measures the name that HiGHS would find at the start of text.
func plainNameLength(text string) int {
	if n := strings.IndexFunc(text, endsName); n >= 0 {
		return n
	}
	return len(text)
}

// isPlainName reports whether HiGHS's LP reader takes a name for one word.
func isPlainName(name string) bool {
	return plainNameLength(name) == len(name) && numberLength(name) == 0
}

// writesWholeWords reports whether the comments at the top of an LP file are those of Gurobi or SCIP. These put
// a blank between any two tokens and write names as they are, so that New-York is a name and no difference.
func writesWholeWords(text string) bool {
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, `\`) {
			break
		}
		if strings.HasPrefix(line, `\ LP format - for model browsing`) || strings.HasPrefix(line, `\ SCIP STATISTICS`) {
			return true
		}
	}
	return false
}

// wasEditedWithoutBlanks reports whether the names that hold operators or start with a number are sums, such as x+2y, that
// someone has typed in. None of them is then declared, and each holds a variable that the file also has by itself.
func (m *model) wasEditedWithoutBlanks() (edited bool) {
	for _, c := range m.columns {
		terms := splitOutsideIndices(c.name, func(r rune) bool { return strings.ContainsRune(operators, r) })
		if len(terms) == 1 && terms[0] == c.name && numberLength(c.name) == 0 {
			continue
		}
		if c.declaredAt > 0 || !slices.ContainsFunc(terms, func(term string) bool { return m.isColumn(term[numberLength(term):]) }) {
			return false
		}
		edited = true
	}
	return edited
}

// nameLength measures the name that text starts with. Indices in square brackets are part of it.
func nameLength(text string, wholeWords bool) int {
	n := 0
	for n < len(text) {
		step := 0
		switch b := text[n]; {
		case b == '[' && n > 0:
			step = indexLength(text[:n], text[n:])
		case b == '(' && wholeWords:
			step = max(bracketLength(text[n:], ')'), 1)
		case wholeWords && strings.HasPrefix(text[n:], "->"):
			step = len("->")
		case b >= utf8.RuneSelf, !endsName(rune(b)), wholeWords && strings.IndexByte(operators, b) >= 0:
			step = 1
		}
		if step == 0 {
			break
		}
		n += step
	}
	return n
}

// indexLength measures the index that follows stem. In min[x^2] the brackets hold a quadratic term instead.
func indexLength(stem, rest string) int {
	n := bracketLength(rest, ']')
	if strings.ContainsAny(rest[:n], "^*") && lpKeywords[strings.ToLower(stem)] == lpObjective {
		return 0
	}
	return n
}

// bracketLength measures from the bracket that text starts with to its partner, or is 0 if the line has none.
func bracketLength(text string, closing byte) int {
	// This keeps a long line of open brackets from taking quadratic time.
	const longest = 1000
	depth := 0
	for i := 0; i < min(len(text), longest) && text[i] >= ' '; i++ {
		switch text[i] {
		case text[0]:
			depth++
		case closing:
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
	return 0
}

// isNumberedName reports whether a whole word only starts with a number, as 1st does.
func isNumberedName(text string) bool {
	n := numberLength(text)
	return n > 0 && nameLength(text, true) > n && text[n] != ','
}

// checkRepeat is for a column that comes twice in a sum or in the bounds. Gurobi writes the objective's constant as
// a column named Constant, even if the model has a variable of that name.
func (p *lpParser) checkRepeat(c *column, line int) {
	if p.wholeWords && c.name == "Constant" {
		p.fail(faultAt(line, "Constant is both a variable and the objective's constant: rename the variable"))
	}
}
