package modelfile

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

// The standard library has no bzip2 writer, so this is packed already.
const (
	tinyLP    = "min\n x\nst\n x >= 1\nend\n"
	tinyBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x90\x64\x64\x91\x00\x00\x07\xd9\x80\x00\x10\x40\x00\x20\x03\x06\x23\x0c\x40\x20" +
		"\x00\x31\x00\xd0\x01\x13\xd4\xc9\xb4\x4f\x45\xa8\x38\x44\xb1\xa1\x4e\x82\x5d\xc9\x6d\x17\x72\x45\x38\x50\x90\x90\x64\x64\x91"
)

func TestGzipIsLeftToHiGHS(t *testing.T) {
	wantUntouched(t, "m.LP.gz", gzipped(bakeryLP))
	plain, err := Prepare(t.Context(), save(t, "m.lp.gz", gzipped(bakeryLP)), HiGHS{Version: version.Version, LacksZlib: true})
	if err != nil || strings.HasSuffix(plain.Path, ".gz") || plain.Close() != nil {
		t.Errorf("a HiGHS without zlib is given %+v, with %v", plain, err)
	}
	wantUntouched(t, "m.lp.gz", gzipped(bakeryLP[:30])+gzipped("")+gzipped(bakeryLP[30:]))
	wantUntouched(t, "m.lp.gz", bakeryLP)
}

func TestArchivesAreKnownByContent(t *testing.T) {
	for name, content := range map[string]string{
		"m.lp.bz2":     tinyBzip2,
		"bzip2.lp":     tinyBzip2,
		"m.lp.GZ":      gzipped(tinyLP),
		"m.gz":         gzipped(tinyLP),
		"twice.lp.gz":  gzipped(gzipped(tinyLP)),
		"padded.lp.gz": gzipped(tinyLP) + "\x00\x00\x00",
	} {
		t.Run(name, func(t *testing.T) { wantCopy(t, name, content, tinyLP, "") })
	}
}

func TestBadArchives(t *testing.T) {
	packed := gzipped(bakeryLP)
	wantRefusals(t, "m.lp.gz", ErrTruncated, []refusalCase{
		{"gzip header", packed[:5], 0, "gzip archive"},
		{"gzip body", packed[:len(packed)/2], 0, "gzip archive"},
		{"gzip trailer", packed[:len(packed)-3], 0, "gzip archive"},
		{"bzip2", tinyBzip2[:len(tinyBzip2)-8], 0, "bzip2 archive"},
	})
	wantRefusals(t, "m.lp.gz", nil, []refusalCase{
		{"checksum", packed[:len(packed)-8] + "????????", 0, "damaged"},
		{"zip", "PK\x03\x04" + bakeryLP, 0, "zip archives"},
		{"tar", gzipped(strings.Repeat("\x00", 257) + "ustar\x00" + bakeryLP), 0, "tar archives"},
	})
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := save(t, "m.lp", bakeryLP)
	if err := os.Truncate(path, defaultLimits.size+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Prepare(t.Context(), path, version); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "2048 MiB") {
		t.Errorf("got %v, want ErrTooLarge with the limit", err)
	}
}

// endless repeats a text, and counts the bytes that it has given.
type endless struct {
	text  string
	given int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.given%len(e.text):])
	e.given += n
	return n, nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	small := limits{size: 4 * mebibyte, grace: mebibyte}
	const start = "NAME s\nROWS\n N obj\n"
	comments := strings.Repeat("* comment\n", 100_000)
	packed := gzipped(start)
	for name, c := range map[string]struct {
		start, repeated, cause string
		kind                   error
		mostRead               int
	}{
		"comments":      {start, comments, "limit is 4 MiB", ErrTooLarge, 5 * mebibyte},
		"no model":      {"", comments, "first 1 MiB", ErrNoModel, 2 * mebibyte},
		"fast growth":   {packed, gzipped(comments), "250 times", ErrTooLarge, mebibyte / 100},
		"packed twice":  {gzipped(packed), gzipped(gzipped(comments)), "250 times", ErrTooLarge, mebibyte / 100},
		"slow growth":   {packed, gzipped(comments[:1000]), "limit is 4 MiB", ErrTooLarge, mebibyte},
		"padding":       {packed, strings.Repeat("\x00", 1000), "limit is 4 MiB", ErrTooLarge, 5 * mebibyte},
		"inner padding": {gzipped(packed), gzipped(comments), "250 times", ErrTooLarge, mebibyte / 100},
	} {
		rest := &endless{text: c.repeated}
		_, _, err := small.unpack(io.MultiReader(strings.NewReader(c.start), rest), 0)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.cause) || rest.given > c.mostRead {
			t.Errorf("%s: got %v after %d bytes, want %q within %d", name, err, rest.given, c.cause, c.mostRead)
		}
	}
}

func TestFileAtTheLimitIsReadWhole(t *testing.T) {
	want := bakeryMPS + strings.Repeat("* comment\n", 1000)
	exact := limits{size: int64(len(want)), grace: 1000}
	for _, file := range []string{want, gzipped(want)} {
		for _, size := range []int64{0, int64(len(file))} {
			if got, _, err := exact.unpack(strings.NewReader(file), size); err != nil || string(got) != want {
				t.Errorf("%d bytes, given as %d: got %d, %v", len(file), size, len(got), err)
			}
		}
	}
}
