package document

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestKeepAsText(t *testing.T) {
	for _, name := range []string{"=1+1", "+a", "-a", "@SUM(A1)", " =a", "'a", "1-2", "1e5", "1E-5", "22433", "007",
		"MAR1", "1-sept", "true", "50%", "3pm", "2020-01-02T03:04"} {
		if got := keepAsText(name); got != "'"+name {
			t.Errorf("%s became %s", name, got)
		}
	}
	for _, name := range []string{"", "10teams", "50v-10", "p0548", "markshare1", "neos-1281048", "2 leaves", "G+V+", "e226"} {
		if got := keepAsText(name); got != name {
			t.Errorf("%s became %s", name, got)
		}
	}
}

func TestSave(t *testing.T) {
	const name = `<b>"a";&`
	table := Table{Name: "t", Title: "Table", Header: []string{"Name", "Value"}}
	table.Add(Text(name), Number(1.0/8, 1))
	table.Add(Text("1-2"), Number(math.NaN(), 1))
	table.Add(Text("a\nb"), Number(-0.01, 1))
	series := Series{Name: name}
	series.Add(0, 0)
	document := Document{
		Title: "Title", Finding: "Found.",
		Tables:  []Table{table, {Name: "empty", Title: "Empty", Header: []string{"A"}}},
		Figures: []Figure{{Title: "One point", Groups: []string{"2"}, Series: []Series{series}}, {Title: "Empty", Series: []Series{{}}}},
	}
	dir := t.TempDir()
	if err := document.Save(dir); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string {
		content, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	for file, want := range map[string]string{
		"t.csv":      "\"Name\",\"Value\"\n\"<b>\"\"a\"\";&\",0.125\n\"'1-2\",\n\"a\uFFFDb\",-0.01\n",
		"empty.csv":  "\"A\"\n",
		"report.txt": "Title\n\nFound.\n\nTable\n\n      Name  Value\n  <b>\"a\";&    0.1\n       1-2      -\n       a\uFFFDb    0.0\n",
	} {
		if diff := cmp.Diff(want, read(file)); diff != "" {
			t.Errorf("%s: %s", file, diff)
		}
	}
	html := read("report.html")
	for text, want := range map[string]int{"<b>": 0, "&lt;b&gt;": 2, "<svg": 1, "Empty": 0, "<?xml": 0, "src=": 0} {
		if got := strings.Count(html, text); got != want {
			t.Errorf("the page has %q %d times, want %d", text, got, want)
		}
	}
}

func TestEqualCellsMergeWithinAGroup(t *testing.T) {
	table := Table{Header: []string{"Set", "G", "V"}, Merged: []string{"Set", "G"}}
	for _, set := range []string{"a", "a", "b"} {
		table.Add(Text(set), Count(1), Count(2))
	}
	var spans [][]int
	for _, row := range slices.Concat(table.body()...) {
		spans = append(spans, nil)
		for _, cell := range row {
			spans[len(spans)-1] = append(spans[len(spans)-1], cell.Span)
		}
	}
	if diff := cmp.Diff([][]int{{2, 2, 1}, {1}, {1, 1, 1}}, spans); diff != "" {
		t.Error(diff)
	}
}
