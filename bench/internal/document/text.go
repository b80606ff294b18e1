package document

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

const noteWidth = 100

// WriteText writes the tables that are shown to audience, or more widely.
func (d Document) WriteText(w io.Writer, audience Audience) error {
	var text strings.Builder
	fmt.Fprintln(&text, d.Title)
	for _, line := range d.Setting {
		fmt.Fprintln(&text, printable(line))
	}
	fmt.Fprintf(&text, "\n%s", wrap(printable(d.Finding)))
	for _, table := range d.tablesFor(audience) {
		fmt.Fprintf(&text, "\n%s\n%s\n", table.Title, wrap(table.Note))
		if err := table.writeAligned(&text); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// writeAligned sets a table with numbers flush right, and one of sentences flush left.
func (t Table) writeAligned(w io.Writer) error {
	aligned, start, end := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), "  ", "\n"
	if slices.ContainsFunc(t.Rows[0], func(cell Cell) bool { return cell.IsNumber }) {
		aligned, start, end = tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight), "", "\t\n"
	}
	fmt.Fprint(aligned, start, strings.Join(t.Header, "\t"), end)
	for _, row := range t.Rows {
		var cells []string
		for _, cell := range row {
			cells = append(cells, cell.Shown)
		}
		fmt.Fprint(aligned, start, strings.Join(cells, "\t"), end)
	}
	return aligned.Flush()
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
