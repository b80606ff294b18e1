package textfile

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	const want = "buns = 4\n\npâtés–€ = 2\n"
	for _, saved := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF8BOM,
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", lineEnd) + "\x1a"))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode(data); err != nil || string(got) != want {
				t.Errorf("%v with %q: got %q, %v", saved, lineEnd, got, err)
			}
			wantLine := 0
			if saved == charmap.Windows1252 {
				wantLine = 3
			}
			if got := GuessedLine(data); got != wantLine {
				t.Errorf("%v with %q: guessed in line %d, want %d", saved, lineEnd, got, wantLine)
			}
		}
	}
}

func TestOtherCodePagesKeepNamesApart(t *testing.T) {
	if got, err := Decode([]byte("a\x81 a\x8d")); err != nil || string(got) != "a\u0081 a\u008d" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWideTextWithoutAMarkIsRefused(t *testing.T) {
	for _, data := range []string{"a\x00b\x00", "\x00a\x00b", "a\x00\x00\x00", "\x00\x00\x00a"} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), "byte order mark") {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func TestHalfACharacter(t *testing.T) {
	if _, err := Decode([]byte("\xff\xfea\x00b")); !errors.Is(err, ErrTruncated) {
		t.Errorf("got %v, want ErrTruncated", err)
	}
}
