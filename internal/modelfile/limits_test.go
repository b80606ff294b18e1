package modelfile

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func TestLimits(t *testing.T) {
	privateTemp(t)
	small := limits{size: 400_000, line: 50_000, filler: 100_000, grace: 200_000, expansion: 100}
	rows := func(n int) string { return lpWith("Bounds", strings.Repeat(" buns >= 0\n", n)+"Bounds") }
	for name, c := range map[string]struct{ content, cause string }{
		"size":          {rows(40_000), "the limit is"},
		"expansion":     {gzipped("\ufeff" + rows(30_000)), "times its size"},
		"line":          {strings.Repeat("x", 60_000), "the line is over"},
		"title":         {strings.Repeat("y\n", 60_000), "no part of a model"},
		"blank lines":   {"min\n" + strings.Repeat("\n", 120_000), "no part of a model"},
		"after the end": {bakeryMPS + strings.Repeat("y\n", 60_000), "no part of a model"},
	} {
		_, err := prepareWithin(t.Context(), save(t, "m.lp", c.content), small)
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v, want ErrTooLarge and %q", name, err, c.cause)
		}
	}

	small.expansion = 10_000
	if _, err := prepareWithin(t.Context(), save(t, "m.lp.gz", gzipped(rows(40_000))), small); !errors.Is(err, ErrTooLarge) {
		t.Errorf("unpacked size: got %v, want ErrTooLarge", err)
	}
	if _, err := prepareWithin(t.Context(), save(t, "m.lp.gz", gzipped(rows(30_000))), small); err != nil {
		t.Errorf("within the limits: %v", err)
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := save(t, "m.lp", bakeryLP)
	if err := os.Truncate(path, defaultLimits.size+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Prepare(t.Context(), path); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "2048 MiB") {
		t.Errorf("got %v, want ErrTooLarge with the limit", err)
	}
}
