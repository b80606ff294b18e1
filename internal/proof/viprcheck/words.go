package viprcheck

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
)

// longestWord bounds the work that one number can ask for.
const longestWord = 1 << 18

// words reads a proof. After the first failure, which it keeps, each word is empty and each number is 0.
type words struct {
	scanner *bufio.Scanner
	next    []byte // Or nil, if it has yet to be scanned.
	line    int
	err     error
}

func newWords(ctx context.Context, proof io.Reader) *words {
	w := &words{scanner: bufio.NewScanner(interruptible{ctx, proof}), line: 1}
	w.scanner.Buffer(make([]byte, longestWord), longestWord)
	w.scanner.Split(w.split)
	for bytes.HasPrefix(w.peek(), []byte("%")) { // Comments come first, and end with their lines.
		for line := w.line; w.line == line && len(w.peek()) > 0; w.peek() {
			w.word()
		}
	}
	return w
}

type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(into []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(into)
}

// split parts words at blanks and control characters, and counts the lines.
func (w *words) split(text []byte, atEnd bool) (used int, word []byte, err error) {
	for ; used < len(text) && text[used] <= ' '; used++ {
		if text[used] == '\n' || text[used] == '\r' && used+1 < len(text) && text[used+1] != '\n' {
			w.line++
		}
	}
	end := used
	for end < len(text) && text[end] > ' ' {
		end++
	}
	if end == used || end == len(text) && !atEnd {
		return used, nil, nil
	}
	return end, text[used:end], nil
}

func (w *words) fail(kind error, format string, args ...any) {
	if w.err == nil {
		w.err = fmt.Errorf("%w: line %d: %s", kind, w.line, fmt.Sprintf(format, args...))
	}
}

func (w *words) peek() []byte {
	switch {
	case w.err != nil:
		return nil
	case w.next != nil:
	case w.scanner.Scan():
		w.next = w.scanner.Bytes()
	case errors.Is(w.scanner.Err(), bufio.ErrTooLong):
		w.fail(ErrMalformed, "a word is longer than the limit of %d bytes", longestWord)
	case w.scanner.Err() != nil:
		w.err = fmt.Errorf("%w: %w", ErrMalformed, w.scanner.Err())
	}
	return w.next
}

func (w *words) atEnd() bool { return len(w.peek()) == 0 }

// word is valid until the next is read.
func (w *words) word() []byte {
	word := w.peek()
	w.next = nil
	if len(word) == 0 {
		w.fail(ErrMalformed, "it ends early")
	}
	return word
}

func (w *words) accept(word string) bool { return string(w.peek()) == word && w.word() != nil }

func (w *words) expect(word string) {
	if found := w.word(); string(found) != word {
		w.fail(ErrMalformed, "expected %s, found %.40q", word, found)
	}
}

// count reads an index or a count.
func (w *words) count() int {
	word := w.word()
	value, ok := small(word)
	if !ok || value > math.MaxInt {
		w.fail(ErrMalformed, "expected a count or an index, found %.40q", word)
		return 0
	}
	return int(value)
}

// small reads up to 19 digits, which fit a word.
func small(digits []byte) (value uint64, ok bool) {
	for _, digit := range digits {
		if digit -= '0'; digit > 9 {
			return 0, false
		}
		value = 10*value + uint64(digit)
	}
	return value, len(digits) > 0 && len(digits) <= 19
}

func setDigits(into *big.Int, digits []byte) (ok bool) {
	if value, ok := small(digits); ok {
		into.SetUint64(value)
		return true
	}
	_, ok = into.SetString(string(digits), 10)
	return ok && digits[0] != '-' && digits[0] != '+'
}

// fraction reads an integer, p/q or a decimal. The denominator is positive.
func (w *words) fraction(numerator, denominator *big.Int) {
	word := w.word()
	digits, negative := bytes.CutPrefix(word, []byte("-"))
	denominator.SetUint64(1)
	ok := true
	if at := bytes.IndexByte(digits, '/'); at >= 0 {
		digits, ok = digits[:at], setDigits(denominator, digits[at+1:]) && denominator.Sign() > 0
	} else if whole, places, found := bytes.Cut(digits, []byte(".")); found {
		digits = bytes.Join([][]byte{whole, places}, nil)
		denominator.Exp(big.NewInt(10), big.NewInt(int64(len(places))), nil)
	}
	if !ok || !setDigits(numerator, digits) {
		w.fail(ErrMalformed, "expected a number, found %.40q", word)
		numerator.SetUint64(0)
		denominator.SetUint64(1)
	}
	if negative {
		numerator.Neg(numerator)
	}
}

func (w *words) rational() *big.Rat {
	var numerator, denominator big.Int
	w.fraction(&numerator, &denominator)
	return new(big.Rat).SetFrac(&numerator, &denominator)
}
