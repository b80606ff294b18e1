// Package document writes tables and figures as text, CSV and HTML.
package document

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
)

// Document opens with its finding and its figures.
type Document struct {
	Title, Finding string
	// Setting is lines that say what was run.
	Setting []string
	Tables  []Table
	Figures []Figure
}

// Table has a CSV file even without rows, so that none is left from an earlier
// run; the other formats then omit it.
type Table struct {
	// Name is that of the CSV file, without the extension.
	Name, Title, Note string
	Audience          Audience
	Header            []string
	// Rows are for readers, and stored also has those for the CSV file alone.
	Rows, stored [][]Cell
	// Merged names the columns in which a page shows equal neighbours once, among
	// rows with the same first cell.
	Merged []string
}

// Audience says how widely a table is shown.
type Audience int

// Each audience is narrower than the one before.
const (
	Everywhere Audience = iota
	FilesOnly
	CSVOnly
)

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.AddShownIf(true, cells...) }

// AddShownIf appends a row that readers may be spared. The CSV file always has
// it, as scripts rely on its shape.
func (t *Table) AddShownIf(shown bool, cells ...Cell) {
	t.stored = append(t.stored, cells)
	if shown {
		t.Rows = append(t.Rows, cells)
	}
}

// Cell is a text or a number.
type Cell struct {
	// Shown is for readers. A number that does not exist shows as a dash.
	Shown    string
	IsNumber bool
	// exact is a number at full precision.
	exact string
}

// Text returns a cell that every format keeps as text.
func Text(text string) Cell { return Cell{Shown: printable(text)} }

// Count returns a cell for an integer.
func Count[T int | int64](count T) Cell { return Number(float64(count), 0) }

// Number returns a cell that shows so many decimals; NaN means no value.
func Number(value float64, decimals int) Cell {
	return numberCell(value, strconv.FormatFloat(value, 'f', decimals, 64))
}

// Objective returns a cell for a value of any magnitude; NaN means no value.
func Objective(value float64) Cell { return numberCell(value, strconv.FormatFloat(value, 'g', 10, 64)) }

func numberCell(value float64, shown string) Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return Cell{Shown: "-", IsNumber: true}
	}
	if strings.Trim(shown, "-0.") == "" {
		shown = strings.TrimPrefix(shown, "-")
	}
	return Cell{Shown: shown, IsNumber: true, exact: strconv.FormatFloat(value, 'f', -1, 64)}
}

// printable keeps a file name from breaking a line or steering a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, text)
}

// Save writes report.txt, report.html and one CSV file a table into dir.
func (d Document) Save(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, table := range d.Tables {
		if err := atomicfile.Write(filepath.Join(dir, table.Name+".csv"), table.writeCSV); err != nil {
			return err
		}
	}
	writeText := func(w io.Writer) error { return d.WriteText(w, FilesOnly) }
	if err := atomicfile.Write(filepath.Join(dir, "report.txt"), writeText); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, "report.html"), d.WriteHTML)
}

func (d Document) tablesFor(audience Audience) []Table {
	var tables []Table
	for _, table := range d.Tables {
		if table.Audience <= audience && len(table.Rows) > 0 {
			tables = append(tables, table)
		}
	}
	return tables
}
