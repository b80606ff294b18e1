package report

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

const noteWidth = 100

// WriteText writes the tables that are shown to audience, or more widely.
func (r Report) WriteText(w io.Writer, audience Audience) error {
	var text strings.Builder
	fmt.Fprintln(&text, r.Title)
	for _, line := range r.Setting {
		fmt.Fprintln(&text, printable(line))
	}
	for _, table := range r.tablesFor(audience) {
		fmt.Fprintf(&text, "\n%s\n%s\n", table.Title, wrap(table.Note))
		table.writeAligned(&text)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (t Table) writeAligned(text *strings.Builder) {
	header := make([]Cell, len(t.Header))
	for i, title := range t.Header {
		header[i] = Cell{Shown: printable(title), IsNumber: t.Rows[0][i].IsNumber}
	}
	rows := append([][]Cell{header}, t.Rows...)
	widths := make([]int, len(header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell.Shown))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			format := "  %-*s"
			if cell.IsNumber {
				format = "  %*s"
			}
			fmt.Fprintf(&line, format, widths[i], cell.Shown)
		}
		fmt.Fprintln(text, strings.TrimRight(line.String(), " "))
	}
}

// wrap gives whole lines, and none for an empty note.
func wrap(note string) string {
	var lines []string
	for _, word := range strings.Fields(note) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < noteWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(append(lines, ""), "\n")
}
