// Package textfile decodes text as editors, Windows and spreadsheets save it.
package textfile

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrTruncated marks UTF-16 or UTF-32 text that stops within a character.
var ErrTruncated = errors.New("the file ends early, within a character")

// Decode returns data as UTF-8 with LF line ends, and without a byte order mark or the end-of-file
// character of DOS. It knows UTF-16 and UTF-32 by their marks, and takes bytes that are not UTF-8
// for Windows-1252. The result may share data's memory.
func Decode(data []byte) (_ []byte, err error) {
	switch wide, unit := markedEncoding(data); {
	case wide != nil:
		whole := len(data) / unit * unit
		if len(bytes.TrimRight(data[whole:], "\r\n\x1a")) > 0 {
			return nil, ErrTruncated
		}
		if data, err = wide.NewDecoder().Bytes(data[:whole]); err != nil {
			return nil, err
		}
	case bytes.IndexByte(data[:min(len(data), 2)], 0) >= 0:
		return nil, errors.New("it is not text, or is UTF-16 without a byte order mark: save it as UTF-8")
	case !utf8.Valid(data):
		data = fromCodePage(data)
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x1a")
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return data, nil
}

// GuessedLine returns the first line, counted from 1, in which [Decode] has to
// guess the code page, or 0 if there is none.
func GuessedLine(data []byte) int {
	if wide, _ := markedEncoding(data); wide != nil || utf8.Valid(data) {
		return 0
	}
	for i := 0; ; {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			count := func(end string) int { return bytes.Count(data[:i], []byte(end)) }
			return 1 + count("\n") + count("\r") - count("\r\n")
		}
		i += size
	}
}

// markedEncoding returns nil unless data starts with the mark of UTF-16 or UTF-32, whose units have so many bytes.
func markedEncoding(data []byte) (wide encoding.Encoding, unit int) {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM), 4
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM), 2
	}
	return nil, 1
}

// fromCodePage reads UTF-8 where it can and Windows-1252 where it cannot. The library's
// decoder would make two names of one in a file that mixes them, and one of two that
// differ in an unassigned byte.
func fromCodePage(data []byte) []byte {
	text := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(data[0]); r == utf8.RuneError {
				r = rune(data[0]) // keeps the five unassigned bytes distinct
			}
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}
