package document

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
)

// writeCSV quotes all text, which encoding/csv cannot: a spreadsheet that
// splits at semicolons would otherwise find a formula inside a name.
func (t Table) writeCSV(w io.Writer) error {
	header := make([]Cell, len(t.Header))
	for i, title := range t.Header {
		header[i] = Text(title)
	}
	for _, row := range append([][]Cell{header}, t.stored...) {
		fields := make([]string, len(row))
		for i, cell := range row {
			fields[i] = cell.exact
			if !cell.IsNumber {
				fields[i] = `"` + strings.ReplaceAll(keepAsText(cell.Shown), `"`, `""`) + `"`
			}
		}
		if _, err := fmt.Fprintln(w, strings.Join(fields, ",")); err != nil {
			return err
		}
	}
	return nil
}

// keepAsText marks with an apostrophe what a spreadsheet would evaluate or
// convert, and leaves other names as they are for scripts to match.
func keepAsText(text string) string {
	if convertible().MatchString(text) {
		return "'" + text
	}
	return text
}

var convertible = sync.OnceValue(func() *regexp.Regexp {
	const (
		month = `(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|` +
			`sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)`
		formula      = `[\s=+\-@#']`
		truth        = `(true|false)$`
		numberOrDate = `(\PL|` + month + `)+$`
		// Exponents, ISO times and times of day.
		withLetter = `\PL*\d\PL*([et]\PL+z?|[ap]m?)$`
	)
	return regexp.MustCompile(`(?i)^(` + formula + `|` + truth + `|` + numberOrDate + `|` + withLetter + `)`)
})
