package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "result.json")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("disk full")
	if err := Write(path, writing("half", failure)); !errors.Is(err, failure) {
		t.Fatalf("got %v, want the writer's error", err)
	}
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if string(content) != "old" || len(entries) != 1 {
		t.Errorf("content %q and %d files, want the old file alone", content, len(entries))
	}
}

func TestWriteFollowsALink(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(target)
	info, _ := os.Stat(target)
	if string(content) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("target holds %q with mode %v", content, info.Mode())
	}
}

func TestCheckNamesThePath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out.json")
	if err := Check(path); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
}

func TestFailedRenameHidesTheTemporaryName(t *testing.T) {
	path := filepath.Join(t.TempDir(), "taken")
	err := Produce(path, func(string) error { return os.Mkdir(path, 0o700) })
	if err == nil || strings.Contains(err.Error(), ".partial") {
		t.Errorf("got %v", err)
	}
}
