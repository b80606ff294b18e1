package report

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
)

//go:embed page.html
var page string

func (r Report) writeHTML(w io.Writer) error {
	type drawn struct {
		Title string
		SVG   template.HTML
	}
	var figures []drawn
	for _, figure := range r.Figures {
		svg, err := figure.svg()
		if err != nil {
			return err
		}
		if svg != "" {
			figures = append(figures, drawn{figure.Title, template.HTML(svg)}) // The SVG canvas escapes its text.
		}
	}
	layout, err := template.New("page").Parse(page)
	if err != nil {
		return err
	}
	return layout.Execute(w, map[string]any{
		"Title":   r.Title,
		"Setting": r.Setting,
		"Figures": figures,
		"Summary": r.tablesFor(Everywhere),
		"Details": slices.DeleteFunc(r.tablesFor(FilesOnly), func(t Table) bool { return t.Audience != FilesOnly }),
	})
}
