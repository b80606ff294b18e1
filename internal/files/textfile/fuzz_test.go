package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

// plain is what Decode is to make of a text, however that was saved.
func plain(text string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a"))
}

// FuzzDecode checks the form of the result for any bytes, and that outside
// UTF-16 and UTF-32 each character stays in its place.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"", "a\r\nb\rc\x1a", "\ufeffé\r\n\xe9\x81", "\xff\xfea\x00b", "\xfe\xff\xd8\x00\x00a\n", "a\x00\x00\x00", "\r\r\n\xc3"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		before := string(data)
		got, err := Decode(data)
		if string(data) != before || err != nil && !errors.Is(err, ErrTruncated) && !strings.Contains(before, "\x00") ||
			!utf8.Valid(got) || bytes.ContainsRune(got, '\r') || bytes.HasPrefix(got, []byte("\ufeff")) {
			t.Fatalf("got %q, %v, and the input is now %q", got, err, data)
		}
		guessed := GuessedLine(data)
		if strings.Contains(before, "\x00") || strings.HasPrefix(before, "\xff\xfe") || strings.HasPrefix(before, "\xfe\xff") {
			return
		}
		rest, line, firstGuess := []rune(string(got)), 1, 0
		for want := plain(before); want != ""; rest = rest[1:] {
			r, size := utf8.DecodeRuneInString(want)
			stray := r == utf8.RuneError && size == 1
			if len(rest) == 0 || !stray && rest[0] != r || stray && (rest[0] < utf8.RuneSelf || rest[0] == utf8.RuneError) {
				t.Fatalf("got %q, %v, which is wrong from %q on", got, err, want)
			}
			if stray && firstGuess == 0 {
				firstGuess = line
			}
			want = want[size:]
			if r == '\n' {
				line++
			}
		}
		if len(rest) > 0 || guessed != firstGuess {
			t.Errorf("got %q with a guess in line %d, want one in line %d", got, guessed, firstGuess)
		}
	})
}

// FuzzWideText checks that any text comes back from UTF-16 and UTF-32.
// The encoder is not the decoder's.
func FuzzWideText(f *testing.F) {
	for _, seed := range []string{"x = 1\r\n", "é\r😀\x1a", "a", "一一一一", "一a一b一c", "a一b一c一"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(strings.ToValidUTF8(text, "?"), "\x00", "?")
		marked := []rune("\ufeff" + text)
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			for _, units := range []any{utf16.Encode(marked), marked} {
				data, err := binary.Append(nil, order, units)
				if err != nil {
					t.Fatal(err)
				}
				if got, err := Decode(data); err != nil || string(got) != plain(text) || GuessedLine(data) != 0 {
					t.Errorf("%q as %v %T: got %q, %v", text, order, units, got, err)
				}
			}
		}
	})
}
