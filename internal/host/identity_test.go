package host

import (
	"strings"
	"testing"
)

func TestMismatchedLibraryIsRefused(t *testing.T) {
	headers, library := identities()
	library.commit = "abcdef0" // A build from source has any commit, or none.
	if err := compare(headers, library); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*identity){
		"1.14.0":     func(l *identity) { l.version = "1.14.0" },
		"laid out":   func(l *identity) { l.sameLayout = false },
		"8 bytes":    func(l *identity) { l.integerBytes = 8 },
		"CXX11_ABI":  func(l *identity) { l.sameStrings = false },
		"be hooked;": func(l *identity) { l.hooked = false },
	} {
		other := library
		change(&other)
		if err := compare(headers, other); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want it to name %q", err, want)
		}
	}
}
