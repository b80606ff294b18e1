package modelfile

import (
	"bufio"
	"bytes"
	"io"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sampleLength is enough text to tell UTF-16 by its zero bytes.
const sampleLength = 1024

// decodeWide turns UTF-16 and UTF-32 into UTF-8, and leaves other text as it
// is. A byte order mark stays in the text, for cleanText to drop.
func decodeWide(r *bufio.Reader, found *findings) io.Reader {
	sample, _ := r.Peek(sampleLength) // the next read meets any error again
	wide := wideEncoding(sample)
	if wide == nil {
		return r
	}
	found.needsCopy = true
	return wide.NewDecoder().Reader(r)
}

func wideEncoding(sample []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(sample, []byte(mark)) }
	// Models are mostly ASCII, so the high bytes of wide text are mostly zero.
	var zeros [4]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%4]++
		}
	}
	mostlyZero := func(i, j int) bool { return min(zeros[i], zeros[j]) > len(sample)/16 }
	switch {
	case marked("\xff\xfe\x00\x00"), mostlyZero(2, 3) && !mostlyZero(0, 0):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"), mostlyZero(0, 1) && !mostlyZero(3, 3):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), mostlyZero(1, 3) && !mostlyZero(0, 2):
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case marked("\xfe\xff"), mostlyZero(0, 2) && !mostlyZero(1, 3):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// decodeRune reads UTF-8 where it can and Windows-1252 where it cannot. Going
// by the character gives a name the same spelling on every line, even if the
// true code page is another.
func decodeRune(text []byte) (r rune, size int) {
	r, size = utf8.DecodeRune(text)
	if r != utf8.RuneError || size != 1 {
		return r, size
	}
	if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
		return rune(text[0]), 1 // keeps the five unassigned bytes distinct
	}
	return r, 1
}

// cleanText appends text to dst as UTF-8, with the ASCII that a word processor
// replaced put back.
func cleanText(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := decodeRune(text)
		text = text[size:]
		switch {
		case r >= ' ' && r < utf8.RuneSelf, r == '\t':
			dst = append(dst, byte(r))
		case isInvisible(r):
		case r == '\f', r == '\v', unicode.Is(unicode.Zs, r):
			dst = append(dst, ' ')
		case isDash(r) && !joinsWords(dst, text) && (size > 1 || !mayBeHalfLetter(dst, text)):
			dst = append(dst, '-')
		case r == '≤':
			dst = append(dst, "<="...)
		case r == '≥':
			dst = append(dst, ">="...)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}

// isInvisible covers the byte order mark, zero-width spaces, direction marks
// and the end-of-file character of DOS.
func isInvisible(r rune) bool {
	switch r {
	case '\ufeff', '\u200b', '\u2060', '\u200e', '\u200f', '\x1a':
		return true
	}
	return false
}

func isDash(r rune) bool {
	return r >= '\u2010' && r <= '\u2015' || r == '\u2212' || r == '\ufe63' || r == '\uff0d'
}

// mayBeHalfLetter reports whether a Windows-1252 dash between before and after
// may be one byte of a letter in an East Asian code page.
func mayBeHalfLetter(before, after []byte) bool {
	const firstTrailByte, noBreakSpace = 0x40, 0xa0
	return len(before) > 0 && before[len(before)-1] >= utf8.RuneSelf ||
		len(after) > 0 && after[0] >= firstTrailByte && after[0] != noBreakSpace
}

// joinsWords reports whether a dash between before and after may belong to a
// name, such as Paris–Lyon, where a minus would change the model.
func joinsWords(before, after []byte) bool {
	if len(before) == 0 || len(after) == 0 {
		return false
	}
	last := len(before) - 1
	next, _ := decodeRune(after)
	if endsName[before[last]] || unicode.IsSpace(next) {
		return false
	}
	if lower(before[last]) != 'e' && lower(before[last]) != 'd' {
		return true
	}
	start := last
	for start > 0 && (isDigit(before[start-1]) || before[start-1] == '.') {
		start--
	}
	isExponent := start < last && (start == 0 || endsName[before[start-1]]) && isDigit(after[0])
	return !isExponent
}
