package document

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
)

//go:embed page.html
var page string

// WriteHTML writes a page that needs no other file.
func (d Document) WriteHTML(w io.Writer) error {
	var figures []*drawing
	for _, figure := range d.Figures {
		drawn, err := figure.draw()
		if err != nil {
			return err
		}
		if drawn != nil {
			figures = append(figures, drawn)
		}
	}
	layout, err := template.New("page").Funcs(template.FuncMap{"body": Table.body}).Parse(page)
	if err != nil {
		return err
	}
	return layout.Execute(w, map[string]any{
		"Title":   d.Title,
		"Finding": d.Finding,
		"Setting": d.Setting,
		"Figures": figures,
		"Summary": d.tablesFor(Everywhere),
		"Details": slices.DeleteFunc(d.tablesFor(FilesOnly), func(t Table) bool { return t.Audience != FilesOnly }),
	})
}

// spanned is a cell that stands for Span rows.
type spanned struct {
	Cell
	Span int
}

// body returns the rows in groups, with each run of equal cells in a merged column made one.
func (t Table) body() (groups [][][]*spanned) {
	var above []*spanned
	for i, row := range t.Rows {
		if i == 0 || len(t.Merged) > 0 && row[0] != t.Rows[i-1][0] {
			groups, above = append(groups, nil), make([]*spanned, len(row))
		}
		var cells []*spanned
		for j, cell := range row {
			if above[j] != nil && above[j].Cell == cell && slices.Contains(t.Merged, t.Header[j]) {
				above[j].Span++
				continue
			}
			above[j] = &spanned{cell, 1}
			cells = append(cells, above[j])
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], cells)
	}
	return groups
}
