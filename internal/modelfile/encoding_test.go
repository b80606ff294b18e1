package modelfile

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8BOM,
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	for name, model := range map[string]string{"m.lp": bakeryLP, "m.mps": bakeryMPS} {
		want := strings.ReplaceAll(model, "pies", "pâtés€")
		for _, saved := range encodings {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				t.Run(fmt.Sprintf("%s %v %q", name, saved, lineEnd), func(t *testing.T) {
					content, err := saved.NewEncoder().String(strings.ReplaceAll(want, "\n", lineEnd))
					if err != nil {
						t.Fatal(err)
					}
					wantCopy(t, name, content, want)
				})
			}
		}
	}
}

func TestOtherCodePagesKeepNamesApart(t *testing.T) {
	file := mustPrepare(t, save(t, "m.lp", "min\n a\x81 + a\x8d\nend\n"))
	if got, want := load(t, file.Path), "min\n a\u0081 + a\u008d\nend\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(file.Warnings) != 1 || file.Warnings[0].Line != 2 {
		t.Errorf("got %v, want a warning of line 2", file.Warnings)
	}
}

func TestBytesOfOtherCodePagesAreNotTakenForSigns(t *testing.T) {
	// Cyrillic that starts with the byte of ÷, and Shift JIS with that of a dash.
	wantCopy(t, "m.lp", "min\n 2 \xf7\xe0\xe9 + 3 \x96\xbc + \x8b\x96 \x96 x\nend\n", "min\n 2 ÷àé + 3 –¼ + ‹– - x\nend\n")
	wantRefusals(t, "m.lp", nil, []refusalCase{{"backslash", "min\n x\x95\\ + y\nend\n", 2, "UTF-8"}})
}

func TestLinesAreCountedAcrossBuffers(t *testing.T) {
	var cases []refusalCase
	for length := initialBuffer - 4; length <= initialBuffer+1; length++ {
		content := `\` + strings.Repeat("x", length) + "\r\n" + lpWith("2.5", "2,5")
		cases = append(cases, refusalCase{fmt.Sprint(length), content, 3, "comma"})
	}
	wantRefusals(t, "m.lp", nil, cases)
}
