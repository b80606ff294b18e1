package modelfile

import (
	"bytes"
	"hash/maphash"
	"strconv"
	"strings"
)

// maxQuoted keeps a message to one readable line.
const maxQuoted = 40

func isDigit(b byte) bool { return b-'0' <= 9 }

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

func lower(b byte) byte {
	if b-'A' <= 'Z'-'A' {
		return b + 'a' - 'A'
	}
	return b
}

// hasFoldedPrefix compares without regard to the case of ASCII letters.
func hasFoldedPrefix(text []byte, prefix string) bool {
	if len(text) < len(prefix) {
		return false
	}
	for i := range len(prefix) {
		if lower(text[i]) != lower(prefix[i]) {
			return false
		}
	}
	return true
}

func isWord(text []byte, word string) bool {
	return len(text) == len(word) && hasFoldedPrefix(text, word)
}

// lookUp finds a word of any letter case in a table with lower-case keys.
func lookUp[T any](table map[string]T, word []byte) (value T) {
	var folded [16]byte
	if len(word) > len(folded) {
		return value
	}
	for i, b := range word {
		folded[i] = lower(b)
	}
	return table[string(folded[:len(word)])]
}

func skipBlanks(text []byte) []byte {
	i := 0
	for i < len(text) && isBlank(text[i]) {
		i++
	}
	return text[i:]
}

// cutWord splits text after its first run of non-blanks.
func cutWord(text []byte) (word, rest []byte) {
	text = skipBlanks(text)
	i := 0
	for i < len(text) && !isBlank(text[i]) {
		i++
	}
	return text[:i], text[i:]
}

func skipDigits(text []byte, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

// decimalLength measures the unsigned decimal number that text starts with, if
// any. The lower-case exponentLetters may introduce an exponent.
func decimalLength(text []byte, exponentLetters string) int {
	end := skipDigits(text, 0)
	digits := end
	if end < len(text) && text[end] == '.' {
		end = skipDigits(text, end+1)
		digits = end - 1
	}
	if digits == 0 {
		return 0
	}
	if end == len(text) || strings.IndexByte(exponentLetters, lower(text[end])) < 0 {
		return end
	}
	exponent := end + 1
	if exponent < len(text) && (text[exponent] == '+' || text[exponent] == '-') {
		exponent++
	}
	if after := skipDigits(text, exponent); after > exponent {
		return after
	}
	return end
}

func isInfinity(word []byte) bool { return isWord(word, "inf") || isWord(word, "infinity") }

func notANumber(line int, word []byte) error {
	if bytes.ContainsRune(word, ',') && len(bytes.Trim(word, "0123456789+-.,eE")) == 0 {
		return faultAt(line, "%s has a comma: write numbers with a decimal point and no separators", quote(word))
	}
	return faultAt(line, "%s is not a number", quote(word))
}

func quote(text []byte) string {
	if len(text) > maxQuoted {
		return strconv.Quote(strings.ToValidUTF8(string(text[:maxQuoted]), "") + "...")
	}
	return strconv.Quote(string(text))
}

// nameKey stands for a name, which spares keeping its bytes. Among a million
// names, two share a key in fewer than one run in ten million.
type nameKey uint64

var nameSeed = maphash.MakeSeed()

func keyOf(name []byte) nameKey { return nameKey(maphash.Bytes(nameSeed, name)) }
