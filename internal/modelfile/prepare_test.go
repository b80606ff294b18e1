package modelfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestCopyIsNamedAfterTheModel(t *testing.T) {
	privateTemp(t)
	for _, c := range []struct{ name, content, want string }{
		{"plan d'été", bakeryLP, "plan d'été.lp"},
		{"plan.txt", bakeryMPS, "plan.txt.mps"},
		{"plan.lp", bakeryMPS, "plan.mps"},
		{"Plan.MPS", bakeryLP, "Plan.lp"},
	} {
		file := mustPrepare(t, save(t, c.name, c.content))
		if filepath.Base(file.Path) != c.want || load(t, file.Path) != c.content {
			t.Errorf("%s: got %s, want the same text in %s", c.name, file.Path, c.want)
		}
	}
}

func TestCloseKeepsTheOriginal(t *testing.T) {
	path := save(t, "m.lp", bakeryLP)
	if err := mustPrepare(t, path).Close(); err != nil || load(t, path) != bakeryLP {
		t.Errorf("got %v, want the file as it was", err)
	}
}

func TestUnreadablePaths(t *testing.T) {
	dir := t.TempDir()
	missing := filepath.Join(dir, "missing.lp")
	if _, err := Prepare(t.Context(), missing); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), missing) != 1 {
		t.Errorf("got %v, want fs.ErrNotExist and the path once", err)
	}
	if _, err := Prepare(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("got %v, want a refusal of the folder", err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Prepare(ctx, save(t, "m.lp", bakeryLP)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestNoModel(t *testing.T) {
	wantRefusals(t, "m.lp", ErrNoModel, []refusalCase{
		{"empty", "", 0, "empty"},
		{"only a mark", "\ufeff\r\n", 0, "empty"},
		{"prose", "Hello,\nMax will send it at the end of May.\n", 0, "neither"},
		{"picture", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", 0, "neither"},
		{"only LP headings", "Minimize\nSubject To\nEnd\n", 0, "empty"},
		{"only MPS headings", "ROWS\nCOLUMNS\nENDATA\n", 0, "no rows"},
	})
}

func TestEveryCutIsSeen(t *testing.T) {
	for _, model := range []string{bakeryLP, bakeryMPS, spacedMPS} {
		for length := strings.Index(model, "\n ") + 1; length < len(model)-1; length++ {
			if _, err := Prepare(t.Context(), save(t, "m", model[:length])); !errors.Is(err, ErrTruncated) {
				t.Errorf("%q: got %v, want ErrTruncated", model[:length], err)
			}
		}
	}
}

// FuzzPrepare checks that a refusal is one line, and that a repaired copy is
// UTF-8 that is itself accepted.
func FuzzPrepare(f *testing.F) {
	for _, seed := range []string{
		bakeryLP, bakeryMPS, spacedMPS, tinyBzip2, gzipped(bakeryLP), edit(spacedMPS, " UP", " ui"),
		"\xff\xfem\x00i\x00n\x00\r\x00x\x00\r\x00e\x00n\x00d\x00",
		"Title\rMaximise /* é */ 0x – [ x^2 ]/2\rst.\r\xe9 =< 1;\rend",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		path := save(t, "m", content)
		file, err := Prepare(t.Context(), path)
		if err != nil {
			if refused, ok := errors.AsType[*Error](err); !ok || refused.Path != path || strings.ContainsAny(refused.Cause, "\r\n") {
				t.Fatalf("badly formed refusal %q", err)
			}
			return
		}
		defer file.Close()
		if text := load(t, file.Path); !utf8.ValidString(text) {
			t.Fatalf("not UTF-8: %q", text)
		}
		mustPrepare(t, file.Path)
	})
}

func BenchmarkPrepare(b *testing.B) {
	const columns = 20_000
	var terms, entries strings.Builder
	for j := range columns {
		fmt.Fprintf(&terms, " + %d.25 x%d\n", j%97, j)
		fmt.Fprintf(&entries, "    x%-7d  gain      %-12d   flour     1.25\n", j, j%97)
	}
	largeMPS := mpsWith("RHS\n", entries.String()+"RHS\n")
	for _, c := range []struct{ name, content string }{
		{"small.lp", bakeryLP},
		{"small.mps", bakeryMPS},
		{"large.lp", lpWith("3 oven\n", "3 oven\n"+terms.String(), "<= 11", terms.String()+"<= 11")},
		{"large.mps", largeMPS},
		{"large.mps.gz", gzipped(largeMPS)},
		{"marked.mps", "\ufeff" + largeMPS},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := save(b, c.name, c.content)
			b.SetBytes(int64(len(c.content)))
			b.ReportAllocs()
			for b.Loop() {
				file, err := Prepare(b.Context(), path)
				if err == nil {
					err = file.Close()
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
