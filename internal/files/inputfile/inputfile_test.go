package inputfile

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

func TestTextIsDecodedUpToTheLimit(t *testing.T) {
	if text, err := Text(strings.NewReader("\ufeffa\rb"), 6); err != nil || string(text) != "a\nb" {
		t.Errorf("got %q, %v", text, err)
	}
	refused := map[string]string{"1234567": "is 6 bytes", "\x1f\x8b\x08": "gzip", "PK\x03\x04": "workbook"}
	for data, want := range refused {
		if _, err := Text(strings.NewReader(data), 6); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestReadGivesTheCause(t *testing.T) {
	if _, err := Read(t.TempDir(), 6); err == nil || err.Error() != "it is a folder" {
		t.Errorf("folder: got %v", err)
	}
	if _, err := Read(filepath.Join(t.TempDir(), "absent"), 6); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("absent file: got %v", err)
	}
}
